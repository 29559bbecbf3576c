//! Reads a colour image for a picture in the report, and puts back all that this disturbs.

use super::dispatch::raw;
use super::driver::Driver;
use super::pointer::Ptr;
use crate::gl;
use crate::profile::feature::Feature;
use crate::state::framebuffer::{Attachment, Layers};
use crate::state::object::{Kind, Object};
use crate::state::texture_type::TextureType;

impl Driver {
    /// RGBA bytes, bottom row first. The image is single-sampled and of a normalised format.
    pub fn snapshot(
        &self,
        object: &Object,
        attachment: &Attachment,
        [width, height]: [i32; 2],
    ) -> Option<Vec<u8>> {
        let (target, binding) = match self.has(Feature::ReadDrawTargets) {
            true => (gl::READ_FRAMEBUFFER, gl::READ_FRAMEBUFFER_BINDING),
            false => (gl::FRAMEBUFFER, gl::FRAMEBUFFER_BINDING),
        };
        let (bound, mut scratch) = (self.name(binding), [0]);
        // SAFETY: each array has one name.
        unsafe {
            if object.kind != Kind::Surface {
                raw::glGenFramebuffers(1, Ptr::to(&mut scratch));
            }
            raw::glBindFramebuffer(target, scratch[0]);
            attach(target, object, attachment);
            let is_complete = raw::glCheckFramebufferStatus(target) == gl::FRAMEBUFFER_COMPLETE;
            let pixels = is_complete.then(|| self.read_tightly(width, height));
            raw::glBindFramebuffer(target, bound);
            raw::glDeleteFramebuffers(1, Ptr::to(&mut scratch));
            pixels
        }
    }

    fn read_tightly(&self, width: i32, height: i32) -> Vec<u8> {
        let mut pixels = vec![0; width as usize * height as usize * 4];
        let mut settings = vec![(gl::PACK_ALIGNMENT, 1)];
        if self.has(Feature::PackSubimage) {
            settings.extend(
                [gl::PACK_ROW_LENGTH, gl::PACK_SKIP_PIXELS, gl::PACK_SKIP_ROWS]
                    .map(|pname| (pname, 0)),
            );
        }
        let saved: Vec<_> =
            settings.iter().map(|&(pname, _)| (pname, self.integer(pname))).collect();
        let buffer =
            self.has(Feature::PixelBuffers).then(|| self.name(gl::PIXEL_PACK_BUFFER_BINDING));
        // SAFETY: with these settings and no pack buffer, the pixels fill the vector exactly.
        unsafe {
            settings.iter().for_each(|&(pname, value)| raw::glPixelStorei(pname, value));
            buffer.into_iter().for_each(|_| raw::glBindBuffer(gl::PIXEL_PACK_BUFFER, 0));
            raw::glReadPixels(
                0,
                0,
                width,
                height,
                gl::RGBA,
                gl::UNSIGNED_BYTE,
                Ptr::to(&mut pixels),
            );
            buffer.into_iter().for_each(|name| raw::glBindBuffer(gl::PIXEL_PACK_BUFFER, name));
            saved.iter().for_each(|&(pname, value)| raw::glPixelStorei(pname, value));
        }
        pixels
    }
}

fn attach(target: u32, object: &Object, attachment: &Attachment) {
    let (point, name, level) = (gl::COLOR_ATTACHMENT0, object.name, attachment.level);
    let layer = match attachment.layers {
        Layers::One(layer) | Layers::Views { base: layer, .. } => layer,
        Layers::All => 0,
    };
    // SAFETY: none takes a pointer.
    unsafe {
        match object.kind {
            Kind::Renderbuffer => {
                raw::glFramebufferRenderbuffer(target, point, gl::RENDERBUFFER, name)
            }
            Kind::Texture(Some(TextureType::Cube)) => {
                let face = gl::TEXTURE_CUBE_MAP_POSITIVE_X + u32::from(attachment.face);
                raw::glFramebufferTexture2D(target, point, face, name, level);
            }
            Kind::Texture(Some(flat @ (TextureType::D2 | TextureType::Rectangle))) => {
                raw::glFramebufferTexture2D(target, point, flat.target(), name, level);
            }
            Kind::Texture(Some(layered)) if layered.has_layers() => {
                raw::glFramebufferTextureLayer(target, point, name, level, layer);
            }
            _ => {}
        }
    }
}
