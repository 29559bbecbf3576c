//! Finds the host driver, and the function that each call goes on to.

use super::function::{self, Family};
use super::linker::{self, Library};
use super::module::{self, Module};
use super::once::get_or_race;
use super::{environment, search, system, wrappers};
use std::ffi::{CStr, c_void};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const EGL_GETTER: &CStr = c"eglGetProcAddress";
const GLX_GETTER: &CStr = c"glXGetProcAddressARB";
const EGL_NAMES: [&str; 2] = ["libEGL.so.1", "libEGL.so"];
const GL_NAMES: [&str; 2] = ["libGL.so.1", "libGL.so"];
const GLES_NAMES: [&str; 2] = ["libGLESv2.so.2", "libGLESv2.so"];

type Found = Result<&'static Library, &'static str>;

static CHOSEN_EGL: OnceLock<Option<PathBuf>> = OnceLock::new();
/// A library of the first driver that the program was seen to use.
static FIRST_SEEN: OnceLock<PathBuf> = OnceLock::new();
static EGL: OnceLock<Result<Library, String>> = OnceLock::new();
static GLX: OnceLock<Result<Library, String>> = OnceLock::new();
/// The window system of the first context, through which GL functions are found.
static GL_THROUGH: OnceLock<Family> = OnceLock::new();

/// Names the host's libEGL, in place of the environment. Only the first call counts.
pub fn choose_egl(path: impl FnOnce() -> Option<PathBuf>) {
    get_or_race(&CHOSEN_EGL, path);
}

/// One that cannot be loaded gets one line, and is ignored: the program must still run.
fn chosen_egl() -> Option<&'static Path> {
    let from_settings = || {
        let path = environment::settings().host_egl.clone()?;
        let warn = |cause: &String| {
            system::warn(&format!("the host-egl option: {cause}; going on with the usual driver"))
        };
        Library::open(&path, 0, EGL_GETTER).inspect_err(warn).ok().map(|_| path)
    };
    get_or_race(&CHOSEN_EGL, from_settings).as_deref()
}

pub fn has_chosen_egl() -> bool {
    chosen_egl().is_some()
}

/// The driver library that the program links, or has loaded.
fn loaded(stem: &str, getter: &CStr) -> Option<Library> {
    let linked = linker::function(libc::RTLD_NEXT, getter).map(|(_, module)| module);
    let linked = linked.filter(Module::is_driver).map(|module| module.path);
    let mut paths = linked.into_iter().chain(module::loaded(stem));
    paths.find_map(|path| Library::open(&path, libc::RTLD_NOLOAD, getter).ok())
}

fn beside(library: &Path, names: &[&str], getter: &CStr) -> Option<Library> {
    let paths = || names.iter().map(|name| library.with_file_name(name));
    let open = |flags| paths().find_map(|path| Library::open(&path, flags, getter).ok());
    open(libc::RTLD_NOLOAD).or_else(|| open(0))
}

fn find(stem: &str, names: &[&str], getter: &CStr) -> Result<Library, String> {
    let open = |path: PathBuf| Library::open(&path, 0, getter).ok();
    (FIRST_SEEN.get().and_then(|seen| beside(seen, names, getter)))
        .or_else(|| loaded(stem, getter))
        .or_else(|| search::on_library_path(names).into_iter().find_map(open))
        .or_else(|| open(names[0].into()))
        .or_else(|| search::everywhere(names).into_iter().find_map(open))
        .ok_or_else(|| format!("{} was not found", names[0]))
}

pub fn egl() -> Found {
    let find_egl = || match chosen_egl() {
        Some(path) => Library::open(path, 0, EGL_GETTER)
            .map_err(|cause| format!("the host-egl option: {cause}")),
        None => find("libEGL", &EGL_NAMES, EGL_GETTER),
    };
    get_or_race(&EGL, find_egl).as_ref().map_err(String::as_str)
}

fn glx() -> Found {
    let find_glx =
        || loaded("libGLX", GLX_GETTER).map_or_else(|| find("libGL", &GL_NAMES, GLX_GETTER), Ok);
    get_or_race(&GLX, find_glx).as_ref().map_err(String::as_str)
}

/// Returns false if an earlier context has settled it.
pub fn find_gl_through(window_system: Family) -> bool {
    GL_THROUGH.set(window_system).is_ok()
}

/// The window system library that has a family's functions, and its getter.
fn host(family: Family) -> (Found, &'static CStr) {
    let uses_glx = || match GL_THROUGH.get() {
        Some(&window_system) => window_system == Family::Glx,
        None => {
            GLX.get().is_some_and(Result::is_ok)
                || !has_chosen_egl() && EGL.get().is_none() && is_linked_to_glx_alone()
        }
    };
    if family == Family::Glx || family == Family::Gl && uses_glx() {
        (glx(), GLX_GETTER)
    } else {
        (egl(), EGL_GETTER)
    }
}

fn is_linked_to_glx_alone() -> bool {
    let is_linked = |getter| linker::function(libc::RTLD_NEXT, getter).is_some();
    is_linked(GLX_GETTER) && !is_linked(EGL_GETTER)
}

fn host_gles() -> Option<&'static Library> {
    static GLES: OnceLock<Option<Library>> = OnceLock::new();
    get_or_race(&GLES, || beside(&host(Family::Gl).0.ok()?.path, &GLES_NAMES, c"glGetString"))
        .as_ref()
}

/// Where a call goes on to: a wrapper that comes after this library, or else the driver.
pub fn resolve(number: usize) -> Option<*mut c_void> {
    let (name, family) = (function::c_name(number), function::family(number));
    let handed_out = || {
        let getter = wrappers::sole_getter(host(family).1.to_bytes())?;
        // SAFETY: it is a getter.
        unsafe { linker::ask(getter, name) }
    };
    wrappers::export(number)
        .or_else(|| (family == Family::Gl).then(|| of_osmesa(name).or_else(handed_out))?)
        .or_else(|| driver_function(name))
}

/// A plug-in that links OSMesa calls this library too, and has no window system.
fn of_osmesa(name: &CStr) -> Option<*mut c_void> {
    let path = GL_THROUGH.get().is_none().then(|| module::loaded("libOSMesa").pop())??;
    Library::open(&path, libc::RTLD_NOLOAD, c"OSMesaMakeCurrent").ok()?.export(name)
}

/// The same for a core function of ES, with no call of the window system.
pub fn resolve_by_export(number: usize) -> Option<*mut c_void> {
    wrappers::export(number).or_else(|| host_gles()?.export(function::c_name(number)))
}

/// The driver's own function, past any wrapper.
pub fn driver_function(name: &CStr) -> Option<*mut c_void> {
    let family = Family::of(name.to_bytes());
    let (library, getter) = match host(family) {
        (Ok(library), getter) => (library, getter),
        (Err(cause), _) => return without_driver(name, cause),
    };
    // SAFETY: it is a getter.
    let ask = || unsafe { linker::ask(library.export(getter)?, name) };
    match family {
        // Before EGL 1.5, `eglGetProcAddress` need not know the core functions.
        Family::Gl => ask().or_else(|| host_gles()?.export(name)),
        _ => library.export(name).or_else(ask),
    }
}

/// A program may link a GL library that has no window system library beside it.
fn without_driver(name: &CStr, cause: &str) -> Option<*mut c_void> {
    static SAID: AtomicBool = AtomicBool::new(false);
    if linker::function(libc::RTLD_NEXT, c"glGetString").is_none() && !SAID.swap(true, Relaxed) {
        system::warn(&format!("no GL driver, so GL calls fail: {cause}"));
    }
    Some(linker::function(libc::RTLD_NEXT, name)?.0)
}

/// The driver's library whose name this one has taken.
pub fn displaced(family: Family) -> Option<&'static Library> {
    match family {
        Family::Gl => host_gles(),
        Family::Egl => egl().ok(),
        Family::Glx => None,
    }
}

/// A wrapper after this library looks for a function with `RTLD_NEXT`, and expects the
/// displaced library there.
pub fn expose_displaced(family: Family) {
    if let Some(library) = displaced(family) {
        let _ = linker::open(&library.path, libc::RTLD_GLOBAL);
    }
}

/// A folder's device and inode. The libraries of one driver lie in one folder.
type Folder = (u64, u64);

fn folder_of(library: &Path) -> Option<Folder> {
    let folder = library.parent().filter(|folder| !folder.as_os_str().is_empty());
    let data = folder.unwrap_or(Path::new(".")).metadata().ok()?;
    Some((data.dev(), data.ino()))
}

/// Whether a call of this library's function reaches the same driver as a call of `found`.
pub fn stands_for(number: usize, found: *mut c_void) -> bool {
    let Some(module) = Module::containing(found.addr()) else { return false };
    if !module.is_driver() {
        return wrappers::export(number) == Some(found);
    }
    if has_chosen_egl() {
        return true;
    }
    static HOST_FOLDER: OnceLock<Option<Folder>> = OnceLock::new();
    let host_folder = get_or_race(&HOST_FOLDER, || {
        let in_use =
            [&EGL, &GLX].into_iter().find_map(|cell| Some(cell.get()?.as_ref().ok()?.path.clone()));
        let path = in_use
            .or_else(|| Some(loaded("libEGL", EGL_GETTER)?.path))
            .or_else(|| Some(loaded("libGL", GLX_GETTER)?.path));
        folder_of(FIRST_SEEN.get_or_init(|| path.unwrap_or_else(|| module.path.clone())))
    });
    host_folder.is_some() && *host_folder == folder_of(&module.path)
}
