//! Finds the library that belongs to this command.

use crate::console;
use crate::status::Outcome;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// How the path of every copy of the library ends.
pub const PATH_END: &str = "glesguard/libGLESv2.so.2";

pub fn main() -> Outcome {
    console::answer([locate(None)?.as_os_str().as_bytes(), b"\n"].concat())
}

/// The library of the tree that the command is installed in.
pub fn locate(_scratch: Option<&Path>) -> Result<PathBuf, String> {
    let command = std::env::current_exe()
        .map_err(|error| format!("cannot tell where the command is installed: {error}"))?;
    let prefix = command.ancestors().nth(2).unwrap_or(Path::new("/"));
    let library = prefix.join("lib").join(PATH_END);
    match std::fs::File::open(&library) {
        Ok(_) => Ok(library),
        Err(error) => Err(format!("cannot read the library {}: {error}", library.display())),
    }
}
