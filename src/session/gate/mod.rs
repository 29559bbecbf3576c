//! Holds every GL call to the target, before the rules or the driver have it.
//!
//! `demand` is the table of what each function's arguments must meet, and `check` follows it. The
//! answers come from the profile: see `profile::model`.

pub mod arguments;
pub mod captures;
pub mod check;
mod default_textures;
pub mod demand;
pub mod functions;
pub mod host_limits;
mod images;
mod replies;
mod restrictions;
mod shortcut;
pub mod words;
