//! `glesguard run`: starts a program under the library and gathers what its processes find.

mod budget;
mod diagnosis;
mod environment;
mod journals;
pub mod launcher;
mod misplaced_flags;
mod process_tree;
mod program;
mod wake_fifo;

use crate::console;
use crate::findings::filter::{Coverage, FindingFilter};
use crate::findings::verdict::Verdict;
use crate::formats::Outputs;
use crate::options::{Options, path_variable};
use crate::status::Outcome;
use budget::Budget;
use clap::ArgMatches;
use environment::Environment;
use glesguard::config::settings::JOURNAL_VARIABLE;
use glesguard::report::document::{Finding, MAX_FINDINGS};
use glesguard::report::identity::Identity;
use journals::Journals;
use process_tree::ProcessTree;
use std::collections::HashSet;
use std::ffi::OsString;
use std::time::Duration;
use wake_fifo::WakeFifo;

/// Between looks at the journals of processes that do not wait.
const PAUSE: Duration = Duration::from_millis(20);

pub fn main(arguments: &ArgMatches) -> Outcome {
    let options = Options::gather(arguments)?;
    let settings = &options.settings;
    let program: Vec<&OsString> = arguments.get_many("program").expect("required").collect();
    let linger = *arguments.get_one::<u32>("linger").expect("it has a default");

    let mut filter = FindingFilter::new(&options)?;
    let folder = environment::private_folder()?;
    let environment = Environment::new(&options, folder.path())?;
    Outputs::new(settings, std::process::id()).check(&options, program::files(&program))?;

    let fifo = WakeFifo::create(folder.path());
    let launcher = launcher::command(&program, &environment, folder.path());
    let mut tree = ProcessTree::start(launcher, Duration::from_secs(linger.into()))?;
    let outputs = Outputs::new(settings, tree.program_id());
    let mut journals = Journals::new(folder.path());
    let mut printer =
        Printer { quiet: settings.quiet, program_id: tree.program_id(), shown: HashSet::new() };

    // The report on disk is kept current, in case this process is killed with the program.
    outputs.checkpoint(|| filter.interim(filter.merge(journals.reports())));
    let mut scans = Budget::with_advance(Duration::ZERO);
    let mut checkpoints = Budget::with_advance(Duration::from_secs(2));
    let mut is_saved = true;
    while tree.runs_after(PAUSE, fifo.as_ref().map(WakeFifo::descriptor))? {
        let waiting = fifo.as_ref().map(WakeFifo::waiting).unwrap_or_default();
        let mut fresh: Vec<_> =
            waiting.iter().flat_map(|name| journals.read_waiting(name)).collect();
        fresh.extend(scans.spend(|| journals.read_on()).unwrap_or_default());
        if !(is_saved && fresh.is_empty()) {
            let save = || outputs.checkpoint(|| filter.interim(filter.merge(journals.reports())));
            is_saved = checkpoints.spend(save).is_some();
        }
        fresh.iter().filter(|finding| filter.surely_counts(finding)).for_each(|f| printer.show(f));
        waiting.iter().for_each(|name| journals.release(name));
    }
    drop(fifo);

    journals.read_on();
    let program_failure = tree.program_failure();
    let coverage = match &program_failure {
        Some(failure) if failure.by_signal => Coverage::Killed,
        None if !tree.left_processes() => Coverage::Whole,
        _ => Coverage::Partial,
    };
    let (report, accepted) = filter.conclude(filter.merge(journals.reports()), coverage);
    let mut hints = diagnosis::hints(&program, settings, &report, program_failure.is_some());
    hints.extend(misplaced_flags::hints(arguments, &program));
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
    match accepted.and(written) {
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
