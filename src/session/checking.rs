//! Decides what becomes of a checked call: recorded and passed, watched, or held back.

use super::target::{Promise, Standard};
use super::{Session, Step, Watch};
use crate::call::{Namespace, Which};
use crate::gl;
use crate::report::class::Class;
use crate::rules::general::NULL_POINTER;
use crate::rules::validator::{Outlook, Prediction, Violation};
use crate::rules::{self, Check, IfAccepted, Validator};
use crate::state::framebuffer::Framebuffer;
use crate::state::record::{Record, Scope};
use crate::state::view::View;
use rustc_hash::{FxHashSet, FxHasher};
use std::hash::{Hash, Hasher};

pub trait Call: Check + Record {}
impl<C: Check + Record> Call for C {}

/// What the rules say of a call.
pub(super) struct Verdict {
    pub violations: Vec<Violation>,
    pub prediction: Prediction,
    missing: Option<(Namespace, u32)>,
}

impl Verdict {
    /// The error to report: the first of the firmest.
    pub fn error(&self) -> Option<&Violation> {
        firmest_error(&self.violations)
    }
}

pub(super) fn firmest_error(violations: &[Violation]) -> Option<&Violation> {
    let errors = violations.iter().filter(|violation| violation.error.is_some());
    errors.min_by_key(|violation| violation.if_accepted as u8)
}

/// The first violation of each rule.
pub(super) fn distinct(violations: &[Violation]) -> impl Iterator<Item = &Violation> + Clone {
    let is_first = |&(index, violation): &(usize, &Violation)| {
        !violations[..index].iter().any(|earlier| std::ptr::eq(earlier.rule, violation.rule))
    };
    violations.iter().enumerate().filter(is_first).map(|(_, violation)| violation)
}

impl Standard {
    #[inline(always)]
    pub(super) fn validator<'a, C: Check + ?Sized>(
        &'a self,
        call: &C,
        mut validator: Validator<'a>,
    ) -> Validator<'a> {
        if let Some(need) = self.lacks(validator.site.function()) {
            validator.lacks_function(need);
        }
        call.errors(&mut validator);
        if validator.is_clean() && validator.outlook == Outlook::InForce {
            call.hazards(&mut validator);
        }
        validator
    }
}

/// All of a framebuffer that a driver's own restrictions could depend on.
fn signature(view: View<'_>, framebuffer: &Framebuffer) -> u64 {
    let mut hasher = FxHasher::default();
    for attachment in framebuffer.attachments() {
        let image =
            view.image(attachment).map(|image| (image.format.map(|f| f.index()), image.samples));
        let texture_type =
            view.object(attachment.object).and_then(|o| o.texture_type()).map(|t| t as u8);
        (attachment.point, image, texture_type, attachment.level > 0).hash(&mut hasher);
    }
    let depth_and_stencil = framebuffer.attachments().last_chunk::<2>();
    depth_and_stencil.map(|[a, b]| a.object == b.object).hash(&mut hasher);
    hasher.finish()
}

/// Whether the driver has rendered to such a framebuffer before, or there is no telling.
#[inline]
fn is_agreed(agreed: &FxHashSet<u64>, view: View<'_>, which: Option<Which>) -> bool {
    let Some(framebuffer) = which.and_then(|which| view.framebuffer(which)) else { return true };
    let memo = &framebuffer.memos.driver_agrees;
    if !memo.holds(view.shape_epoch)
        && (framebuffer.is_default()
            || !view.knows(framebuffer)
            || agreed.contains(&signature(view, framebuffer)))
    {
        memo.confirm(view.shape_epoch);
    }
    memo.holds(view.shape_epoch)
}

impl Session {
    /// The first look at a call.
    #[inline(always)]
    pub fn check<C: Call, R: Default>(&mut self, call: &C) -> Step<R> {
        self.check_when(call, |_| true).unwrap_or_else(|| self.examine(call).map(|()| R::default()))
    }

    /// Records and passes a call with nothing new about it, under one lock and with no query.
    #[inline(always)]
    pub(super) fn check_when<C: Call, R>(
        &mut self,
        call: &C,
        is_ready: impl FnOnce(View<'_>) -> bool,
    ) -> Option<Step<R>> {
        let (context, group, site) = (&mut self.context, &*self.group, self.site);
        let mut scope = Scope { context, shared: &mut group.lock(), group, host: &self.host, site };
        let view = scope.view();
        if self.self_checks
            || !is_ready(view)
            || !call.uses().into_iter().all(|which| is_agreed(&self.agreed, view, which))
        {
            return None;
        }
        let in_force = self
            .standard
            .validator(call, Validator::new(view, &self.standard.caps, Outlook::InForce, site));
        let promised =
            self.promise.as_ref().map_or_else(Vec::new, |Promise { standard, .. }| {
                standard
                    .validator(call, Validator::new(view, &standard.caps, Outlook::Promised, site))
                    .violations
            });
        let is_plain = in_force.prediction != Prediction::AskDriver
            && (in_force.is_clean() && promised.is_empty()
                || self.repeats.count_all(site, &in_force.violations, &promised));
        is_plain.then(|| {
            call.record(&mut scope);
            Step::Pass
        })
    }

    /// For a call whose result is needed.
    pub fn check_and_follow<C: Call, R: Default>(&mut self, call: &C) -> Step<R> {
        match self.check(call) {
            Step::Pass => self.follow(),
            step => step,
        }
    }

    pub(super) fn verdict(&self, call: &dyn Call, outlook: Outlook, explains: bool) -> Verdict {
        let promised = self.promise.as_ref().filter(|_| outlook == Outlook::Promised);
        let standard = promised.map_or(&self.standard, |promise| &promise.standard);
        self.look(|view| {
            let validator = Validator::new(view, &standard.caps, outlook, self.site);
            let validator =
                standard.validator(call, if explains { validator.explaining() } else { validator });
            Verdict {
                violations: validator.violations,
                prediction: validator.prediction,
                missing: validator.missing,
            }
        })
    }

    /// The verdict, once the driver has confirmed the state behind anything new in it.
    fn confirmed_verdict(&mut self, call: &dyn Call) -> Verdict {
        let mut verdict = self.verdict(call, Outlook::InForce, false);
        // A call names at most two objects.
        for _ in 0..2 {
            let Some((namespace, name)) = verdict.missing else { break };
            if !self.driver.exists(namespace, name) {
                break;
            }
            self.change(|scope| match namespace {
                Namespace::Framebuffer => drop(scope.forget_framebuffer(name)),
                _ => drop(scope.adopt(namespace, name)),
            });
            verdict = self.verdict(call, Outlook::InForce, false);
        }
        let is_new = |violation: &Violation| {
            violation.if_accepted != IfAccepted::Nothing && self.is_new(violation.rule)
        };
        if verdict.error().map_or_else(|| verdict.violations.iter().any(is_new), is_new)
            && self.audit()
        {
            verdict = self.verdict(call, Outlook::InForce, false);
        }
        verdict
    }

    #[cold]
    #[inline(never)]
    pub(super) fn examine(&mut self, call: &dyn Call) -> Step<()> {
        let verdict = self.confirmed_verdict(call);
        if verdict.violations.iter().any(|violation| std::ptr::eq(violation.rule, &NULL_POINTER)) {
            self.report(call, &NULL_POINTER, Class::Undefined, Outlook::InForce);
            return Step::Answer(());
        }
        if let Some((violation, error)) = verdict.error().and_then(|v| Some((v, v.error?))) {
            let is_held = self.holds_back(call, violation);
            // A driver or a debug callback may end the program at this call.
            if is_held || violation.if_accepted == IfAccepted::Error {
                self.report(call, violation.rule, Class::Error, Outlook::InForce);
            }
            if is_held {
                self.raise_error(error.code);
                return Step::Answer(());
            }
            return self.watch();
        }
        for violation in distinct(&verdict.violations) {
            self.report(call, violation.rule, violation.class, Outlook::InForce);
        }
        self.check_promise(call);
        let is_agreed = self
            .look(|view| call.uses().into_iter().all(|which| is_agreed(&self.agreed, view, which)));
        if self.self_checks || verdict.prediction == Prediction::AskDriver || !is_agreed {
            return self.watch();
        }
        self.change(|scope| call.record(scope));
        Step::Pass
    }

    fn holds_back(&mut self, call: &dyn Call, violation: &Violation) -> bool {
        match violation.rule.if_accepted {
            IfAccepted::Nothing => false,
            _ if self.target.is_some() => true,
            _ if !self.skips_errors => false,
            // Such a driver will not say whether it takes the call, but it does give a status.
            _ if rules::is_completeness(violation.rule) => self.refused_framebuffer(call).is_some(),
            if_accepted => if_accepted == IfAccepted::Error || !self.host.is_desktop(),
        }
    }

    fn check_promise(&mut self, call: &dyn Call) {
        self.renew_promise();
        if self.promise.is_some() {
            let verdict = self.verdict(call, Outlook::Promised, false);
            if let Some(violation) =
                verdict.error().filter(|v| v.if_accepted != IfAccepted::Nothing)
            {
                self.report(call, violation.rule, Class::Portability, Outlook::Promised);
            }
        }
    }

    /// A framebuffer of the call's that the driver calls incomplete, and its status.
    fn refused_framebuffer(&mut self, call: &dyn Call) -> Option<(Which, u32)> {
        call.uses().into_iter().flatten().find_map(|which| {
            let status = self.driver_status(which)?;
            (status != gl::FRAMEBUFFER_COMPLETE && status != 0).then_some((which, status))
        })
    }

    /// The second look at a watched call. Returns whether the driver accepted it.
    pub fn conclude(&mut self, call: &dyn Call, watch: Watch) -> bool {
        if watch.outer_error.is_none() {
            return true;
        }
        let raised = self.end_watch(watch);
        let verdict = self.verdict(call, Outlook::InForce, false);
        let about_framebuffer = raised == gl::INVALID_FRAMEBUFFER_OPERATION;
        // Mesa may draw to a framebuffer that it calls unsupported, and raise no error. After any
        // other error it has not judged the framebuffer, and a query would settle a status early.
        let asks = raised == gl::NO_ERROR || about_framebuffer && verdict.error().is_none();
        let refused = if asks { self.refused_framebuffer(call) } else { None };
        match verdict.error().map(|violation| (violation, violation.if_accepted)) {
            Some((_, IfAccepted::Error)) => {}
            Some((violation, _)) if refused.is_some() && rules::is_completeness(violation.rule) => {
                self.report(call, violation.rule, Class::Error, Outlook::InForce);
            }
            Some((violation, IfAccepted::Portability))
                if raised == gl::NO_ERROR && !self.skips_errors =>
            {
                self.report(call, violation.rule, Class::Portability, Outlook::InForce);
            }
            Some((violation, _)) => {
                let is_expected = violation.error.is_some_and(|error| {
                    error.allows(raised)
                        || !about_framebuffer && error.code != gl::INVALID_FRAMEBUFFER_OPERATION
                });
                if raised != gl::NO_ERROR && is_expected {
                    self.report(call, violation.rule, Class::Error, Outlook::InForce);
                }
            }
            None => {
                if let Some((which, status)) = refused {
                    self.report_refusal(which, status, Class::Error);
                }
            }
        }
        if self.self_checks {
            self.compare_error(call, &verdict, raised, refused.is_some());
        }
        if raised == gl::NO_ERROR && refused.is_none() {
            let signatures = self.look(|view| {
                call.uses().map(|which| Some(signature(view, view.framebuffer(which?)?)))
            });
            self.agreed.extend(signatures.into_iter().flatten());
        }
        if raised == gl::NO_ERROR {
            self.change(|scope| call.record(scope));
        } else if raised == gl::INVALID_OPERATION {
            self.change(|scope| call.record_refusal(scope));
        }
        raised == gl::NO_ERROR
    }
}
