//! Turns a return address into a module's path and an offset.

use super::mapping::Mapping;
use super::system;
use super::unwind::frame;
use crate::report::document::Place;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// The place of the call that returns to an address.
pub fn of(return_address: usize) -> Place {
    let call = return_address.saturating_sub(1);
    let Some(mapping) = Mapping::containing(call) else {
        return Place { offset: call as u64, ..Place::default() };
    };
    let module = match mapping.name() {
        [] => frame::executable().into(),
        name @ [b'/', ..] => String::from_utf8_lossy(name).into(),
        name => anchored(Path::new(OsStr::from_bytes(name)), call).to_string_lossy().into(),
    };
    Place { module, offset: call.wrapping_sub(mapping.bias) as u64, ..Place::default() }
}

/// The program may have changed folder before it loaded the module, and since. The kernel knows the
/// file, but by its name behind any links.
fn anchored(relative: &Path, address: usize) -> PathBuf {
    let from = |folder: &Path| folder.join(relative).components().collect::<PathBuf>();
    let at_start = from(system::start_folder());
    let here = std::env::current_dir().unwrap_or_default();
    let Some(mapped) = system::uncancellable(|| mapped_file(address)) else { return at_start };
    let is_mapped = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == mapped);
    [at_start, from(&here)].into_iter().find(is_mapped).unwrap_or(mapped)
}

fn mapped_file(address: usize) -> Option<PathBuf> {
    let maps = std::fs::read("/proc/self/maps").ok()?;
    maps.split(|&byte| byte == b'\n').find_map(|line| {
        let mut bounds = line.split(|byte| b"- ".contains(byte));
        let mut bound = || usize::from_str_radix(str::from_utf8(bounds.next()?).ok()?, 16).ok();
        let path = &line[line.iter().position(|&byte| byte == b'/')?..];
        let path = path.strip_suffix(b" (deleted)").unwrap_or(path);
        (bound()?..bound()?).contains(&address).then(|| OsStr::from_bytes(path).into())
    })
}
