//! Uniforms' locations under a WebGL profile.
//!
//! Emscripten numbers them from 1 and ignores a call with 0, which is often a field that was never
//! set. Drivers number them from 0, so the program gets each location one higher.

use crate::rules::arguments::demand::Demand;
use crate::rules::arguments::words::Values;
use crate::session::Session;

pub fn for_program(drivers: i32) -> i32 {
    if drivers < 0 { drivers } else { drivers + 1 }
}

pub fn for_driver(programs: i32) -> i32 {
    programs.max(0) - 1
}

/// Which of the current call's arguments is such a location, and its value for the driver.
#[inline]
pub fn in_call(session: &Session, function: usize, values: &Values) -> Option<(u8, u32)> {
    session.target.as_ref().filter(|target| target.profile.webgl)?;
    session.rules.demands(function).iter().find_map(|demand| match *demand {
        Demand::Location(at) => Some((at, for_driver(values[usize::from(at)] as i32) as u32)),
        _ => None,
    })
}
