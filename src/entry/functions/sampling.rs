//! How textures are sampled: their parameters, and sampler objects.

use crate::call::Which;
use crate::call::Which::{Bound, Named};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Images, Immediate, State};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::state::scope::Scope;
use crate::state::texture_type::TextureType;

#[doc(alias("glTexParameterf"))]
pub fn glTexParameteri(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    pname: u32,
    value: impl ToInteger,
) {
    set_texture(entry, Bound(target), pname, || Some(value.to_integer()));
}

#[doc(alias("glTexParameterfv", "glTexParameterIiv", "glTexParameterIuiv"))]
pub fn glTexParameteriv(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    pname: u32,
    values: Ptr<impl ToInteger>,
) {
    set_texture(entry, Bound(target), pname, || Some(values.read()?.to_integer()));
}

#[doc(alias("glTextureParameterf"))]
pub fn glTextureParameteri(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    value: impl ToInteger,
) {
    set_texture(entry, Named(name), pname, || Some(value.to_integer()));
}

#[doc(alias("glTextureParameterfv", "glTextureParameterIiv", "glTextureParameterIuiv"))]
pub fn glTextureParameteriv(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    values: Ptr<impl ToInteger>,
) {
    set_texture(entry, Named(name), pname, || Some(values.read()?.to_integer()));
}

#[doc(alias("glSamplerParameterf"))]
pub fn glSamplerParameteri(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    value: impl ToInteger,
) {
    set_sampler(entry, name, pname, || Some(value.to_integer()));
}

#[doc(alias("glSamplerParameterfv", "glSamplerParameterIiv", "glSamplerParameterIuiv"))]
pub fn glSamplerParameteriv(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    values: Ptr<impl ToInteger>,
) {
    set_sampler(entry, name, pname, || Some(values.read()?.to_integer()));
}

/// `value` is read only for a parameter that matters.
#[inline]
fn set_texture(
    entry: Entry<Images, impl Arguments>,
    texture: Which,
    pname: u32,
    value: impl FnOnce() -> Option<i32>,
) {
    let is_face = matches!(texture, Bound(target) if TextureType::of_target(target).is_none());
    let is_usual =
        matches!(pname, gl::TEXTURE_MAG_FILTER | gl::TEXTURE_WRAP_S | gl::TEXTURE_WRAP_T);
    entry.track_before(|session| {
        if let Some(value) = (!is_usual && !is_face).then(value).flatten() {
            session.state.change(|scope| scope.set_texture_parameter(texture, pname, value));
        }
    });
}

fn set_sampler(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    value: impl FnOnce() -> Option<i32>,
) {
    entry.track_before(|session| {
        if let Some(value) = (pname == gl::TEXTURE_MIN_FILTER).then(value).flatten() {
            session.state.change(|scope| scope.set_sampler_filter(name, value));
        }
    });
}

#[doc(alias("glCreateSamplers"))]
pub fn glGenSamplers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track_after(|session, ()| {
        session.state.change(|scope| scope.generate_samplers(names.list(count)))
    });
}

pub fn glDeleteSamplers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track(|scope| names.list(count).iter().for_each(|name| scope.delete_sampler(name)));
}

pub fn glBindSampler(entry: Entry<State, impl Arguments>, unit: u32, name: u32) {
    entry.track(|scope| scope.bind_sampler(unit, name));
}

pub fn glBindSamplers(
    entry: Entry<State, impl Arguments>,
    first: u32,
    count: i32,
    names: Ptr<u32>,
) {
    entry.track(|scope| scope.bind_to_units(first, names.list(count), Scope::bind_sampler));
}

/// A parameter's value as the integer that GL makes of it.
pub trait ToInteger: Copy {
    fn to_integer(self) -> i32;
}

impl ToInteger for i32 {
    fn to_integer(self) -> i32 {
        self
    }
}

impl ToInteger for u32 {
    fn to_integer(self) -> i32 {
        self as i32
    }
}

impl ToInteger for f32 {
    fn to_integer(self) -> i32 {
        (self + 0.5_f32.copysign(self)) as i32
    }
}
