//! Framebuffer objects: their names, bindings, buffers, parameters and status.

use crate::call::Which::{Bound, Named};
use crate::call::{
    BindFramebuffer, CheckStatus, DRAW, Delete, DrawBuffers, Generate, Invalidate, List, Namespace,
    Parameter, READ, ReadBuffer, Which,
};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Query, State};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::rules::incomplete::CompleteStatus;
use crate::session::Session;
use crate::session::status;
use glow::HasContext;
use std::num::NonZeroU32;

pub fn glBindFramebuffer(entry: Entry<Immediate, impl Arguments>, target: u32, name: u32) {
    let call = BindFramebuffer { target, name, is_ext: false };
    let Some(validated) = entry.validate(&call) else { return };
    let framebuffer = NonZeroU32::new(name).map(glow::NativeFramebuffer);
    // SAFETY: it takes no pointer.
    entry.forward_through(|gl| unsafe { gl.bind_framebuffer(target, framebuffer) });
    entry.record(&call, validated);
}

pub fn glBindFramebufferEXT(entry: Entry<Immediate, impl Arguments>, target: u32, name: u32) {
    entry.check(BindFramebuffer { target, name, is_ext: true });
}

pub fn glGenFramebuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    let call = Generate { namespace: Namespace::Framebuffer, count, is_null: names.is_null() };
    entry.check_and(call, |session| {
        session
            .state
            .change(|scope| scope.generate_all(Namespace::Framebuffer, names.list(count), None))
    });
}

pub fn glCreateFramebuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    let call = Generate { namespace: Namespace::Framebuffer, count, is_null: names.is_null() };
    entry.check_and(call, |session| {
        session.state.change(|scope| {
            scope.generate_all(Namespace::Framebuffer, names.list(count), Some(gl::FRAMEBUFFER))
        })
    });
}

pub fn glDeleteFramebuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.check(Delete { namespace: Namespace::Framebuffer, names: names.list(count) });
}

pub fn glIsFramebuffer(entry: Entry<Query, impl Arguments, u8>, name: u32) -> u8 {
    entry.track_after(|session, &mut exists| {
        session.self_check(|check| check.existence(Namespace::Framebuffer, name, exists != 0))
    })
}

pub fn glCheckFramebufferStatus(entry: Entry<Query, impl Arguments, u32>, target: u32) -> u32 {
    let call = CheckStatus { framebuffer: Bound(target), target };
    match entry.cached_verdict(&CompleteStatus(call)) {
        Some(_) => entry.forward_and_end(),
        None => check_status(entry.rare(), Bound(target), target),
    }
}

pub fn glCheckNamedFramebufferStatus(
    entry: Entry<Query, impl Arguments, u32>,
    name: u32,
    target: u32,
) -> u32 {
    check_status(entry, Named(name), target)
}

#[cold]
#[inline(never)]
fn check_status(entry: Entry<Query, impl Arguments, u32>, framebuffer: Which, target: u32) -> u32 {
    let call = CheckStatus { framebuffer, target };
    let Some(validated) = entry.validate(&call) else { return 0 };
    let given = entry.forward();
    let explain = |session: &mut Session| (given != 0).then(|| status::given(session, call, given));
    entry.record_and(&call, validated, explain).flatten().unwrap_or(given)
}

#[doc(alias("glFramebufferParameteriMESA"))]
pub fn glFramebufferParameteri(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    pname: u32,
    value: i32,
) {
    entry.check(Parameter { framebuffer: Bound(target), pname, value: Some(value) });
}

pub fn glNamedFramebufferParameteri(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    pname: u32,
    value: i32,
) {
    entry.check(Parameter { framebuffer: Named(name), pname, value: Some(value) });
}

#[doc(alias("glGetFramebufferParameterivMESA"))]
pub fn glGetFramebufferParameteriv(entry: Entry<Query, impl Arguments>, target: u32, pname: u32) {
    entry.check(Parameter { framebuffer: Bound(target), pname, value: None });
}

pub fn glGetNamedFramebufferParameteriv(
    entry: Entry<Query, impl Arguments>,
    name: u32,
    pname: u32,
) {
    entry.check(Parameter { framebuffer: Named(name), pname, value: None });
}

#[doc(alias("glDrawBuffersNV"))]
pub fn glDrawBuffers(entry: Entry<State, impl Arguments>, count: i32, buffers: Ptr<u32>) {
    entry.check(DrawBuffers { framebuffer: DRAW, buffers: buffers.list(count) });
}

pub fn glNamedFramebufferDrawBuffers(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    count: i32,
    buffers: Ptr<u32>,
) {
    entry.check(DrawBuffers { framebuffer: Named(name), buffers: buffers.list(count) });
}

pub fn glDrawBuffer(entry: Entry<State, impl Arguments>, buffer: u32) {
    entry.check(DrawBuffers { framebuffer: DRAW, buffers: List::one(&buffer) });
}

pub fn glNamedFramebufferDrawBuffer(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
) {
    entry.check(DrawBuffers { framebuffer: Named(name), buffers: List::one(&buffer) });
}

#[doc(alias("glReadBufferNV"))]
pub fn glReadBuffer(entry: Entry<State, impl Arguments>, buffer: u32) {
    entry.check(ReadBuffer { framebuffer: READ, buffer });
}

pub fn glNamedFramebufferReadBuffer(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
) {
    entry.check(ReadBuffer { framebuffer: Named(name), buffer });
}

pub fn glInvalidateFramebuffer(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    count: i32,
    points: Ptr<u32>,
) {
    let (points, region) = (points.list(count), None);
    entry.check(Invalidate { framebuffer: Bound(target), points, region, is_discard: false });
}

pub fn glDiscardFramebufferEXT(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    count: i32,
    points: Ptr<u32>,
) {
    let (points, region) = (points.list(count), None);
    entry.check(Invalidate { framebuffer: Bound(target), points, region, is_discard: true });
}

pub fn glInvalidateSubFramebuffer(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    count: i32,
    points: Ptr<u32>,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
) {
    let (points, region) = (points.list(count), Some([x, y, width, height]));
    entry.check(Invalidate { framebuffer: Bound(target), points, region, is_discard: false });
}

pub fn glInvalidateNamedFramebufferData(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    count: i32,
    points: Ptr<u32>,
) {
    let (points, region) = (points.list(count), None);
    entry.check(Invalidate { framebuffer: Named(name), points, region, is_discard: false });
}

pub fn glInvalidateNamedFramebufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    count: i32,
    points: Ptr<u32>,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
) {
    let (points, region) = (points.list(count), Some([x, y, width, height]));
    entry.check(Invalidate { framebuffer: Named(name), points, region, is_discard: false });
}
