//! Attaching an image to a framebuffer.

use super::message::{message, wrong_enum};
use super::validator::{Check, ENUM, Error, OPERATION, Prediction, VALUE, Validator};
use crate::call::{Attach, AttachKind, Namespace, Which};
use crate::gl::{self, Name};
use crate::profile::api::Requirement;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::limit::Limit;
use crate::state::caches::{CachedCall, CallKey};
use crate::state::framebuffer::Point;
use crate::state::group::Tracking;
use crate::state::object::Object;
use crate::state::objects::ObjectId;
use crate::state::texture_type::TextureType;

pub use glesguard_findings::rules::attach::*;

impl Validator<'_> {
    /// Checks an `attachment` argument for a framebuffer object.
    pub(super) fn check_attachment_point(&mut self, point: u32, past_limit: Error) {
        match point {
            gl::COLOR_ATTACHMENT0 | gl::DEPTH_ATTACHMENT | gl::STENCIL_ATTACHMENT => {}
            gl::DEPTH_STENCIL_ATTACHMENT => drop(self.require(Feature::DepthStencilPoint, point)),
            _ if Point::of_color(point).is_some() => self.check_color_point(point, past_limit),
            _ => self.refuse(&ATTACHMENT_POINT, ENUM, |_| {
                let allowed = "GL_COLOR_ATTACHMENTi, GL_DEPTH_ATTACHMENT or GL_STENCIL_ATTACHMENT";
                wrong_enum("attachment", point, allowed)
            }),
        }
    }

    pub(super) fn check_color_point(&mut self, point: u32, past_limit: Error) {
        let index = point.wrapping_sub(gl::COLOR_ATTACHMENT0) as i32;
        let limit = self.caps.limit(Limit::ColorAttachments);
        if index >= limit
            && self.require_for(Feature::ColorAttachments, ENUM.or(OPERATION), || {
                Name(point).to_string()
            })
        {
            self.refuse(&COLOR_ATTACHMENT_LIMIT, past_limit, |m| {
                m.note_excess(gl::MAX_COLOR_ATTACHMENTS, index + 1);
                let (point, target) = (Name(point), m.target());
                let text = format!("with {point}; GL_MAX_COLOR_ATTACHMENTS is {limit} on {target}");
                message(text, "use fewer colour attachments, and render in several passes")
            });
        }
    }
}

impl Attach {
    fn check_texture(&self, validator: &mut Validator<'_>, id: ObjectId, texture: &Object) {
        // An untracked context may have given the name to a texture of another type.
        let is_tracked = *validator.view.shared.tracking() != Tracking::Off;
        let Some(texture_type) = texture.texture_type().filter(|_| is_tracked) else {
            return validator.limit_prediction(Prediction::AskDriver);
        };
        if !self.takes(validator, texture_type) {
            // YUV render targets are not modelled.
            if texture_type == TextureType::External
                && validator.caps.api.meets(Requirement("EXT_YUV_target"))
            {
                return validator.limit_prediction(Prediction::AskDriver);
            }
            let error = if self.level == 0 { OPERATION } else { OPERATION.or(VALUE) };
            validator.refuse(&TEXTURE_TYPE, error, |m| {
                let wanted = match self.kind {
                    AttachKind::Image { textarget, .. } => format!("as {}", Name(textarget)),
                    _ => "by this call".into(),
                };
                let (texture, its_type) = (m.object(id), Name(texture_type.target()));
                let text =
                    format!("with {texture}, a {its_type}, which cannot be attached {wanted}");
                message(text, how_to_attach(texture_type, m.caps))
            });
        }
        // Mesa ignores this call on ES, with no error.
        let is_face_by_layer =
            matches!(self.kind, AttachKind::Layer(_)) && texture_type == TextureType::Cube;
        if is_face_by_layer && validator.caps.is_driver && !validator.caps.is_desktop() {
            return validator.limit_prediction(Prediction::AskDriver);
        }
        if self.level != 0 {
            self.check_level(validator, id, texture, texture_type);
        }
        match self.kind {
            AttachKind::Image { layer: 0, .. }
            | AttachKind::Whole
            | AttachKind::Renderbuffer { .. } => {}
            AttachKind::Image { layer, .. } | AttachKind::Layer(layer) => {
                check_layers(validator, texture_type, layer, 1)
            }
            AttachKind::Views { base, count } => {
                let limit = validator.caps.limit(Limit::Views);
                if !(1..=limit).contains(&count) {
                    validator.refuse(&TEXTURE_LAYER, VALUE, |m| {
                        message(
                            format!("with {count} views"),
                            format!("{} allows 1 to {limit} views", m.target()),
                        )
                    });
                }
                check_layers(validator, texture_type, base, count.max(1));
            }
        }
    }

    fn takes(&self, validator: &Validator<'_>, texture_type: TextureType) -> bool {
        use TextureType::*;
        match self.kind {
            AttachKind::Image { textarget, .. } => {
                TextureType::of_image_target(textarget)
                    .is_some_and(|(named, _)| named == texture_type)
                    && texture_type != External
            }
            AttachKind::Layer(_) if texture_type == Cube => {
                validator.caps.api.meets(Requirement("3.2 gl4.5"))
            }
            AttachKind::Layer(_) => texture_type.has_layers(),
            AttachKind::Views { .. } => matches!(texture_type, Array2 | MultisampleArray),
            AttachKind::Whole | AttachKind::Renderbuffer { .. } => texture_type.has_images(),
        }
    }

    fn check_textarget(&self, validator: &mut Validator<'_>, dimensions: u8, textarget: u32) {
        use TextureType::*;
        if (dimensions, textarget) == (2, gl::TEXTURE_2D) {
            return;
        }
        let is_plain = self.samples.is_none();
        match (dimensions, TextureType::of_image_target(textarget).map(|(named, _)| named)) {
            (2, Some(Cube)) if textarget != gl::TEXTURE_CUBE_MAP => {}
            (2, Some(External)) if validator.caps.api.meets(Requirement("EXT_YUV_target")) => {}
            (2, Some(named @ (Multisample | Rectangle)))
            | (1, Some(named @ D1))
            | (3, Some(named @ D3))
                if is_plain =>
            {
                let error = if validator.caps.has(Feature::Es3) {
                    OPERATION.or(ENUM)
                } else {
                    ENUM.or(OPERATION)
                };
                validator.require_for(named.feature(), error, || Name(textarget).to_string());
            }
            _ => {
                let error = if dimensions == 2 { ENUM.or(OPERATION) } else { OPERATION.or(ENUM) };
                let allowed =
                    ["GL_TEXTURE_1D", "GL_TEXTURE_2D or a cube map's face", "GL_TEXTURE_3D"];
                validator.refuse(&TEXTURE_TARGET, error, |_| {
                    wrong_enum("textarget", textarget, allowed[usize::from(dimensions) - 1])
                });
            }
        }
    }

    fn check_level(
        &self,
        validator: &mut Validator<'_>,
        id: ObjectId,
        texture: &Object,
        texture_type: TextureType,
    ) {
        let level = self.level;
        let by_size = validator.caps.limit(texture_type.size_limit()).max(1).ilog2() as i32;
        let is_bounded =
            texture.immutable_levels > 0 && validator.caps.api.meets(Requirement("3.1 gl4.6"));
        // Before ES 3.1, drivers differ on a level past an immutable texture's last.
        let is_past_last = texture.immutable_levels > 0 && level >= texture.immutable_levels;
        if !texture.known || is_past_last && !is_bounded {
            validator.limit_prediction(Prediction::AskDriver);
        }
        let (last, help) = match () {
            _ if !validator.caps.has(Feature::RenderToMipmap) => {
                (0, "check for GL_OES_fbo_render_mipmap, or render to another texture and copy it")
            }
            _ if !texture_type.has_mipmaps() => (0, "this type of texture has only level 0"),
            _ if is_bounded => (texture.immutable_levels - 1, "give glTexStorage more levels"),
            _ => (by_size, "the last level is log2 of the maximum texture size"),
        };
        if !(0..=last).contains(&level) {
            validator.refuse(&TEXTURE_LEVEL, VALUE, |m| {
                let (texture, target) = (m.object(id), m.target());
                let allowed =
                    if last == 0 { "level 0".into() } else { format!("levels 0 to {last}") };
                let text =
                    format!("with level {level} of {texture}; {target} allows only {allowed}");
                message(text, if level < 0 { "the level must be zero or more" } else { help })
            });
        }
    }

    fn check_samples(&self, validator: &mut Validator<'_>, samples: i32) {
        validator.check_not_negative("sample count", samples);
        validator.check_sample_count(samples, validator.caps.limit(Limit::Samples), VALUE);
        validator.check_sample_count(
            samples,
            self.format_samples.unwrap_or(i32::MAX),
            OPERATION.or(VALUE),
        );
        if self.point != gl::COLOR_ATTACHMENT0 && matches!(self.kind, AttachKind::Image { .. }) {
            validator.require(Feature::RenderToTextureAnyPoint, self.point);
        }
    }
}

fn how_to_attach(texture_type: TextureType, caps: &Capabilities) -> String {
    let call = match texture_type {
        TextureType::Buffer | TextureType::External => {
            return "render to a GL_TEXTURE_2D instead".into();
        }
        TextureType::Cube => {
            "glFramebufferTexture2D and a face, such as GL_TEXTURE_CUBE_MAP_POSITIVE_X"
        }
        TextureType::D1 => "glFramebufferTexture1D",
        TextureType::D3 if caps.is_es2() => "glFramebufferTexture3DOES",
        _ if texture_type.has_layers() => "glFramebufferTextureLayer",
        _ => &format!("glFramebufferTexture2D and {}", Name(texture_type.target())),
    };
    format!("attach it with {call}; a texture keeps the type that it was first bound as")
}

fn check_packed(validator: &mut Validator<'_>, id: ObjectId, renderbuffer: &Object) {
    match renderbuffer.image(0, 0).map(|image| image.format.filter(|_| renderbuffer.known)) {
        Some(Some(format)) if format.has_depth() && format.has_stencil() => {}
        Some(Some(format)) => validator.refuse(&NOT_PACKED, OPERATION, |m| {
            let text = format!(
                "with {}, which is {}, at GL_DEPTH_STENCIL_ATTACHMENT",
                m.object(id),
                format.name
            );
            let help = format!(
                "give it the format {}, or attach it {}",
                m.packed_format(),
                m.point_for(format)
            );
            message(text, help)
        }),
        _ => validator.limit_prediction(Prediction::AskDriver),
    }
}

fn check_layers(validator: &mut Validator<'_>, texture_type: TextureType, first: i32, count: i32) {
    let limit = match texture_type {
        TextureType::Cube => 6,
        _ => validator.caps.limit(texture_type.layer_limit()),
    };
    if first < 0 || first.saturating_add(count) > limit {
        validator.refuse(&TEXTURE_LAYER, VALUE, |m| {
            let last = i64::from(first) + i64::from(count) - 1;
            let layers = if count == 1 {
                format!("layer {first}")
            } else {
                format!("layers {first} to {last}")
            };
            let its_type = Name(texture_type.target());
            message(
                format!("with {layers}"),
                format!("on {}, a {its_type} can have layers 0 to {}", m.target(), limit - 1),
            )
        });
    }
}

impl Check for Attach {
    #[inline(always)]
    fn cache_key(&self, function: usize) -> Option<(CachedCall, CallKey)> {
        let (Which::Bound(target), None) = (self.framebuffer, self.samples) else { return None };
        let (AttachKind::Renderbuffer { target: image_target }
        | AttachKind::Image { textarget: image_target, layer: 0, .. }) = self.kind
        else {
            return None;
        };
        let enums = [target, self.point, image_target];
        Some((CachedCall::Attach, CallKey::new(function, enums, [self.name, self.level as u32])?))
    }

    fn errors(&self, validator: &mut Validator<'_>) {
        validator.find_framebuffer_object(self.framebuffer);
        let past_limit =
            if validator.caps.is_es2() { ENUM.or(OPERATION) } else { OPERATION.or(ENUM) };
        validator.check_attachment_point(self.point, past_limit);
        if let Some(samples) = self.samples {
            self.check_samples(validator, samples);
        }
        match self.kind {
            // The reference page ignores the target when detaching; drivers do not.
            AttachKind::Renderbuffer { target: gl::RENDERBUFFER } => {}
            AttachKind::Renderbuffer { .. } if self.name == 0 && validator.caps.is_es2() => {
                validator.limit_prediction(Prediction::AskDriver)
            }
            AttachKind::Renderbuffer { target } => validator.check_renderbuffer_target(target),
            AttachKind::Image { dimensions, textarget, .. } if self.name != 0 => {
                self.check_textarget(validator, dimensions, textarget);
            }
            _ if self.name == 0 && self.level != 0 => {
                validator.limit_prediction(Prediction::AskDriver)
            }
            _ => {}
        }
        if self.name == 0 {
            return;
        }
        let namespace = self.namespace();
        let Some(id) = validator.view.shared.names(namespace).object(self.name) else {
            let error =
                if self.kind == AttachKind::Whole { VALUE.or(OPERATION) } else { OPERATION };
            return validator.refuse_missing_object(namespace, self.name, error);
        };
        match validator.view.object(id) {
            Some(texture) if namespace == Namespace::Texture => {
                self.check_texture(validator, id, texture)
            }
            // In a browser, another format only makes the framebuffer incomplete.
            Some(renderbuffer)
                if self.point == gl::DEPTH_STENCIL_ATTACHMENT && !validator.caps.is_webgl() =>
            {
                check_packed(validator, id, renderbuffer)
            }
            _ => {}
        }
    }
}
