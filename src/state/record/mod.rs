//! What each call changes in the tracked state.

mod attach;
mod contents;
mod labels;
mod lifetime;
mod programs;
mod refusals;
pub mod storage;
mod surface;
mod textures;
