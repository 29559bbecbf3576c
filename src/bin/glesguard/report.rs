//! `glesguard report`: merges JSON reports, converts them and gives one verdict.

use crate::findings::symbols::Symbols;
use crate::findings::{filter::FindingFilter, verdict::Verdict};
use crate::formats::{Outputs, json};
use crate::options::Options;
use crate::status::Outcome;
use crate::{console, findings};
use clap::ArgMatches;
use std::path::PathBuf;

pub fn main(arguments: &ArgMatches) -> Outcome {
    let mut options = Options::gather(arguments)?;
    // A variable or the options file names where runs write, which is where the inputs are.
    if !arguments.contains_id("report") {
        options.settings.report = None;
    }
    let settings = &options.settings;
    let mut filter = FindingFilter::new(&options)?;

    let mut symbols = Symbols::default();
    let mut parts = Vec::new();
    for path in arguments.get_many::<PathBuf>("inputs").expect("it is required") {
        let mut part = json::read(path).map_err(|mistake| mistake.to_string())?;
        for finding in part.findings.iter_mut().chain(&mut part.suppressed) {
            symbols.complete(finding, findings::modified(path));
        }
        parts.push(part);
    }

    let report = filter.conclude(parts)?;
    let verdict = Verdict {
        report: &report,
        fail_on: settings.fail_on,
        program_failure: None,
        hints: Vec::new(),
    };
    if !settings.quiet {
        for finding in &report.findings {
            console::show_finding(finding, report.processes.len() > 1);
        }
        console::say_verbatim(&verdict.summary());
    }
    Outputs::new(settings, std::process::id()).write(&verdict)?;
    Ok(verdict.status())
}
