//! Joins the reports of many processes into one.

use glesguard::report::class::Class;
use glesguard::report::document::{Finding, MAX_FINDINGS, Place, Report};
use std::collections::BTreeMap;
use std::collections::hash_map::{Entry, HashMap};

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

/// One report with everything in `parts`. Equal findings are still apart.
pub fn concatenate(parts: Vec<Report>) -> Report {
    let mut whole = Report::empty();
    for part in parts {
        whole.processes.extend(part.processes);
        whole.findings.extend(part.findings);
        whole.suppressed.extend(part.suppressed);
        whole.unused_suppressions.extend(part.unused_suppressions);
        part.calls.into_iter().for_each(|(call, count)| add(&mut whole.calls, call, count));
        part.unlisted.into_iter().for_each(|(class, count)| add(&mut whole.unlisted, class, count));
    }
    whole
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
    let mut joined: Vec<Finding> = Vec::new();
    let mut positions = HashMap::new();
    for finding in findings {
        match positions.entry(Identity::of(&finding)) {
            Entry::Vacant(position) => {
                position.insert(joined.len());
                joined.push(finding);
            }
            Entry::Occupied(position) => absorb(&mut joined[*position.get()], finding),
        }
    }
    joined
}

fn absorb(first: &mut Finding, repeat: Finding) {
    first.count = first.count.saturating_add(repeat.count);
    for raiser in repeat.raised_by {
        // One process's findings arrive together.
        match first.raised_by.last_mut() {
            Some(last) if (last.pid, &last.command) == (raiser.pid, &raiser.command) => {
                last.count = last.count.saturating_add(raiser.count);
            }
            _ => first.raised_by.push(raiser),
        }
    }
}

fn add<Key: Ord>(counts: &mut BTreeMap<Key, u64>, key: Key, count: u64) {
    if count > 0 {
        let total = counts.entry(key).or_default();
        *total = total.saturating_add(count);
    }
}
