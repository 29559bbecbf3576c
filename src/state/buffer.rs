//! A buffer object, and a context's bindings of buffers.

use super::indices::IndexCopy;
use super::objects::ObjectId;
use super::parts::hash;
use super::site::Site;
use crate::gl;
use rustc_hash::FxHashMap;
use std::cell::Cell;

pub type BufferId = ObjectId;

/// What is known of a buffer's bytes.
#[derive(Debug, Default)]
pub enum Contents {
    /// Nothing has been written.
    #[default]
    Empty,
    /// It was filled before it was bound for indices. The driver can be asked.
    NotCopied,
    Copied(Box<IndexCopy>),
    /// It cannot be read until it gets new storage.
    Unknown,
}

/// Most frames refill a few buffers. That must not end the verdicts on draws from all the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Usage {
    /// No verdict can depend on it yet.
    #[default]
    Unread,
    Static,
    /// Its size, its mapping or its indices have changed since it was first read.
    Streamed,
}

#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    pub offset: usize,
    pub length: usize,
    pub access: u32,
    pub address: usize,
    pub at: Site,
}

#[derive(Debug, Default)]
pub struct Buffer {
    pub name: u32,
    pub label: Option<Box<str>>,
    /// `None` if it was made without going through glesguard. Rules get a buffer from
    /// `View::known_buffer`, which notes the read of this, `mapping` and `contents`.
    pub size: Option<u64>,
    pub sized_at: Site,
    pub mapping: Option<Mapping>,
    pub deleted_at: Option<Site>,
    /// Whether its first binding was for indices. WebGL holds it to that.
    pub began_with_indices: bool,
    pub holds_indices: bool,
    /// Its immutable storage may not be mapped for reading.
    pub is_sealed: bool,
    /// It has been bound where the GPU may write to it.
    pub is_written_unseen: bool,
    pub contents: Contents,
    pub(super) usage: Cell<Usage>,
}

impl Buffer {
    /// The mapping, if it keeps GL from using the buffer.
    pub fn exclusive_mapping(&self) -> Option<Mapping> {
        self.mapping.filter(|mapping| mapping.access & gl::MAP_PERSISTENT_BIT == 0)
    }
}

/// An indexed binding.
#[derive(Clone, Copy, Debug, Default)]
pub struct BoundRange {
    pub buffer: Option<BufferId>,
    pub offset: u64,
    /// `None` for the whole buffer.
    pub size: Option<u64>,
    pub bound_at: Site,
}

/// The targets whose bindings are tracked, and the query for each. The driver is asked for others.
pub const TRACKED_TARGETS: [(u32, u32); 4] = [
    (gl::ARRAY_BUFFER, gl::ARRAY_BUFFER_BINDING),
    (gl::UNIFORM_BUFFER, gl::UNIFORM_BUFFER_BINDING),
    (gl::COPY_READ_BUFFER, gl::COPY_READ_BUFFER_BINDING),
    (gl::COPY_WRITE_BUFFER, gl::COPY_WRITE_BUFFER_BINDING),
];

/// Those, and three that only WebGL's rules read and that are never compared with the driver's.
pub const FOLLOWED_TARGETS: [u32; 7] = [
    TRACKED_TARGETS[0].0,
    TRACKED_TARGETS[1].0,
    TRACKED_TARGETS[2].0,
    TRACKED_TARGETS[3].0,
    gl::PIXEL_PACK_BUFFER,
    gl::PIXEL_UNPACK_BUFFER,
    gl::TRANSFORM_FEEDBACK_BUFFER,
];

/// The targets through which the GPU may write.
pub const WRITTEN_TARGETS: [(u32, u32); 6] = [
    (gl::TRANSFORM_FEEDBACK_BUFFER, gl::TRANSFORM_FEEDBACK_BUFFER_BINDING),
    (gl::PIXEL_PACK_BUFFER, gl::PIXEL_PACK_BUFFER_BINDING),
    (gl::SHADER_STORAGE_BUFFER, gl::SHADER_STORAGE_BUFFER_BINDING),
    (gl::ATOMIC_COUNTER_BUFFER, gl::ATOMIC_COUNTER_BUFFER_BINDING),
    (gl::TEXTURE_BUFFER, gl::TEXTURE_BUFFER_BINDING),
    (gl::QUERY_BUFFER, gl::QUERY_BUFFER_BINDING),
];

const OTHER_TARGETS: [(u32, u32); 4] = [
    (gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_UNPACK_BUFFER_BINDING),
    (gl::DRAW_INDIRECT_BUFFER, gl::DRAW_INDIRECT_BUFFER_BINDING),
    (gl::DISPATCH_INDIRECT_BUFFER, gl::DISPATCH_INDIRECT_BUFFER_BINDING),
    (gl::PARAMETER_BUFFER, gl::PARAMETER_BUFFER_BINDING),
];

/// The query for the binding of a target that is not tracked.
pub fn untracked_binding(target: u32) -> Option<u32> {
    let mut all = WRITTEN_TARGETS.iter().chain(&OTHER_TARGETS);
    all.find(|(known, _)| *known == target).map(|&(_, pname)| pname)
}

/// What is bound to each of `FOLLOWED_TARGETS`.
#[derive(Clone, Copy, Debug, Default)]
pub struct BufferTargets([Option<BufferId>; FOLLOWED_TARGETS.len()]);

impl BufferTargets {
    #[inline(always)]
    fn place(target: u32) -> Option<usize> {
        FOLLOWED_TARGETS.iter().position(|&known| known == target)
    }

    #[inline(always)]
    pub fn get(&self, target: u32) -> Option<BufferId> {
        self.0[Self::place(target)?]
    }

    #[inline(always)]
    pub fn set(&mut self, target: u32, buffer: Option<BufferId>) {
        Self::place(target).into_iter().for_each(|place| self.0[place] = buffer);
    }

    pub fn unbind(&mut self, id: BufferId) {
        for bound in &mut self.0 {
            bound.take_if(|bound| *bound == id);
        }
    }
}

/// The indexed bindings of one target.
#[derive(Debug, Default)]
pub struct BoundRanges {
    /// Up to the highest that was ever used, each with its share of the fingerprint.
    used: Vec<(BoundRange, u64)>,
    fingerprint: u64,
}

impl BoundRanges {
    /// No driver has more.
    const MOST: usize = 1024;

    pub fn get(&self, index: u32) -> BoundRange {
        self.used.get(index as usize).map(|&(range, _)| range).unwrap_or_default()
    }

    /// One more than the highest index that was ever used.
    #[inline(always)]
    pub fn used(&self) -> u32 {
        self.used.len() as u32
    }

    #[inline(always)]
    pub fn set(&mut self, index: u32, range: BoundRange) {
        if (self.used.len()..Self::MOST).contains(&(index as usize)) {
            self.used.resize(index as usize + 1, Default::default());
        }
        if let Some(slot) = self.used.get_mut(index as usize) {
            let size = range.size.unwrap_or(0) << 10 | u64::from(index);
            let share = hash([BufferId::number(range.buffer), range.offset, size]);
            self.fingerprint ^= slot.1 ^ share;
            *slot = (range, share);
        }
    }

    pub fn find(&self, id: BufferId) -> Option<BoundRange> {
        self.used.iter().map(|&(range, _)| range).find(|range| range.buffer == Some(id))
    }

    pub fn buffers(&self) -> impl Iterator<Item = BufferId> {
        self.used.iter().filter_map(|(range, _)| range.buffer)
    }

    pub fn unbind(&mut self, id: BufferId) {
        for index in 0..self.used() {
            if self.get(index).buffer == Some(id) {
                self.set(index, BoundRange::default());
            }
        }
    }

    #[inline(always)]
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }
}

/// The buffers of each transform feedback object.
#[derive(Debug, Default)]
pub struct FeedbackBuffers {
    pub bound: u32,
    pub objects: FxHashMap<u32, BoundRanges>,
    /// What each last began to record, under a target that restricts the draws meanwhile.
    pub recordings: FxHashMap<u32, Recording>,
}

#[derive(Clone, Copy, Debug)]
pub struct Recording {
    pub mode: u32,
    /// How many more vertices its buffers hold, if that is known.
    pub room: Option<i64>,
}

impl FeedbackBuffers {
    pub fn current(&self) -> Option<&BoundRanges> {
        self.objects.get(&self.bound)
    }
}
