//! What is left to do for a call once the driver has had it.

use crate::rules::validator::Violation;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Plan {
    /// The call is not checked, or has been recorded already.
    #[default]
    Nothing,
    /// The call is recorded, unless the driver raises an error.
    Record,
    /// The driver's answer, or its status for the framebuffer, decides what is reported.
    AskDriver,
}

/// A GL error that a forwarded call may raise, and that a rule explains.
#[derive(Clone, Copy, Debug)]
pub enum ExpectedError {
    /// The rule calls for an error.
    Specified { violation: Violation, is_reported: bool },
    /// The rule has been reported. It calls for no error, but a driver may raise this one.
    Optional(u32),
}
