//! One frame of a stack.

use crate::host::mapping::Mapping;
use crate::report::bridge::is_bridge;
use std::sync::OnceLock;

/// A walk ends after this many frames.
pub const MOST_FRAMES: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub return_address: usize,
    /// The same for one call in one build of a module, wherever that is loaded.
    pub id: u64,
    /// Likewise for the function that holds the call.
    pub function: u64,
    /// See `report::bridge`.
    pub is_bridge: bool,
    /// False if there is no unwind table for it, so that its callers are unknown.
    pub has_table: bool,
}

impl Frame {
    /// For a call that no walk has reached.
    pub fn lone(return_address: usize) -> Self {
        let call = return_address.saturating_sub(1);
        let mapping = Mapping::containing(call);
        let id = mapping.as_ref().map_or(call as u64, |mapping| mapping.id_of(call));
        let is_bridge = mapping.is_some_and(|mapping| is_in_bridge(&mapping));
        Self { return_address, id, function: id, is_bridge, has_table: false }
    }
}

pub fn is_in_bridge(mapping: &Mapping) -> bool {
    match mapping.name() {
        [] => is_bridge(executable()),
        name => is_bridge(&String::from_utf8_lossy(name)),
    }
}

pub fn executable() -> &'static str {
    static PATH: OnceLock<String> = OnceLock::new();
    // As `once::get_or_race`, whose module imports this one.
    PATH.get().unwrap_or_else(|| {
        let path = std::env::current_exe().unwrap_or_default().to_string_lossy().into();
        PATH.get_or_init(|| path)
    })
}
