//! Sampling a texture that has an image and is incomplete, and so reads as black.

use super::message::{MessageBuilder, message};
use super::rule::Rule;
use super::validator::{Prediction, Validator};
use crate::gl::{self, Name};
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::{Component, Format};
use crate::state::image::{Aspects, Image};
use crate::state::object::{MAX_LEVELS, Object};
use crate::state::refusal::Refusal;
use crate::state::sampling::Sampling;
use crate::state::texture_type::TextureType;
use crate::state::view::{Sampled, View};

rules! {
    /// A sampled texture lacks a mipmap level that its filter needs, or a level has the wrong size
    /// or format. The texture then reads as black, (0, 0, 0, 1), with no GL error. The usual cause
    /// is a texture with only level 0 and the default `GL_TEXTURE_MIN_FILTER`, which uses mipmaps.
    /// Like the other `incomplete-texture-*` rules, this is not reported if a branch in the shader
    /// can skip the sampling, or if the texture has no image at all, and the draw is still
    /// forwarded to the driver.
    MIPMAPS = "incomplete-texture-mipmaps", Error, Error, "ES 3.2 §8.17, ES 2.0 §3.7.10";

    /// A sampled cube map lacks a face, or its faces differ in size or format. It then reads as
    /// black.
    CUBE = "incomplete-texture-cube", Error, Error, "ES 3.2 §8.17";

    /// A sampled texture has a linear filter, and its format cannot be filtered. It then reads as
    /// black. This applies to integer and stencil formats, to float formats without their `_linear`
    /// extension, and from ES 3.0 to sized depth formats with no `GL_TEXTURE_COMPARE_MODE`. Mesa
    /// filters depth and sized float formats anyway, so under `host` those are `portability`
    /// findings, except on ANGLE.
    FILTER = "incomplete-texture-filter", Error, Error, "ES 3.2 §8.17, OES_texture_float_linear";

    /// On ES 2.0 and WebGL 1, a sampled texture whose size is not a power of two uses mipmaps, or a
    /// wrap mode other than `GL_CLAMP_TO_EDGE`. It then reads as black. The default wrap mode is
    /// `GL_REPEAT`. `GL_OES_texture_npot` lifts both restrictions.
    NPOT = "incomplete-texture-npot", Error, Error, "ES 2.0 §3.8.2";
}

#[derive(Clone, Copy)]
enum Reason {
    NoBase,
    BaseAboveMax,
    /// A level and face that is missing, or does not continue the base image.
    Image(i32, u8),
    Unfilterable(&'static Format, Unfilterable),
    NpotWrap,
    NpotMipmaps,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unfilterable {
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

fn incompleteness(caps: &Capabilities, texture: &Object, sampling: Sampling) -> Option<Reason> {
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

fn size(image: &Image) -> String {
    match image.size {
        [width, height, 1] => format!("{width}x{height}"),
        [width, height, depth] => format!("{width}x{height}x{depth}"),
    }
}

fn described(image: &Image) -> String {
    format!(
        "{}{}",
        size(image),
        image.format.map_or(String::new(), |format| format!(" {}", format.name))
    )
}

impl Reason {
    fn rule(self, texture: &Object) -> &'static Rule {
        match self {
            Self::Image(level, _) if level == texture.base() => &CUBE,
            Self::NoBase | Self::BaseAboveMax | Self::Image(..) => &MIPMAPS,
            Self::Unfilterable(..) => &FILTER,
            Self::NpotWrap | Self::NpotMipmaps => &NPOT,
        }
    }

    /// What is wrong, and how to mend it.
    fn words(
        self,
        m: &MessageBuilder<'_>,
        texture: &Object,
        sampling: Sampling,
    ) -> (String, String) {
        const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];
        let (base, min) = (texture.base(), Name(sampling.min));
        let first = texture.image(base, 0).copied().unwrap_or_default();
        let odd_size = format!("it is {}, which is not a power of two, and", size(&first));
        match self {
            Self::NoBase => (format!("its base level, {base}, has no image"), format!("give level {base} an image")),
            Self::BaseAboveMax => (
                format!("its base level, {base}, is above its maximum level, {}", texture.max_level),
                "keep GL_TEXTURE_BASE_LEVEL at or below GL_TEXTURE_MAX_LEVEL".into(),
            ),
            Self::Image(level, face) => {
                let face_name = FACES[usize::from(face) % FACES.len()];
                let which = match () {
                    _ if level == base => format!("face {face_name}"),
                    _ if texture.faces() > 1 => format!("level {level} of face {face_name}"),
                    _ => format!("level {level}"),
                };
                let size = texture.texture_type().map_or(first.size, |t| t.minified(first.size, level - base));
                let mut wanted = first;
                wanted.size = size;
                let fault = match texture.image(level, face) {
                    Some(image) if !first.is_empty() => format!("{which} is {}, and should be {}", described(image), described(&wanted)),
                    _ => format!("{which} has no image"),
                };
                if level == base {
                    return (fault, "give all six faces an image of one size and format".into());
                }
                let fill = if first.compressed { "upload every level down to 1x1" } else { "call glGenerateMipmap or upload every level" };
                let limit = if m.caps.has(Feature::MaxLevel) && level > base + 1 { ", lower GL_TEXTURE_MAX_LEVEL," } else { "," };
                (format!("its filter {min} uses mipmaps, and {fault}"), format!("{fill}{limit} or set GL_TEXTURE_MIN_FILTER to GL_LINEAR or GL_NEAREST"))
            }
            Self::Unfilterable(format, why) => {
                let other_way = match why {
                    Unfilterable::Integer => String::new(),
                    Unfilterable::Depth => ", or set GL_TEXTURE_COMPARE_MODE and use a shadow sampler".into(),
                    Unfilterable::Float(feature) => {
                        m.extensions_for(feature.requirement()).map_or(String::new(), |them| format!(", unless there is {them}"))
                    }
                };
                let filters = format!("its filters are {min} and {}", Name(sampling.mag));
                (format!("{filters}, and {} cannot filter {}", m.target(), format.name), format!("set both filters to GL_NEAREST{other_way}"))
            }
            Self::NpotWrap => (
                format!("{odd_size} its wrap modes are {} and {}", Name(sampling.wrap[0]), Name(sampling.wrap[1])),
                "set both wrap modes to GL_CLAMP_TO_EDGE, or make each side a power of two".into(),
            ),
            Self::NpotMipmaps => (
                format!("{odd_size} its filter {min} uses mipmaps"),
                "set GL_TEXTURE_MIN_FILTER to GL_LINEAR and the wrap modes to GL_CLAMP_TO_EDGE, or make each side a power of two".into(),
            ),
        }
    }

    fn is_tolerated(self, caps: &Capabilities) -> bool {
        let Self::Unfilterable(format, why) = self else { return false };
        caps.filters_anyway && why != Unfilterable::Integer && format.is_sized()
    }
}

/// Whether a target reads the texture as black where its host may well sample it.
pub fn is_black_only_on_target(view: View<'_>, caps: &Capabilities, sampled: &Sampled<'_>) -> bool {
    let reason =
        view.sampling(sampled).and_then(|sampling| incompleteness(caps, sampled.texture, sampling));
    // A texture that has been deleted cannot be bound again.
    sampled.texture.deleted_at.is_none()
        && reason.is_some_and(|reason| {
            matches!(reason, Reason::NpotWrap | Reason::NpotMipmaps | Reason::Unfilterable(..))
                && !reason.is_tolerated(caps)
        })
}

impl Validator<'_> {
    /// Returns whether the texture reads as black.
    #[inline]
    pub(super) fn incomplete_texture(&mut self, sampled: &Sampled<'_>) -> bool {
        let (texture, sampler) = (sampled.texture, sampled.sampler);
        if !sampler.always_sampled
            && self.caps.model.is_some()
            && is_black_only_on_target(self.view, self.caps, sampled)
        {
            // It is no finding, but the draw must come to the session, which unbinds the texture.
            self.limit_prediction(Prediction::AskDriver);
        }
        let Some(sampling) = self.view.sampling(sampled).filter(|_| sampler.always_sampled) else {
            return false;
        };
        let Some(reason) = incompleteness(self.caps, texture, sampling) else { return false };
        let is_tolerated = reason.is_tolerated(self.caps);
        self.raise(reason.rule(texture), |m| {
            let (fault, help) = reason.words(m, texture, sampling);
            let object = m.view.context.units().get(sampler.unit).map_or(0, |unit| unit.sampler);
            let through =
                if object == 0 { String::new() } else { format!(" through sampler {object}") };
            let reads =
                if is_tolerated { "reads as black by the specification" } else { "reads as black" };
            let (name, unit) = (&sampler.name, sampler.unit);
            let text = format!(
                "samples {} by `{name}` on texture unit {unit}{through}, and it {reads}: {fault}",
                m.object(sampled.id)
            );
            let culprit = match reason {
                Reason::Image(level, face) => texture.image(level, face),
                _ => None,
            };
            let sized_at = culprit.or(texture.image(texture.base(), 0)).map(|image| image.sized_at);
            let is_of_images = matches!(reason, Reason::NoBase | Reason::Image(..));
            let refusal =
                texture.refusal.filter(|refusal: &Refusal| is_of_images && refusal.is_of_storage());
            message(text, help).cause("sized", sized_at).following(refusal)
        });
        self.violations.last_mut().into_iter().for_each(|last| last.is_tolerated = is_tolerated);
        !is_tolerated
    }
}
