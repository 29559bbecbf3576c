//! Attaching images to a framebuffer, and asking what is attached.

use crate::call::Which::{Bound, Named};
use crate::call::{Attach, AttachKind, AttachmentQuery};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Query};
use crate::gl;
use crate::profile::format::Format;
use crate::session::Session;
use glow::HasContext;
use std::num::NonZeroU32;

pub fn glFramebufferTexture2D(
    entry: Entry<Immediate, (u32, u32, u32, u32, i32)>,
    target: u32,
    point: u32,
    textarget: u32,
    name: u32,
    level: i32,
) {
    // A target profile ignores the other arguments when it detaches, and the driver may not.
    let is_ignored = name == 0 && entry.prepare(|session| session.target.is_some()) == Some(true);
    let (textarget, level) = if is_ignored { (gl::TEXTURE_2D, 0) } else { (textarget, level) };
    let entry = entry.with_arguments((target, point, textarget, name, level));

    let kind = AttachKind::Image { dimensions: 2, textarget, layer: 0 };
    let call = Attach::new(Bound(target), point, name, level, kind);
    let Some(validated) = entry.validate(&call) else { return };
    let texture = NonZeroU32::new(name).map(glow::NativeTexture);
    // SAFETY: it takes no pointer.
    entry.forward_through(|gl| unsafe {
        gl.framebuffer_texture_2d(target, point, textarget, texture, level)
    });
    entry.record(&call, validated);
}

pub fn glFramebufferRenderbuffer(
    entry: Entry<Immediate, (u32, u32, u32, u32)>,
    target: u32,
    point: u32,
    its_target: u32,
    name: u32,
) {
    // An ES 2.0 profile ignores the renderbuffer's target when it detaches, and the driver may not.
    let is_es2 = |session: &mut Session| session.target.as_ref().is_some_and(|t| t.caps.is_es2());
    let is_ignored = name == 0 && entry.prepare(is_es2) == Some(true);
    let its_target = if is_ignored { gl::RENDERBUFFER } else { its_target };
    let entry = entry.with_arguments((target, point, its_target, name));

    let kind = AttachKind::Renderbuffer { target: its_target };
    let call = Attach::new(Bound(target), point, name, 0, kind);
    let Some(validated) = entry.validate(&call) else { return };
    let renderbuffer = NonZeroU32::new(name).map(glow::NativeRenderbuffer);
    // SAFETY: it takes no pointer.
    entry.forward_through(|gl| unsafe {
        gl.framebuffer_renderbuffer(target, point, its_target, renderbuffer)
    });
    entry.record(&call, validated);
}

pub fn glFramebufferTextureLayer(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    name: u32,
    level: i32,
    layer: i32,
) {
    let call = Attach::new(Bound(target), point, name, level, AttachKind::Layer(layer));
    let texture = NonZeroU32::new(name).map(glow::NativeTexture);
    // SAFETY: it takes no pointer.
    entry.check_through(call, |gl| unsafe {
        gl.framebuffer_texture_layer(target, point, texture, level, layer)
    });
}

pub fn glFramebufferTexture(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    name: u32,
    level: i32,
) {
    let call = Attach::new(Bound(target), point, name, level, AttachKind::Whole);
    let texture = NonZeroU32::new(name).map(glow::NativeTexture);
    // SAFETY: it takes no pointer.
    entry
        .check_through(call, |gl| unsafe { gl.framebuffer_texture(target, point, texture, level) });
}

pub fn glFramebufferTexture1D(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    textarget: u32,
    name: u32,
    level: i32,
) {
    let kind = AttachKind::Image { dimensions: 1, textarget, layer: 0 };
    entry.check(Attach::new(Bound(target), point, name, level, kind));
}

#[doc(alias("glFramebufferTexture3DOES"))]
pub fn glFramebufferTexture3D(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    textarget: u32,
    name: u32,
    level: i32,
    layer: i32,
) {
    let kind = AttachKind::Image { dimensions: 3, textarget, layer };
    entry.check(Attach::new(Bound(target), point, name, level, kind));
}

pub fn glFramebufferTextureMultiviewOVR(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    name: u32,
    level: i32,
    base: i32,
    count: i32,
) {
    let kind = AttachKind::Views { base, count };
    entry.check(Attach::new(Bound(target), point, name, level, kind));
}

#[doc(alias("glFramebufferTexture2DMultisampleIMG"))]
pub fn glFramebufferTexture2DMultisampleEXT(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    textarget: u32,
    name: u32,
    level: i32,
    samples: i32,
) {
    let kind = AttachKind::Image { dimensions: 2, textarget, layer: 0 };
    attach_with_samples(entry, Attach::new(Bound(target), point, name, level, kind), samples);
}

pub fn glFramebufferTextureMultisampleMultiviewOVR(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    point: u32,
    name: u32,
    level: i32,
    samples: i32,
    base: i32,
    count: i32,
) {
    let kind = AttachKind::Views { base, count };
    attach_with_samples(entry, Attach::new(Bound(target), point, name, level, kind), samples);
}

fn attach_with_samples(entry: Entry<Immediate, impl Arguments>, call: Attach, samples: i32) {
    let most_samples = |session: &mut Session| {
        let format = session.state.read(|view| {
            view.known_object(view.shared.textures().object(call.name)?)?
                .image(call.level, 0)?
                .format
        })?;
        let sized = Format::with_bits(format.bits).filter(|sized| sized.is_stored_as(format))?;
        session.host.most_samples(sized)
    };
    let format_samples = entry.prepare(most_samples).flatten();
    entry.check(Attach { samples: Some(samples), format_samples, ..call });
}

pub fn glNamedFramebufferRenderbuffer(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: u32,
    point: u32,
    target: u32,
    name: u32,
) {
    let kind = AttachKind::Renderbuffer { target };
    entry.rare().check(Attach::new(Named(framebuffer), point, name, 0, kind));
}

pub fn glNamedFramebufferTexture(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: u32,
    point: u32,
    name: u32,
    level: i32,
) {
    entry.check(Attach::new(Named(framebuffer), point, name, level, AttachKind::Whole));
}

pub fn glNamedFramebufferTextureLayer(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: u32,
    point: u32,
    name: u32,
    level: i32,
    layer: i32,
) {
    entry.check(Attach::new(Named(framebuffer), point, name, level, AttachKind::Layer(layer)));
}

pub fn glNamedFramebufferTextureMultiviewOVR(
    entry: Entry<Immediate, impl Arguments>,
    framebuffer: u32,
    point: u32,
    name: u32,
    level: i32,
    base: i32,
    count: i32,
) {
    let kind = AttachKind::Views { base, count };
    entry.check(Attach::new(Named(framebuffer), point, name, level, kind));
}

pub fn glGetFramebufferAttachmentParameteriv(
    entry: Entry<Query, impl Arguments>,
    target: u32,
    point: u32,
    pname: u32,
) {
    entry.check(AttachmentQuery { framebuffer: Bound(target), point, pname });
}

pub fn glGetNamedFramebufferAttachmentParameteriv(
    entry: Entry<Query, impl Arguments>,
    name: u32,
    point: u32,
    pname: u32,
) {
    entry.check(AttachmentQuery { framebuffer: Named(name), point, pname });
}
