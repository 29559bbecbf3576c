//! Checks every GL call against the target profile, before the rules or the driver see it.
//!
//! `demand` is the table of what each function's arguments must meet, and `check` applies it to a
//! call. `shortcut` lets the usual calls skip that. What the target accepts comes from
//! `profile::model`.

pub mod arguments;
pub mod check;
mod default_textures;
pub mod demand;
pub mod functions;
pub mod host_limits;
mod images;
mod replies;
mod restrictions;
mod shortcut;
pub mod transform_feedback;
pub mod words;
