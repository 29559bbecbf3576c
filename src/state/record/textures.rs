//! Textures and samplers are bound and set up.

use super::Scope;
use crate::call::Which;
use crate::gl;
use crate::profile::api::ApiKind;
use crate::profile::feature::Feature;
use crate::state::group::Tracking;
use crate::state::object::{Filter, Kind};
use crate::state::texture_type::TextureType;

impl Scope<'_> {
    /// Follows `glBindTexture`, unless the driver refuses it.
    pub fn bind_texture(&mut self, unit: u32, texture_type: TextureType, name: u32) {
        let entry = self.shared.textures.entry(name);
        let id = match entry.and_then(|entry| entry.object) {
            _ if name == 0 => None,
            Some(id) => Some(id),
            None if !self.host.has(texture_type.feature()) => {
                // An extension that is not modelled may have the target.
                return self.shared.note_untracked_write();
            }
            None if entry.is_none() && self.host.api.kind == ApiKind::Core => {
                if self.shared.tracking != Tracking::Off {
                    return;
                }
                None
            }
            None => Some(self.create(Kind::Texture(Some(texture_type)), name)),
        };
        if let Some(texture) = id.and_then(|id| self.shared.objects.get_mut(id)) {
            if texture.kind == Kind::Texture(None) {
                texture.kind = Kind::Texture(Some(texture_type));
            }
            if texture.texture_type() != Some(texture_type) {
                return;
            }
        }
        self.context.units.remember(name, texture_type, id, self.group.deletions());
        if let Some(unit) = self.context.units.get_mut(unit) {
            unit.textures[texture_type as usize] = id;
        }
    }

    /// Follows `glBindTextureUnit`, where the texture's own type picks the target.
    pub fn bind_texture_unit(&mut self, unit: u32, name: u32) {
        let id = self.shared.textures.object(name);
        let texture_type = id.and_then(|id| self.shared.objects.get(id)?.texture_type());
        let Some(unit) = self.context.units.get_mut(unit) else { return };
        match texture_type {
            Some(texture_type) => unit.textures[texture_type as usize] = id,
            None if name == 0 || id.is_some() => unit.textures = Default::default(),
            None => {}
        }
    }

    pub fn set_texture_parameter(&mut self, which: Which, pname: u32, value: i32) {
        let Some((id, _)) = self.view().texture(which) else { return };
        let host = self.host;
        let Some(texture) = self.shared.objects.get_mut(id) else { return };
        let has_mipmaps = texture.texture_type().is_some_and(TextureType::has_mipmaps);
        let is_level = value >= 0 && has_mipmaps;
        match pname {
            gl::TEXTURE_MIN_FILTER => {
                texture.filter = Filter::new(value as u32).unwrap_or(texture.filter);
            }
            gl::TEXTURE_BASE_LEVEL if is_level && host.has(Feature::BaseLevel) => {
                self.reshape(id, |texture| texture.base_level = value);
            }
            gl::TEXTURE_MAX_LEVEL if is_level && host.has(Feature::MaxLevel) => {
                self.reshape(id, |texture| texture.max_level = value);
            }
            gl::DEPTH_STENCIL_TEXTURE_MODE if host.has(Feature::StencilTexturing) => {
                texture.samples_stencil = value as u32 == gl::STENCIL_INDEX;
            }
            // From here on each upload makes levels of its own.
            gl::GENERATE_MIPMAP if value != 0 && host.is_desktop() => self.forget(id),
            gl::TEXTURE_SPARSE_EXT | gl::TEXTURE_FOVEATED_FEATURE_BITS_QCOM => self.forget(id),
            _ => {}
        }
    }

    pub fn set_sampler_filter(&mut self, name: u32, min: i32) {
        if let Some(filter) = self.shared.samplers.get_mut(&name) {
            *filter = Filter::new(min as u32).unwrap_or(*filter);
        }
    }

    pub fn bind_sampler(&mut self, unit: u32, name: u32) {
        let exists = name == 0 || self.shared.samplers.contains_key(&name);
        if let Some(unit) = self.context.units.get_mut(unit).filter(|_| exists) {
            unit.sampler = name;
        }
    }

    pub fn forget_texture_on(&mut self, unit: u32, target: u32) {
        let found = self.context.units.get(unit).zip(TextureType::of_image_target(target));
        if let Some(id) =
            found.and_then(|(unit, (texture_type, _))| unit.textures[texture_type as usize])
        {
            self.forget(id);
        }
    }

    pub fn delete_sampler(&mut self, name: u32) {
        self.shared.samplers.remove(&name);
        let units = self.context.units.used_mut().iter_mut();
        units.filter(|unit| unit.sampler == name).for_each(|unit| unit.sampler = 0);
    }
}
