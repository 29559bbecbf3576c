//! Turns a broken rule into a finding, the first time, and counts it after that.

use super::checking::{Call, distinct, firmest_error};
use super::{Session, process};
use crate::call::Which;
use crate::gl::Name;
use crate::host::{environment, module};
use crate::profile::format::Component;
use crate::report::class::Class;
use crate::report::document::{AttachmentRow, Cause, Finding, Picture};
use crate::report::recorder::{Counter, Recorder};
use crate::rules::general::NULL_POINTER;
use crate::rules::message::{Message, Row};
use crate::rules::validator::{Outlook, Violation};
use crate::rules::{self, IfAccepted, Rule, Validator};
use crate::state::framebuffer::{Framebuffer, Point};
use crate::state::object::Kind;
use crate::state::site::Site;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Keeps a report with pictures to a size that a browser opens.
const MOST_PICTURES: usize = 200;
const LARGEST_PICTURE: i32 = 4096;

/// The context's own copy of the counters_by_key, so that a repeat takes no process-wide lock.
#[derive(Default)]
pub(super) struct Repeats {
    /// No tally yet means that each occurrence so far was muted for its labels.
    counters_by_key: FxHashMap<(usize, Site), [Option<Counter>; Class::ALL.len()]>,
    /// The address of the recorder that they are from, and its number of resets.
    source: (usize, u64),
    /// Changes at each occurrence.
    pub occurrences: u64,
}

fn repeat_key(rule: &'static Rule, site: Site) -> (usize, Site) {
    (std::ptr::from_ref(rule).addr(), site)
}

impl Repeats {
    /// The counters_by_key are stale after a reset, and after a fork they are the parent's.
    fn are_of(&self, recorder: &'static Recorder) -> bool {
        self.source == (std::ptr::from_ref(recorder).addr(), recorder.resets())
    }

    /// Counts a call's violations, if each is a repeat and none keeps the call from the driver.
    #[cold]
    pub fn count_all(
        &mut self,
        site: Site,
        in_force: &[Violation],
        promised: &[Violation],
    ) -> bool {
        let unpromised = firmest_error(promised)
            .filter(|violation| violation.if_accepted != IfAccepted::Nothing);
        let all = distinct(in_force)
            .map(|v| (v.rule, v.class))
            .chain(unpromised.map(|v| (v.rule, Class::Portability)));
        let counters_by_key = all.map(|(rule, class)| {
            self.counters_by_key.get(&repeat_key(rule, site))?[class as usize]
        });
        let is_harmless = |v: &Violation| v.error.is_none() && !std::ptr::eq(v.rule, &NULL_POINTER);
        let are_repeats = in_force.iter().all(is_harmless)
            && self.are_of(process::recorder())
            && counters_by_key.clone().all(|tally| tally.is_some());
        if are_repeats {
            counters_by_key.flatten().for_each(Counter::count);
            self.occurrences += 1;
        }
        are_repeats
    }
}

impl Session {
    pub(super) fn is_new(&self, rule: &'static Rule) -> bool {
        !self.repeats.counters_by_key.contains_key(&repeat_key(rule, self.site))
    }

    /// Counts an occurrence, and calls `explain` only if it is the first.
    pub(super) fn occur(
        &mut self,
        rule: &'static Rule,
        class: Class,
        explain: impl FnOnce(&mut Self) -> Option<Violation>,
    ) {
        let recorder = process::recorder();
        if !self.repeats.are_of(recorder) {
            self.repeats.counters_by_key.clear();
            self.repeats.source = (std::ptr::from_ref(recorder).addr(), recorder.resets());
        }
        self.repeats.occurrences += 1;
        let own_key = repeat_key(rule, self.site);
        if let Some(tally) =
            self.repeats.counters_by_key.entry(own_key).or_default()[class as usize]
        {
            return tally.count();
        }
        // The bits above a site's function number are free.
        let key = (rule.id, self.site.0 | (class as u64) << 60);
        match recorder.known(key, class) {
            Some(tally) => tally.count(),
            None => {
                let Some(violation) = explain(self) else { return };
                let (mut finding, rows) = self.finding(rule, class, violation);
                // Muting one object must not mute another that passes through the same line.
                let mut suppressions = environment::settings().suppressions.iter();
                if suppressions.any(|s| s.label.is_some() && s.matches(&finding)) {
                    finding.attachments = rows.into_iter().map(Row::located).collect();
                    return drop(recorder.record((key.0, key.1 | 1 << 63), finding));
                }
                let pictured =
                    |row: Row| AttachmentRow { picture: self.picture(&row), ..row.located() };
                finding.attachments = rows.into_iter().map(pictured).collect();
                self.outbox.extend(recorder.record(key, finding));
            }
        }
        self.repeats.counters_by_key.entry(own_key).or_default()[class as usize] =
            recorder.known(key, class);
    }

    pub(super) fn report(
        &mut self,
        call: &dyn Call,
        rule: &'static Rule,
        class: Class,
        outlook: Outlook,
    ) {
        self.occur(rule, class, |session| {
            let violations = session.verdict(call, outlook, true).violations;
            let mut violation =
                violations.into_iter().find(|violation| std::ptr::eq(violation.rule, rule))?;
            violation.message.as_mut()?.text += match (outlook, class) {
                (Outlook::Promised, _) => {
                    "; the program asked for that version and never checked for more"
                }
                (_, Class::Portability) if violation.error.is_some() => {
                    "; the driver accepts it all the same"
                }
                _ => "",
            };
            Some(violation)
        });
    }

    /// Reports what `rule_of` raises about a framebuffer.
    pub(super) fn report_on(
        &mut self,
        which: Which,
        class: Class,
        rule_of: impl for<'a> Fn(&mut Validator<'a>, &'a Framebuffer),
    ) {
        let raised = |session: &Self, explains: bool| {
            session.look(|view| {
                let validator =
                    Validator::new(view, &session.standard.caps, Outlook::InForce, session.site);
                let mut validator = if explains { validator.explaining() } else { validator };
                rule_of(&mut validator, view.known_framebuffer(which)?);
                validator.violations.pop()
            })
        };
        if let Some(violation) = raised(self, false) {
            self.occur(violation.rule, class, |session| raised(session, true));
        }
    }

    pub(super) fn report_refusal(&mut self, which: Which, status: u32, class: Class) {
        self.report_on(which, class, |validator, framebuffer| {
            rules::driver_refused(validator, framebuffer, status)
        });
    }

    /// The finding without its attachments, and those apart.
    fn finding(&self, rule: &Rule, class: Class, violation: Violation) -> (Finding, Vec<Row>) {
        let Message { text, help, causes, rows, labels } =
            violation.message.map(|message| *message).unwrap_or_default();
        let mut finding = process::finding(rule, self.site, &text, &help);
        finding.class = class;
        finding.gl_error = violation.error.map(|error| Name(error.code).to_string());
        let cause =
            |(what, site): (String, Site)| Cause { what, at: module::place(site.return_address()) };
        finding.causes = causes.into_iter().map(cause).collect();
        finding.labels = labels;
        finding.debug_groups = self.context.debug_groups.open();
        (finding, rows)
    }

    fn picture(&mut self, row: &Row) -> Option<Picture> {
        static TAKEN: AtomicUsize = AtomicUsize::new(0);
        let is_wanted =
            environment::settings().snapshots && environment::journal_folder().is_some();
        let image = row
            .image
            .filter(|_| is_wanted && row.attachment.point < Point::DEPTH && !self.pause.is_on())?;
        let [width, height, _] = image.size;
        let is_plain = matches!(image.format?.component, Component::Unorm | Component::Srgb)
            && image.format?.is_color();
        let fits = [width, height].iter().all(|length| (1..=LARGEST_PICTURE).contains(length));
        if !is_plain || !fits || image.samples > 0 || TAKEN.fetch_add(1, Relaxed) >= MOST_PICTURES {
            return None;
        }
        let pixels = self.quietly(|session| {
            session.look(|view| {
                let object = view.object(row.attachment.object)?;
                // A deleted image's name may be another's by now.
                (object.deleted_at.is_none() || object.kind == Kind::Surface).then_some(())?;
                session.driver.snapshot(object, &row.attachment, [width, height])
            })
        })?;
        let file = process::recorder().save_picture(&pixels)?;
        Some(Picture::Raw { file, width: width as u32, height: height as u32 })
    }
}

impl Row {
    pub(super) fn located(self) -> AttachmentRow {
        let place = |site: Site| site.is_known().then(|| module::place(site.return_address()));
        AttachmentRow {
            point: self.point,
            image: self.object,
            format: self.format,
            size: self.size,
            samples: self
                .image
                .map_or(0, |image| image.samples)
                .max(self.attachment.implicit_samples)
                .into(),
            sized_at: self.image.and_then(|image| place(image.sized_at)),
            attached_at: place(self.attachment.attached_at),
            picture: None,
        }
    }
}
