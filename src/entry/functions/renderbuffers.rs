//! Renderbuffers: their names, binding and storage.

use crate::call::Which::{Bound, Named};
use crate::call::{
    BindRenderbuffer, Delete, Generate, ImportImage, Namespace, RenderbufferQuery,
    RenderbufferStorage,
};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Query};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::profile::format::Format;
use crate::session::Session;
use glow::HasContext;
use std::num::NonZeroU32;

pub fn glBindRenderbuffer(entry: Entry<Immediate, impl Arguments>, target: u32, name: u32) {
    let call = BindRenderbuffer { target, name, is_ext: false };
    let renderbuffer = NonZeroU32::new(name).map(glow::NativeRenderbuffer);
    // SAFETY: it takes no pointer.
    entry.check_through(call, |gl| unsafe { gl.bind_renderbuffer(target, renderbuffer) });
}

pub fn glBindRenderbufferEXT(entry: Entry<Immediate, impl Arguments>, target: u32, name: u32) {
    entry.check(BindRenderbuffer { target, name, is_ext: true });
}

pub fn glGenRenderbuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    let call = Generate { namespace: Namespace::Renderbuffer, count, is_null: names.is_null() };
    entry.check_and(call, |session| {
        session
            .state
            .change(|scope| scope.generate_all(Namespace::Renderbuffer, names.list(count), None))
    });
}

pub fn glCreateRenderbuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    let call = Generate { namespace: Namespace::Renderbuffer, count, is_null: names.is_null() };
    entry.check_and(call, |session| {
        session.state.change(|scope| {
            scope.generate_all(Namespace::Renderbuffer, names.list(count), Some(gl::RENDERBUFFER))
        })
    });
}

pub fn glDeleteRenderbuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.check(Delete { namespace: Namespace::Renderbuffer, names: names.list(count) });
}

pub fn glIsRenderbuffer(entry: Entry<Query, impl Arguments, u8>, name: u32) -> u8 {
    entry.track_after(|session, &mut exists| {
        session.self_check(|check| check.existence(Namespace::Renderbuffer, name, exists != 0))
    })
}

pub fn glRenderbufferStorage(
    entry: Entry<Immediate, (u32, u32, i32, i32)>,
    target: u32,
    format: u32,
    width: i32,
    height: i32,
) {
    let call = RenderbufferStorage::new(Bound(target), 0, format, [width, height]);
    let format = format_for_driver(entry, format);
    let entry = entry.with_arguments((target, format, width, height));
    // SAFETY: it takes no pointer.
    entry.check_through(call, |gl| unsafe {
        gl.renderbuffer_storage(target, format, width, height)
    });
}

pub fn glRenderbufferStorageMultisample(
    entry: Entry<Immediate, (u32, i32, u32, i32, i32)>,
    target: u32,
    samples: i32,
    format: u32,
    width: i32,
    height: i32,
) {
    let call = RenderbufferStorage::new(Bound(target), samples, format, [width, height]);
    let format = format_for_driver(entry, format);
    store_samples(entry.with_arguments((target, samples, format, width, height)), call);
}

#[doc(alias("glRenderbufferStorageMultisampleIMG", "glRenderbufferStorageMultisampleANGLE"))]
#[doc(alias("glRenderbufferStorageMultisampleAPPLE"))]
pub fn glRenderbufferStorageMultisampleEXT(
    entry: Entry<Immediate, (u32, i32, u32, i32, i32)>,
    target: u32,
    samples: i32,
    format: u32,
    width: i32,
    height: i32,
) {
    let call = RenderbufferStorage::new(Bound(target), samples, format, [width, height]);
    let format = format_for_driver(entry, format);
    let entry = entry.with_arguments((target, samples, format, width, height));
    store_samples(entry, RenderbufferStorage { is_extension: true, ..call });
}

pub fn glNamedRenderbufferStorage(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    format: u32,
    width: i32,
    height: i32,
) {
    entry.check(RenderbufferStorage::new(Named(name), 0, format, [width, height]));
}

pub fn glNamedRenderbufferStorageMultisample(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    samples: i32,
    format: u32,
    width: i32,
    height: i32,
) {
    store_samples(entry, RenderbufferStorage::new(Named(name), samples, format, [width, height]));
}

/// WebGL takes one unsized format, which no driver does. Devices take BGRA, which older hosts do not.
fn format_for_driver(entry: Entry<Immediate, impl Arguments>, format: u32) -> u32 {
    let holds = |test: fn(&mut Session) -> bool| entry.prepare(test) == Some(true);
    match format {
        gl::DEPTH_STENCIL if holds(|session| session.rules.caps().is_webgl()) => {
            gl::DEPTH24_STENCIL8
        }
        gl::BGRA_EXT | gl::BGRA8_EXT if holds(|session| session.target.is_some()) => gl::RGBA8,
        _ => format,
    }
}

/// The driver says how many samples the format can have, and then how many it chose.
fn store_samples(entry: Entry<Immediate, impl Arguments>, call: RenderbufferStorage) {
    if call.samples <= 0 {
        return entry.check(call);
    }
    let stored = format_for_driver(entry, call.internal);
    let most_samples = |session: &mut Session| session.host.most_samples(Format::sized(stored)?);
    let call =
        RenderbufferStorage { format_samples: entry.prepare(most_samples).flatten(), ..call };
    entry.check_and(call, |Session { host, state, .. }| {
        let chosen = host.quietly(|driver| {
            driver.renderbuffer_parameter(call.renderbuffer, gl::RENDERBUFFER_SAMPLES)
        });
        let samples = if chosen > 0 || !call.is_extension { chosen } else { call.samples };
        state.change(|scope| {
            scope.view().renderbuffer(call.renderbuffer).map(|id| scope.set_samples(id, samples))
        });
    });
}

pub fn glEGLImageTargetRenderbufferStorageOES(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    image: usize,
) {
    entry.check(ImportImage {
        namespace: Namespace::Renderbuffer,
        object: Bound(target),
        is_null: image == 0,
    });
}

pub fn glGetRenderbufferParameteriv(entry: Entry<Query, impl Arguments>, target: u32, pname: u32) {
    entry.check(RenderbufferQuery { renderbuffer: Bound(target), pname });
}

pub fn glGetNamedRenderbufferParameteriv(
    entry: Entry<Query, impl Arguments>,
    name: u32,
    pname: u32,
) {
    entry.check(RenderbufferQuery { renderbuffer: Named(name), pname });
}
