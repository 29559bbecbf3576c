//! The formats and levels that a target has for a texture's images.

use super::words::Words;
use crate::call::Which;
use crate::gl::{self, Name};
use crate::profile::Outcome;
use crate::profile::api::Requirement;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::{Component, FORMATS, Format};
use crate::profile::group::Group;
use crate::profile::model::Answer;
use crate::profile::upload;
use crate::rules::advice::Use;
use crate::rules::message::{MessageBuilder, message};
use crate::rules::storage::TEXTURE_FORMAT;
use crate::rules::target::RESTRICTED_CALL;
use crate::rules::validator::{Error, OPERATION, Validator};
use crate::state::image::Image;
use crate::state::texture_type::TextureType;
use crate::state::view::View;

const DEPTH_CUBE: Requirement = Requirement("3.0 OES_depth_texture_cube_map");
const ASTC_IN_3D: Requirement = Requirement(
    "KHR_texture_compression_astc_hdr KHR_texture_compression_astc_sliced_3d OES_texture_compression_astc",
);
const OTHER_TARGET_HELP: &str = "use 2D textures, or another format";

/// The first argument as a texture target: a cube map's face gives `GL_TEXTURE_CUBE_MAP`.
pub fn texture_target(words: Words<'_>) -> u32 {
    let named = TextureType::of_image_target(words.unsigned(0));
    named.map_or(words.unsigned(0), |(texture_type, _)| texture_type.target())
}

/// The image at a level, or at the base level, of the texture that the call names.
pub fn image(view: View<'_>, words: Words<'_>, level: Option<i32>) -> Option<Image> {
    let (id, face) = view.texture(Which::Bound(words.unsigned(0)))?;
    let texture = view.known_object(id)?;
    texture.image(level.unwrap_or(texture.base()), face).copied()
}

/// Help that names the version or extension of the first enum that the target lacks.
fn help_for(m: &MessageBuilder<'_>, enums: &[u32], otherwise: &str) -> String {
    let is_lacking = |&&value: &&u32| m.caps.model.as_ref().is_some_and(|model| model.lacks(value));
    let need =
        enums.iter().find(is_lacking).map(|&value| m.caps.requirement(Group::TexImage, value));
    need.map_or_else(|| otherwise.into(), |need| m.without_in_call(need))
}

/// What the specifications say: ES 3.0 needs a sized format to be renderable and filterable.
fn can_generate(caps: &Capabilities, format: &'static Format) -> bool {
    let filter = match (format.component, format.bits[0].max(format.bits[3])) {
        (Component::Float, 32) => caps.has(Feature::FloatFiltering),
        _ => true,
    };
    match () {
        _ if !format.is_color() => false,
        // ES 2.0 says nothing of floats here. Chromium must be able to filter those with colour.
        _ if caps.is_webgl1() && matches!(format.upload.0, gl::RGB | gl::RGBA) && !filter => false,
        _ if caps.is_es2() => {
            format.component != Component::Srgb
                || caps.api.meets(Requirement("NV_generate_mipmap_sRGB"))
        }
        _ => !format.is_sized() || filter && caps.support(format).texture == Outcome::Complete,
    }
}

impl Validator<'_> {
    pub(super) fn check_upload(&mut self, words: Words<'_>, position: u8) {
        let caps = self.caps;
        let key @ [internal, layout, kind] =
            [2, position, position + 1].map(|position| words.unsigned(position));
        let format = Format::sized(internal).or_else(|| Format::unsized_with(internal, kind));
        let lacking = format.filter(|format| !caps.support(format).tex_image);
        let is_measured = caps.model.as_ref().is_some_and(|m| m.has_measured(Group::TexImage));
        let is_unsized = format.is_some_and(|format| !format.is_sized());
        let code = match caps.judge(Group::TexImage, &key) {
            Answer::Accepted => return self.check_format_for_target(words, format),
            // `check_texture_format` refuses it, with a better message.
            _ if lacking.is_some() && !is_measured => return,
            Answer::Refused(code) => code,
            // A device may allow more than the specifications.
            Answer::Open => match caps.judge_upload(key) {
                Answer::Refused(code) if !caps.is_captured() => code,
                Answer::Open
                    if is_unsized && layout != internal && gl::name_of(layout).is_some() =>
                {
                    gl::INVALID_OPERATION
                }
                _ => return self.check_format_for_target(words, format),
            },
        };
        self.refuse(&TEXTURE_FORMAT, Error::new(code), |m| {
            let is_meant = |other: &&'static Format| {
                other.upload == (layout, kind) && caps.support(other).tex_image
            };
            let meant = FORMATS.iter().find(is_meant).filter(|_| format.is_none());
            let need = upload::requirement(key);
            let help = match (lacking, format.or(Format::typical(internal))) {
                (Some(format), _) => m.without_format(format, Use::TexImage, format.texture),
                (None, _) if meant.is_some() => {
                    format!("pass internal format {}", Name(meant.map_or(0, |it| it.internal)))
                }
                (None, Some(usual)) if caps.support(usual).tex_image => {
                    format!(
                        "pass format {} and type {}",
                        Name(usual.upload.0),
                        Name(usual.upload.1)
                    )
                }
                _ if !need.0.is_empty() => m.without_in_call(need),
                _ => {
                    let list =
                        "use another format; `glesguard profile show` lists those of the target";
                    help_for(m, &key, list)
                }
            };
            let [internal, layout, kind] = key.map(Name);
            let text = format!(
                "with internal format {internal}, format {layout} and type {kind}, a combination \
                 that {} lacks",
                m.target()
            );
            message(text, help)
        });
    }

    /// A format may be one that only some kinds of texture can have.
    fn check_format_for_target(&mut self, words: Words<'_>, format: Option<&Format>) {
        let (caps, key @ [target, _]) = (self.caps, [texture_target(words), words.unsigned(2)]);
        let is_depth_cube = target == gl::TEXTURE_CUBE_MAP && format.is_some_and(Format::has_depth);
        let has_type =
            TextureType::of_target(target).is_some_and(|named| caps.has(named.feature()));
        let code = match caps.judge(Group::ImageTarget, &key) {
            Answer::Refused(code) if has_type => code,
            Answer::Open if is_depth_cube && !caps.api.meets(DEPTH_CUBE) => gl::INVALID_OPERATION,
            _ => return,
        };
        self.refuse_for_target(key, code, |m| match is_depth_cube {
            true => m.without_in_call(DEPTH_CUBE),
            false => OTHER_TARGET_HELP.into(),
        });
    }

    fn refuse_for_target(
        &mut self,
        key: [u32; 2],
        code: u32,
        help: impl Fn(&MessageBuilder<'_>) -> String,
    ) {
        self.refuse(&TEXTURE_FORMAT, Error::new(code), |m| {
            let [target, internal] = key.map(Name);
            message(format!("with {internal}, which {} lacks for {target}", m.target()), help(m))
        });
    }

    pub(super) fn check_update(&mut self, words: Words<'_>, position: u8) {
        let (layout, kind) = (words.unsigned(position), words.unsigned(position + 1));
        let own = image(self.view, words, Some(words.signed(1))).and_then(|image| image.format);
        let key = [own.map_or(0, |own| own.internal), layout, kind];
        let answer = match self.caps.judge(Group::TexSubImage, &key) {
            Answer::Open if !self.caps.is_captured() => self.caps.judge_update(own, layout, kind),
            answer => answer,
        };
        let Answer::Refused(code) = answer else { return };
        self.refuse(&TEXTURE_FORMAT, Error::new(code), |m| {
            let name = own.map_or("this texture".into(), |own| format!("a texture of {}", own.name));
            let (layout, kind, target) = (Name(layout), Name(kind), m.target());
            message(
                format!("with format {layout} and type {kind}, which {target} does not accept for {name}"),
                "pass the format and type that the image was created with",
            )
        });
    }

    /// For `Group::Compressed` and `Group::TexStorage`.
    pub(super) fn check_storage_format(&mut self, words: Words<'_>, group: Group) {
        let (caps, key @ [target, internal]) =
            (self.caps, [texture_target(words), words.unsigned(2)]);
        let format = Format::sized(internal).filter(|_| group == Group::TexStorage);
        let is_lacking = format.is_some_and(|format| !caps.support(format).tex_storage);
        let is_astc = || gl::name_of(internal).is_some_and(|name| name.contains("_ASTC_"));
        let code = match (caps.judge(group, &key), target) {
            (Answer::Refused(code), _) if !is_lacking || code != gl::INVALID_ENUM => code,
            (Answer::Open, gl::TEXTURE_3D) if is_astc() && !caps.api.meets(ASTC_IN_3D) => {
                gl::INVALID_OPERATION
            }
            (Answer::Open, gl::TEXTURE_CUBE_MAP) if group == Group::TexStorage && !is_lacking => {
                return self.check_format_for_target(words, format);
            }
            _ => return,
        };
        self.refuse_for_target(key, code, |m| help_for(m, &key, OTHER_TARGET_HELP));
    }

    pub(super) fn check_image_level(&mut self, words: Words<'_>) {
        if let Some((texture_type, _)) = TextureType::of_image_target(words.unsigned(0)) {
            self.check_enum(Group::TextureTarget, texture_type.target());
            if self.is_clean() {
                self.check_level_exists(words.signed(1), texture_type.size_limit());
            }
        }
    }

    /// Refuses mipmaps of a size that is not a power of two, if the target lacks them.
    pub(super) fn check_mipmap_size(&mut self, [width, height]: [i32; 2], error: Error) {
        let is_npot = |side: i32| side > 0 && side.count_ones() > 1;
        if !self.caps.has(Feature::NpotMipmaps) && (is_npot(width) || is_npot(height)) {
            self.refuse(&RESTRICTED_CALL, error, |m| {
                let text = format!(
                    "on a {width}x{height} image; {} has mipmaps only for sizes that are powers of two",
                    m.target()
                );
                message(text, "make the width and the height powers of two, or do without mipmaps")
            });
        }
    }

    pub(super) fn check_mipmap_generation(&mut self, words: Words<'_>) {
        let Some(base) = image(self.view, words, None).filter(|i| !i.is_empty()) else { return };
        self.check_mipmap_size([base.size[0], base.size[1]], OPERATION);
        let (caps, Some(format)) = (self.caps, base.format) else { return };
        let code = match caps.judge(Group::Mipmap, &[format.internal, format.upload.1]) {
            Answer::Refused(code) if caps.support(format).texture != Outcome::Refused => code,
            Answer::Open if !can_generate(caps, format) => gl::INVALID_OPERATION,
            _ => return,
        };
        self.refuse(&TEXTURE_FORMAT, Error::new(code), |m| {
            let (name, target) = (format.name, m.target());
            message(
                format!("on a texture of {name}, whose mipmaps {target} cannot generate"),
                "upload each level, or use a format that is both renderable and filterable",
            )
        });
    }
}
