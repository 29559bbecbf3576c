//! One context's state, its way to the share group, and the caches over both.

use super::buffer::BufferId;
use super::cache::{Cache, Key};
use super::caches::{BufferName, CachedCall, Caches, TextureName};
use super::clean_draws::DrawKey;
use super::context::Context;
use super::group::{Group, Shared};
use super::parts::{Part, Parts};
use super::scope::{Record, Scope};
use super::site::Site;
use super::texture_type::TextureType;
use super::view::View;
use crate::call::Draw;
use crate::profile::capabilities::Capabilities;
use std::sync::Arc;

pub struct Tracker {
    /// The context's.
    pub id: u32,
    pub context: Context,
    /// The driver's own capabilities, whatever the profile.
    pub host: Arc<Capabilities>,
    /// The current call.
    pub site: Site,
    group: Arc<Group>,
    /// The group's count of changes when this context last held its lock.
    seen_changes: u64,
    uses_caches: bool,
    caches: Caches,
}

impl Tracker {
    pub fn new(
        context: Context,
        group: Arc<Group>,
        host: Arc<Capabilities>,
        uses_caches: bool,
    ) -> Self {
        let (id, site, caches) = (*context.id(), Site::default(), Caches::new());
        let mut tracker =
            Self { id, context, host, site, group, seen_changes: 0, uses_caches, caches };
        tracker.change(|scope| scope.join_group());
        tracker
    }

    /// Every cached verdict depends on the capabilities.
    pub fn set_host(&mut self, host: Arc<Capabilities>) {
        self.host = host;
        self.context.accesses.note_change(Parts::ALL);
    }

    /// Reads the state, with the share group locked.
    #[inline]
    pub fn read<T>(&self, read: impl FnOnce(View<'_>) -> T) -> T {
        read(View { context: &self.context, shared: &self.group.lock() })
    }

    /// Changes the state, with the share group locked.
    #[inline(always)]
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Scope<'_>) -> T) -> T {
        self.locked(false, |scope, _| change(scope))
    }

    /// Works on the state with its caches up to date. There are none if every call is checked.
    #[inline(always)]
    pub fn with_caches<T>(&mut self, work: impl FnOnce(&mut Scope<'_>, Option<&Caches>) -> T) -> T {
        self.locked(self.uses_caches, work)
    }

    #[inline(always)]
    fn locked<T>(
        &mut self,
        with_caches: bool,
        work: impl FnOnce(&mut Scope<'_>, Option<&Caches>) -> T,
    ) -> T {
        let (context, shared): (_, &mut Shared) = (&mut self.context, &mut self.group.lock());
        if self.seen_changes != self.group.changes() {
            // What another context changed is not known.
            context.accesses.note_change(Parts::ALL);
        }
        if with_caches {
            self.caches.expire(context.accesses.take_changed());
        }
        let scope = &mut Scope { context, shared, host: &self.host, site: self.site };
        let result = work(scope, with_caches.then_some(&self.caches));
        self.group.publish(shared, &mut self.context.accesses);
        self.seen_changes = self.group.changes();
        result
    }

    /// Looks in a cache, with no lock.
    #[inline(always)]
    pub fn cached<K: Key, V: Copy>(
        &self,
        cache: impl FnOnce(&Caches) -> &Cache<K, V>,
        key: K,
    ) -> Option<V> {
        let cache = cache(&self.caches);
        if self.is_unchanged(cache.depends_on()) { cache.get(key) } else { None }
    }

    /// Since the caches were last brought up to date.
    #[inline(always)]
    fn is_unchanged(&self, parts: Parts) -> bool {
        !self.context.accesses.changed().overlaps(parts)
            && self.seen_changes == self.group.changes()
    }

    /// Whether a draw is known to break no rule, and to change nothing if the driver accepts it.
    #[inline(always)]
    pub fn is_repeated_draw(&mut self, draw: &Draw, function: usize) -> bool {
        let key = DrawKey::new(&self.context, function, draw);
        self.is_draw_recorded()
            && self.is_unchanged(self.caches.clean_draws.depends_on())
            && self.caches.clean_draws.contains(key)
    }

    #[inline(always)]
    fn is_draw_recorded(&self) -> bool {
        self.cached(|caches| &caches.drawn, self.context.fingerprint_without_units()).is_some()
    }

    /// For a draw from static buffers that the other caches have just found clean.
    pub fn add_clean_draw(&mut self, draw: &Draw, function: usize) {
        let key = DrawKey::new(&self.context, function, draw);
        let Caches { calls, capacities, index_ranges, clean_draws, .. } = &mut self.caches;
        let read = calls[CachedCall::Draw as usize].depends_on()
            | capacities.depends_on()
            | index_ranges.depends_on();
        clean_draws.insert(key, read.without(Part::StreamedStorage).without(Part::StreamedIndices));
    }

    /// Records a call if that needs no wait and no allocation. Returns whether it did.
    #[inline(always)]
    pub fn try_record<C: Record + ?Sized>(&mut self, call: &C, site: Site) -> bool {
        if call.is_draw() {
            return self.is_draw_recorded();
        }
        let image = match call.attached_image() {
            Some(name) => self.cached(|caches| &caches.images, name),
            None => Some(None),
        };
        image.is_some_and(|image| call.record_in_context(&mut self.context, image, site))
    }

    #[inline(always)]
    pub fn record<C: Record + ?Sized>(&mut self, call: &C) {
        if call.is_draw() {
            let state = self.context.fingerprint_without_units();
            self.change_and_remember(|caches| &caches.drawn, state, |scope| call.record(scope));
        } else if let Some(image) = call.attached_image() {
            self.with_caches(|scope, caches| {
                call.record(scope);
                let cache = caches.map(|caches| &caches.images);
                scope.fill(cache, image, |scope| Some(scope.attachable(image)))
            });
        } else {
            self.change(|scope| call.record(scope));
        }
    }

    /// Changes the share group. If that comes to nothing, the cache keeps the key.
    #[inline(always)]
    pub fn change_and_remember(
        &mut self,
        cache: impl FnOnce(&Caches) -> &Cache<u64>,
        key: u64,
        change: impl FnOnce(&mut Scope<'_>),
    ) {
        self.with_caches(|scope, caches| {
            scope.fill(caches.map(cache), key, |scope| {
                change(scope);
                (scope.shared.accesses.changed() == Parts::NONE).then_some(())
            })
        });
    }

    /// Follows `glBindTexture` if the name is cached, and gives `None` if it is not.
    #[inline(always)]
    pub fn bind_cached_texture(&mut self, target: u32, name: u32) -> Option<()> {
        let texture_type = TextureType::of_target(target)?;
        let id = self.cached(|caches| &caches.textures, TextureName::new(texture_type, name)?)?;
        self.context.bind_active_texture(texture_type, id);
        Some(())
    }

    pub fn bind_texture(&mut self, unit: u32, target: u32, name: u32) {
        let Some(texture_type) = TextureType::of_target(target) else { return };
        let key = TextureName::new(texture_type, name);
        let found = self.with_caches(|scope, caches| {
            let cache = caches.filter(|_| key.is_some()).map(|caches| &caches.textures);
            scope.fill(cache, key.unwrap_or_default(), |scope| {
                scope.texture_to_bind(texture_type, name)
            })
        });
        if let Some(id) = found {
            self.context.bind_texture(unit, texture_type, id);
        }
    }

    /// The buffer that a bind is sure to get, if it has been bound to that target before.
    #[inline(always)]
    pub fn cached_buffer(&self, target: u32, name: u32) -> Option<Option<BufferId>> {
        self.cached(|caches| &caches.buffers, BufferName { target, name })
    }

    /// The buffer of a bind that the driver has accepted.
    pub fn buffer_for(&mut self, target: u32, name: u32) -> Option<BufferId> {
        self.with_caches(|scope, caches| {
            let id = scope.buffer_for(target, name);
            // The entry depends on the name alone, and not on what the first bind has read.
            scope.fill(
                caches.map(|caches| &caches.buffers),
                BufferName { target, name },
                |scope| Some(scope.shared.buffer_names().object(name)),
            );
            id
        })
    }

    pub fn group(&self) -> &Group {
        &self.group
    }

    pub fn stop_tracking_images(&self) {
        self.group.stop_tracking_images();
    }
}

/// Makes no GL call: the context is gone.
impl Drop for Tracker {
    fn drop(&mut self) {
        self.change(|scope| scope.leave_group());
    }
}
