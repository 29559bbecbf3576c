//! What is left to do for a call once the driver has had it.

use super::connection::ErrorWatch;
use crate::rules::validator::Violation;

#[derive(Clone, Copy, Debug)]
pub enum Plan {
    /// The call is not checked, or has been recorded already.
    Nothing,
    /// The driver is sure to accept the call.
    Record,
    /// The driver's answer decides, also about this predicted error.
    AskDriver(ErrorWatch, Option<Violation>),
}
