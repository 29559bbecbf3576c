//! Clears, and the modes that a draw runs in.

use crate::call::Which::Named;
use crate::call::{Clear, ClearBuffer, DRAW, Values};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Draws, Entry, Immediate};
use crate::gl;
use glow::HasContext;

pub fn glClear(entry: Entry<Draws, impl Arguments>, mask: u32) {
    // SAFETY: it takes no pointer.
    entry.check_through(Clear { mask }, |gl| unsafe { gl.clear(mask) });
}

pub fn glClearBufferfv(entry: Entry<Draws, impl Arguments>, buffer: u32, index: i32) {
    entry.check(ClearBuffer { framebuffer: DRAW, buffer, index, values: Values::Float });
}

pub fn glClearBufferiv(entry: Entry<Draws, impl Arguments>, buffer: u32, index: i32) {
    entry.check(ClearBuffer { framebuffer: DRAW, buffer, index, values: Values::Int });
}

pub fn glClearBufferuiv(entry: Entry<Draws, impl Arguments>, buffer: u32, index: i32) {
    entry.check(ClearBuffer { framebuffer: DRAW, buffer, index, values: Values::Uint });
}

pub fn glClearBufferfi(entry: Entry<Draws, impl Arguments>, buffer: u32, index: i32) {
    entry.check(ClearBuffer { framebuffer: DRAW, buffer, index, values: Values::DepthStencil });
}

pub fn glClearNamedFramebufferfv(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
    index: i32,
) {
    entry.check(ClearBuffer { framebuffer: Named(name), buffer, index, values: Values::Float });
}

pub fn glClearNamedFramebufferiv(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
    index: i32,
) {
    entry.check(ClearBuffer { framebuffer: Named(name), buffer, index, values: Values::Int });
}

pub fn glClearNamedFramebufferuiv(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
    index: i32,
) {
    entry.check(ClearBuffer { framebuffer: Named(name), buffer, index, values: Values::Uint });
}

pub fn glClearNamedFramebufferfi(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
    index: i32,
) {
    entry.check(ClearBuffer {
        framebuffer: Named(name),
        buffer,
        index,
        values: Values::DepthStencil,
    });
}

#[doc(alias("glTextureBarrierNV"))]
pub fn glTextureBarrier(entry: Entry<Immediate, impl Arguments>) {
    entry.track_context(move |context| *context.has_used_texture_barrier_mut() = true);
}

#[doc(alias("glResumeTransformFeedback"))]
pub fn glBeginTransformFeedback(entry: Entry<Immediate, impl Arguments>) {
    entry.track_context(move |context| *context.transform_feedback_active_mut() = true);
}

#[doc(alias("glPauseTransformFeedback"))]
pub fn glEndTransformFeedback(entry: Entry<Immediate, impl Arguments>) {
    entry.track_context(move |context| *context.transform_feedback_active_mut() = false);
}

#[doc(alias("glBeginQueryEXT"))]
pub fn glBeginQuery(entry: Entry<Immediate, impl Arguments>, target: u32) {
    entry.track_context(move |context| {
        *context.timer_query_active_mut() |= target == gl::TIME_ELAPSED
    });
}

#[doc(alias("glEndQueryEXT"))]
pub fn glEndQuery(entry: Entry<Immediate, impl Arguments>, target: u32) {
    entry.track_context(move |context| {
        *context.timer_query_active_mut() &= target != gl::TIME_ELAPSED
    });
}
