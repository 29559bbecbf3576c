//! Attaching images to a framebuffer, and asking what is attached.

use crate::call::Which::{self, Bound};
use crate::call::{Attach, AttachKind, AttachmentQuery};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Query};
use crate::gl;
use crate::profile::format::Format;
use glow::HasContext;
use std::num::NonZeroU32;

pub fn glFramebufferTexture2D(
    entry: Entry<Immediate, (u32, u32, u32, u32, i32)>,
    target: u32,
    attachment: u32,
    textarget: u32,
    texture: u32,
    level: i32,
) {
    // A target profile ignores the other arguments when it detaches, and the driver may not.
    let is_ignored = texture == 0 && entry.target(|_| ()).is_some();
    let (textarget, level) = if is_ignored { (gl::TEXTURE_2D, 0) } else { (textarget, level) };
    let entry = entry.with_arguments((target, attachment, textarget, texture, level));

    let kind = AttachKind::Image { dimensions: 2, textarget, layer: 0 };
    let call = Attach::new(Bound(target), attachment, texture, level, kind);
    let Some(validated) = entry.validate(&call) else { return };
    let texture = NonZeroU32::new(texture).map(glow::NativeTexture);
    // SAFETY: it takes no pointer.
    entry.forward_through(|gl| unsafe {
        gl.framebuffer_texture_2d(target, attachment, textarget, texture, level)
    });
    entry.record(&call, validated);
}

pub fn glFramebufferRenderbuffer(
    entry: Entry<Immediate, (u32, u32, u32, u32)>,
    target: u32,
    attachment: u32,
    renderbuffer_target: u32,
    renderbuffer: u32,
) {
    // An ES 2.0 profile ignores the renderbuffer's target when it detaches, and the driver may not.
    let is_ignored = renderbuffer == 0 && entry.target(|target| target.caps.is_es2()) == Some(true);
    let its_target = if is_ignored { gl::RENDERBUFFER } else { renderbuffer_target };
    let entry = entry.with_arguments((target, attachment, its_target, renderbuffer));

    let kind = AttachKind::Renderbuffer { target: its_target };
    let call = Attach::new(Bound(target), attachment, renderbuffer, 0, kind);
    let Some(validated) = entry.validate(&call) else { return };
    let renderbuffer = NonZeroU32::new(renderbuffer).map(glow::NativeRenderbuffer);
    // Unlike a browser, Mesa takes only a packed image at the combined point.
    let is_split = attachment == gl::DEPTH_STENCIL_ATTACHMENT && entry.is_on_webgl();
    entry.forward_through(|gl| {
        // SAFETY: it takes no pointer.
        let attach =
            |point| unsafe { gl.framebuffer_renderbuffer(target, point, its_target, renderbuffer) };
        match is_split {
            true => [gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT].into_iter().for_each(attach),
            false => attach(attachment),
        }
    });
    entry.record(&call, validated);
}

pub fn glNamedFramebufferRenderbuffer(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: Which,
    attachment: u32,
    renderbuffer_target: u32,
    renderbuffer: u32,
) {
    let kind = AttachKind::Renderbuffer { target: renderbuffer_target };
    entry.check(Attach::new(framebuffer, attachment, renderbuffer, 0, kind));
}

#[doc(alias("glFramebufferTextureLayer", "glNamedFramebufferTexture"))]
#[doc(alias("glNamedFramebufferTextureLayer"))]
pub fn glFramebufferTexture(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: Which,
    attachment: u32,
    texture: u32,
    level: i32,
    layer: Option<i32>,
) {
    let kind = layer.map_or(AttachKind::Whole, AttachKind::Layer);
    entry.check(Attach::new(framebuffer, attachment, texture, level, kind));
}

#[doc(alias("glFramebufferTexture3D", "glFramebufferTexture3DOES"))]
#[doc(alias("glFramebufferTexture2DMultisampleEXT", "glFramebufferTexture2DMultisampleIMG"))]
pub fn glFramebufferTexture1D(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: Which,
    attachment: u32,
    textarget: u32,
    texture: u32,
    level: i32,
    layer: Option<i32>,
    samples: Option<i32>,
) {
    let dimensions = layer.map(|_| 3).or(samples.map(|_| 2)).unwrap_or(1);
    let kind = AttachKind::Image { dimensions, textarget, layer: layer.unwrap_or(0) };
    attach(entry, Attach { samples, ..Attach::new(framebuffer, attachment, texture, level, kind) });
}

#[doc(alias("glNamedFramebufferTextureMultiviewOVR"))]
#[doc(alias("glFramebufferTextureMultisampleMultiviewOVR"))]
pub fn glFramebufferTextureMultiviewOVR(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: Which,
    attachment: u32,
    texture: u32,
    level: i32,
    samples: Option<i32>,
    base_view: i32,
    views: i32,
) {
    let kind = AttachKind::Views { base: base_view, count: views };
    attach(entry, Attach { samples, ..Attach::new(framebuffer, attachment, texture, level, kind) });
}

fn attach(entry: Entry<Immediate, impl Arguments>, call: Attach) {
    let format_samples = call.samples.and_then(|_| {
        entry.with_session(|session| {
            let format = session.state.read(|view| {
                let texture = view.known_object(view.shared.textures().object(call.name)?)?;
                texture.image(call.level, 0)?.format
            })?;
            let sized =
                Format::with_bits(format.bits).filter(|sized| sized.is_stored_as(format))?;
            session.host.most_samples(sized)
        })
    });
    entry.check(Attach { format_samples, ..call });
}

#[doc(alias("glGetNamedFramebufferAttachmentParameteriv"))]
pub fn glGetFramebufferAttachmentParameteriv(
    entry: Entry<Query, impl Arguments>,
    framebuffer: Which,
    attachment: u32,
    pname: u32,
) {
    entry.check(AttachmentQuery { framebuffer, point: attachment, pname });
}
