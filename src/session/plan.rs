//! What is left to do for a call once the driver has had it.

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
