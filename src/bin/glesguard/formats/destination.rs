//! Writes a file that the user named, which may also be a pipe or `/dev/stdout`.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

/// A stream is written once and never cut short: the program's own output may be in it.
pub fn is_stream(path: &Path) -> bool {
    let names_descriptor =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|at| path.starts_with(at));
    path.metadata().is_ok_and(|data| !data.is_dir() && (names_descriptor || !data.is_file()))
}

/// Tries whether `path` can be written, and leaves it as it was.
pub fn check(path: &Path, what: &str) -> Result<(), String> {
    if is_stream(path) {
        return Ok(());
    }
    let is_new = path.symlink_metadata().is_err();
    let opened = OpenOptions::new().append(true).create(true).open(path);
    opened.map_err(|error| failure(path, what, &error))?;
    if is_new {
        let _ = fs::remove_file(path);
    }
    Ok(())
}

pub fn write(path: &Path, what: &str, content: &[u8]) -> Result<(), String> {
    let written = if is_stream(path) {
        OpenOptions::new().append(true).open(path).and_then(|mut file| file.write_all(content))
    } else {
        fs::write(path, content)
    };
    written.map_err(|error| failure(path, what, &error))
}

fn failure(path: &Path, what: &str, error: &io::Error) -> String {
    format!("cannot write the {what} {}: {error}", path.display())
}
