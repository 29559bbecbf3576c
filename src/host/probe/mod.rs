//! Tries calls on a context of the library's own, for a captured profile.

pub mod enums;
mod formats;
mod functions;
mod images;
mod values;
