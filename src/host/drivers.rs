//! Which loaded libraries are a driver's. Vendors do not all keep to the usual names: one library
//! may hold everything, behind an empty libEGL and libGLESv2 or none.

use super::linker;
use super::module::Module;
use super::once::get_or_race;
use std::ffi::{CStr, OsString, c_void};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const OF_EGL: [&CStr; 3] = [c"eglGetProcAddress", c"eglInitialize", c"eglMakeCurrent"];
const OF_GLES: [&CStr; 2] = [c"glGetString", c"glCreateProgram"];

/// The bias of each recognised library that has no usual name, then zeros.
static RECOGNISED: [AtomicUsize; 16] = [const { AtomicUsize::new(0) }; 16];

/// The file names in `LD_PRELOAD`. It is read at load, since a program may change the variable.
pub fn preloads() -> &'static [OsString] {
    static NAMES: OnceLock<Vec<OsString>> = OnceLock::new();
    let read = || {
        let list = super::environment::variable("LD_PRELOAD").unwrap_or_default();
        list.split([' ', ':'])
            .filter_map(|path| Some(Path::new(path).file_name()?.into()))
            .collect()
    };
    get_or_race(&NAMES, read).as_slice()
}

/// Whether it has a driver's name, or has been recognised. Leaves `dlerror` alone.
pub fn includes(module: &Module) -> bool {
    module.is_driver()
        || module.bias != 0 && RECOGNISED.iter().any(|bias| bias.load(Relaxed) == module.bias)
}

/// Whether a library that has a GL function is a driver's. `handle` is the one through which the
/// function was found. A tracer has all that a driver has, but is preloaded.
pub fn recognise(module: &Module, handle: Option<*mut c_void>) -> bool {
    if includes(module) {
        return true;
    }
    let Some(name) = module.path.file_name() else { return false };
    if preloads().iter().any(|preload| preload == name) {
        return false;
    }
    let is_driver = defines(module, &OF_EGL)
        || is_named_for_gles(&module.path) && defines(module, &OF_GLES)
        || handle.and_then(linker::named_driver_of).is_some();
    // It stays loaded, so that its bias stays its own.
    is_driver
        && linker::open(&module.path, libc::RTLD_NOLOAD).is_ok()
        && RECOGNISED
            .iter()
            .any(|bias| bias.compare_exchange(0, module.bias, Relaxed, Relaxed).is_ok())
}

/// ES 1 has a library of its own, which does not count.
pub fn is_named_for_gles(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.contains("GLES") && !name.contains("_CM")
}

fn defines(module: &Module, names: &[&CStr]) -> bool {
    let has_all = |handle| {
        names.iter().all(|name| linker::function(handle, name).is_some_and(|(_, m)| m == *module))
    };
    linker::while_open(&module.path, has_all).unwrap_or(false)
}

/// A loaded driver that has EGL under any name, such as one that a plug-in links.
pub fn any_with_egl() -> Option<Module> {
    let mut modules = super::imports::modules().into_iter();
    modules.find(|module| defines(module, &OF_EGL) && recognise(module, None))
}
