//! The stack of debug groups that a program has open.

use rustc_hash::FxHasher;
use std::cell::Cell;
use std::hash::Hasher;

/// Deeper groups are counted and not named.
const NAMED_DEPTH: usize = 64;

#[derive(Debug, Default)]
pub struct DebugGroups {
    /// Kept after a pop, so that the next push allocates nothing.
    groups: Vec<Group>,
    depth: usize,
}

#[derive(Debug, Default)]
struct Group {
    name: Vec<u8>,
    /// Made when a finding first needs it.
    hash: Cell<Option<u64>>,
}

impl DebugGroups {
    pub fn push(&mut self, name: &[u8]) {
        if self.depth == self.groups.len() && self.depth < NAMED_DEPTH {
            self.groups.push(Group::default());
        }
        if let Some(group) = self.groups.get_mut(self.depth).filter(|old| old.name != name) {
            name.clone_into(&mut group.name);
            group.hash.set(None);
        }
        self.depth += 1;
    }

    pub fn pop(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    fn named(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().take(self.depth)
    }

    /// Outermost first.
    pub fn open(&self) -> Vec<String> {
        self.named().map(|group| String::from_utf8_lossy(&group.name).into()).collect()
    }

    /// One number for the open groups. `hash` must be the same function each time.
    pub fn key(&self, hash: impl Fn(&[u8]) -> u64) -> u64 {
        let mut key = FxHasher::default();
        for group in self.named() {
            let own = group.hash.get().unwrap_or_else(|| hash(&group.name));
            group.hash.set(Some(own));
            key.write_u64(own);
        }
        key.finish()
    }
}
