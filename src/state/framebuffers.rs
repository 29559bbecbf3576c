//! A context's framebuffers, and which two are bound.

use super::framebuffer::Framebuffer;
use super::names::Names;
use crate::call::Which;
use crate::gl;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FramebufferId(u32);

impl FramebufferId {
    pub const DEFAULT: Self = Self(0);
}

#[derive(Debug)]
pub struct Framebuffers {
    slots: Vec<Framebuffer>,
    free: Vec<FramebufferId>,
    pub names: Names<FramebufferId>,
    pub draw: FramebufferId,
    pub read: FramebufferId,
}

impl Default for Framebuffers {
    fn default() -> Self {
        let mut default = Framebuffer::new(0);
        default.forget();
        Self {
            slots: vec![default],
            free: Vec::new(),
            names: Names::default(),
            draw: FramebufferId::DEFAULT,
            read: FramebufferId::DEFAULT,
        }
    }
}

impl Framebuffers {
    #[inline]
    pub fn find(&self, which: Which) -> Option<FramebufferId> {
        match which {
            Which::Bound(gl::FRAMEBUFFER | gl::DRAW_FRAMEBUFFER) => Some(self.draw),
            Which::Bound(gl::READ_FRAMEBUFFER) => Some(self.read),
            Which::Bound(_) => None,
            Which::Named(0) => Some(FramebufferId::DEFAULT),
            Which::Named(name) => self.names.object(name),
        }
    }

    #[inline]
    pub fn get(&self, which: Which) -> Option<&Framebuffer> {
        Some(&self[self.find(which)?])
    }

    #[inline]
    pub fn get_mut(&mut self, which: Which) -> Option<&mut Framebuffer> {
        let id = self.find(which)?;
        Some(&mut self[id])
    }

    #[inline]
    pub fn bind(&mut self, target: u32, id: FramebufferId) {
        if target != gl::READ_FRAMEBUFFER {
            self.draw = id;
        }
        if target != gl::DRAW_FRAMEBUFFER {
            self.read = id;
        }
    }

    pub fn create(&mut self, name: u32) -> FramebufferId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.slots.push(Framebuffer::default());
            FramebufferId(self.slots.len() as u32 - 1)
        });
        self[id] = Framebuffer::new(name);
        self.names.assign(name, id);
        id
    }

    /// Takes out a framebuffer whose name is gone. A target that it was bound to falls back to 0.
    pub fn remove(&mut self, id: FramebufferId) -> Framebuffer {
        for binding in [&mut self.draw, &mut self.read] {
            if *binding == id {
                *binding = FramebufferId::DEFAULT;
            }
        }
        self.free.push(id);
        std::mem::take(&mut self[id])
    }

    pub fn iter(&self) -> impl Iterator<Item = &Framebuffer> {
        self.slots.iter()
    }
}

impl Index<FramebufferId> for Framebuffers {
    type Output = Framebuffer;

    #[inline]
    fn index(&self, id: FramebufferId) -> &Framebuffer {
        &self.slots[id.0 as usize]
    }
}

impl IndexMut<FramebufferId> for Framebuffers {
    #[inline]
    fn index_mut(&mut self, id: FramebufferId) -> &mut Framebuffer {
        &mut self.slots[id.0 as usize]
    }
}
