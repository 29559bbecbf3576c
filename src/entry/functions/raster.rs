//! The per-fragment state: tests, blending and masks.

use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, State};
use crate::gl;
use crate::state::raster::channel_mask;

pub fn glEnable(entry: Entry<State, impl Arguments>, capability: u32) {
    enable(entry, capability, true);
}

pub fn glEnablei(entry: Entry<State, impl Arguments>, capability: u32, index: u32) {
    entry.track_context(move |context| context.enable(capability, Some(index), true));
}

pub fn glDisable(entry: Entry<State, impl Arguments>, capability: u32) {
    enable(entry, capability, false);
}

pub fn glDisablei(entry: Entry<State, impl Arguments>, capability: u32, index: u32) {
    entry.track_context(move |context| context.enable(capability, Some(index), false));
}

#[inline(always)]
fn enable(entry: Entry<State, impl Arguments>, capability: u32, on: bool) {
    match capability {
        gl::DEBUG_OUTPUT | gl::DEBUG_OUTPUT_SYNCHRONOUS => enable_debug(entry, capability, on),
        _ => entry.track_context(move |context| context.enable(capability, None, on)),
    }
}

#[cold]
fn enable_debug(entry: Entry<State, impl Arguments>, capability: u32, on: bool) {
    entry.track_if_accepted(|session, _| {
        session.host.debug.iter_mut().for_each(|debug| debug.set_enabled(capability, on));
    });
}

pub fn glColorMask(entry: Entry<State, impl Arguments>, red: u8, green: u8, blue: u8, alpha: u8) {
    entry.track_context(move |context| {
        context.set_colors(None, |color| color.mask = channel_mask([red, green, blue, alpha]))
    });
}

pub fn glColorMaski(
    entry: Entry<State, impl Arguments>,
    index: u32,
    red: u8,
    green: u8,
    blue: u8,
    alpha: u8,
) {
    entry.track_context(move |context| {
        context
            .set_colors(Some(index), |color| color.mask = channel_mask([red, green, blue, alpha]))
    });
}

pub fn glBlendFunc(entry: Entry<State, impl Arguments>, from: u32, to: u32) {
    entry.track_context(move |context| {
        context.set_colors(None, |color| color.set_factors([from, to, from, to]))
    });
}

pub fn glBlendFunci(entry: Entry<State, impl Arguments>, index: u32, from: u32, to: u32) {
    entry.track_context(move |context| {
        context.set_colors(Some(index), |color| color.set_factors([from, to, from, to]))
    });
}

pub fn glBlendFuncSeparate(
    entry: Entry<State, impl Arguments>,
    from: u32,
    to: u32,
    from_alpha: u32,
    to_alpha: u32,
) {
    entry.track_context(move |context| {
        context.set_colors(None, |color| color.set_factors([from, to, from_alpha, to_alpha]))
    });
}

pub fn glBlendFuncSeparatei(
    entry: Entry<State, impl Arguments>,
    index: u32,
    from: u32,
    to: u32,
    from_alpha: u32,
    to_alpha: u32,
) {
    entry.track_context(move |context| {
        context.set_colors(Some(index), |color| color.set_factors([from, to, from_alpha, to_alpha]))
    });
}

pub fn glBlendEquation(entry: Entry<State, impl Arguments>, mode: u32) {
    entry.track_context(move |context| {
        context.set_colors(None, |color| color.set_equations([mode; 2]))
    });
}

pub fn glBlendEquationi(entry: Entry<State, impl Arguments>, index: u32, mode: u32) {
    entry.track_context(move |context| {
        context.set_colors(Some(index), |color| color.set_equations([mode; 2]))
    });
}

pub fn glBlendEquationSeparate(entry: Entry<State, impl Arguments>, rgb: u32, alpha: u32) {
    entry.track_context(move |context| {
        context.set_colors(None, |color| color.set_equations([rgb, alpha]))
    });
}

pub fn glBlendEquationSeparatei(
    entry: Entry<State, impl Arguments>,
    index: u32,
    rgb: u32,
    alpha: u32,
) {
    entry.track_context(move |context| {
        context.set_colors(Some(index), |color| color.set_equations([rgb, alpha]))
    });
}

pub fn glDepthFunc(entry: Entry<State, impl Arguments>, func: u32) {
    entry.track_context(move |context| context.set_depth(|depth| depth.set_func(func)));
}

pub fn glDepthMask(entry: Entry<State, impl Arguments>, on: u8) {
    entry.track_context(move |context| context.set_depth(|depth| depth.mask = on != 0));
}

pub fn glStencilFunc(entry: Entry<State, impl Arguments>, func: u32, reference: i32, mask: u32) {
    entry.track_context(move |context| {
        context.set_stencil(|stencil| stencil.set_func(gl::FRONT_AND_BACK, func, reference, mask))
    });
}

pub fn glStencilFuncSeparate(
    entry: Entry<State, impl Arguments>,
    face: u32,
    func: u32,
    reference: i32,
    mask: u32,
) {
    entry.track_context(move |context| {
        context.set_stencil(|stencil| stencil.set_func(face, func, reference, mask))
    });
}

pub fn glStencilMask(entry: Entry<State, impl Arguments>, mask: u32) {
    entry.track_context(move |context| {
        context.set_stencil(|stencil| stencil.set_mask(gl::FRONT_AND_BACK, mask))
    });
}

pub fn glStencilMaskSeparate(entry: Entry<State, impl Arguments>, face: u32, mask: u32) {
    entry.track_context(move |context| context.set_stencil(|stencil| stencil.set_mask(face, mask)));
}

pub fn glStencilOp(entry: Entry<State, impl Arguments>, fails: u32, is_hidden: u32, passes: u32) {
    glStencilOpSeparate(entry, gl::FRONT_AND_BACK, fails, is_hidden, passes);
}

#[inline(always)]
pub fn glStencilOpSeparate(
    entry: Entry<State, impl Arguments>,
    face: u32,
    fails: u32,
    is_hidden: u32,
    passes: u32,
) {
    entry.track_context(move |context| {
        context.set_stencil(|stencil| stencil.set_operations(face, [fails, is_hidden, passes]))
    });
}
