//! Uniforms' locations under a WebGL profile.
//!
//! Emscripten numbers them from 1 and ignores a call with 0, which is often a field that was never
//! set. Drivers number them from 0, so the program gets each location one higher.

use crate::rules::arguments::demand::Demand;
use crate::session::Session;

pub fn for_program(drivers: i32) -> i32 {
    if drivers < 0 { drivers } else { drivers + 1 }
}

pub fn for_driver(programs: i32) -> i32 {
    programs.max(0) - 1
}

/// Which of a function's arguments is such a location.
#[inline]
pub fn position(session: &Session, function: usize) -> Option<u8> {
    session.target.as_ref().filter(|target| target.profile.webgl)?;
    session.rules.demands(function).iter().find_map(|demand| match *demand {
        Demand::Location(position) => Some(position),
        _ => None,
    })
}
