//! What all contexts of a process have in common: the profile and the recorder.

use crate::host::once::PerProcess;
use crate::host::system::{self, Linux};
use crate::host::{environment, function, module};
use crate::profile::{HOST, Profile};
use crate::report::class::Class;
use crate::report::document::{Finding, Process};
use crate::report::recorder::{Counter, Key, Recorder};
use crate::rules::rule::Rule;
use crate::state::site::Site;
use std::sync::OnceLock;

static RECORDER: PerProcess<Recorder> = PerProcess::new();

pub fn profile() -> Option<&'static Profile> {
    static PROFILE: OnceLock<Option<Profile>> = OnceLock::new();
    let load = || {
        let warn = |cause: &String| system::warn(&format!("{cause}; going on with profile {HOST}"));
        Profile::load(&environment::settings().profile).inspect_err(warn).ok()?
    };
    PROFILE.get_or_init(|| system::uncancellable(load)).as_ref()
}

/// Starts the process's report, the first time.
pub fn recorder() -> &'static Recorder {
    RECORDER.get_or_init(|| {
        let arguments = std::fs::read("/proc/self/cmdline").unwrap_or_default();
        let arguments = arguments.strip_suffix(&[0]).unwrap_or(&arguments).split(|&byte| byte == 0);
        let process = Process {
            pid: std::process::id(),
            command: arguments.map(|argument| String::from_utf8_lossy(argument).into()).collect(),
            profile: profile().map_or(HOST, |profile| &profile.name).into(),
            ..Process::default()
        };
        let counters = function::COUNTERS.split(' ').map(str::to_owned).collect();
        Recorder::new(
            environment::settings(),
            &Linux,
            environment::journal_folder().as_deref(),
            process,
            counters,
        )
    })
}

/// `None` in a process that has not used GL.
pub fn started_recorder() -> Option<&'static Recorder> {
    RECORDER.get()
}

/// A finding with its rule and place filled in. `text` follows the function's name.
pub(super) fn finding(
    rule: &Rule,
    site: Site,
    call: Option<&str>,
    text: &str,
    help: &str,
) -> Finding {
    let call = call.unwrap_or(function::name(site.function()));
    let wants_backtrace = environment::settings().backtrace;
    Finding {
        rule: rule.id.into(),
        class: rule.class,
        call: call.into(),
        summary: format!("{call} {text}"),
        help: help.into(),
        at: module::place(site.return_address()),
        backtrace: if wants_backtrace {
            module::backtrace(site.return_address())
        } else {
            Vec::new()
        },
        ..Finding::default()
    }
}

/// The bits above a site's function number are free.
pub(super) fn key(rule: &'static str, identity: u64, class: Class) -> Key {
    (rule, identity & !(0x1F << 59) | (class as u64) << 60)
}

/// Whether a suppression mutes the finding for its labels. It then has a key of its own, since
/// muting one object must not mute another that passes through the same line.
pub(super) fn is_muted_by_label(finding: &Finding) -> bool {
    environment::settings().suppressions.iter().any(|s| s.label.is_some() && s.matches(finding))
}

/// Records an occurrence. Gives the finding back if it is new, and the program should hear of it.
pub(super) fn record(rule: &'static str, identity: u64, finding: Finding) -> Option<Finding> {
    let (rule, number) = key(rule, identity, finding.class);
    let key = (rule, number | u64::from(is_muted_by_label(&finding)) << 63);
    match recorder().known(key, finding.class) {
        Some(counter) => {
            counter.count();
            None
        }
        None => recorder().record(key, finding),
    }
}

/// Reports what needs no context. Gives the finding back if the program should hear of it.
pub fn report(rule: &'static Rule, site: Site, text: &str, help: &str) -> Option<Finding> {
    report_as(site.0, rule, site, text, help)
}

/// As `report`. All occurrences with one `identity` are one finding.
pub fn report_as(
    identity: u64,
    rule: &'static Rule,
    site: Site,
    text: &str,
    help: &str,
) -> Option<Finding> {
    let known = recorder().known(key(rule.id, identity, rule.class), rule.class);
    match known.map(Counter::count) {
        Some(()) => None,
        None => record(rule.id, identity, finding(rule, site, None, text, help)),
    }
}
