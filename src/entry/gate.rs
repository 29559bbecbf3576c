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
pub fn takes(site: Site, arguments: impl Arguments) -> bool {
    !passes(site, arguments) && examine(site, true)
}

/// Hands the call to the target. Returns whether it plainly has nothing against it.
#[inline(always)]
pub fn passes(site: Site, arguments: impl Arguments) -> bool {
    let plain = boundary::peek(|session| {
        let target = session.target.as_mut()?;
        target.last_call.0 = site.function();
        arguments.write_to(&mut target.last_call.1);
        Some(check::passes(target, &session.state.context))
    });
    plain.unwrap_or(true)
}

/// Whether no call of the function needs a look.
pub fn is_free(site: Site) -> bool {
    boundary::peek(|session| Some(check::is_free(session, site.function()))).unwrap_or(false)
}

pub fn has_demands(site: Site) -> bool {
    boundary::peek(|session| {
        Some(!session.target.as_ref()?.functions.known(site.function())?.demands.is_empty())
    })
    .unwrap_or(false)
}

/// As `takes`, for the call that has just failed `passes`.
#[inline(never)]
pub fn examine(site: Site, is_counted: bool) -> bool {
    let taken = boundary::visit(site, |session| {
        let is_taken = check::takes(session);
        if is_taken && is_counted {
            session.reporter.count_call(site.function());
        }
        is_taken
    });
    taken.unwrap_or(false)
}
