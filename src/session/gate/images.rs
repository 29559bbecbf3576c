//! Checks the calls that make and change a texture's images against a target.

use super::arguments::Checked;
use super::words::Words;
use crate::call::Which;
use crate::gl::{self, Name};
use crate::profile::Outcome;
use crate::profile::api::Requirement;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::{Component, Format};
use crate::profile::group::Group;
use crate::profile::model::{self, Answer};
use crate::rules::advice::Use;
use crate::rules::storage::{IMAGE_TOO_LARGE, TEXTURE_FORMAT};
use crate::rules::target::{Fault, Help, RESTRICTED_CALL};
use crate::state::image::Image;
use crate::state::refusal::Refused;
use crate::state::texture_type::TextureType;
use crate::state::tracker::Tracker;

/// The first argument as a texture target: a cube map's face gives `GL_TEXTURE_CUBE_MAP`.
pub fn texture_target(words: &Words) -> u32 {
    let named = TextureType::of_image_target(words.unsigned(0));
    named.map_or(words.unsigned(0), |(texture_type, _)| texture_type.target())
}

/// The image at a level, or at the base level, of the texture that the call names.
pub fn image(state: &Tracker, words: &Words, level: Option<i32>) -> Option<Image> {
    state.read(|view| {
        let (id, face) = view.texture(Which::Bound(words.unsigned(0)))?;
        let texture = view.known_object(id)?;
        texture.image(level.unwrap_or(texture.base()), face).copied()
    })
}

fn fault(words: &Words, code: u32, refused: Refused, text: String, help: Help) -> Checked {
    let texture = Some((words.unsigned(0), refused));
    Err(Box::new(Fault { rule: &TEXTURE_FORMAT, code, text, help, texture }))
}

fn of_level(words: &Words) -> Refused {
    Refused::Image(words.signed(1), 0)
}

/// Help that names the version or extension of the first enum that the target lacks.
fn need(caps: &Capabilities, enums: &[u32], otherwise: &str) -> Help {
    let lacking = enums.iter().find(|&&value| caps.model.as_ref().is_some_and(|m| m.lacks(value)));
    lacking.map_or_else(
        || Help::Text(otherwise.into()),
        |&value| Help::Needs(model::requirement(Group::TexImage, value)),
    )
}

pub fn upload(caps: &Capabilities, words: &Words, position: u8) -> Checked {
    let key @ [internal, layout, kind] =
        [2, position, position + 1].map(|position| words.unsigned(position));
    let format = Format::sized(internal).or_else(|| Format::unsized_with(internal, kind));
    let lacking = format.filter(|format| !caps.support(format).tex_image);
    let is_measured = caps.model.as_ref().is_some_and(|model| model.has_measured(Group::TexImage));
    let code = match caps.judge(Group::TexImage, &key) {
        Answer::Accepted => return for_target(caps, words, format),
        // The rules refuse it, with a better message.
        _ if lacking.is_some() && !is_measured => return Ok(()),
        Answer::Refused(code) => code,
        Answer::Open
            if format.is_some_and(|f| !f.is_sized())
                && layout != internal
                && gl::name_of(layout).is_some() =>
        {
            gl::INVALID_OPERATION
        }
        // ES 2.0 has GL_FLOAT, but not as a type of texels.
        Answer::Open
            if caps.is_es2()
                && format.is_none()
                && Format::typical(internal).is_some()
                && kind == gl::FLOAT =>
        {
            gl::INVALID_ENUM
        }
        Answer::Open => return for_target(caps, words, format),
    };
    let [internal_name, layout_name, kind_name] = key.map(Name);
    let text = format!(
        "with internal format {internal_name}, format {layout_name} and type {kind_name}, \
         a combination that {} lacks",
        caps.name
    );
    let help = match (lacking, format.or(Format::typical(internal))) {
        (Some(format), _) => Help::Format(format, Use::TexImage),
        (None, Some(usual)) if caps.support(usual).tex_image => Help::Text(format!(
            "pass format {} and type {}",
            Name(usual.upload.0),
            Name(usual.upload.1)
        )),
        _ => need(
            caps,
            &key,
            "use another format; `glesguard profile show` lists those of the target",
        ),
    };
    fault(words, code, of_level(words), text, help)
}

/// A format may be one that only some kinds of texture can have.
fn for_target(caps: &Capabilities, words: &Words, format: Option<&Format>) -> Checked {
    const DEPTH_CUBE: Requirement = Requirement("3.0 OES_depth_texture_cube_map");
    let (target, internal) = (texture_target(words), words.unsigned(2));
    let is_depth_cube = target == gl::TEXTURE_CUBE_MAP && format.is_some_and(Format::has_depth);
    let has_type = TextureType::of_target(target).is_some_and(|named| caps.has(named.feature()));
    let code = match caps.judge(Group::ImageTarget, &[target, internal]) {
        Answer::Refused(code) if has_type => code,
        Answer::Open if is_depth_cube && !caps.api.meets(DEPTH_CUBE) => gl::INVALID_OPERATION,
        _ => return Ok(()),
    };
    let text = format!("with {}, which {} lacks for {}", Name(internal), caps.name, Name(target));
    let help = if is_depth_cube {
        Help::Needs(DEPTH_CUBE)
    } else {
        Help::Text("use 2D textures, or another format".into())
    };
    fault(words, code, of_level(words), text, help)
}

pub fn update(caps: &Capabilities, state: &Tracker, words: &Words, position: u8) -> Checked {
    let (layout, kind) = (words.unsigned(position), words.unsigned(position + 1));
    let own = image(state, words, Some(words.signed(1))).and_then(|image| image.format);
    let code =
        match caps.judge(Group::TexSubImage, &[own.map_or(0, |own| own.internal), layout, kind]) {
            Answer::Refused(code) => code,
            _ => return Ok(()),
        };
    let name =
        own.map_or_else(|| "this texture".into(), |own| format!("a texture of {}", own.name));
    let text = format!(
        "with format {} and type {}, which {} does not accept for {name}",
        Name(layout),
        Name(kind),
        caps.name
    );
    fault(
        words,
        code,
        Refused::Write,
        text,
        Help::Text("pass the format and type that the image was created with".into()),
    )
}

const ASTC_IN_3D: Requirement = Requirement(
    "KHR_texture_compression_astc_hdr KHR_texture_compression_astc_sliced_3d OES_texture_compression_astc",
);

fn is_astc(internal: u32) -> bool {
    gl::name_of(internal).is_some_and(|name| name.contains("_ASTC_"))
}

/// For `Group::Compressed` and `Group::TexStorage`.
pub fn storage(caps: &Capabilities, words: &Words, group: Group) -> Checked {
    let key @ [target, internal] = [texture_target(words), words.unsigned(2)];
    let format = Format::sized(internal).filter(|_| group == Group::TexStorage);
    let lacking = format.filter(|format| !caps.support(format).tex_storage);
    let code = match caps.judge(group, &key) {
        Answer::Refused(code) if lacking.is_none() || code != gl::INVALID_ENUM => code,
        Answer::Open
            if target == gl::TEXTURE_3D && is_astc(internal) && !caps.api.meets(ASTC_IN_3D) =>
        {
            gl::INVALID_OPERATION
        }
        Answer::Open
            if group == Group::TexStorage
                && lacking.is_none()
                && target == gl::TEXTURE_CUBE_MAP =>
        {
            return for_target(caps, words, format);
        }
        _ => return Ok(()),
    };
    let text = format!("with {}, which {} lacks for {}", Name(internal), caps.name, Name(target));
    let refused = if group == Group::Compressed { of_level(words) } else { Refused::Levels };
    fault(words, code, refused, text, need(caps, &key, "use 2D textures, or another format"))
}

pub fn level(caps: &Capabilities, words: &Words) -> Checked {
    let Some((texture_type, _)) = TextureType::of_image_target(words.unsigned(0)) else {
        return Ok(());
    };
    let (level, limit) = (words.signed(1), texture_type.size_limit());
    let last = caps.limit(limit).max(1).ilog2() as i32;
    super::arguments::one_enum(caps, Group::TextureTarget, texture_type.target())?;
    if level <= last {
        return Ok(());
    }
    let text = format!("with level {level}; {} has levels 0 to {last}", caps.name);
    let help = format!("stay within log2 of GL_{}", limit.name());
    Err(Box::new(Fault::new(&IMAGE_TOO_LARGE, gl::INVALID_VALUE, text, help)))
}

/// Refuses mipmaps of a size that is not a power of two, if the target lacks them.
fn npot_mipmaps(
    caps: &Capabilities,
    words: &Words,
    size: [i32; 2],
    code: u32,
    refused: Refused,
) -> Checked {
    if caps.has(Feature::NpotMipmaps)
        || size.iter().all(|&side| side <= 0 || side.count_ones() == 1)
    {
        return Ok(());
    }
    let text = format!(
        "on a {}x{} image; {} has mipmaps only for sizes that are powers of two",
        size[0], size[1], caps.name
    );
    let fault = Fault::new(
        &RESTRICTED_CALL,
        code,
        text,
        "make the width and the height powers of two, or do without mipmaps",
    );
    Err(Box::new(Fault { texture: Some((words.unsigned(0), refused)), ..fault }))
}

pub fn mipmap_size(caps: &Capabilities, words: &Words, position: u8) -> Checked {
    match words.signed(1) {
        1.. => npot_mipmaps(
            caps,
            words,
            [words.signed(position), words.signed(position + 1)],
            gl::INVALID_VALUE,
            of_level(words),
        ),
        _ => Ok(()),
    }
}

/// What the specifications say: ES 3.0 needs a sized format to be renderable and filterable.
fn can_generate(caps: &Capabilities, format: &'static Format) -> bool {
    let filter = match (format.component, format.bits[0].max(format.bits[3])) {
        (Component::Float, 32) => caps.has(Feature::FloatFiltering),
        _ => true,
    };
    match () {
        _ if !format.is_color() => false,
        _ if caps.is_es2() => {
            format.component != Component::Srgb
                || caps.api.meets(Requirement("NV_generate_mipmap_sRGB"))
        }
        _ => !format.is_sized() || filter && caps.support(format).texture == Outcome::Complete,
    }
}

pub fn generate_mipmap(caps: &Capabilities, state: &Tracker, words: &Words) -> Checked {
    let mut named = *words;
    if words.unsigned(0) == gl::TEXTURE_CUBE_MAP {
        named.0[0] = gl::TEXTURE_CUBE_MAP_POSITIVE_X.into();
    }
    let Some(base) = image(state, &named, None).filter(|image| !image.is_empty()) else {
        return Ok(());
    };
    npot_mipmaps(
        caps,
        words,
        [base.size[0], base.size[1]],
        gl::INVALID_OPERATION,
        Refused::Levels,
    )?;
    let Some(format) = base.format else { return Ok(()) };
    let code = match caps.judge(Group::Mipmap, &[format.internal, format.upload.1]) {
        Answer::Refused(code) if caps.support(format).texture != Outcome::Refused => code,
        Answer::Open if !can_generate(caps, format) => gl::INVALID_OPERATION,
        _ => return Ok(()),
    };
    let text =
        format!("on a texture of {}, whose mipmaps {} cannot generate", format.name, caps.name);
    let help = "upload each level, or use a format that is both renderable and filterable";
    fault(words, code, Refused::Levels, text, Help::Text(help.into()))
}
