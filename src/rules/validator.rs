//! Gathers the rules that one call breaks. Text is made only when it is asked for.

use super::message::{Message, MessageBuilder};
use super::{IfAccepted, Rule};
use crate::call::{Namespace, Which};
use crate::gl;
use crate::profile::capabilities::Capabilities;
use crate::report::class::Class;
use crate::state::site::Site;
use crate::state::view::View;

/// The GL error for a broken rule, and another that some version or driver gives instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    pub code: u32,
    other: u32,
}

pub const ENUM: Error = Error::new(gl::INVALID_ENUM);
pub const VALUE: Error = Error::new(gl::INVALID_VALUE);
pub const OPERATION: Error = Error::new(gl::INVALID_OPERATION);
pub const FRAMEBUFFER_OPERATION: Error = Error::new(gl::INVALID_FRAMEBUFFER_OPERATION);
pub const OUT_OF_MEMORY: Error = Error::new(gl::OUT_OF_MEMORY);

impl Error {
    const fn new(code: u32) -> Self {
        Self { code, other: code }
    }

    pub const fn or(self, other: Self) -> Self {
        Self { other: other.code, ..self }
    }

    pub fn allows(self, code: u32) -> bool {
        code == self.code || code == self.other
    }
}

#[derive(Debug)]
pub struct Violation {
    pub rule: &'static Rule,
    pub class: Class,
    pub if_accepted: IfAccepted,
    pub error: Option<Error>,
    pub message: Option<Box<Message>>,
}

/// Whose rules are applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// The driver's, or the target profile's.
    InForce,
    /// Those of the version that the program asked for.
    Promised,
}

/// How far the rules can tell what the driver will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prediction {
    Exact,
    /// It may refuse the call for a reason that is not modelled, which harms no tracked state.
    Partial,
    /// It must be asked whether it accepted the call.
    AskDriver,
}

pub trait Check {
    /// The rules that call for a GL error.
    fn errors(&self, validator: &mut Validator<'_>);

    /// The other rules, for a call that has no error.
    fn hazards(&self, _: &mut Validator<'_>) {}

    /// The framebuffers that must be complete.
    fn uses(&self) -> [Option<Which>; 2] {
        [None; 2]
    }
}

pub struct Validator<'a> {
    pub view: View<'a>,
    pub caps: &'a Capabilities,
    pub outlook: Outlook,
    pub site: Site,
    pub prediction: Prediction,
    pub violations: Vec<Violation>,
    /// A name that was called unknown. The driver should be asked before that is reported.
    pub missing: Option<(Namespace, u32)>,
    explains: bool,
}

impl<'a> Validator<'a> {
    #[inline]
    pub fn new(view: View<'a>, caps: &'a Capabilities, outlook: Outlook, site: Site) -> Self {
        let (prediction, violations) = (Prediction::Exact, Vec::new());
        Self { view, caps, outlook, site, prediction, violations, missing: None, explains: false }
    }

    /// Gives each violation its text.
    pub fn explaining(self) -> Self {
        Self { explains: true, ..self }
    }

    #[inline]
    pub fn is_clean(&self) -> bool {
        self.violations.is_empty()
    }

    #[inline]
    pub fn limit_prediction(&mut self, prediction: Prediction) {
        self.prediction = self.prediction.max(prediction);
    }

    /// A rule that calls for a GL error is broken.
    #[inline]
    pub fn refuse(
        &mut self,
        rule: &'static Rule,
        error: Error,
        describe: impl Fn(&MessageBuilder<'_>) -> Message,
    ) {
        self.add(rule, Some(error), &describe);
    }

    /// A rule with no GL error is broken.
    #[inline]
    pub fn raise(
        &mut self,
        rule: &'static Rule,
        describe: impl Fn(&MessageBuilder<'_>) -> Message,
    ) {
        self.add(rule, None, &describe);
    }

    /// A rule is broken that WebGL turns into `INVALID_OPERATION`.
    #[inline]
    pub fn raise_or_refuse_on_webgl(
        &mut self,
        rule: &'static Rule,
        describe: impl Fn(&MessageBuilder<'_>) -> Message,
    ) {
        self.add(rule, self.caps.is_webgl().then_some(OPERATION), &describe);
    }

    #[cold]
    #[inline(never)]
    fn add(
        &mut self,
        rule: &'static Rule,
        error: Option<Error>,
        describe: &dyn Fn(&MessageBuilder<'_>) -> Message,
    ) {
        let message = self
            .explains
            .then(|| Box::new(MessageBuilder::new(self.view, self.caps).describe(describe)));
        let class = if error.is_some() { Class::Error } else { rule.class };
        // Desktop drivers accept much that their specification forbids, and programs rely on it.
        let if_accepted = match rule.if_accepted {
            IfAccepted::Error if self.caps.is_desktop() => IfAccepted::Portability,
            if_accepted => if_accepted,
        };
        self.violations.push(Violation { rule, class, if_accepted, error, message });
    }
}
