//! A call of a GL function that is not tracked. Only its error is reported.

use super::arguments::Arguments;
use super::current::current;
use super::{boundary, gate};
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
    let function = if gate::is_on() {
        through_gate(site, gate::passes(site, arguments))
    } else {
        note_use(site)
    };
    match function {
        // SAFETY: the caller's promise.
        Some(function) if !function.is_null() => unsafe {
            call(function, site, arguments, program)
        },
        _ => R::default(),
    }
}

/// A function that the target has demands of is never in use, so each of its calls comes here.
#[inline(never)]
fn through_gate(site: Site, passes: bool) -> Option<*mut c_void> {
    let known = dispatch::bound_address(site.function());
    if passes && !known.is_null() && gate::has_demands(site) {
        return Some(known);
    }
    (passes || !gate::examine(site, false)).then(|| note_use(site))?
}

#[inline(never)]
fn note_use(site: Site) -> Option<*mut c_void> {
    let number = site.function();
    boundary::guarded(Site::of_function(number), || process::recorder().saw_untracked_call());
    boundary::guarded(Site::of_function(number), || match gate::is_on() && !gate::is_free(site) {
        true => dispatch::address(number),
        false => dispatch::mark_in_use(number),
    })
}

#[cold]
#[inline(never)]
fn end(site: Site, program: u32) {
    boundary::end_call(site, None, |session| builds::explain_error(session, program));
}
