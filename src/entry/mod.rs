//! The C ABI: entry points, the panic boundary and symbol look-up. One of the two places where
//! `unsafe` is allowed.

#![allow(unsafe_code)]

#[macro_use]
mod trampoline;

pub mod api;
pub mod api_types;
mod arguments;
mod boundary;
mod current;
mod delivery;
mod lifecycle;
mod lookup;
mod window;

/// The entry points that `codegen/` writes from the registry and `tracked/`.
#[allow(non_snake_case, unused, clippy::all, clippy::undocumented_unsafe_blocks)]
mod generated {
    use super::arguments::*;
    use super::lookup::{self, EntryPoint};
    use super::{boundary, window};
    use crate::call::Namespace::{Framebuffer, Renderbuffer, Texture};
    use crate::call::Which::{Bound, Named};
    use crate::call::*;
    use crate::gl;
    use crate::host::pointer::Ptr;
    use crate::host::{dispatch, function};
    use crate::session::contexts::{self, Handle};
    use crate::session::{Section, Step, surfaces};
    use crate::state::group::Tracking;
    use crate::state::site::Site;
    use glow::HasContext;

    include!(concat!(env!("OUT_DIR"), "/entry_points.rs"));
}
