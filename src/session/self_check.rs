//! The self-check: reports each disagreement between glesguard and the driver.

use super::Session;
use super::checking::{Call, Verdict};
use crate::call::{Namespace, Which};
use crate::gl::{self, Name};
use crate::report::class::Class;
use crate::rules::IfAccepted;
use crate::rules::completeness::{self, Completeness};
use crate::rules::general::SELF_CHECK;
use crate::rules::message::message;
use crate::rules::validator::{Prediction, Violation};
use crate::state::group::Tracking;

impl Session {
    pub(super) fn disagree(&mut self, text: String) {
        self.occur(&SELF_CHECK, Class::Note, |_| {
            let message = message(
                format!("and glesguard disagree: {text}"),
                "see the list of known departures in the manual",
            );
            let (if_accepted, message) = (IfAccepted::Error, Some(Box::new(message)));
            Some(Violation {
                rule: &SELF_CHECK,
                class: Class::Note,
                if_accepted,
                error: None,
                message,
            })
        });
    }

    pub(super) fn compare_state(&mut self) {
        if let Some(difference) = self.differences(super::audit::Units::Occupied).into_iter().next()
        {
            self.disagree(difference);
        }
    }

    /// `is_refused` is whether the driver has called a framebuffer of the call's incomplete.
    pub(super) fn compare_error(
        &mut self,
        call: &dyn Call,
        verdict: &Verdict,
        raised: u32,
        is_refused: bool,
    ) {
        let predicted = || verdict.violations.iter().filter_map(|v| Some((v, v.error?)));
        let is_unforeseen =
            verdict.prediction != Prediction::Exact && raised != gl::INVALID_FRAMEBUFFER_OPERATION;
        let agrees = match raised {
            _ if self.skips_errors || self.target.is_some() => true,
            _ if call.uses().into_iter().flatten().any(|w| self.has_doubtful_status(w)) => true,
            gl::NO_ERROR if is_refused => {
                predicted().all(|(_, error)| error.allows(gl::INVALID_FRAMEBUFFER_OPERATION))
            }
            gl::NO_ERROR => predicted().all(|(v, _)| {
                v.if_accepted == IfAccepted::Nothing || self.is_known_departure(v.rule)
            }),
            gl::OUT_OF_MEMORY => true,
            // The status says more: a driver may refuse any framebuffer as unsupported.
            gl::INVALID_FRAMEBUFFER_OPERATION
                if !predicted().any(|(_, error)| error.allows(raised)) =>
            {
                for which in call.uses().into_iter().flatten() {
                    if let Some(status) = self.driver_status(which) {
                        self.compare_status(which, status);
                    }
                }
                true
            }
            _ => is_unforeseen || predicted().any(|(_, error)| error.allows(raised)),
        };
        if !agrees {
            let expected = predicted().next().map_or("no error".into(), |(v, error)| {
                format!("{} ({})", Name(error.code), v.rule.id)
            });
            let raised =
                if raised == gl::NO_ERROR { "none".into() } else { Name(raised).to_string() };
            self.disagree(format!("the rules call for {expected}, and the driver raised {raised}"));
        }
    }

    /// Which of several broken rules a status names is the driver's choice.
    pub(super) fn compare_status(&mut self, which: Which, status: u32) {
        let expected =
            self.look(|view| match completeness::of(view, &self.host, view.framebuffer(which)?) {
                Completeness::Complete
                    if !matches!(
                        status,
                        gl::FRAMEBUFFER_COMPLETE | gl::FRAMEBUFFER_UNSUPPORTED
                    ) =>
                {
                    Some("complete")
                }
                Completeness::Incomplete(reason) if status == gl::FRAMEBUFFER_COMPLETE => {
                    Some(reason.rule())
                        .filter(|rule| !self.is_known_departure(rule))
                        .map(|rule| rule.id)
                }
                _ => None,
            });
        if let Some(expected) = expected.filter(|_| !self.has_doubtful_status(which)) {
            self.disagree(format!(
                "the rules say {expected}, and the driver says {}",
                Name(status)
            ));
        }
    }

    pub fn compare_existence(&mut self, namespace: Namespace, name: u32, exists: bool) {
        let tracked = self.look(|view| match namespace {
            _ if view.shared.tracking == Tracking::Off => None,
            Namespace::Framebuffer if view.shared.disputed.contains(&name) => None,
            Namespace::Framebuffer if view.context.framebuffers.names.entry(name).is_none() => {
                (!view.shared.framebuffer_makers.contains_key(&name)).then_some(false)
            }
            Namespace::Framebuffer => Some(view.context.framebuffers.names.object(name).is_some()),
            _ => Some(view.shared.names(namespace).object(name).is_some()),
        });
        if tracked == Some(!exists) {
            self.disagree(format!(
                "name {name} is an object to {}",
                if exists { "the driver only" } else { "glesguard only" }
            ));
        }
    }
}
