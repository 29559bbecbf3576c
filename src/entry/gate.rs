//! The way from any GL function to a target's checks. Without a target, no call comes here.

use super::arguments::Arguments;
use super::boundary;
pub use crate::host::dispatch::is_gated as is_on;
use crate::session::gate::check;
use crate::session::gate::words::Words;
use crate::state::site::Site;

/// Returns whether the target has refused or answered a tracked call, so that the driver must not
/// have it.
#[cold]
#[inline(never)]
pub fn takes(site: Site, arguments: impl Arguments) -> bool {
    !passes(site, &arguments.words()) && examine(site, &arguments.words(), true)
}

/// Whether the call is plainly one that the target has nothing against.
#[inline(always)]
pub fn passes(site: Site, words: &Words) -> bool {
    boundary::peek(|session| Some(check::passes(session, site, words))).unwrap_or(false)
}

/// Whether no call of the function needs a look.
pub fn is_free(site: Site) -> bool {
    boundary::peek(|session| Some(check::is_free(session, site.function()))).unwrap_or(false)
}

/// As `takes`, with no shortcut.
#[inline(never)]
pub fn examine(site: Site, words: &Words, is_counted: bool) -> bool {
    let taken = boundary::visit(site, |session| {
        let is_taken = check::takes(session, words);
        if is_taken && is_counted {
            session.reporter.count_call(site.function());
        }
        is_taken
    });
    taken.unwrap_or(false)
}
