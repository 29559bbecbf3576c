//! Changes the tracked state as the driver does for a call that it accepts.

mod attach;
mod contents;
mod labels;
mod lifetime;
mod programs;
mod storage;
mod surface;
mod textures;

pub use storage::{renderbuffer_format, texture_format};

use super::context::Context;
use super::group::{Group, Shared};
use super::site::Site;
use super::view::View;
use crate::call;
use crate::profile::capabilities::Capabilities;

/// A context with its share group locked, during one call.
pub struct Scope<'a> {
    pub context: &'a mut Context,
    pub shared: &'a mut Shared,
    pub group: &'a Group,
    /// The driver's own capabilities, whatever the profile.
    pub host: &'a Capabilities,
    pub site: Site,
}

impl Scope<'_> {
    #[inline]
    pub fn view(&self) -> View<'_> {
        View { context: self.context, shared: self.shared, shape_epoch: self.group.shape_epoch() }
    }
}

pub trait Record {
    fn record(&self, _: &mut Scope<'_>) {}

    /// For the rare call that a driver refuses and may carry out all the same.
    fn record_refusal(&self, _: &mut Scope<'_>) {}
}

impl Record for call::Generate {}
impl Record for call::CheckStatus {}
impl Record for call::AttachmentQuery {}
impl Record for call::RenderbufferQuery {}
impl Record for call::LimitQuery {}
