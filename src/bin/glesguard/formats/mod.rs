//! The report's formats, and the files that they go to.

pub mod destination;
mod html;
pub mod json;
mod junit;
mod markup;
mod sarif;

use crate::findings::verdict::Verdict;
use glesguard::config::settings::Settings;
use glesguard::report::document::Report;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Json,
    Junit,
    Sarif,
    Html,
}

pub struct Outputs(Vec<(Format, PathBuf)>);

impl Outputs {
    /// `%p` in a path stands for `pid`.
    pub fn new(settings: &Settings, pid: u32) -> Self {
        let expand = |pattern: &Path| match pattern.to_str() {
            Some(pattern) => pattern.replace("%p", &pid.to_string()).into(),
            None => pattern.into(),
        };
        let asked = [
            (Format::Json, &settings.report),
            (Format::Junit, &settings.junit),
            (Format::Sarif, &settings.sarif),
            (Format::Html, &settings.html),
        ];
        Self(
            asked
                .iter()
                .filter_map(|(format, path)| Some((*format, expand(path.as_ref()?))))
                .collect(),
        )
    }

    /// Fails now, and not after a long run, if a file cannot be written.
    pub fn check(&self) -> Result<(), String> {
        self.0.iter().try_for_each(|(_, path)| destination::check(path, "report"))
    }

    /// Writes the JSON report for the time being. A stream takes only the final one.
    pub fn checkpoint(&self, report: impl FnOnce() -> Report) {
        if let Some((Format::Json, path)) = self.0.first()
            && !destination::is_stream(path)
        {
            // The final write tells of a failure.
            let _ = destination::write(path, "report", &json::render(&report()));
        }
    }

    /// Writes every file that can be written, and gives the first failure.
    pub fn write(&self, verdict: &Verdict<'_>) -> Result<(), String> {
        let mut outcome = Ok(());
        for (format, path) in &self.0 {
            let content = match format {
                Format::Json => json::render(verdict.report),
                Format::Junit => junit::render(verdict),
                Format::Sarif => sarif::render(verdict),
                Format::Html => html::render(verdict),
            };
            outcome = outcome.and(destination::write(path, "report", &content));
        }
        outcome
    }
}
