//! `glesguard run`: starts a program under the library and gathers what its processes find.

mod diagnosis;
mod environment;
mod journals;
pub mod launcher;
mod process_tree;
mod program;

use crate::console;
use crate::findings::filter::FindingFilter;
use crate::findings::merge::Identity;
use crate::findings::verdict::Verdict;
use crate::formats::Outputs;
use crate::options::{Options, path_variable};
use crate::status::Outcome;
use clap::ArgMatches;
use environment::Environment;
use glesguard::config::settings::JOURNAL_VARIABLE;
use glesguard::report::document::{Finding, MAX_FINDINGS};
use journals::Journals;
use process_tree::ProcessTree;
use std::collections::HashSet;
use std::ffi::OsString;
use std::time::{Duration, Instant};

const SHORTEST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

pub fn main(arguments: &ArgMatches) -> Outcome {
    let options = Options::gather(arguments)?;
    let settings = &options.settings;
    let program: Vec<&OsString> = arguments.get_many("program").expect("required").collect();
    let linger = *arguments.get_one::<u32>("linger").expect("it has a default");

    let mut filter = FindingFilter::new(&options)?;
    let folder = environment::private_folder()?;
    let environment = Environment::new(&options, folder.path())?;
    Outputs::new(settings, std::process::id()).check()?;

    let launcher = launcher::command(&program, &environment, folder.path());
    let mut tree = ProcessTree::start(launcher, Duration::from_secs(linger.into()))?;
    let outputs = Outputs::new(settings, tree.program_id());
    let mut journals = Journals::new(folder.path());
    let mut printer =
        Printer { quiet: settings.quiet, program_id: tree.program_id(), shown: HashSet::new() };

    // The report on disk is kept current, in case this process is killed with the program.
    outputs.checkpoint(|| filter.interim(Vec::new()));
    let mut pause = SHORTEST_PAUSE;
    while tree.runs_after(pause)? {
        let started = Instant::now();
        let fresh = journals.read_on();
        if !fresh.is_empty() {
            outputs.checkpoint(|| filter.interim(journals.reports()));
        }
        fresh.iter().filter(|finding| filter.surely_counts(finding)).for_each(|f| printer.show(f));
        // However many journals there are, leave the processor to the program.
        pause = (started.elapsed() * 10).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
    }

    journals.read_on();
    let report = filter.conclude(journals.reports())?;
    let program_failure = tree.program_failure();
    let hints = diagnosis::hints(&program, settings, &report, program_failure.is_some());
    let verdict = Verdict { report: &report, fail_on: settings.fail_on, program_failure, hints };
    let written = outputs.write(&verdict).and_then(|()| match path_variable(JOURNAL_VARIABLE) {
        Some(outer_run) => journals::hand_over(&report, &outer_run),
        None => Ok(()),
    });

    report.findings.iter().for_each(|finding| printer.show(finding));
    if !settings.quiet && !launcher::failed(folder.path()) {
        if tree.left_processes() {
            console::say("processes of the program still run; --linger waits longer for them");
        }
        verdict.say_shared_findings();
        console::say_verbatim(&verdict.summary());
    }
    match written {
        Err(cause) if verdict.program_failure.is_none() => return Err(cause),
        Err(cause) => console::say(&cause),
        Ok(()) => {}
    }
    Ok(verdict.status())
}

/// Prints each finding once, whichever processes raise it.
struct Printer {
    quiet: bool,
    program_id: u32,
    shown: HashSet<Identity>,
}

impl Printer {
    fn show(&mut self, finding: &Finding) {
        if !self.quiet
            && self.shown.len() < MAX_FINDINGS
            && self.shown.insert(Identity::of(finding))
        {
            let by_child = finding.raised_by.iter().any(|raiser| raiser.pid != self.program_id);
            console::show_finding(finding, by_child);
        }
    }
}
