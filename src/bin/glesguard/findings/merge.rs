//! Joins the reports of many processes into one.

use glesguard::report::class::Class;
use glesguard::report::document::{Finding, MAX_FINDINGS, Place, Process, Report};
use std::collections::hash_map::{Entry, HashMap};
use std::collections::{BTreeMap, HashSet};

/// A finding lists this many raisers, however large the report is.
const RAISERS_EACH: usize = 10;
/// How many more raisers all findings may list together.
const SPARE_RAISERS: usize = 20_000;

/// A call site. A line of source is one site, however often it was inlined or linked.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Site {
    Line(String, u32),
    Offset(String, u64),
}

impl Site {
    pub fn of(place: &Place) -> Self {
        match (&place.file, place.line) {
            (Some(file), Some(line)) => Self::Line(file.clone(), line),
            _ => Self::Offset(place.module_name().into(), place.offset),
        }
    }
}

/// Findings of one identity are one finding. The class is part of it, so that a failing finding
/// never hides behind a milder one.
#[derive(PartialEq, Eq, Hash)]
pub struct Identity {
    rule: String,
    class: Class,
    call: String,
    site: Site,
}

impl Identity {
    pub fn of(finding: &Finding) -> Self {
        let Finding { rule, class, call, at, .. } = finding;
        Self { rule: rule.clone(), class: *class, call: call.clone(), site: Site::of(at) }
    }
}

/// Takes reports one at a time, so that memory follows the distinct findings.
pub struct Merger {
    whole: Report,
    positions: HashMap<Variant, usize>,
    unused_patterns: HashSet<[Option<String>; 4]>,
    spare_raisers: usize,
}

/// Findings of one identity stay apart for as long as a baseline could tell them apart.
#[derive(PartialEq, Eq, Hash)]
struct Variant {
    identity: Identity,
    function: Option<String>,
    module_name: String,
    suppressed_by: Option<String>,
}

impl Merger {
    pub fn new() -> Self {
        Self {
            whole: Report::empty(),
            positions: HashMap::new(),
            unused_patterns: HashSet::new(),
            spare_raisers: SPARE_RAISERS,
        }
    }

    /// Each finding is filed by its `suppressed_by`, whichever list it is in.
    pub fn add(&mut self, part: Report) {
        let Report { processes, calls, unlisted, unused_suppressions, .. } = part;
        let mut profiles = HashMap::<u32, Vec<&Process>>::new();
        processes.iter().for_each(|process| profiles.entry(process.pid).or_default().push(process));
        for mut finding in part.findings.into_iter().chain(part.suppressed) {
            if finding.profiles.is_empty() {
                finding.profiles = profiles_of(&finding, &profiles);
            }
            self.add_finding(finding);
        }
        let whole = &mut self.whole;
        whole.processes.extend(processes);
        calls.into_iter().for_each(|(call, count)| add(&mut whole.calls, call, count));
        unlisted.into_iter().for_each(|(class, count)| add(&mut whole.unlisted, class, count));
        for suppression in unused_suppressions {
            if self.unused_patterns.insert(suppression.patterns().map(Clone::clone)) {
                whole.unused_suppressions.push(suppression);
            }
        }
    }

    fn add_finding(&mut self, finding: Finding) {
        let Report { findings, suppressed, .. } = &mut self.whole;
        let list = if finding.suppressed_by.is_some() { suppressed } else { findings };
        let variant = Variant {
            identity: Identity::of(&finding),
            function: finding.at.function.clone(),
            module_name: finding.at.module_name().into(),
            suppressed_by: finding.suppressed_by.clone(),
        };
        join(list, self.positions.entry(variant), finding, &mut self.spare_raisers);
    }

    /// `unused_suppressions` has those that any part left unused. `condense` is still to come.
    pub fn finish(self) -> Report {
        self.whole
    }
}

/// For a report that names profiles only in its processes.
fn profiles_of(finding: &Finding, by_pid: &HashMap<u32, Vec<&Process>>) -> Vec<String> {
    let mut profiles = Vec::new();
    for raiser in &finding.raised_by {
        let processes = by_pid.get(&raiser.pid).into_iter().flatten();
        let own = processes.filter(|process| process.command == raiser.command);
        profiles.extend(own.map(|process| process.profile.clone()));
    }
    profiles.sort();
    profiles.dedup();
    profiles
}

/// Joins equal findings, and only counts those past `MAX_FINDINGS`.
pub fn condense(report: &mut Report) {
    report.suppressed = join_equal(std::mem::take(&mut report.suppressed));
    report.suppressed.truncate(MAX_FINDINGS);
    report.findings = join_equal(std::mem::take(&mut report.findings));
    for finding in report.findings.drain(MAX_FINDINGS.min(report.findings.len())..) {
        add(&mut report.unlisted, finding.class, finding.count);
    }
}

fn join_equal(findings: Vec<Finding>) -> Vec<Finding> {
    let (mut joined, mut positions) = (Vec::new(), HashMap::new());
    let mut unlimited = usize::MAX;
    for finding in findings {
        join(&mut joined, positions.entry(Identity::of(&finding)), finding, &mut unlimited);
    }
    joined
}

fn join<Key>(
    list: &mut Vec<Finding>,
    position: Entry<'_, Key, usize>,
    finding: Finding,
    spare_raisers: &mut usize,
) {
    match position {
        Entry::Vacant(position) => {
            position.insert(list.len());
            list.push(finding);
        }
        Entry::Occupied(position) => absorb(&mut list[*position.get()], finding, spare_raisers),
    }
}

fn absorb(first: &mut Finding, repeat: Finding, spare_raisers: &mut usize) {
    first.count = first.count.saturating_add(repeat.count);
    first.more_raisers = first.more_raisers.saturating_add(repeat.more_raisers);
    for profile in repeat.profiles {
        if !first.profiles.contains(&profile) {
            first.profiles.push(profile);
        }
    }
    for raiser in repeat.raised_by {
        let listed = first.raised_by.len();
        // One process's findings arrive together.
        match first.raised_by.last_mut() {
            Some(last)
                if (last.pid, &last.command, &last.test)
                    == (raiser.pid, &raiser.command, &raiser.test) =>
            {
                last.count = last.count.saturating_add(raiser.count);
            }
            _ if listed < RAISERS_EACH => first.raised_by.push(raiser),
            _ if *spare_raisers > 0 => {
                *spare_raisers -= 1;
                first.raised_by.push(raiser);
            }
            _ => first.more_raisers = first.more_raisers.saturating_add(1),
        }
    }
}

fn add<Key: Ord>(counts: &mut BTreeMap<Key, u64>, key: Key, count: u64) {
    if count > 0 {
        let total = counts.entry(key).or_default();
        *total = total.saturating_add(count);
    }
}
