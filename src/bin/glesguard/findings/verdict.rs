//! Whether a run passed, and why not.

use crate::{console, status};
use glesguard::report::class::Classes;
use glesguard::report::document::{Finding, Report};
use glesguard::report::titles::Titles;
use glesguard::report::{summary, text};

pub struct Verdict<'a> {
    pub report: &'a Report,
    pub fail_on: Classes,
    pub program_failure: Option<ProgramFailure>,
    /// Lines that follow the summary, on what may have gone wrong with the run itself.
    pub hints: Vec<String>,
}

pub struct ProgramFailure {
    pub status: u8,
    pub by_signal: bool,
    pub description: String,
}

impl Verdict<'_> {
    pub fn fails(&self, finding: &Finding) -> bool {
        finding.suppressed_by.is_none() && self.fail_on.contains(finding.class)
    }

    /// The exit status and its reason, unless the run passed.
    pub fn failure(&self) -> Option<(u8, String)> {
        let Report { findings, unlisted, .. } = self.report;
        if let Some(ProgramFailure { status, description, .. }) = &self.program_failure {
            Some((*status, description.clone()))
        } else if findings.iter().any(|finding| self.fails(finding))
            || unlisted.keys().any(|&class| self.fail_on.contains(class))
        {
            Some((status::FINDINGS, format!("findings of a failing class ({})", self.fail_on)))
        } else if !self.report.checked_something() {
            Some((status::NOTHING_CHECKED, "nothing was checked".into()))
        } else {
            None
        }
    }

    pub fn status(&self) -> u8 {
        self.failure().map_or(status::CLEAN, |(status, _)| status)
    }

    /// The closing lines on stderr.
    pub fn summary(&self) -> String {
        let mut summary = summary::render(self.report, self.fail_on);
        summary.extend(
            self.hints.iter().map(|hint| format!("glesguard: {}\n", text::printable(hint))),
        );
        if let Some((status, reason)) = self.failure() {
            summary += &format!("glesguard: failed with status {status}: {reason}\n");
        }
        summary
    }

    /// Says who raised each finding that more than one process raised.
    pub fn say_shared_findings(&self) {
        const LISTED: usize = 10;
        let shared = self.report.findings.iter().filter(|finding| finding.raised_by.len() > 1);
        let titles = Titles::new(&self.report.findings);
        for finding @ Finding { class, rule, .. } in shared.take(LISTED) {
            let at = titles.of(finding);
            let raisers = console::raisers(finding, console::NAMED_ON_TERMINAL);
            console::say(&format!("{class}[{rule}] at {at} was raised by {raisers}"));
        }
    }
}
