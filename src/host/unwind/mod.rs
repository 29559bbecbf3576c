//! Walks the calling thread's stack by the modules' unwind tables, so it needs no frame pointers.

pub mod frame;

#[cfg(not(target_arch = "arm"))]
mod cached;
#[cfg(not(target_arch = "arm"))]
mod memory;
#[cfg(not(target_arch = "arm"))]
mod step;
#[cfg(not(target_arch = "arm"))]
pub use cached::walk;

#[cfg(target_arch = "arm")]
mod platform;
#[cfg(target_arch = "arm")]
pub use platform::walk;

/// Whether a walk costs little beside a storage call.
pub const IS_FAST: bool = cfg!(not(target_arch = "arm"));
