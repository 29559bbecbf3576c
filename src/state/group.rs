//! What the contexts of one share group hold in common.

use super::live_objects::LiveObjects;
use super::names::Names;
use super::object::{Filter, Write};
use super::objects::{ObjectId, Objects};
use super::program::Program;
use super::site::Site;
use crate::call::Namespace;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Debug)]
pub struct Group {
    shared: Mutex<Shared>,
    /// Rises when an attached image changes. Framebuffers are checked again lazily, so a
    /// change never has to find them.
    shape_epoch: AtomicU64,
    /// Rises when a texture or renderbuffer is deleted, after which a name may mean another.
    deletions: AtomicU32,
    /// Rises whenever the group is locked, and so may change.
    changes: AtomicU64,
}

impl Default for Group {
    fn default() -> Self {
        Self {
            shared: Mutex::default(),
            shape_epoch: 1.into(),
            deletions: 0.into(),
            changes: 0.into(),
        }
    }
}

impl Group {
    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, Shared> {
        let shared = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        self.changes.store(self.changes() + 1, Relaxed);
        shared
    }

    /// Never waits. It is not counted as a change: it is for what no other context can tell.
    #[inline]
    pub fn try_lock(&self) -> Option<MutexGuard<'_, Shared>> {
        self.shared.try_lock().ok()
    }

    #[inline]
    pub fn changes(&self) -> u64 {
        self.changes.load(Relaxed)
    }

    #[inline]
    pub fn shape_epoch(&self) -> u64 {
        self.shape_epoch.load(Relaxed)
    }

    pub fn reshape(&self) {
        self.shape_epoch.fetch_add(1, Relaxed);
    }

    #[inline]
    pub fn deletions(&self) -> u32 {
        self.deletions.load(Relaxed)
    }

    pub fn count_deletion(&self) {
        self.deletions.fetch_add(1, Relaxed);
    }

    /// Gives up on the group's images: one of its contexts works out of sight.
    pub fn stop_tracking_images(&self) {
        self.lock().tracking = Tracking::Off;
        self.reshape();
    }
}

/// How much of what happens to the group's images is seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tracking {
    #[default]
    Full,
    /// Storage is seen, but not every read and write: bindless handles, or another API.
    StorageOnly,
    Off,
}

/// What display lists were compiled with, and so what calling one may do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Listed {
    pub draws: bool,
    pub state: bool,
    pub images: bool,
}

#[derive(Debug, Default)]
pub struct Shared {
    pub objects: Objects,
    pub textures: Names<ObjectId>,
    pub renderbuffers: Names<ObjectId>,
    pub samplers: FxHashMap<u32, Filter>,
    pub programs: FxHashMap<u32, Program>,
    /// The context that last made each live framebuffer name, and where it generated it.
    pub framebuffer_makers: FxHashMap<u32, (u32, Site)>,
    /// Framebuffer names used by a context that did not make them. Drivers differ on whether
    /// that reaches the maker's object, so neither is known.
    pub disputed: FxHashSet<u32>,
    /// For each live context, the last of its serials that has been waited for.
    pub finished: FxHashMap<u32, u32>,
    /// The context and serial that each fence follows.
    pub fences: FxHashMap<usize, (u32, u32)>,
    /// Rises when any image may have been written unseen.
    pub untracked_writes: u32,
    pub tracking: Tracking,
    pub listed: Listed,
    pub live_objects: LiveObjects,
}

impl Shared {
    /// Framebuffer names belong to a context and are not here.
    #[inline]
    pub fn names(&self, namespace: Namespace) -> &Names<ObjectId> {
        if namespace == Namespace::Texture { &self.textures } else { &self.renderbuffers }
    }

    pub fn names_mut(&mut self, namespace: Namespace) -> &mut Names<ObjectId> {
        if namespace == Namespace::Texture { &mut self.textures } else { &mut self.renderbuffers }
    }

    /// The object's contents can now be written under another name.
    pub fn alias(&mut self, namespace: Namespace, name: u32) {
        if let Some(object) =
            self.names(namespace).object(name).and_then(|id| self.objects.get_mut(id))
        {
            object.aliased = true;
        }
    }

    pub fn note_untracked_write(&mut self) {
        self.untracked_writes = self.untracked_writes.wrapping_add(1);
    }

    pub fn finish(&mut self, context: u32, serial: u32) {
        if let Some(finished) = self.finished.get_mut(&context) {
            *finished = serial.max(*finished);
        }
    }

    pub fn is_pending(&self, write: Write) -> bool {
        self.finished.get(&write.context).is_some_and(|&finished| finished < write.serial)
    }
}
