//! A context's texture units.

use super::objects::ObjectId;
use super::texture_type::TextureType;
use std::num::NonZeroU32;

const RECENT: usize = 512;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Unit {
    /// `None` for texture 0 or an unknown one: neither raises a finding.
    pub textures: [Option<ObjectId>; TextureType::ALL.len()],
    pub sampler: u32,
}

/// A name that was bound lately.
#[derive(Clone, Copy, Debug)]
struct Recent {
    target: u32,
    name: u32,
    deletions: u32,
    texture_type: TextureType,
    object: Option<ObjectId>,
    /// The draw, and the unit, for which sampling it has been found to be safe.
    safe_for: (u64, u32),
}

/// A recent name on a unit. It holds until another name is remembered.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The place among the recent names, plus `RECENT`.
    place: NonZeroU32,
    pub unit: u32,
}

#[inline]
fn place_of(target: u32, name: u32) -> usize {
    name.wrapping_add(target) as usize % RECENT
}

#[derive(Debug)]
pub struct Units {
    units: Vec<Unit>,
    active: usize,
    /// One past the highest unit that was ever used.
    used: usize,
    /// Names bound lately, so that binding one again takes no lock.
    recent: Box<[Recent; RECENT]>,
}

impl Units {
    pub fn new(count: usize) -> Self {
        let units = vec![Unit::default(); count.max(1)];
        let (texture_type, object) = (TextureType::D2, None);
        let zero = Recent {
            target: texture_type.target(),
            name: 0,
            deletions: 0,
            texture_type,
            object,
            safe_for: (0, 0),
        };
        Self { units, active: 0, used: 1, recent: Box::new([zero; RECENT]) }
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
    /// the group's count of deleted objects. Also gives what the name is safe for.
    #[inline]
    pub fn bind_recent(
        &mut self,
        target: u32,
        name: u32,
        deletions: u32,
    ) -> Option<(Binding, &(u64, u32))> {
        let place = place_of(target, name);
        let recent = &self.recent[place];
        if recent.name != name || recent.target != target || recent.deletions != deletions {
            return None;
        }
        self.units.get_mut(self.active)?.textures[recent.texture_type as usize] = recent.object;
        let place = NonZeroU32::new((place + RECENT) as u32)?;
        Some((Binding { place, unit: self.active() }, &recent.safe_for))
    }

    pub fn mark_safe(&mut self, binding: Binding, draw: u64) {
        self.recent[binding.place.get() as usize % RECENT].safe_for = (draw, binding.unit);
    }

    pub fn remember(
        &mut self,
        name: u32,
        texture_type: TextureType,
        object: Option<ObjectId>,
        deletions: u32,
    ) {
        let target = texture_type.target();
        self.recent[place_of(target, name)] =
            Recent { target, name, deletions, texture_type, object, safe_for: (0, 0) };
    }
}
