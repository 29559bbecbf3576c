//! A call of a GL function that is not tracked. Only its error is reported.

use super::arguments::Arguments;
use super::boundary;
use super::current::current;
use crate::host::dispatch;
use crate::session::{builds, process};
use crate::state::site::Site;
use std::ffi::c_void;

/// `program` is the program that the call names, or zero.
///
/// # Safety
/// The site's function takes these arguments and returns an `R`.
#[inline(always)]
pub unsafe fn forward<R: Default>(site: Site, arguments: impl Arguments, program: u32) -> R {
    let function = dispatch::address_in_use(site.function());
    if function.is_null() {
        // SAFETY: the caller's promise.
        return unsafe { first_call(site, arguments, program) };
    }
    // SAFETY: as above.
    unsafe { call(function, site, arguments, program) }
}

#[inline(always)]
unsafe fn call<R>(function: *mut c_void, site: Site, arguments: impl Arguments, program: u32) -> R {
    let current = current();
    // SAFETY: the caller's promise.
    let result = current.in_driver(|| unsafe { arguments.pass_to(function) });
    if current.needs_ending.get() {
        end(site, program);
    }
    result
}

#[cold]
#[inline(never)]
unsafe fn first_call<R: Default>(site: Site, arguments: impl Arguments, program: u32) -> R {
    match note_use(site.function()) {
        // SAFETY: the caller's promise.
        Some(function) if !function.is_null() => unsafe {
            call(function, site, arguments, program)
        },
        _ => R::default(),
    }
}

#[inline(never)]
fn note_use(number: usize) -> Option<*mut c_void> {
    boundary::guarded(Site::of_function(number), || process::recorder().saw_untracked_call());
    boundary::guarded(Site::of_function(number), || dispatch::mark_in_use(number))
}

#[cold]
#[inline(never)]
fn end(site: Site, program: u32) {
    boundary::end_call(site, None, |session| builds::explain_error(session, program));
}
