//! Turns a broken rule into a finding the first time, and counts it after that.

use super::process;
use crate::gl::Name;
use crate::host::{environment, function, module};
use crate::report::class::Class;
use crate::report::document::{AttachmentRow, Cause, Finding, Picture};
use crate::report::recorder::{Counter, Key, Recorder};
use crate::rules::message::{Message, Row};
use crate::rules::rule::Rule;
use crate::rules::validator::Violation;
use crate::state::site::Site;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One occurrence of a broken rule.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub violation: Violation,
    pub class: Class,
    pub site: Site,
}

impl Occurrence {
    /// The bits above a site's function number are free.
    fn key(self) -> Key {
        (self.violation.rule.id, self.site.0 | (self.class as u64) << 60)
    }
}

pub struct Reporter {
    recorder: &'static Recorder,
    calls: &'static [AtomicU64; function::COUNTER_COUNT],
    /// The context's own copy of the findings' counters, so that a repeat takes no process-wide
    /// lock. No counter yet means that each occurrence so far was muted for its labels.
    counters: FxHashMap<(usize, Site), [Option<Counter>; Class::ALL.len()]>,
    /// The address of the recorder that they are from, and its number of resets.
    source: (usize, u64),
    /// Findings that the program has yet to hear of.
    pending: Vec<Finding>,
}

fn own_key(rule: &'static Rule, site: Site) -> (usize, Site) {
    (std::ptr::from_ref(rule).addr(), site)
}

impl Reporter {
    pub fn new(recorder: &'static Recorder) -> Self {
        let calls = recorder.lend_call_counters().try_into().expect("one for each function");
        let counters = FxHashMap::default();
        Self { recorder, calls, counters, source: (0, 0), pending: Vec::new() }
    }

    #[inline(always)]
    pub fn count_call(&self, function: usize) {
        if let Some(count) = self.calls.get(function::counter(function)) {
            count.store(count.load(Relaxed) + 1, Relaxed);
        }
    }

    pub fn is_new(&self, rule: &'static Rule, site: Site) -> bool {
        !self.counters.contains_key(&own_key(rule, site))
    }

    fn counter(&mut self, occurrence: Occurrence) -> &mut Option<Counter> {
        let key = own_key(occurrence.violation.rule, occurrence.site);
        &mut self.counters.entry(key).or_default()[occurrence.class as usize]
    }

    /// Counts the occurrence if it repeats a finding. Returns whether it does.
    pub fn count_repeat(&mut self, occurrence: Occurrence) -> bool {
        let recorder = process::recorder();
        // The counters are stale after a reset, and after a fork they are the parent's.
        let source = (std::ptr::from_ref(recorder).addr(), recorder.resets());
        if std::mem::replace(&mut self.source, source) != source {
            self.counters.clear();
        }
        let counter = self.counter(occurrence);
        *counter = counter.or_else(|| recorder.known(occurrence.key(), occurrence.class));
        counter.map(Counter::count).is_some()
    }

    /// Records a first occurrence.
    pub fn record(
        &mut self,
        occurrence: Occurrence,
        message: Message,
        debug_groups: Vec<String>,
        mut picture: impl FnMut(&Row) -> Option<Picture>,
    ) {
        let (recorder, key) = (process::recorder(), occurrence.key());
        let Occurrence { violation, class, site } = occurrence;
        let Message { text, help, causes, rows, labels } = message;
        let cause =
            |(what, site): (String, Site)| Cause { what, at: module::place(site.return_address()) };
        let mut finding = Finding {
            class,
            gl_error: violation.error.map(|error| Name(error.code).to_string()),
            causes: causes.into_iter().map(cause).collect(),
            labels,
            debug_groups,
            ..process::finding(violation.rule, site, &text, &help)
        };
        // Muting one object must not mute another that passes through the same line.
        let mut suppressions = environment::settings().suppressions.iter();
        if suppressions.any(|s| s.label.is_some() && s.matches(&finding)) {
            finding.attachments = rows.into_iter().map(located).collect();
            return drop(recorder.record((key.0, key.1 | 1 << 63), finding));
        }
        let pictured = |row: Row| AttachmentRow { picture: picture(&row), ..located(row) };
        finding.attachments = rows.into_iter().map(pictured).collect();
        self.pending.extend(recorder.record(key, finding));
    }

    #[inline(always)]
    pub fn has_pending_findings(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn take_pending_findings(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.pending)
    }
}

impl Drop for Reporter {
    fn drop(&mut self) {
        self.recorder.return_call_counters(self.calls);
    }
}

/// A row of the table of attachments, with its call sites as places in modules.
pub fn located(row: Row) -> AttachmentRow {
    let place = |site: Site| site.is_known().then(|| module::place(site.return_address()));
    let samples = row.image.map_or(0, |image| image.samples).max(row.attachment.implicit_samples);
    AttachmentRow {
        point: row.point,
        image: row.object,
        format: row.format,
        size: row.size,
        samples: samples.into(),
        sized_at: row.image.and_then(|image| place(image.sized_at)),
        attached_at: place(row.attachment.attached_at),
        picture: None,
    }
}
