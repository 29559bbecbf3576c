//! Rules that any call can break.

use super::judge::{ENUM, Error, Judge, OPERATION, VALUE};
use super::teller::{Draft, Teller, says};
use crate::call::List;
use crate::gl::Name;
use crate::profile::feature::Feature;
use crate::profile::offer::Need;

rules! {
    /// A GL function is called on a thread with no current context. The call does nothing on
    /// some drivers and crashes on others. It often comes from a destructor that runs after the
    /// context is released, or on another thread.
    NO_CONTEXT = "no-context", Undefined, Firm, "ES 3.2 §2.1";

    /// The function belongs to a version or extension that the context lacks. On such a device
    /// the symbol is missing or does nothing.
    UNAVAILABLE_FUNCTION = "unavailable-function", Error, Lenient, "ES 3.2 §20.2, appendix F";

    /// An argument belongs to a version or extension that the context lacks. Examples on ES 2.0
    /// are `GL_DRAW_FRAMEBUFFER`, `GL_COLOR_ATTACHMENT1` and `GL_DEPTH_STENCIL_ATTACHMENT`.
    UNAVAILABLE_ARGUMENT = "unavailable-argument", Error, Lenient, "ES 3.2 §2.3.1";

    /// A count, size or sample count is negative.
    NEGATIVE_VALUE = "negative-value", Error, Firm, "ES 3.2 §2.3.1";

    /// An array of one or more names or buffers is a null pointer. The call is held back, since
    /// a driver may crash on it.
    NULL_POINTER = "null-pointer", Undefined, Firm, "ES 3.2 §2.3.1";

    /// The self-check found that glesguard and the driver disagree on state, an error or a
    /// status. One of the two departs from the specification.
    SELF_CHECK = "self-check", Note, Firm, "none";

    /// A fault in glesguard itself ended the checks for one context. Its calls still reach the
    /// driver.
    INTERNAL_ERROR = "internal-error", Note, Firm, "none";
}

fn lacking(t: &Teller<'_>, what: String, need: Need) -> Draft {
    let help = format!("it needs {need}; check for that, and fall back without it");
    says(format!("{what}, which {} lacks", t.target()), help)
}

impl Judge<'_> {
    /// Refuses the enum `value` unless the context has `feature`.
    #[inline]
    pub(super) fn require(&mut self, feature: Feature, value: u32) -> bool {
        self.require_for(feature, ENUM, || Name(value).to_string())
    }

    #[inline]
    pub(super) fn require_for(
        &mut self,
        feature: Feature,
        error: Error,
        what: impl Fn() -> String,
    ) -> bool {
        let has = self.caps.has(feature);
        if !has {
            self.refuse(&UNAVAILABLE_ARGUMENT, error, |t| {
                lacking(t, format!("with {}", what()), feature.need())
            });
        }
        has
    }

    pub fn lacks_function(&mut self, need: Need) {
        self.refuse(&UNAVAILABLE_FUNCTION, OPERATION, |t| lacking(t, "is a function".into(), need));
    }

    #[inline]
    pub(super) fn not_negative(&mut self, what: &str, value: i32) {
        if value < 0 {
            self.refuse(&NEGATIVE_VALUE, VALUE, |_| {
                says(format!("with {what} {value}"), format!("the {what} must be zero or more"))
            });
        }
    }

    pub(super) fn array(&mut self, count: i32, is_null: bool) {
        self.not_negative("count", count);
        if count > 0 && is_null {
            self.raise(&NULL_POINTER, |_| {
                says(format!("with count {count} and a null array"), "pass an array of that length")
            });
        }
    }

    pub(super) fn list(&mut self, list: &List<'_>) {
        self.array(list.count, list.items.is_none());
    }
}
