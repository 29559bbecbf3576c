//! Findings that `session::gate` raises: calls that only the target, or only the host, refuses.

use super::advice::Use;
use super::message::{Message, message};
use super::rule::Rule;
use super::validator::{Check, Error, Validator};
use crate::call::Which;
use crate::profile::api::Requirement;
use crate::profile::format::Format;
use crate::state::refusal::Refused;
use crate::state::scope::{Record, Scope};

rules! {
    /// An index, a count or an offset exceeds one of the target's limits, or is not aligned as the
    /// target requires. An example is a ninth vertex attribute on a device that has eight.
    OVER_LIMIT = "over-limit", Error, Error, "ES 3.2 §21";

    /// The target forbids a call that this machine's driver allows. Examples are `glGenerateMipmap`
    /// on a texture whose size is not a power of two on ES 2.0, and `glDrawElements` during
    /// transform feedback on ES 3.0.
    RESTRICTED_CALL = "restricted-call", Error, Error, "ES 2.0 §3.7, ES 3.0 §2.15.2, WebGL 1.0 §6";

    /// The target allows something that this machine's driver cannot do. The program is not at
    /// fault, but what it draws here may differ from what it draws on the target.
    HOST_LIMIT = "host-limit", Note, Error, "none";
}

pub(super) const HOST_LIMIT_HELP: &str =
    "the program is not at fault; to run this part, use another driver (see --host-egl)";

pub enum Help {
    Text(String),
    /// The call needs this version or extension.
    Needs(Requirement),
    /// Advise the closest format that the target has for this use.
    Format(&'static Format, Use),
}

/// A call that the target refuses.
pub struct Fault {
    pub rule: &'static Rule,
    pub code: u32,
    /// Follows the function's name.
    pub text: String,
    pub help: Help,
    /// The texture that is left as it was, and the level if the call was to define one.
    pub texture: Option<(u32, Refused)>,
}

impl Fault {
    pub fn new(rule: &'static Rule, code: u32, text: String, help: impl Into<String>) -> Self {
        Self { rule, code, text, help: Help::Text(help.into()), texture: None }
    }
}

impl Check for Fault {
    fn errors(&self, validator: &mut Validator<'_>) {
        validator.refuse(self.rule, Error::new(self.code), |m| {
            let help = match &self.help {
                Help::Text(text) => text.clone(),
                Help::Needs(need) if m.caps.api.meets(*need) => {
                    format!("do not use it; {} does not accept it in this call", m.target())
                }
                Help::Needs(need) => m.without(*need),
                Help::Format(format, purpose) => m.without_format(format, *purpose, format.texture),
            };
            message(&self.text, help)
        });
    }
}

impl Record for Fault {
    fn record(&self, _: &mut Scope<'_>) {}

    fn record_refusal(&self, scope: &mut Scope<'_>, code: u32) {
        if let Some((target, refused)) = self.texture {
            scope.refuse_texture(Which::Bound(target), code, |face| match refused {
                Refused::Image(level, _) => Refused::Image(level, face),
                other => other,
            });
        }
    }
}

/// `what` follows the function's name.
pub fn host_limit(what: &str, target: &str) -> Message {
    message(
        format!("{what}, which {target} allows and this machine's driver does not"),
        HOST_LIMIT_HELP,
    )
}
