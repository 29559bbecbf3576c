//! Takes each tracked call of one context through rules, driver, state and report.
//!
//! `pipeline` leads the call. Each part that it uses owns its data, and knows nothing of it.

pub mod accepted_formats;
pub mod buffers;
pub mod builds;
mod comparison;
pub mod connection;
pub mod contexts;
pub mod debug_output;
pub mod driver_errors;
mod driver_quirks;
pub mod gate;
pub mod gl_error;
pub mod held;
pub mod legacy;
mod origin;
mod pictures;
pub mod pipeline;
pub mod plan;
mod policy;
pub mod process;
pub mod programs;
pub mod reporter;
pub mod request;
pub mod rule_sets;
pub mod self_check;
pub mod status;
pub mod surfaces;
pub mod sync;
mod sync_inputs;
pub mod target;
pub mod target_links;
pub mod target_shaders;
mod target_textures;
pub mod verdict;
