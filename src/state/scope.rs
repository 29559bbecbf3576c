//! Changes a context together with its share group. `record/` has the changes, by topic.

use super::cache::{Cache, Key};
use super::caches::{Attachable, ImageName};
use super::context::Context;
use super::group::Shared;
use super::site::Site;
use super::view::View;
use crate::call;
use crate::profile::capabilities::Capabilities;

/// A context with its share group locked, during one call.
pub struct Scope<'a> {
    pub context: &'a mut Context,
    pub shared: &'a mut Shared,
    /// The driver's own capabilities, whatever the profile.
    pub host: &'a Capabilities,
    pub site: Site,
}

impl Scope<'_> {
    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View { context: self.context, shared: self.shared }
    }

    /// Computes a cache's entry by work that may change the state. If it changes what it read,
    /// that ends the entry.
    #[inline(always)]
    pub(super) fn fill<K: Key, V: Copy>(
        &mut self,
        cache: Option<&Cache<K, V>>,
        key: K,
        compute: impl FnOnce(&mut Self) -> Option<V>,
    ) -> Option<V> {
        self.view().take_read();
        let value = compute(self)?;
        if let Some(cache) = cache {
            cache.insert(key, value, self.view().take_read());
        }
        Some(value)
    }
}

/// Changes the tracked state as the driver does for a call that it accepts.
pub trait Record {
    fn record(&self, _: &mut Scope<'_>) {}

    /// Records the call if that needs no allocation, and of the share group only the object behind
    /// `attached_image`. Returns whether it did.
    fn record_in_context(&self, _: &mut Context, _: Option<Attachable>, _: Site) -> bool {
        false
    }

    fn attached_image(&self) -> Option<ImageName> {
        None
    }

    /// The call has failed with this error, which a later finding may name as its cause.
    fn record_refusal(&self, _: &mut Scope<'_>, _code: u32) {}

    /// Whether the call frees names. It is then recorded before it is forwarded, since another
    /// thread may be given those names at once.
    fn frees_names(&self) -> bool {
        false
    }

    /// Whether the call is slow anyway, so that a later finding can name it with its callers.
    fn keeps_callers(&self) -> bool {
        false
    }

    /// Every draw is recorded alike, so one cache serves them all.
    fn is_draw(&self) -> bool {
        false
    }
}

impl Record for call::Generate {}
impl Record for call::CheckStatus {}
impl Record for call::AttachmentQuery {}
impl Record for call::RenderbufferQuery {}
impl Record for call::LimitQuery {}
