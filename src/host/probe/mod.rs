//! Tries calls to see what the driver accepts. Most run only in a capture, on a context of the
//! library's own. Some of `images` and `values` also run on the program's, for a target.

pub mod enums;
mod formats;
mod functions;
mod images;
mod values;
