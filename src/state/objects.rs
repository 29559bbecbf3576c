//! Holds a share group's objects under ids that a reused name or slot cannot confuse.

use super::object::Object;
use std::num::NonZeroU32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ObjectId {
    index: u32,
    generation: NonZeroU32,
}

impl ObjectId {
    /// No two live objects have the same.
    #[inline(always)]
    pub fn index(self) -> u64 {
        self.index.into()
    }

    /// Zero for no object.
    #[inline(always)]
    pub fn number(id: Option<Self>) -> u64 {
        id.map_or(0, |id| u64::from(id.generation.get()) << 32 | id.index())
    }
}

#[derive(Debug, Default)]
pub struct Objects {
    slots: Vec<(NonZeroU32, Option<Object>)>,
    free: Vec<u32>,
}

impl Objects {
    pub fn insert(&mut self, object: Object) -> ObjectId {
        let index = self.free.pop().unwrap_or_else(|| {
            self.slots.push((NonZeroU32::MIN, None));
            self.slots.len() as u32 - 1
        });
        let (generation, slot) = &mut self.slots[index as usize];
        *slot = Some(object);
        ObjectId { index, generation: *generation }
    }

    #[inline]
    pub fn get(&self, id: ObjectId) -> Option<&Object> {
        let (generation, slot) = self.slots.get(id.index as usize)?;
        slot.as_ref().filter(|_| *generation == id.generation)
    }

    #[inline]
    pub fn get_mut(&mut self, id: ObjectId) -> Option<&mut Object> {
        let (generation, slot) = self.slots.get_mut(id.index as usize)?;
        slot.as_mut().filter(|_| *generation == id.generation)
    }

    #[inline]
    pub fn retain(&mut self, id: ObjectId) {
        if let Some(object) = self.get_mut(id) {
            object.attachments += 1;
        }
    }

    /// Returns whether the object is a deleted one, which may now be collected.
    #[inline]
    pub fn release(&mut self, id: ObjectId) -> bool {
        self.get_mut(id).is_some_and(|object| {
            object.attachments -= 1;
            object.deleted_at.is_some()
        })
    }

    /// Frees a deleted object once nothing is attached to it.
    #[inline(never)]
    pub fn collect(&mut self, id: ObjectId) {
        if self.get(id).is_some_and(|object| object.attachments == 0) {
            let next = id.generation.checked_add(1).unwrap_or(NonZeroU32::MIN);
            self.slots[id.index as usize] = (next, None);
            self.free.push(id.index);
        }
    }
}
