//! Findings on their way out: their form, their repeats, and the places they are written to.

pub mod class;
pub mod document;
pub mod file_kind;
pub mod journal;
mod journal_files;
pub mod matching;
pub mod recorder;
mod report_file;
pub mod summary;
pub mod system;
pub mod text;
