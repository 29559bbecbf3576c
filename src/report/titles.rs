//! Says on one line where each finding is, with enough to tell it from the others at that place.

use super::document::{Finding, Place};
use super::identity::CallSite;
use std::collections::HashMap;
use std::fmt::Write;

pub struct Titles<'a> {
    /// By rule and nearest frame.
    at_place: HashMap<(String, CallSite), Shared<'a>>,
}

struct Shared<'a> {
    first: &'a Finding,
    /// How many frames tell them all from the first.
    depth: usize,
    differ_in_names: bool,
    differ_in_log: bool,
}

fn key(finding: &Finding) -> (String, CallSite) {
    (finding.rule.clone(), CallSite::of(finding.frames()[0]))
}

impl<'a> Titles<'a> {
    pub fn new(findings: impl IntoIterator<Item = &'a Finding>) -> Self {
        let mut at_place = HashMap::new();
        for finding in findings {
            let new =
                Shared { first: finding, depth: 1, differ_in_names: false, differ_in_log: false };
            let shared = at_place.entry(key(finding)).or_insert(new);
            let differ = |(a, b): (&Place, &Place)| CallSite::of(a) != CallSite::of(b);
            let parting = shared.first.frames().into_iter().zip(finding.frames()).position(differ);
            shared.depth = shared.depth.max(parting.map_or(1, |index| index + 1));
            let (a, b) = (shared.first.names(), finding.names());
            shared.differ_in_names |= (a.labels, a.debug_groups) != (b.labels, b.debug_groups);
            shared.differ_in_log |=
                finding.failed_build().is_some() && finding.details != shared.first.details;
        }
        Self { at_place }
    }

    /// Such as `draw (a.c:9) from blur_pass (b.c:3)`.
    pub fn of(&self, finding: &Finding) -> String {
        let frames = finding.frames();
        let mut title = frames[0].to_string();
        let Some(shared) = self.at_place.get(&key(finding)) else { return title };
        for frame in frames.iter().take(shared.depth).skip(1) {
            let _ = write!(title, " from {frame}");
        }
        if shared.differ_in_names {
            for (word, names) in [("in", &finding.debug_groups), ("on", &finding.labels)] {
                if !names.is_empty() {
                    let _ = write!(title, " {word} \"{}\"", names.join("\", \""));
                }
            }
        }
        if let Some(line) = finding.details.first().filter(|_| shared.differ_in_log) {
            let _ = write!(title, ": {line}");
        }
        title
    }
}
