//! Answers a program that looks a function up by name, with `dlsym` or `*GetProcAddress`.

use super::boundary;
use super::generated::ENTRY_POINTS;
use crate::host::function::{self, Family};
use crate::host::pointer::Ptr;
use crate::host::{environment, loader, module};
use crate::state::site::Site;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

pub struct EntryPoint {
    pub address: *const (),
    pub is_tracked: bool,
}

// SAFETY: the address is of code.
unsafe impl Sync for EntryPoint {}

/// This library's entry point in place of the driver's, for a function that it tracks.
pub fn own_if_tracked(name: Ptr<u8>, found: usize) -> usize {
    let number =
        name.text().filter(|_| found != 0).and_then(|name| function::find(name.to_bytes()));
    let own = number.map(|number| &ENTRY_POINTS[number]).filter(|entry| entry.is_tracked);
    own.map_or(found, |entry| entry.address.addr())
}

/// What `dlsym` does: returns `answer`, or jumps to `next` if that is set.
#[repr(C)]
struct Decision {
    answer: *mut c_void,
    next: Option<loader::Dlsym>,
}

#[cfg_attr(feature = "exports", unsafe(no_mangle))]
#[cfg_attr(not(feature = "exports"), allow(dead_code))]
#[unsafe(naked)]
pub unsafe extern "C" fn dlsym() {
    answer_or_jump!(decide)
}

/// Sanitizers call `dlsym` before their own `malloc` and `strlen` work, so any other name than a
/// GL one must pass through with neither.
unsafe extern "C" fn decide(handle: *mut c_void, name: *const c_char, caller: usize) -> Decision {
    // SAFETY: the name is a string, and each byte is read only if the one before it is not zero.
    let starts_with = |prefix: &[u8]| {
        prefix.iter().enumerate().all(|(i, &byte)| unsafe { *name.add(i).cast::<u8>() } == byte)
    };
    let answer = (!name.is_null() && (starts_with(b"gl") || starts_with(b"egl"))).then(|| {
        // SAFETY: the name is a string.
        boundary::guarded(Site::default(), || {
            answer(handle, unsafe { CStr::from_ptr(name) }, caller)
        })?
    });
    match answer.flatten() {
        Some(answer) => Decision { answer, next: None },
        None => Decision { answer: null_mut(), next: Some(loader::next_dlsym()) },
    }
}

/// `None` leaves the look-up to the next `dlsym`, which also sets `dlerror` as it should.
fn answer(handle: *mut c_void, name: &CStr, caller: usize) -> Option<*mut c_void> {
    let family = Family::of(name.to_bytes());
    let own = &ENTRY_POINTS[function::find(name.to_bytes())?];
    // SAFETY: the handle and the name are the program's own arguments.
    let look_up = |handle| unsafe { loader::next_dlsym()(handle, name.as_ptr()) };
    if handle == libc::RTLD_NEXT {
        loader::load_displaced(name);
        return None;
    }
    if handle == libc::RTLD_DEFAULT {
        // Programs probe for GLX like this, and must not find it where only this library has it.
        let is_absent = family == Family::Glx && !module::is_any_loaded(&["libGL", "libGLX"]);
        return is_absent.then(|| look_up(libc::RTLD_NEXT));
    }
    let found = look_up(handle);
    if found.addr() == own.address.addr() && loader::is_downstream(caller, name) {
        return Some(loader::driver_function(name)).filter(|function| !function.is_null());
    }
    // With another driver chosen, even an untracked function must not reach this one.
    let is_replaced = !found.is_null()
        && environment::settings().dlsym
        && (own.is_tracked || loader::has_chosen_egl())
        && !loader::is_downstream(caller, name)
        && loader::stands_for(name, found);
    is_replaced.then_some(own.address.cast_mut().cast())
}
