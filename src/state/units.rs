//! A context's texture units.

use super::objects::ObjectId;
use super::texture_type::TextureType;

const RECENT: usize = 512;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Unit {
    /// `None` for texture 0 or an unknown one: neither raises a finding.
    pub textures: [Option<ObjectId>; TextureType::ALL.len()],
    pub sampler: u32,
}

#[derive(Clone, Copy, Debug)]
struct Recent {
    name: u32,
    deletions: u32,
    texture_type: TextureType,
    object: ObjectId,
}

#[derive(Debug)]
pub struct Units {
    units: Vec<Unit>,
    active: usize,
    /// One past the highest unit that was ever used.
    used: usize,
    /// Names bound lately, so that binding one again takes no lock.
    recent: Box<[Option<Recent>; RECENT]>,
}

impl Units {
    pub fn new(count: usize) -> Self {
        let units = vec![Unit::default(); count.max(1)];
        Self { units, active: 0, used: 1, recent: Box::new([None; RECENT]) }
    }

    pub fn count(&self) -> usize {
        self.units.len()
    }

    #[inline]
    pub fn active(&self) -> u32 {
        self.active as u32
    }

    #[inline]
    pub fn activate(&mut self, unit: u32) {
        if self.get_mut(unit).is_some() {
            self.active = unit as usize;
        }
    }

    #[inline]
    pub fn get(&self, unit: u32) -> Option<&Unit> {
        self.units.get(unit as usize)
    }

    #[inline]
    pub fn get_mut(&mut self, unit: u32) -> Option<&mut Unit> {
        let found = self.units.get_mut(unit as usize)?;
        self.used = self.used.max(unit as usize + 1);
        Some(found)
    }

    pub fn used_mut(&mut self) -> &mut [Unit] {
        &mut self.units[..self.used]
    }

    #[inline]
    pub fn bound(&self, texture_type: TextureType) -> Option<ObjectId> {
        self.units[self.active].textures[texture_type as usize]
    }

    /// Binds to the active unit if the name is known without the share group. `deletions` is
    /// the group's count of deleted objects.
    #[inline]
    pub fn bind_recent(&mut self, texture_type: TextureType, name: u32, deletions: u32) -> bool {
        let object = match self.recent[name as usize % RECENT] {
            _ if name == 0 => None,
            Some(r)
                if r.name == name && r.deletions == deletions && r.texture_type == texture_type =>
            {
                Some(r.object)
            }
            _ => return false,
        };
        self.units[self.active].textures[texture_type as usize] = object;
        true
    }

    pub fn remember(
        &mut self,
        name: u32,
        texture_type: TextureType,
        object: ObjectId,
        deletions: u32,
    ) {
        self.recent[name as usize % RECENT] =
            Some(Recent { name, deletions, texture_type, object });
    }
}
