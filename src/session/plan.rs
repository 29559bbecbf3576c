//! What is left to do for a call once the driver has had it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// The call is not checked, or has been recorded already.
    Nothing,
    /// The driver is sure to accept the call.
    Record,
    /// The driver's answer decides what is recorded and reported.
    AskDriver,
}
