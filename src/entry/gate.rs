//! The way from any GL function to a target's checks. Without a target, no call comes here.

use super::arguments::Arguments;
use super::boundary;
pub use crate::host::dispatch::is_gated as is_on;
use crate::session::gate::check;
use crate::state::site::Site;

/// Returns whether the target has refused or answered a tracked call, so that the driver must not
/// have it.
#[cold]
#[inline(never)]
pub fn handles(site: Site, arguments: impl Arguments) -> bool {
    !passes(site, arguments) && examine(site, true)
}

/// Gives the target the call's arguments. Returns whether its shortcuts let the call through.
#[inline(always)]
pub fn passes(site: Site, arguments: impl Arguments) -> bool {
    let plain = boundary::peek(|session| {
        let target = session.target.as_mut()?;
        target.last_call.0 = site.function();
        arguments.write_to(&mut target.last_call.1);
        Some(check::passes_shortcuts(target, &session.state.context))
    });
    plain.unwrap_or(true)
}

/// Whether the target lets every call of the function through.
pub fn is_free(site: Site) -> bool {
    boundary::peek(|session| Some(check::is_free(session, site.function()))).unwrap_or(false)
}

pub fn has_demands(site: Site) -> bool {
    boundary::peek(|session| {
        Some(!session.target.as_ref()?.functions.known(site.function())?.demands.is_empty())
    })
    .unwrap_or(false)
}

/// As `handles`, for the call that has just failed `passes`.
#[inline(never)]
pub fn examine(site: Site, is_counted: bool) -> bool {
    let handled = boundary::visit(site, |session| {
        let is_handled = check::handles(session);
        if is_handled && is_counted {
            session.reporter.count_call(site.function());
        }
        is_handled
    });
    handled.unwrap_or(false)
}
