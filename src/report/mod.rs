//! Findings on their way out: their form, their repeats, and the places they are written to.

pub mod class;
pub mod document;
pub mod journal;
pub mod recorder;
mod report_file;
pub mod text;
