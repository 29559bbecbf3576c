//! The stack of debug groups that a program has open.

/// Deeper groups are counted and not named.
const NAMED_DEPTH: usize = 64;

#[derive(Debug, Default)]
pub struct DebugGroups {
    /// Kept after a pop, so that the next push allocates nothing.
    names: Vec<Vec<u8>>,
    depth: usize,
}

impl DebugGroups {
    pub fn push(&mut self, name: &[u8]) {
        if self.depth == self.names.len() && self.depth < NAMED_DEPTH {
            self.names.push(Vec::new());
        }
        if let Some(slot) = self.names.get_mut(self.depth) {
            name.clone_into(slot);
        }
        self.depth += 1;
    }

    pub fn pop(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    /// Outermost first.
    pub fn names(&self) -> &[Vec<u8>] {
        &self.names[..self.depth.min(self.names.len())]
    }

    pub fn open(&self) -> Vec<String> {
        self.names().iter().map(|name| String::from_utf8_lossy(name).into()).collect()
    }
}
