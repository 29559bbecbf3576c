//! Renderbuffers: their binding and storage.

use crate::call::Which::{self, Bound};
use crate::call::{
    BindRenderbuffer, ImportImage, Namespace, RenderbufferQuery, RenderbufferStorage,
};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Query};
use crate::gl;
use crate::profile::format::Format;
use crate::session::Session;
use crate::target::blank;
use glow::HasContext;
use std::num::NonZeroU32;

pub fn glBindRenderbuffer(entry: Entry<Immediate, impl Arguments>, target: u32, renderbuffer: u32) {
    let call = BindRenderbuffer { target, name: renderbuffer, is_ext: false };
    let Some(validated) = entry.validate(&call) else { return };
    let renderbuffer = NonZeroU32::new(renderbuffer).map(glow::NativeRenderbuffer);
    // SAFETY: it takes no pointer.
    entry.forward_through(|gl| unsafe { gl.bind_renderbuffer(target, renderbuffer) });
    entry.record(&call, validated);
}

pub fn glBindRenderbufferEXT(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    renderbuffer: u32,
) {
    entry.check(BindRenderbuffer { target, name: renderbuffer, is_ext: true });
}

pub fn glRenderbufferStorage(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    internal_format: u32,
    size: [i32; 2],
) {
    let call = RenderbufferStorage::new(Bound(target), 0, internal_format, size);
    if entry.is_on_webgl() {
        return store(entry, call, 1);
    }
    let (format, [width, height]) = (format_for_driver(entry, internal_format), size);
    let Some(validated) = entry.validate(&call) else { return };
    // SAFETY: it takes no pointer.
    entry
        .with_argument(1, format)
        .forward_through(|gl| unsafe { gl.renderbuffer_storage(target, format, width, height) });
    entry.record(&call, validated);
}

/// WebGL takes one unsized format, which no driver does. Devices take BGRA, which older hosts do not.
fn format_for_driver(entry: Entry<Immediate, impl Arguments>, format: u32) -> u32 {
    match format {
        gl::DEPTH_STENCIL if entry.target(|it| it.caps.is_webgl()) == Some(true) => {
            gl::DEPTH24_STENCIL8
        }
        gl::BGRA_EXT | gl::BGRA8_EXT if entry.target(|_| ()).is_some() => gl::RGBA8,
        _ => format,
    }
}

#[doc(alias("glNamedRenderbufferStorage", "glNamedRenderbufferStorageMultisample"))]
pub fn glRenderbufferStorageMultisample(
    entry: Entry<Immediate, impl Arguments>,
    renderbuffer: Which,
    samples: Option<i32>,
    internal_format: u32,
    size: [i32; 2],
) {
    let call = RenderbufferStorage::new(renderbuffer, samples.unwrap_or(0), internal_format, size);
    store(entry, call, 1 + usize::from(samples.is_some()));
}

#[doc(alias("glRenderbufferStorageMultisampleIMG", "glRenderbufferStorageMultisampleANGLE"))]
#[doc(alias("glRenderbufferStorageMultisampleAPPLE"))]
pub fn glRenderbufferStorageMultisampleEXT(
    entry: Entry<Immediate, impl Arguments>,
    renderbuffer: Which,
    samples: i32,
    internal_format: u32,
    size: [i32; 2],
) {
    let call = RenderbufferStorage::new(renderbuffer, samples, internal_format, size);
    store(entry, RenderbufferStorage { is_extension: true, ..call }, 2);
}

/// The driver says how many samples the format can have, and then how many it chose.
fn store(entry: Entry<Immediate, impl Arguments>, call: RenderbufferStorage, format_at: usize) {
    let stored = format_for_driver(entry, call.internal);
    let entry = entry.with_argument(format_at, stored);
    if call.samples <= 0 {
        return entry.check_and(call, |session, ()| blank::renderbuffer(session, stored));
    }
    let format_samples = entry.with_session(|s| s.host.most_samples(Format::sized(stored)?));
    entry.check_and(RenderbufferStorage { format_samples, ..call }, |session, ()| {
        blank::renderbuffer(session, stored);
        let Session { host, state, .. } = session;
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
    renderbuffer: Which,
    image: usize,
) {
    let namespace = Namespace::Renderbuffer;
    entry.check(ImportImage { namespace, object: renderbuffer, is_null: image == 0 });
}

#[doc(alias("glGetNamedRenderbufferParameteriv"))]
pub fn glGetRenderbufferParameteriv(
    entry: Entry<Query, impl Arguments>,
    renderbuffer: Which,
    pname: u32,
) {
    entry.check(RenderbufferQuery { renderbuffer, pname });
}
