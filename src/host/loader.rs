//! Finds the host driver, and the function that each call goes on to.
//!
//! Nothing here waits for a lock of its own: a caller may hold the dynamic loader's.

use super::function::Family;
use super::module::Module;
use super::{search, system};
use std::ffi::{CStr, CString, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

pub type Dlsym = unsafe extern "C" fn(*mut c_void, *const c_char) -> *mut c_void;
type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *mut c_void;

/// The libraries through which a program reaches a driver. Any other that has GL functions is a
/// neighbour, such as a tracer.
const DRIVER_LIBRARIES: [&str; 5] = ["libEGL", "libGL", "libGLESv2", "libGLX", "libOpenGL"];

/// glibc's own `dlsym`. Its version depends on the architecture and on glibc's age.
pub fn libc_dlsym() -> Dlsym {
    static FOUND: AtomicPtr<c_void> = AtomicPtr::new(null_mut());
    for version in [c"GLIBC_2.34", c"GLIBC_2.2.5", c"GLIBC_2.17"] {
        if FOUND.load(Relaxed).is_null() {
            // SAFETY: both are strings. A hook's `dlsym` has no version, so it is passed over.
            FOUND.store(
                unsafe { libc::dlvsym(libc::RTLD_DEFAULT, c"dlsym".as_ptr(), version.as_ptr()) },
                Relaxed,
            );
        }
    }
    // SAFETY: every glibc that this library links to has one of those versions.
    unsafe { std::mem::transmute(FOUND.load(Relaxed)) }
}

/// The `dlsym` that the program would call without this library: a later hook's, or glibc's.
pub fn next_dlsym() -> Dlsym {
    static FOUND: AtomicPtr<c_void> = AtomicPtr::new(null_mut());
    if FOUND.load(Relaxed).is_null() {
        // SAFETY: the name is a string.
        FOUND.store(unsafe { libc_dlsym()(libc::RTLD_NEXT, c"dlsym".as_ptr()) }, Relaxed);
    }
    // SAFETY: what is named `dlsym` has its type.
    unsafe { std::mem::transmute::<*mut c_void, Option<Dlsym>>(FOUND.load(Relaxed)) }
        .unwrap_or_else(libc_dlsym)
}

/// A function of another library than this one. Leaves no `dlerror`.
fn symbol(handle: *mut c_void, name: &CStr) -> Option<(*mut c_void, Module)> {
    // SAFETY: the handle is open, and the name is a string.
    let found = unsafe { libc_dlsym()(handle, name.as_ptr()) };
    if found.is_null() {
        take_dlerror();
        return None;
    }
    let module = Module::containing(found.addr())?;
    (Some(module.bias) != own_bias()).then_some((found, module))
}

fn own_bias() -> Option<usize> {
    static BIAS: OnceLock<Option<usize>> = OnceLock::new();
    *settle(&BIAS, || Module::own().map(|module| module.bias))
}

/// Like `get_or_init`, but two threads may both do the work.
fn settle<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

fn take_dlerror() -> String {
    // SAFETY: it returns null, or a string that lasts until the next call.
    let error = unsafe { libc::dlerror().as_ref().map(|error| CStr::from_ptr(error)) };
    error.map(|error| error.to_string_lossy().into()).unwrap_or_default()
}

/// A library that stays open for good.
pub struct Library {
    handle: usize,
    get_proc_address: Option<GetProcAddress>,
    pub path: PathBuf,
}

impl Library {
    fn open(path: &Path, flags: i32, getter: &CStr) -> Result<Self, String> {
        let name = CString::new(path.as_os_str().as_bytes()).map_err(|error| error.to_string())?;
        // SAFETY: a GL library is meant to be loaded by any program.
        let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY | flags) };
        if handle.is_null() {
            return Err(take_dlerror());
        }
        let is_glesguard = symbol(handle, c"glesguard_version").is_some();
        let (found, module) =
            symbol(handle, getter).filter(|_| !is_glesguard).ok_or_else(|| {
                format!("{} has no {} of a driver", path.display(), getter.to_string_lossy())
            })?;
        // SAFETY: both `eglGetProcAddress` and `glXGetProcAddressARB` have this type.
        let get_proc_address =
            unsafe { std::mem::transmute::<*mut c_void, Option<GetProcAddress>>(found) };
        Ok(Self { handle: handle.addr(), get_proc_address, path: module.path })
    }

    pub fn handle(&self) -> *mut c_void {
        self.handle as *mut c_void
    }

    fn export(&self, name: &CStr) -> Option<*mut c_void> {
        Some(symbol(self.handle(), name)?.0)
    }

    fn ask(&self, name: &CStr) -> Option<*mut c_void> {
        // SAFETY: the name is a string.
        let found = unsafe { self.get_proc_address?(name.as_ptr()) };
        let is_own = || Module::containing(found.addr()).map(|module| module.bias) == own_bias();
        (!found.is_null() && !is_own()).then_some(found)
    }
}

/// A folder's device and inode. The libraries of one driver lie in one folder.
type Folder = (u64, u64);

fn folder_of(library: &Path) -> Option<Folder> {
    let folder = library.parent().filter(|folder| !folder.as_os_str().is_empty());
    let data = folder.unwrap_or(Path::new(".")).metadata().ok()?;
    Some((data.dev(), data.ino()))
}

fn is_driver_library(module: &Module) -> bool {
    DRIVER_LIBRARIES.iter().any(|name| name.as_bytes() == module.stem())
}

static CHOSEN_EGL: OnceLock<Option<PathBuf>> = OnceLock::new();
/// A library of the first driver that the program was seen to use.
static FIRST_SEEN: OnceLock<PathBuf> = OnceLock::new();
static EGL: OnceLock<Result<Library, String>> = OnceLock::new();
static GLX: OnceLock<Result<Library, String>> = OnceLock::new();

/// Names the host's libEGL, if the user did. Only the first call counts.
pub fn choose_egl(path: impl FnOnce() -> Option<PathBuf>) {
    settle(&CHOSEN_EGL, path);
}

fn chosen_egl() -> Option<&'static Path> {
    settle(&CHOSEN_EGL, || super::environment::settings().host_egl.clone()).as_deref()
}

/// The driver library that the program links, or has loaded, under one of these names.
fn loaded(names: &[&str], getter: &CStr) -> Option<Library> {
    let linked =
        symbol(libc::RTLD_NEXT, getter).map(|(_, module)| module).filter(is_driver_library);
    let paths = linked.map(|module| module.path).into_iter().chain(names.iter().map(PathBuf::from));
    paths.into_iter().find_map(|path| Library::open(&path, libc::RTLD_NOLOAD, getter).ok())
}

fn find(names: &[&str], getter: &CStr) -> Result<Library, String> {
    if let Some(library) = loaded(&names[..1], getter) {
        return Ok(library);
    }
    let siblings = FIRST_SEEN
        .get()
        .into_iter()
        .flat_map(|seen| names.iter().map(|name| seen.with_file_name(name)));
    let nearest = siblings.chain([names[0].into()]);
    let mut paths = nearest.chain(std::iter::once_with(|| search::candidates(names)).flatten());
    paths
        .find_map(|path| Library::open(&path, 0, getter).ok())
        .ok_or_else(|| format!("{} was not found", names[0]))
}

pub fn egl() -> Result<&'static Library, &'static str> {
    let find_egl = || match chosen_egl() {
        Some(path) => Library::open(path, 0, c"eglGetProcAddress")
            .map_err(|cause| format!("the host-egl option: {cause}")),
        None => find(&["libEGL.so.1", "libEGL.so"], c"eglGetProcAddress"),
    };
    settle(&EGL, find_egl).as_ref().map_err(String::as_str)
}

fn glx() -> Result<&'static Library, &'static str> {
    const GETTER: &CStr = c"glXGetProcAddressARB";
    let find_glx = || {
        loaded(&["libGLX.so.0"], GETTER)
            .map_or_else(|| find(&["libGL.so.1", "libGL.so"], GETTER), Ok)
    };
    settle(&GLX, find_glx).as_ref().map_err(String::as_str)
}

/// The window system library through which GL functions are found.
fn window_system() -> Result<&'static Library, &'static str> {
    let uses_glx =
        chosen_egl().is_none() && EGL.get().is_none() && GLX.get().is_some_and(Result::is_ok);
    if uses_glx { glx() } else { egl() }
}

/// Where a call goes on to: a neighbour that comes after this library, or else the driver.
pub fn resolve(name: &CStr) -> *mut c_void {
    let family = Family::of(name.to_bytes());
    let host = match family {
        Family::Egl => egl(),
        Family::Glx => glx(),
        Family::Gl => window_system(),
    };
    let next = symbol(libc::RTLD_NEXT, name);
    if let Some((address, module)) = &next
        && (!is_driver_library(module) || host.is_err())
    {
        return *address;
    }
    let host = match host {
        Ok(host) => host,
        Err(cause) => {
            static SAID: AtomicBool = AtomicBool::new(false);
            if !SAID.swap(true, Relaxed) {
                system::warn(&format!("no GL driver, so GL calls fail: {cause}"));
            }
            return null_mut();
        }
    };
    let found = match family {
        // Before EGL 1.5, `eglGetProcAddress` need not know the core functions.
        Family::Gl => host.ask(name).or_else(|| host_gles()?.export(name)),
        _ => host.export(name).or_else(|| host.ask(name)),
    };
    found.unwrap_or(null_mut())
}

fn open_host_gles(flags: i32) -> Option<Library> {
    let beside = &window_system().ok()?.path;
    let paths = ["libGLESv2.so.2", "libGLESv2.so"].map(|name| beside.with_file_name(name));
    let library = paths.iter().find_map(|path| Library::open(path, flags, c"glGetString").ok())?;
    Some(Library { get_proc_address: None, ..library })
}

fn host_gles() -> Option<&'static Library> {
    static GLES: OnceLock<Option<Library>> = OnceLock::new();
    settle(&GLES, || open_host_gles(0)).as_ref()
}

/// A neighbour after this library looks for a GL function with `RTLD_NEXT`. This library has
/// taken the place of the one that it expects there, so that one is loaded too.
pub fn load_displaced(name: &CStr) {
    static DONE: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];
    match Family::of(name.to_bytes()) {
        Family::Gl if !DONE[0].swap(true, Relaxed) => drop(open_host_gles(libc::RTLD_GLOBAL)),
        Family::Egl if !DONE[1].swap(true, Relaxed) => {
            let _ = egl()
                .map(|host| Library::open(&host.path, libc::RTLD_GLOBAL, c"eglGetProcAddress"));
        }
        _ => {}
    }
}

/// Whether a call of this library's `name` reaches the same driver as a call of `found`.
pub fn stands_for(name: &CStr, found: *mut c_void) -> bool {
    let Some(module) = Module::containing(found.addr()) else { return false };
    if !is_driver_library(&module) {
        return symbol(libc::RTLD_NEXT, name).is_some_and(|(next, _)| next == found);
    }
    if chosen_egl().is_some() {
        return Family::of(name.to_bytes()) != Family::Glx;
    }
    static HOST_FOLDER: OnceLock<Option<Folder>> = OnceLock::new();
    let host_folder = settle(&HOST_FOLDER, || {
        let in_use =
            [&EGL, &GLX].into_iter().find_map(|cell| Some(cell.get()?.as_ref().ok()?.path.clone()));
        let path = in_use
            .or_else(|| Some(loaded(&["libEGL.so.1"], c"eglGetProcAddress")?.path))
            .or_else(|| Some(loaded(&[], c"glXGetProcAddressARB")?.path));
        folder_of(FIRST_SEEN.get_or_init(|| path.unwrap_or_else(|| module.path.clone())))
    });
    host_folder.is_some() && *host_folder == folder_of(&module.path)
}

/// Whether a caller is the driver, or a neighbour that calls go on to. Giving it this library's
/// entry point would make a loop.
pub fn is_downstream(caller: usize, name: &CStr) -> bool {
    let Some(module) = Module::containing(caller) else { return false };
    let is_vendor = module.stem().starts_with(b"libEGL_") || module.stem().starts_with(b"libGLX_");
    let mut wrappers = [name, c"eglGetProcAddress", c"glXGetProcAddressARB"].into_iter();
    is_vendor
        || is_driver_library(&module)
        || Some(module.bias) == own_bias()
        || wrappers
            .any(|name| symbol(libc::RTLD_NEXT, name).is_some_and(|(_, next)| next == module))
}

/// The driver's function, for a caller that must not get this library's.
pub fn driver_function(name: &CStr) -> *mut c_void {
    let found = match Family::of(name.to_bytes()) {
        Family::Egl => egl().ok().and_then(|host| host.export(name)),
        Family::Glx => glx().ok().and_then(|host| host.export(name)),
        Family::Gl => window_system().ok().and_then(|host| host.ask(name)),
    };
    found.unwrap_or(null_mut())
}

pub fn has_chosen_egl() -> bool {
    chosen_egl().is_some()
}
