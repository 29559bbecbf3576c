//! A call of a GL function that is not tracked. It has nothing to record, and mostly no rules.

use super::arguments::Arguments;
use super::boundary;
use super::changes::Plain;
use super::current::current;
use crate::host::dispatch;
use crate::reporting::process;
use crate::rules::arguments::demand;
use crate::rules::arguments::words::Values;
use crate::session::{Session, builds};
use crate::state::site::Site;
use crate::target::locations;
use std::ffi::c_void;
use std::ptr::null_mut;

/// `program` is the program that the call names, or zero.
///
/// # Safety
/// The site's function takes these arguments and returns an `R`.
#[inline(always)]
pub unsafe fn forward<R: Default>(site: Site, arguments: impl Arguments, program: u32) -> R {
    let function = dispatch::address_in_use(site.function());
    if function.is_null() {
        // SAFETY: the caller's promise.
        return unsafe { validate_and_call(site, arguments, program) };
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
unsafe fn validate_and_call<R: Default>(site: Site, arguments: impl Arguments, program: u32) -> R {
    let values = arguments.values();
    let function = validate(site, &values);
    if function.is_null() {
        return R::default();
    }
    let arguments = match location_for_driver(site, &values) {
        Some((position, location)) => arguments.replaced(position, location as u32),
        None => arguments,
    };
    // SAFETY: the caller's promise.
    unsafe { call(function, site, arguments, program) }
}

#[inline(never)]
fn location_for_driver(site: Site, values: &Values) -> Option<(usize, i32)> {
    let at = boundary::peek(site, |session| locations::position(session, site.function()))?.into();
    Some((at, locations::for_driver(*values.get(at)? as i32)))
}

/// Gives the driver's function, or null if the call must not be forwarded. A function that can
/// break no rule is marked as in use, and its later calls skip this.
#[inline(never)]
fn validate(site: Site, values: &Values) -> *mut c_void {
    let number = site.function();
    let has_met_demands = |session: &mut Session| {
        (!session.rules.is_free(number)
            && session.is_known_clean(&Plain, number, values.len(), || *values))
        .then_some(())
    };
    if boundary::peek(site, has_met_demands).is_some() {
        return dispatch::address(number);
    }
    let (is_allowed, is_free_on_target) = boundary::visit(site, |session| {
        session.reporter.follow_failed_query(site);
        let is_allowed =
            session.rules.is_free(number) || session.validate(&Plain, values).is_some();
        (is_allowed, session.target.is_some() && session.rules.is_free(number))
    })
    .unwrap_or((true, false));
    let address = boundary::guarded(Site::of_function(number), || {
        process::recorder().saw_untracked_call();
        match is_free_on_target
            || process::profile().is_none() && demand::without_target(number).is_none()
        {
            true => dispatch::mark_in_use(number),
            false => dispatch::address(number),
        }
    });
    address.filter(|_| is_allowed).unwrap_or(null_mut())
}

#[cold]
#[inline(never)]
fn end(site: Site, program: u32) {
    boundary::end_call(site, None, |session| builds::explain_error(session, program));
}
