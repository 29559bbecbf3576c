//! Finds and calls the driver. One of the two places where `unsafe` is allowed.

#![allow(unsafe_code)]

pub mod debug;
pub mod dispatch;
pub mod driver;
pub mod drivers;
pub mod egl;
pub mod environment;
pub mod function;
pub mod imports;
#[cfg(feature = "command")]
pub mod inherited_signals;
pub mod linker;
pub mod loader;
pub mod module;
pub mod once;
pub mod pointer;
mod probe;
mod queries;
mod reflect;
pub mod same_driver;
pub mod search;
mod snapshot;
pub mod system;
pub mod wrappers;
