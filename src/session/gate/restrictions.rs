//! What earlier versions of ES, and WebGL, forbid and later versions allow.

use super::arguments::Checked;
use super::images;
use super::words::Words;
use crate::call::{Namespace, Which};
use crate::gl::{self, Name};
use crate::host::driver::Driver;
use crate::profile::capabilities::Capabilities;
use crate::rules::target::{Fault, RESTRICTED_CALL};
use crate::state::tracker::Tracker;

#[cold]
pub fn refuse(caps: &Capabilities, code: u32, what: &str, help: &str) -> Checked {
    let text = format!("{what}, which {} forbids", caps.name);
    Err(Box::new(Fault::new(&RESTRICTED_CALL, code, text, help)))
}

#[inline]
pub fn transpose(caps: &Capabilities, is_asked: bool) -> Checked {
    match is_asked {
        true => refuse(
            caps,
            gl::INVALID_VALUE,
            "with transpose set to GL_TRUE",
            "pass GL_FALSE, and store the matrix in column-major order",
        ),
        false => Ok(()),
    }
}

pub fn texture_is_bound(
    caps: &Capabilities,
    state: &Tracker,
    driver: &Driver,
    words: &Words,
) -> Checked {
    let target = images::texture_target(words);
    let binding = match target {
        gl::TEXTURE_2D => gl::TEXTURE_BINDING_2D,
        gl::TEXTURE_CUBE_MAP => gl::TEXTURE_BINDING_CUBE_MAP,
        gl::TEXTURE_3D if !caps.is_es2() => gl::TEXTURE_BINDING_3D,
        gl::TEXTURE_2D_ARRAY if !caps.is_es2() => gl::TEXTURE_BINDING_2D_ARRAY,
        _ => return Ok(()),
    };
    if state.read(|view| view.texture(Which::Bound(words.unsigned(0))).is_some())
        || driver.name(binding) != 0
    {
        return Ok(());
    }
    let what = format!("with no texture bound to {}", Name(target));
    refuse(
        caps,
        gl::INVALID_OPERATION,
        &what,
        "bind a texture from glGenTextures; WebGL has no texture 0",
    )
}

pub fn not_deleted(
    caps: &Capabilities,
    state: &Tracker,
    namespace: Namespace,
    name: u32,
) -> Checked {
    let is_deleted = state.read(|view| {
        let (framebuffers, images) =
            (view.context.framebuffer_names(), view.shared.names(namespace));
        match namespace {
            Namespace::Framebuffer => {
                framebuffers.entry(name).is_none() && framebuffers.deleted_at(name).is_some()
            }
            _ => images.entry(name).is_none() && images.deleted_at(name).is_some(),
        }
    });
    match is_deleted {
        true => refuse(
            caps,
            gl::INVALID_OPERATION,
            &format!("with the deleted name {name}"),
            "generate a new name, or delete this object later",
        ),
        false => Ok(()),
    }
}

pub fn blit_range(caps: &Capabilities, words: &Words) -> Checked {
    match [0, 1, 4, 5]
        .into_iter()
        .any(|from| words.signed(from + 2).checked_sub(words.signed(from)).is_none())
    {
        true => refuse(
            caps,
            gl::INVALID_VALUE,
            "with a rectangle whose width or height overflows a GLint",
            "clip the rectangles to the images",
        ),
        false => Ok(()),
    }
}

pub fn unsized_samples(caps: &Capabilities, words: &Words) -> Checked {
    match words.signed(1) > 0 && words.unsigned(2) == gl::DEPTH_STENCIL {
        true => refuse(
            caps,
            gl::INVALID_OPERATION,
            "with multisampling and the unsized format GL_DEPTH_STENCIL",
            "use GL_DEPTH24_STENCIL8",
        ),
        false => Ok(()),
    }
}

pub fn attribute_layout(caps: &Capabilities, words: &Words, position: u8) -> Checked {
    let size = match words.unsigned(2) {
        gl::FIXED => return refuse(caps, gl::INVALID_ENUM, "with GL_FIXED", "use GL_FLOAT"),
        gl::SHORT | gl::UNSIGNED_SHORT | gl::HALF_FLOAT => 2,
        gl::FLOAT | gl::INT | gl::UNSIGNED_INT => 4,
        _ => 1,
    };
    match (words.signed(position), words.signed(position + 1)) {
        (256.., _) => refuse(
            caps,
            gl::INVALID_VALUE,
            "with a stride above 255",
            "move some attributes to another buffer, so that the stride is smaller",
        ),
        (stride @ 0.., offset) if stride % size != 0 || offset % size != 0 => {
            let what = "with a stride or an offset that is not a multiple of the type's size";
            refuse(caps, gl::INVALID_OPERATION, what, "align the attribute within the vertex")
        }
        _ => Ok(()),
    }
}
