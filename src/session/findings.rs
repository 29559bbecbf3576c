//! Turns a broken rule into a finding, the first time, and counts it after that.

use super::checking::Call;
use super::{Session, process};
use crate::call::Which;
use crate::gl::Name;
use crate::host::{environment, module};
use crate::profile::format::Component;
use crate::report::class::Class;
use crate::report::document::{AttachmentRow, Cause, Finding, Picture};
use crate::report::recorder::Tally;
use crate::rules::judge::{Outlook, Violation};
use crate::rules::teller::{Draft, Row};
use crate::rules::{self, Judge, Rule};
use crate::state::framebuffer::{Framebuffer, Point};
use crate::state::object::Kind;
use crate::state::site::Site;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Keeps a report with pictures to a size that a browser opens.
const MOST_PICTURES: usize = 200;
const LARGEST_PICTURE: i32 = 4096;

/// The context's own copy of the tallies, so that a repeat takes no process-wide lock.
#[derive(Default)]
pub(super) struct Repeats {
    /// No tally yet means that each occurrence so far was muted for its labels.
    tallies: FxHashMap<(usize, Site), [Option<Tally>; Class::ALL.len()]>,
    resets: u64,
}

impl Session {
    fn repeat_key(&self, rule: &'static Rule) -> (usize, Site) {
        (std::ptr::from_ref(rule).addr(), self.site)
    }

    pub(super) fn is_new(&self, rule: &'static Rule) -> bool {
        !self.repeats.tallies.contains_key(&self.repeat_key(rule))
    }

    /// Counts an occurrence, and calls `explain` only if it is the first.
    pub(super) fn occur(
        &mut self,
        rule: &'static Rule,
        class: Class,
        explain: impl FnOnce(&mut Self) -> Option<Violation>,
    ) {
        // After a fork, the findings are the child's.
        let recorder = process::recorder();
        if self.repeats.resets != recorder.resets() || !std::ptr::eq(recorder, self.recorder) {
            self.repeats = Repeats { tallies: FxHashMap::default(), resets: recorder.resets() };
        }
        let own_key = self.repeat_key(rule);
        if let Some(tally) = self.repeats.tallies.entry(own_key).or_default()[class as usize] {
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
        self.repeats.tallies.entry(own_key).or_default()[class as usize] =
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
            violation.draft.as_mut()?.text += match (outlook, class) {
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
        rule_of: impl for<'a> Fn(&mut Judge<'a>, &'a Framebuffer),
    ) {
        let raised = |session: &Self, explains: bool| {
            session.look(|view| {
                let judge =
                    Judge::new(view, &session.standard.caps, Outlook::InForce, session.site);
                let mut judge = if explains { judge.explaining() } else { judge };
                rule_of(&mut judge, view.known_framebuffer(which)?);
                judge.violations.pop()
            })
        };
        if let Some(violation) = raised(self, false) {
            self.occur(violation.rule, class, |session| raised(session, true));
        }
    }

    pub(super) fn report_refusal(&mut self, which: Which, status: u32, class: Class) {
        self.report_on(which, class, |judge, framebuffer| {
            rules::driver_refused(judge, framebuffer, status)
        });
    }

    /// The finding without its attachments, and those apart.
    fn finding(&self, rule: &Rule, class: Class, violation: Violation) -> (Finding, Vec<Row>) {
        let Draft { text, help, causes, rows, labels } =
            violation.draft.map(|draft| *draft).unwrap_or_default();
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
