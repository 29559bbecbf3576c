//! Finds the library that belongs to this command.

mod cache;

use crate::console;
use crate::status::Outcome;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// How the path of every copy of the library ends.
pub const PATH_END: &str = "glesguard/libGLESv2.so.2";
/// Empty without the `embedded-library` feature.
static EMBEDDED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/embedded.so"));

pub fn main() -> Outcome {
    console::answer([locate(None)?.as_os_str().as_bytes(), b"\n"].concat())
}

/// An embedded library is unpacked to the user's cache, or failing that to `scratch`.
pub fn locate(scratch: Option<&Path>) -> Result<PathBuf, String> {
    if EMBEDDED.is_empty() {
        return installed();
    }
    let unpacked = cache::folder_for(EMBEDDED).and_then(|folder| cache::unpack(EMBEDDED, &folder));
    unpacked
        .or_else(|error| cache::unpack(EMBEDDED, scratch.ok_or(error)?))
        .map_err(|error| format!("cannot unpack the library: {error}"))
}

fn installed() -> Result<PathBuf, String> {
    let command = std::env::current_exe()
        .map_err(|error| format!("cannot tell where the command is installed: {error}"))?;
    let prefix = command.ancestors().nth(2).unwrap_or(Path::new("/"));
    let library = prefix.join("lib").join(PATH_END);
    match std::fs::File::open(&library) {
        Ok(_) => Ok(library),
        Err(error) => Err(format!("cannot read the library {}: {error}", library.display())),
    }
}
