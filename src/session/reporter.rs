//! Turns a broken rule into a finding the first time, and counts it after that.

use super::held::{self, Held};
use super::process;
use crate::gl::Name;
use crate::host::{function, module};
use crate::report::class::Class;
use crate::report::document::{AttachmentRow, Cause, Finding, Picture};
use crate::report::recorder::{Counter, Recorder};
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
    /// Occurrences of a rule with the same are one finding. It is usually the site.
    pub identity: u64,
}

/// A query whose error is a `note` if the very next call reads it.
struct FailedQuery {
    ticket: u64,
    /// The query's own call has yet to end.
    is_in_driver: bool,
}

pub struct Reporter {
    recorder: &'static Recorder,
    calls: &'static [AtomicU64; function::COUNTER_COUNT],
    /// The context's own copy of the findings' counters, so that a repeat takes no process-wide
    /// lock. No counter yet means that each occurrence so far was muted for its labels.
    counters: FxHashMap<(usize, u64), [Option<Counter>; Class::ALL.len()]>,
    /// The address of the recorder that they are from, and its number of resets.
    source: (usize, u64),
    /// Findings that the program has yet to hear of.
    pending: Vec<Finding>,
    failed_query: Option<FailedQuery>,
}

fn own_key(rule: &'static Rule, identity: u64) -> (usize, u64) {
    (std::ptr::from_ref(rule).addr(), identity)
}

impl Reporter {
    pub fn new(recorder: &'static Recorder) -> Self {
        let calls = recorder.lend_call_counters().try_into().expect("one for each function");
        let counters = FxHashMap::default();
        Self { recorder, calls, counters, source: (0, 0), pending: Vec::new(), failed_query: None }
    }

    #[inline(always)]
    pub fn count_call(&self, function: usize) {
        if let Some(count) = self.calls.get(function::counter(function)) {
            count.store(count.load(Relaxed) + 1, Relaxed);
        }
    }

    pub fn is_new(&self, rule: &'static Rule, site: Site) -> bool {
        !self.counters.contains_key(&own_key(rule, site.0))
    }

    fn counter(&mut self, occurrence: Occurrence) -> &mut Option<Counter> {
        let key = own_key(occurrence.violation.rule, occurrence.identity);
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
        let Occurrence { violation, class, identity, .. } = occurrence;
        let counter = self.counter(occurrence);
        *counter = counter
            .or_else(|| recorder.known(process::key(violation.rule.id, identity, class), class));
        counter.map(Counter::count).is_some()
    }

    /// Records a first occurrence, or one that has been held.
    pub fn record(&mut self, held: Held) {
        self.pending.extend(held.record());
    }

    /// Keeps a query's error until the next call.
    pub fn hold_failed_query(&mut self, occurrence: Occurrence, held: Held) {
        self.counter(occurrence);
        self.settle_failed_query(false);
        self.failed_query = Some(FailedQuery { ticket: held::hold(held), is_in_driver: false });
    }

    /// The call in hand goes on to the driver, so its own end is not the next call.
    pub fn note_forwarded(&mut self) {
        self.failed_query.iter_mut().for_each(|query| query.is_in_driver = true);
    }

    #[inline(always)]
    pub fn has_failed_query(&self) -> bool {
        self.failed_query.is_some()
    }

    /// A call starts or ends.
    #[inline(always)]
    pub fn follow_failed_query(&mut self, site: Site) {
        if self.failed_query.as_mut().is_some_and(|query| !std::mem::take(&mut query.is_in_driver))
        {
            self.settle_failed_query(function::name(site.function()) == "glGetError");
        }
    }

    #[cold]
    fn settle_failed_query(&mut self, is_read: bool) {
        if let Some(mut held) = self.failed_query.take().and_then(|query| held::take(query.ticket))
        {
            if is_read {
                held.finding.class = Class::Note;
            }
            self.record(held);
        }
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

/// The finding for an occurrence.
pub fn describe(
    occurrence: Occurrence,
    message: Message,
    debug_groups: Vec<String>,
    mut picture: impl FnMut(&Row) -> Option<Picture>,
) -> Held {
    let Occurrence { violation, class, site, identity } = occurrence;
    let Message { call, text, help, details, causes, rows, labels } = message;
    let cause =
        |(what, site): (String, Site)| Cause { what, at: module::place(site.return_address()) };
    let mut finding = Finding {
        class,
        gl_error: violation.error.map(|error| Name(error.code).to_string()),
        details,
        causes: causes.into_iter().map(cause).collect(),
        labels,
        debug_groups,
        ..process::finding(violation.rule, site, call.as_deref(), &text, &help)
    };
    let is_shown = !process::is_muted_by_label(&finding);
    let pictured = |row: Row| AttachmentRow {
        picture: is_shown.then(|| picture(&row)).flatten(),
        ..located(row)
    };
    finding.attachments = rows.into_iter().map(pictured).collect();
    Held { rule: violation.rule.id, identity, finding }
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
