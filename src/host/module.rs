//! Which loaded executable or library an address lies in.

use std::ffi::{CStr, OsStr, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::OnceLock;

/// The libraries through which a program reaches a driver.
const DRIVER_LIBRARIES: [&str; 5] = ["libEGL", "libGL", "libGLESv2", "libGLX", "libOpenGL"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    /// Empty for the executable.
    pub path: PathBuf,
    /// What is added to the file's own addresses.
    pub bias: usize,
}

/// Visits each loaded module until `visit` returns true. Unlike `dladdr`, it reads no symbols.
pub(super) fn any(mut visit: impl FnMut(&libc::dl_phdr_info) -> bool) -> bool {
    type Visit<'a> = &'a mut dyn FnMut(&libc::dl_phdr_info) -> bool;
    unsafe extern "C" fn each(
        info: *mut libc::dl_phdr_info,
        _: usize,
        visit: *mut c_void,
    ) -> c_int {
        // SAFETY: glibc passes a valid entry, and the pointer that `any` gave it.
        unsafe { (*visit.cast::<Visit<'_>>())(&*info).into() }
    }
    let mut visit: Visit<'_> = &mut visit;
    // SAFETY: `visit` outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(each), (&raw mut visit).cast()) != 0 }
}

fn path_of(info: &libc::dl_phdr_info) -> &[u8] {
    // SAFETY: a module's name is a string, and is never null in glibc.
    unsafe { CStr::from_ptr(info.dlpi_name) }.to_bytes()
}

impl Module {
    /// `None` for an address that is not of code.
    pub fn containing(address: usize) -> Option<Self> {
        let mut found = None;
        any(|info| {
            // SAFETY: these are the module's program headers.
            let headers =
                unsafe { std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
            let bias = info.dlpi_addr as usize;
            let mut segments =
                headers.iter().filter(|h| h.p_type == libc::PT_LOAD && h.p_flags & libc::PF_X != 0);
            if segments.any(|s| {
                address.wrapping_sub(bias).wrapping_sub(s.p_vaddr as usize) < s.p_memsz as usize
            }) {
                found = Some(Self { path: OsStr::from_bytes(path_of(info)).into(), bias });
            }
            found.is_some()
        });
        found
    }

    pub fn own() -> Option<Self> {
        Self::containing(Self::own as *const () as usize)
    }

    pub fn is_own(&self) -> bool {
        static BIAS: OnceLock<Option<usize>> = OnceLock::new();
        *super::once::get_or_race(&BIAS, || Self::own().map(|own| own.bias)) == Some(self.bias)
    }

    pub fn is_driver(&self) -> bool {
        DRIVER_LIBRARIES.iter().any(|name| name.as_bytes() == self.stem())
    }

    /// Whether it is what libglvnd passes calls on to, such as `libEGL_mesa`.
    pub fn is_vendor(&self) -> bool {
        self.stem().starts_with(b"libEGL_") || self.stem().starts_with(b"libGLX_")
    }

    fn stem(&self) -> &[u8] {
        stem(self.path.as_os_str().as_bytes())
    }
}

/// `libEGL` for `/usr/lib/libEGL.so.1`.
fn stem(path: &[u8]) -> &[u8] {
    let name = path.rsplit(|&byte| byte == b'/').next().unwrap_or_default();
    name.split(|&byte| byte == b'.').next().unwrap_or_default()
}

/// The paths of the loaded libraries that have this stem, in the order of their loading.
pub fn loaded(wanted: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    any(|info| {
        if stem(path_of(info)) == wanted.as_bytes() {
            paths.push(OsStr::from_bytes(path_of(info)).into());
        }
        false
    });
    paths
}

pub fn is_any_loaded(stems: &[&str]) -> bool {
    stems.iter().any(|stem| !loaded(stem).is_empty())
}
