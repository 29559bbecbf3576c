//! Whether a function that the program has found belongs to the host driver. A process may load a
//! second driver, whose calls must not be sent to the first.

use super::linker::Library;
use super::loader::{self, EGL_GETTER, EGL_NAMES, GLES_NAMES};
use super::module::Module;
use super::once::get_or_race;
use super::{drivers, wrappers};
use std::ffi::c_void;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// A folder's device and inode. The libraries of one driver are usually in one folder.
fn folder_of(library: &Path) -> Option<(u64, u64)> {
    let folder = library.parent().filter(|folder| !folder.as_os_str().is_empty());
    let data = folder.unwrap_or(Path::new(".")).metadata().ok()?;
    Some((data.dev(), data.ino()))
}

fn has_beside(library: &Path, names: &[&str]) -> bool {
    names.iter().any(|name| library.with_file_name(name).exists())
}

/// Whether a call of this library's function reaches the same driver as a call of `found`.
/// `handle` is the one through which the program found it. The first driver seen becomes the host.
pub fn stands_for(number: usize, found: *mut c_void, handle: Option<*mut c_void>) -> bool {
    let Some(module) = Module::containing(found.addr()) else { return false };
    if !drivers::recognise(&module, handle) {
        return wrappers::export(number) == Some(found);
    }
    if loader::has_chosen_egl() {
        return true;
    }
    let first =
        get_or_race(&loader::FIRST_SEEN, || loader::in_use().unwrap_or(module.path.clone()));
    let is_beside = folder_of(first).is_some_and(|own| Some(own) == folder_of(&module.path));
    let open = |path, mark| Library::open(path, libc::RTLD_NOLOAD, mark).ok();
    if let Some(egl) = open(&module.path, EGL_GETTER) {
        let is_only_egl = || open(first, EGL_GETTER).is_none() && !has_beside(first, &EGL_NAMES);
        let host =
            || get_or_race(&loader::SEEN_EGL, || loader::egl_in_use().unwrap_or(egl.path.clone()));
        return (is_beside || *first == egl.path || is_only_egl()) && *host() == egl.path;
    }
    let is_only_gl = || open(first, c"glGetString").is_none() && !has_beside(first, &GLES_NAMES);
    let is_of_host = is_beside || is_only_gl();
    if !(is_of_host && drivers::is_named_for_gles(&module.path)) {
        return is_of_host;
    }
    let host = || loader::gles_in_use().unwrap_or(module.path.clone());
    *get_or_race(&loader::SEEN_GLES, host) == module.path
}
