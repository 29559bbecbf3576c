//! Answers a program that looks a function up by name, with `dlsym` or `*GetProcAddress`.

use super::boundary;
use super::generated::ENTRY_POINTS;
use crate::host::function::{self, Family};
use crate::host::pointer::Ptr;
use crate::host::{environment, linker, loader, module, wrappers};
use crate::state::site::Site;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

/// This library's entry point in place of the driver's, for a function that it wraps.
pub fn own_if_wrapped(site: Site, name: Ptr<u8>, found: usize) -> usize {
    let own = || {
        let entry = &ENTRY_POINTS[function::find(name.text()?.to_bytes())?];
        let is_replaced = entry.is_wrapped && !wrappers::is_downstream(site.return_address());
        is_replaced.then_some(entry.address.addr())
    };
    if found == 0 { 0 } else { boundary::guarded(site, own).flatten().unwrap_or(found) }
}

/// What `dlsym` does: returns `answer`, or jumps to `next` if that is set.
#[repr(C)]
struct Decision {
    answer: *mut c_void,
    next: Option<linker::Dlsym>,
}

#[cfg_attr(feature = "exports", unsafe(no_mangle))]
#[cfg_attr(not(feature = "exports"), allow(dead_code))]
#[unsafe(naked)]
pub unsafe extern "C" fn dlsym() {
    answer_or_jump!(decide)
}

/// Sanitizers call `dlsym` before their own `malloc` and `strlen` work, so any other name than a
/// GL one, `glob` included, must pass through with neither.
unsafe extern "C" fn decide(handle: *mut c_void, name: *const c_char, caller: usize) -> Decision {
    // SAFETY: the name is a string, and each byte is read only if the one before it is not zero.
    let byte = |index: usize| unsafe { *name.add(index).cast::<u8>() };
    let is_gl_from =
        |i: usize| byte(i) == b'g' && byte(i + 1) == b'l' && byte(i + 2).is_ascii_uppercase();
    let is_gl = !name.is_null() && is_gl_from(usize::from(byte(0) == b'e'));
    let answer = is_gl.then(|| {
        // SAFETY: the name is a string.
        let name = unsafe { CStr::from_ptr(name) };
        boundary::guarded(Site::default(), || answer(handle, name, caller))?
    });
    match answer.flatten() {
        Some(answer) => Decision { answer, next: None },
        None => Decision { answer: null_mut(), next: Some(linker::next_dlsym()) },
    }
}

/// `None` leaves the look-up to the next `dlsym`, which also sets `dlerror` as it should.
fn answer(handle: *mut c_void, name: &CStr, caller: usize) -> Option<*mut c_void> {
    let family = Family::of(name.to_bytes());
    if handle == libc::RTLD_NEXT {
        return answer_next(name, family, caller);
    }
    let displaced = displaced_handle(handle, name, family);
    // SAFETY: the handle and the name are the program's own arguments.
    let found = unsafe { linker::next_dlsym()(displaced.unwrap_or(handle), name.as_ptr()) };
    let unchanged = displaced.map(|_| found).filter(|found| !found.is_null());
    let Some(number) = function::find(name.to_bytes()).filter(|_| !found.is_null()) else {
        return unchanged;
    };
    let own = &ENTRY_POINTS[number];
    let is_own = found.addr() == own.address.addr();
    if is_own && family == Family::Glx && !module::is_any_loaded(&["libGL", "libGLX"]) {
        // Programs probe for GLX like this, and must not find it where only this library has it.
        // SAFETY: the name is a string. The look-up fails, and so sets `dlerror`.
        return Some(unsafe { linker::libc_dlsym()(libc::RTLD_NEXT, name.as_ptr()) });
    }
    if wrappers::is_downstream(caller) {
        return if is_own { loader::driver_function(name) } else { unchanged };
    }
    // With another driver chosen, even a bare EGL function must not reach this one.
    let is_replaced = (environment::settings().dlsym || displaced.is_some())
        && (own.is_wrapped || loader::has_chosen_egl())
        && loader::stands_for(number, found);
    if is_replaced { Some(own.address.cast_mut().cast()) } else { unchanged }
}

/// The program took this library for the driver's, which may export more. A later hook must
/// not take this library's function for the driver's either.
fn displaced_handle(handle: *mut c_void, name: &CStr, family: Family) -> Option<*mut c_void> {
    let is_needed = linker::is_own_handle(handle)
        && (linker::has_later_hook() || linker::address(handle, name).is_none());
    Some(is_needed.then(|| loader::displaced(family))??.handle())
}

/// Only a wrapper after this library misses anything by its presence.
fn answer_next(name: &CStr, family: Family, caller: usize) -> Option<*mut c_void> {
    if !module::Module::containing(caller).is_some_and(|module| wrappers::includes(&module)) {
        return None;
    }
    if loader::has_chosen_egl() {
        return loader::driver_function(name);
    }
    loader::expose_displaced(family);
    None
}
