//! What each call changes in the tracked state.

mod attach;
mod buffers;
mod contents;
pub mod labels;
mod lifetime;
mod programs;
mod refusals;
pub mod storage;
mod surface;
mod textures;
