//! Attaching an image to a framebuffer.

use super::binding::type_name;
use super::judge::{Check, ENUM, Error, Foresight, Judge, OPERATION, VALUE};
use super::teller::{says, wrong_enum};
use crate::call::{Attach, How, Namespace};
use crate::gl::{self, Name};
use crate::profile::feature::Feature;
use crate::profile::limit::Limit;
use crate::profile::offer::Need;
use crate::state::framebuffer::Point;
use crate::state::object::Object;
use crate::state::objects::ObjectId;
use crate::state::texture_type::TextureType;

rules! {
    /// The attachment is not an attachment point of this kind of framebuffer. A framebuffer
    /// object has `GL_COLOR_ATTACHMENTi`, `GL_DEPTH_ATTACHMENT` and `GL_STENCIL_ATTACHMENT`; the
    /// default framebuffer has other names.
    ATTACHMENT_POINT = "attachment-point", Error, Firm, "ES 3.2 §9.2.7";

    /// A colour attachment's number is `GL_MAX_COLOR_ATTACHMENTS` or more.
    COLOR_ATTACHMENT_LIMIT = "color-attachment-limit", Error, Firm, "ES 3.2 §9.2.7";

    /// `textarget` is not the target of one image. A cube map is attached face by face.
    TEXTURE_TARGET = "texture-target", Error, Firm, "ES 3.2 §9.2.8";

    /// The texture is not of a type that this call or its `textarget` attaches.
    TEXTURE_TYPE = "texture-type", Error, Firm, "ES 3.2 §9.2.8";

    /// The level cannot be attached. It is negative, or beyond those that the texture can have.
    /// ES 2.0 renders only to level 0 without `GL_OES_fbo_render_mipmap`.
    TEXTURE_LEVEL = "texture-level", Error, Firm, "ES 3.2 §9.2.8, ES 2.0 §4.4.3";

    /// A layer, or a range of views, is outside the limit for the texture's type.
    TEXTURE_LAYER = "texture-layer", Error, Firm, "ES 3.2 §9.2.8, OVR_multiview";

    /// A renderbuffer that is not of a packed format is attached at `GL_DEPTH_STENCIL_ATTACHMENT`.
    /// Mesa refuses the call; other drivers make the framebuffer incomplete.
    NOT_PACKED = "attachment-not-packed", Error, Open, "ES 3.2 §9.2.7";
}

impl Judge<'_> {
    /// Checks a name for one of a framebuffer object's points.
    #[inline]
    pub(super) fn attachment_point(&mut self, point: u32, past_limit: Error) {
        match point {
            gl::COLOR_ATTACHMENT0 | gl::DEPTH_ATTACHMENT | gl::STENCIL_ATTACHMENT => {}
            gl::DEPTH_STENCIL_ATTACHMENT => drop(self.require(Feature::DepthStencilPoint, point)),
            _ if Point::of_color(point).is_some() => self.color_point(point, past_limit),
            _ => self.refuse(&ATTACHMENT_POINT, ENUM, |_| {
                let allowed = "GL_COLOR_ATTACHMENTi, GL_DEPTH_ATTACHMENT or GL_STENCIL_ATTACHMENT";
                wrong_enum("attachment", point, allowed)
            }),
        }
    }

    pub(super) fn color_point(&mut self, point: u32, past_limit: Error) {
        let index = point.wrapping_sub(gl::COLOR_ATTACHMENT0) as i32;
        let limit = self.caps.limit(Limit::ColorAttachments);
        if index >= limit
            && self.require_for(Feature::ColorAttachments, ENUM.or(OPERATION), || {
                Name(point).to_string()
            })
        {
            self.refuse(&COLOR_ATTACHMENT_LIMIT, past_limit, |t| {
                let text =
                    format!("with {}; {} has {limit} colour attachments", Name(point), t.target());
                says(text, "stay below GL_MAX_COLOR_ATTACHMENTS, or split the pass")
            });
        }
    }
}

impl Attach {
    #[inline]
    fn check_texture(&self, judge: &mut Judge<'_>, id: ObjectId, texture: &Object) {
        let Some(texture_type) = texture.texture_type() else {
            return judge.limit_foresight(Foresight::Ask);
        };
        if !self.takes(judge, texture_type) {
            // YUV render targets are not modelled.
            if texture_type == TextureType::External
                && judge.caps.offer.meets(Need("EXT_YUV_target"))
            {
                return judge.limit_foresight(Foresight::Ask);
            }
            let error = if self.level == 0 { OPERATION } else { OPERATION.or(VALUE) };
            judge.refuse(&TEXTURE_TYPE, error, |t| {
                let wanted = match self.how {
                    How::Image { textarget, .. } => format!("as {}", Name(textarget)),
                    _ => "by this call".into(),
                };
                let (texture, its_type) = (t.object(id), type_name(texture_type));
                let help =
                    "a texture keeps the type of its first bind; use the call and target for it";
                says(
                    format!("with {texture}, a {its_type}, which cannot be attached {wanted}"),
                    help,
                )
            });
        }
        // Mesa ignores this call on ES, with no error.
        let is_face_by_layer =
            matches!(self.how, How::Layer(_)) && texture_type == TextureType::Cube;
        if is_face_by_layer && judge.caps.is_driver && !judge.caps.is_desktop() {
            return judge.limit_foresight(Foresight::Ask);
        }
        if self.level != 0 {
            self.check_level(judge, id, texture, texture_type);
        }
        match self.how {
            How::Image { layer: 0, .. } | How::Whole | How::Renderbuffer { .. } => {}
            How::Image { layer, .. } | How::Layer(layer) => {
                check_layers(judge, texture_type, layer, 1)
            }
            How::Views { base, count } => {
                let limit = judge.caps.limit(Limit::Views);
                if !(1..=limit).contains(&count) {
                    judge.refuse(&TEXTURE_LAYER, VALUE, |t| {
                        says(
                            format!("with {count} views"),
                            format!("{} takes 1 to {limit}", t.target()),
                        )
                    });
                }
                check_layers(judge, texture_type, base, count.max(1));
            }
        }
    }

    #[inline]
    fn takes(&self, judge: &Judge<'_>, texture_type: TextureType) -> bool {
        use TextureType::*;
        match self.how {
            How::Image { textarget, .. } => {
                TextureType::of_image_target(textarget)
                    .is_some_and(|(named, _)| named == texture_type)
                    && texture_type != External
            }
            How::Layer(_) if texture_type == Cube => judge.caps.offer.meets(Need("3.2 gl4.5")),
            How::Layer(_) => texture_type.has_layers(),
            How::Views { .. } => matches!(texture_type, Array2 | MultisampleArray),
            How::Whole | How::Renderbuffer { .. } => texture_type.has_images(),
        }
    }

    #[inline]
    fn check_textarget(&self, judge: &mut Judge<'_>, dimensions: u8, textarget: u32) {
        use TextureType::*;
        if (dimensions, textarget) == (2, gl::TEXTURE_2D) {
            return;
        }
        let is_plain = self.samples.is_none();
        match (dimensions, TextureType::of_image_target(textarget).map(|(named, _)| named)) {
            (2, Some(Cube)) if textarget != gl::TEXTURE_CUBE_MAP => {}
            (2, Some(External)) if judge.caps.offer.meets(Need("EXT_YUV_target")) => {}
            (2, Some(named @ (Multisample | Rectangle)))
            | (1, Some(named @ D1))
            | (3, Some(named @ D3))
                if is_plain =>
            {
                let error = if judge.caps.has(Feature::Es3) {
                    OPERATION.or(ENUM)
                } else {
                    ENUM.or(OPERATION)
                };
                judge.require_for(named.feature(), error, || Name(textarget).to_string());
            }
            _ => {
                let error = if dimensions == 2 { ENUM.or(OPERATION) } else { OPERATION.or(ENUM) };
                let allowed =
                    ["GL_TEXTURE_1D", "GL_TEXTURE_2D or a cube map's face", "GL_TEXTURE_3D"];
                judge.refuse(&TEXTURE_TARGET, error, |_| {
                    wrong_enum("textarget", textarget, allowed[usize::from(dimensions) - 1])
                });
            }
        }
    }

    fn check_level(
        &self,
        judge: &mut Judge<'_>,
        id: ObjectId,
        texture: &Object,
        texture_type: TextureType,
    ) {
        let level = self.level;
        let by_size = judge.caps.limit(texture_type.size_limit()).max(1).ilog2() as i32;
        let is_bounded = texture.immutable_levels > 0 && judge.caps.offer.meets(Need("3.1 gl4.6"));
        if !texture.known || texture.immutable_levels > 0 && !is_bounded {
            // Before ES 3.1, drivers differ on a level past an immutable texture's last.
            let is_doubtful = !texture.known || level >= texture.immutable_levels;
            judge.limit_foresight(if is_doubtful { Foresight::Ask } else { Foresight::Full });
        }
        let (last, help) = match () {
            _ if !judge.caps.has(Feature::RenderToMipmap) => {
                (0, "without GL_OES_fbo_render_mipmap, render to a texture of its own and copy it")
            }
            _ if !texture_type.has_mipmaps() => (0, "this type of texture has only level 0"),
            _ if is_bounded => (texture.immutable_levels - 1, "give glTexStorage more levels"),
            _ => (by_size, "the last level is log2 of the largest texture size"),
        };
        if !(0..=last).contains(&level) {
            judge.refuse(&TEXTURE_LEVEL, VALUE, |t| {
                let (texture, target) = (t.object(id), t.target());
                says(
                    format!(
                        "with level {level} of {texture}; {target} attaches levels 0 to {last}"
                    ),
                    help,
                )
            });
        }
    }

    fn check_samples(&self, judge: &mut Judge<'_>, samples: i32) {
        judge.not_negative("sample count", samples);
        judge.sample_count(samples, judge.caps.limit(Limit::Samples), VALUE);
        judge.sample_count(samples, self.format_samples.unwrap_or(i32::MAX), OPERATION.or(VALUE));
        if self.point != gl::COLOR_ATTACHMENT0 && matches!(self.how, How::Image { .. }) {
            judge.require(Feature::RenderToTextureAnyPoint, self.point);
        }
    }
}

fn check_packed(judge: &mut Judge<'_>, id: ObjectId, renderbuffer: &Object) {
    match renderbuffer.image(0, 0).map(|image| image.format.filter(|_| renderbuffer.known)) {
        Some(Some(format)) if format.has_depth() && format.has_stencil() => {}
        Some(Some(format)) => judge.refuse(&NOT_PACKED, OPERATION, |t| {
            let text = format!(
                "with {}, which is {}, at GL_DEPTH_STENCIL_ATTACHMENT",
                t.object(id),
                format.name
            );
            says(text, "give it GL_DEPTH24_STENCIL8, or attach it at its own point")
        }),
        _ => judge.limit_foresight(Foresight::Ask),
    }
}

fn check_layers(judge: &mut Judge<'_>, texture_type: TextureType, first: i32, count: i32) {
    let limit = match texture_type {
        TextureType::Cube => 6,
        _ => judge.caps.limit(texture_type.layer_limit()),
    };
    if first < 0 || first.saturating_add(count) > limit {
        judge.refuse(&TEXTURE_LAYER, VALUE, |t| {
            let last = i64::from(first) + i64::from(count) - 1;
            let layers = if count == 1 {
                format!("layer {first}")
            } else {
                format!("layers {first} to {last}")
            };
            let its_type = type_name(texture_type);
            says(
                format!("with {layers}"),
                format!("a {its_type} has at most {limit} on {}", t.target()),
            )
        });
    }
}

impl Check for Attach {
    #[inline]
    fn errors(&self, judge: &mut Judge<'_>) {
        judge.framebuffer_object(self.framebuffer);
        let past_limit = if judge.caps.is_es2() { ENUM.or(OPERATION) } else { OPERATION.or(ENUM) };
        judge.attachment_point(self.point, past_limit);
        if let Some(samples) = self.samples {
            self.check_samples(judge, samples);
        }
        match self.how {
            // The reference page ignores the target when detaching; drivers do not.
            How::Renderbuffer { target: gl::RENDERBUFFER } => {}
            How::Renderbuffer { .. } if self.name == 0 && judge.caps.is_es2() => {
                judge.limit_foresight(Foresight::Ask)
            }
            How::Renderbuffer { target } => judge.renderbuffer_target(target),
            How::Image { dimensions, textarget, .. } if self.name != 0 => {
                self.check_textarget(judge, dimensions, textarget);
            }
            _ if self.name == 0 && self.level != 0 => judge.limit_foresight(Foresight::Ask),
            _ => {}
        }
        if self.name == 0 {
            return;
        }
        let namespace = self.namespace();
        let Some(id) = judge.view.shared.names(namespace).object(self.name) else {
            let error = if self.how == How::Whole { VALUE.or(OPERATION) } else { OPERATION };
            return judge.no_such_object(namespace, self.name, error);
        };
        match judge.view.object(id) {
            Some(texture) if namespace == Namespace::Texture => {
                self.check_texture(judge, id, texture)
            }
            Some(renderbuffer) if self.point == gl::DEPTH_STENCIL_ATTACHMENT => {
                check_packed(judge, id, renderbuffer)
            }
            _ => {}
        }
    }
}
