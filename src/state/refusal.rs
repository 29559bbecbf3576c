//! A call that failed, kept on what it would have changed so that a later finding can name it.

use super::site::Site;

#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    pub at: Site,
    pub code: u32,
    pub of: Refused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refused {
    /// The storage of one level and face.
    Image(i32, u8),
    /// The storage of many levels.
    Levels,
    /// A write to an image that is undefined without it.
    Write,
    /// An attachment at this enum.
    Attachment(u32),
}

impl Refusal {
    pub fn is_of_storage(&self) -> bool {
        matches!(self.of, Refused::Image(..) | Refused::Levels)
    }
}
