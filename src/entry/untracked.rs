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
    let (function, location) = validate(site, &arguments.values());
    if function.is_null() {
        return R::default();
    }
    let arguments = location.map_or(arguments, |(at, value)| arguments.replaced(at.into(), value));
    // SAFETY: the caller's promise.
    unsafe { call(function, site, arguments, program) }
}

/// Gives the driver's function, or null if the call must not be forwarded, and `locations::in_call`.
/// A function that can break no rule is marked as in use, and its later calls skip this.
#[inline(never)]
fn validate(site: Site, values: &Values) -> (*mut c_void, Option<(u8, u32)>) {
    let number = site.function();
    let has_met_demands = |session: &mut Session| {
        (!session.rules.is_free(number)
            && session.is_known_clean(&Plain, number, values.len(), || *values))
        .then(|| locations::in_call(session, number, values))
    };
    if let Some(location) = boundary::peek(site, has_met_demands) {
        return (dispatch::address(number), location);
    }
    let (is_allowed, is_free_on_target, location) = boundary::visit(site, |session| {
        session.reporter.follow_failed_query(site);
        let is_allowed =
            session.rules.is_free(number) || session.validate(&Plain, values).is_some();
        let is_free_on_target = session.target.is_some() && session.rules.is_free(number);
        (is_allowed, is_free_on_target, locations::in_call(session, number, values))
    })
    .unwrap_or((true, false, None));
    let address = boundary::guarded(Site::of_function(number), || {
        process::recorder().saw_untracked_call();
        match is_free_on_target
            || process::profile().is_none() && demand::without_target(number).is_none()
        {
            true => dispatch::mark_in_use(number),
            false => dispatch::address(number),
        }
    });
    (address.filter(|_| is_allowed).unwrap_or(null_mut()), location)
}

#[cold]
#[inline(never)]
fn end(site: Site, program: u32) {
    boundary::end_call(site, None, |session| builds::explain_error(session, program));
}
