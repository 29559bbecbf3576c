//! Keeps results until a part of the state that they were computed from changes.

use super::parts::Parts;
use std::cell::Cell;

pub trait Key: Copy + PartialEq {
    /// Keys that are used together should get different numbers.
    fn slot(self) -> usize;
}

impl Key for () {
    #[inline(always)]
    fn slot(self) -> usize {
        0
    }
}

/// A new key takes the place of any other with the same slot. All entries end together.
#[derive(Debug)]
pub struct Cache<K: Key, V: Copy = (), const SLOTS: usize = 1> {
    depends_on: Cell<Parts>,
    /// Entries of another generation have ended.
    generation: u32,
    slots: [Cell<Option<(u32, K, V)>>; SLOTS],
}

impl<K: Key, V: Copy, const SLOTS: usize> Default for Cache<K, V, SLOTS> {
    fn default() -> Self {
        let slots = [const { Cell::new(None) }; SLOTS];
        Self { depends_on: Cell::default(), generation: 0, slots }
    }
}

impl<K: Key, V: Copy, const SLOTS: usize> Cache<K, V, SLOTS> {
    #[inline(always)]
    pub fn depends_on(&self) -> Parts {
        self.depends_on.get()
    }

    #[inline(always)]
    pub(super) fn get(&self, key: K) -> Option<V> {
        let (generation, stored, value) = self.slots[key.slot() % SLOTS].get()?;
        (generation == self.generation && stored == key).then_some(value)
    }

    #[inline(always)]
    pub(super) fn insert(&self, key: K, value: V, read: Parts) {
        self.depends_on.set(self.depends_on.get() | read);
        self.slots[key.slot() % SLOTS].set(Some((self.generation, key, value)));
    }

    #[inline(always)]
    pub(super) fn expire(&mut self, changed: Parts) {
        if changed.overlaps(self.depends_on.get()) {
            self.depends_on.set(Parts::NONE);
            self.generation = self.generation.wrapping_add(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::parts::Part;

    #[test]
    fn only_a_change_of_what_was_read_ends_an_entry() {
        let mut cache = Cache::<(), u8>::default();
        cache.insert((), 7, Part::Depth.into());
        cache.expire(Part::Units.into());
        assert_eq!(cache.get(()), Some(7));
        cache.expire(Part::Depth.into());
        assert_eq!(cache.get(()), None);
    }
}
