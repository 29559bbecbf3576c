//! Decides whether a sampled texture is complete, and if not, why. `textures` has the rules.

use crate::gl;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::{Component, Format};
use crate::state::image::Aspects;
use crate::state::object::{MAX_LEVELS, Object};
use crate::state::sampling::Sampling;
use crate::state::texture_type::TextureType;

#[derive(Clone, Copy)]
pub enum Reason {
    NoBase,
    BaseAboveMax,
    /// A level and face that is missing, or has the wrong size or format for the base image.
    Image(i32, u8),
    Unfilterable(&'static Format, Unfilterable),
    NpotWrap,
    NpotMipmaps,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unfilterable {
    Integer,
    Depth,
    Float(Feature),
}

fn unfilterable(
    caps: &Capabilities,
    texture: &Object,
    format: &Format,
    sampling: Sampling,
) -> Option<Unfilterable> {
    if format.is_integer_color()
        || format.has_stencil() && texture.sampled_aspect() == Aspects::STENCIL
    {
        return Some(Unfilterable::Integer);
    }
    if format.has_depth() {
        let is_refused = caps.has(Feature::Es3) && !caps.is_desktop() && format.is_sized();
        return (is_refused && !sampling.compares).then_some(Unfilterable::Depth);
    }
    let needed = match format.bits.into_iter().max() {
        Some(32) if format.component == Component::Float => Feature::FloatFiltering,
        Some(16) if format.component == Component::Float => Feature::HalfFloatFiltering,
        _ => return None,
    };
    (!caps.has(needed)).then_some(Unfilterable::Float(needed))
}

pub fn incompleteness(caps: &Capabilities, texture: &Object, sampling: Sampling) -> Option<Reason> {
    let texture_type = texture.texture_type()?;
    let is_filtered = texture_type.has_mipmaps() || texture_type == TextureType::Rectangle;
    if !is_filtered || !texture.has_texels() {
        return None;
    }
    let (base, uses_mipmaps) =
        (texture.base(), sampling.uses_mipmaps() && texture_type.has_mipmaps());
    let Some(first) = texture.image(base, 0).filter(|image| !image.is_empty()) else {
        let has_other_face = (1..texture.faces()).any(|face| texture.image(base, face).is_some());
        return Some(if has_other_face { Reason::Image(base, 0) } else { Reason::NoBase });
    };
    if !first.size[..2].iter().all(|&length| length.count_ones() == 1) {
        if uses_mipmaps && !caps.has(Feature::NpotMipmaps) {
            return Some(Reason::NpotMipmaps);
        }
        if sampling.wrap != [gl::CLAMP_TO_EDGE; 2]
            && texture_type.has_mipmaps()
            && !caps.has(Feature::NpotWrap)
        {
            return Some(Reason::NpotWrap);
        }
    }
    if uses_mipmaps && texture.top() < base {
        return Some(Reason::BaseAboveMax);
    }
    let last = if uses_mipmaps { texture.top().min(MAX_LEVELS) } else { base };
    if let Some((level, face)) = texture.first_break_up_to(last) {
        return Some(Reason::Image(level, face));
    }
    let format = first.format.filter(|_| sampling.filters() && sampling.averages)?;
    Some(Reason::Unfilterable(format, unfilterable(caps, texture, format, sampling)?))
}
