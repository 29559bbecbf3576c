//! Random call sequences, from `ctests/replay.c`. With the self-check on, the library must agree
//! with the driver, and the program must see just what it sees without the library.

use crate::support::{self, Driver, Run, built};
use glesguard::report::class::Class;
use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

const STEPS: u32 = 2000;

fn replay(mut command: Command, api: &str, seed: u32, steps: &[u32]) -> Run {
    let mut list = tempfile::tempfile().unwrap();
    list.write_all(steps.iter().map(|step| format!("{step} ")).collect::<String>().as_bytes())
        .unwrap();
    list.rewind().unwrap();
    command.args([api, &seed.to_string()]).stdin(list);
    support::run(command.env("GLESGUARD_QUIET", "1"))
}

/// The number of rules that were raised, if each was raised as often with caches as without.
fn compare_caches(
    driver: Driver,
    program: &Path,
    api: &str,
    seed: u32,
    steps: &[u32],
) -> Result<usize, String> {
    // Looking for `performance` findings turns the caches off.
    let [cached, uncached] = ["0", "1"].map(|performance| -> BTreeSet<_> {
        let mut command = driver.guarded(program);
        command.env("GLESGUARD_PERFORMANCE", performance);
        let findings = replay(command, api, seed, steps).report.findings.into_iter();
        let kept = findings.filter(|f| f.class != Class::Performance);
        kept.map(|f| (f.rule, f.at.offset, f.count)).collect()
    });
    match cached.symmetric_difference(&uncached).next() {
        Some((rule, ..)) => Err(format!("caches change how often {rule} is raised")),
        None => Ok(cached.iter().map(|(rule, ..)| rule).collect::<BTreeSet<_>>().len()),
    }
}

/// The number of calls made, or what went wrong.
fn try_steps(driver: Driver, api: &str, seed: u32, steps: &[u32]) -> Result<usize, String> {
    let program = built("ctests/replay");
    let mut self_checked = driver.guarded(&program);
    self_checked.env("GLESGUARD_SELF_CHECK", "1");
    let guarded = replay(self_checked, api, seed, steps);
    let faults = ["self-check", "internal-error"];
    if let Some(finding) = guarded.report.findings.iter().find(|f| faults.contains(&&*f.rule)) {
        return Err(finding.summary.clone());
    }
    compare_caches(driver, &program, api, seed, steps)?;
    let bare = replay(driver.bare(&program), api, seed, steps);
    let (seen, wanted) = (guarded.stdout(), bare.stdout());
    match seen.lines().zip(wanted.lines()).find(|(seen, wanted)| seen != wanted) {
        Some((seen, wanted)) => {
            Err(format!("differs from the bare driver: `{seen}`, not `{wanted}`"))
        }
        // Some sequences crash the driver by itself. The calls up to there still count.
        None if guarded.output.status != bare.output.status => {
            Err(format!("ended with {}", guarded.output.status))
        }
        None => Ok(seen.lines().count()),
    }
}

/// Drops ever smaller runs of steps, for as long as what is left still fails.
fn shrink(mut steps: Vec<u32>, fails: impl Fn(&[u32]) -> bool) -> Vec<u32> {
    let mut length = steps.len().div_ceil(2);
    while length > 0 {
        let mut end = steps.len();
        while end > 0 {
            let start = end.saturating_sub(length);
            let rest = [&steps[..start], &steps[end..]].concat();
            if fails(&rest) {
                steps = rest;
            }
            end = start;
        }
        length /= 2;
    }
    steps
}

/// `PROPERTY_CALLS` sets how many calls each test makes, and `PROPERTY_SEED` the first seed.
fn check(driver: Driver, api: &str) {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (wanted, first) =
        (number("PROPERTY_CALLS", 12_000) as usize, number("PROPERTY_SEED", 1u32));
    let all: Vec<_> = (0..STEPS).collect();
    let mut made = 0;
    for seed in (first..).take(wanted / 100) {
        made += try_steps(driver, api, seed, &all).unwrap_or_else(|fault| {
            let is_same = |other: String| other.split(' ').next() == fault.split(' ').next();
            let steps = shrink(all.clone(), |steps| {
                try_steps(driver, api, seed, steps).is_err_and(is_same)
            });
            let calls = replay(driver.guarded(built("ctests/replay")), api, seed, &steps).stdout();
            panic!(
                "seed {seed}, steps {steps:?}: {:?}\n{calls}",
                try_steps(driver, api, seed, &steps)
            );
        });
        if made >= wanted {
            return println!("{made} calls on {driver:?} ({api}), seeds {first} to {seed}");
        }
    }
    panic!("only {made} calls were made");
}

#[test]
fn on_llvmpipe() {
    check(Driver::Llvmpipe, "es");
}

#[test]
fn on_llvmpipe_core() {
    check(Driver::Llvmpipe, "core");
}

#[test]
fn on_llvmpipe_compatibility() {
    check(Driver::Llvmpipe, "compatibility");
}

#[test]
fn on_softpipe() {
    check(Driver::Softpipe, "es");
}

#[test]
fn on_mesa_forced_to_es2() {
    check(Driver::MesaEs2, "es");
}

#[test]
fn on_angle() {
    check(Driver::Angle, "es");
}

#[test]
fn caches_change_no_finding_in_changing_frames() {
    let (program, all): (_, Vec<_>) = (built("ctests/frames"), (0..STEPS).collect());
    for (seed, api) in (1..=6).zip(["es", "es", "compatibility"].into_iter().cycle()) {
        let compare = |steps: &[u32]| compare_caches(Driver::Llvmpipe, &program, api, seed, steps);
        let rules = compare(&all).unwrap_or_else(|fault| {
            let steps = shrink(all.clone(), |steps| compare(steps).is_err());
            let calls = replay(Driver::Llvmpipe.guarded(&program), api, seed, &steps).stdout();
            panic!("seed {seed}, steps {steps:?}: {fault}\n{calls}");
        });
        assert!(rules >= 5, "seed {seed} raised only {rules} rules");
    }
}

#[test]
fn a_failure_shrinks_to_the_steps_that_cause_it() {
    let fails = |steps: &[u32]| steps.contains(&17) && steps.contains(&1500);
    assert_eq!(shrink((0..STEPS).collect(), fails), [17, 1500]);
}
