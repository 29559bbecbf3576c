//! The JSON report as the library writes it by itself, kept whole after each finding.

use super::document::{Finding, Report};
use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

const CLOSING: &[u8] = b"]}\n";

pub struct ReportFile {
    pub path: PathBuf,
    /// The file as it was left, to tell whether another process has written it since.
    left: Option<Stamp>,
    holds_findings: bool,
}

#[derive(PartialEq)]
struct Stamp {
    inode: u64,
    length: u64,
    modified: (i64, i64),
}

impl Stamp {
    fn of(file: &File) -> io::Result<Self> {
        let data = file.metadata()?;
        Ok(Self {
            inode: data.ino(),
            length: data.len(),
            modified: (data.mtime(), data.mtime_nsec()),
        })
    }
}

impl ReportFile {
    /// `%p` in the pattern stands for the process id.
    pub fn new(pattern: &Path, pid: u32) -> Self {
        let path = PathBuf::from(pattern.to_string_lossy().replace("%p", &pid.to_string()));
        // The program may change its directory later.
        let path = std::path::absolute(&path).unwrap_or(path);
        Self { path, left: None, holds_findings: false }
    }

    /// A pipe or terminal cannot be rewritten, so it gets the report once, at exit.
    pub fn is_stream(&self) -> bool {
        self.path.metadata().is_ok_and(|data| !data.is_file() && !data.is_dir())
    }

    pub fn write(&mut self, report: &Report) -> io::Result<()> {
        let mut json = serde_json::to_vec(report)?;
        json.push(b'\n');
        self.left = None;
        if self.is_stream() {
            return OpenOptions::new().append(true).open(&self.path)?.write_all(&json);
        }
        let file = self.open()?;
        // Trailing spaces keep the file valid JSON until it is cut to its new length.
        let length = json.len();
        json.resize(length.max(file.metadata()?.len() as usize), b' ');
        file.write_all_at(&json, 0)?;
        file.set_len(length as u64)?;
        self.holds_findings = !report.findings.is_empty();
        self.left = Some(Stamp::of(&file)?);
        Ok(())
    }

    /// Adds a finding with one write. Returns false if the report must be written anew.
    pub fn append(&mut self, finding: &Finding) -> io::Result<bool> {
        let file = self.open()?;
        let stamp = Stamp::of(&file)?;
        if self.left.take().is_none_or(|left| left != stamp) {
            return Ok(false);
        }
        let mut tail = if self.holds_findings { b",".to_vec() } else { Vec::new() };
        serde_json::to_writer(&mut tail, finding)?;
        tail.extend(CLOSING);
        file.write_all_at(&tail, stamp.length - CLOSING.len() as u64)?;
        self.holds_findings = true;
        self.left = Some(Stamp::of(&file)?);
        Ok(true)
    }

    /// Opened for each write: a program may close or reuse any descriptor that is kept.
    fn open(&self) -> io::Result<File> {
        OpenOptions::new().write(true).create(true).truncate(false).open(&self.path)
    }
}
