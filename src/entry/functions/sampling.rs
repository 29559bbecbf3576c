//! How textures are sampled: their parameters, and sampler objects.

use crate::call::Which;
use crate::call::Which::{Bound, Named};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Images, Immediate, State};
use crate::host::pointer::Ptr;
use crate::state::caches::IdleCall;
use crate::state::context::Context;
use crate::state::objects::ObjectId;
use crate::state::parts::hash;
use crate::state::scope::Scope;
use crate::state::texture_type::TextureType;

#[doc(alias("glTexParameterf"))]
pub fn glTexParameteri(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    pname: u32,
    value: impl ToInteger,
) {
    let value = value.to_integer();
    let key = move |context: &Context| {
        let id = context.active_texture(TextureType::of_target(target)?)?;
        Some(hash([ObjectId::number(Some(id)), pname.into(), value as u64]))
    };
    entry.track_unless_idle(IdleCall::TextureParameter, key, move |scope| {
        scope.set_texture_parameter(Bound(target), pname, value)
    });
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

#[doc(alias("glSamplerParameterfvRobustANGLE"))]
pub fn glSamplerParameterivRobustANGLE(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    _: i32,
    values: Ptr<impl ToInteger>,
) {
    glSamplerParameteriv(entry, name, pname, values);
}

#[inline]
fn set_texture(
    entry: Entry<Images, impl Arguments>,
    texture: Which,
    pname: u32,
    value: impl FnOnce() -> Option<i32>,
) {
    entry.track_outcome(|scope, error| {
        if let Some(value) = error.is_none().then(value).flatten() {
            scope.set_texture_parameter(texture, pname, value);
        }
    });
}

fn set_sampler(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    pname: u32,
    value: impl FnOnce() -> Option<i32>,
) {
    entry.track_outcome(|scope, error| {
        if let Some(value) = error.is_none().then(value).flatten() {
            scope
                .shared
                .set_sampler(name, |sampling| *sampling = sampling.with(pname, value as u32));
        }
    });
}

#[doc(alias("glCreateSamplers"))]
pub fn glGenSamplers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track_after(|session, _| {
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

/// By its bits: the program may have floating-point traps on, and any value is legal.
impl ToInteger for f32 {
    fn to_integer(self) -> i32 {
        let bits = self.to_bits();
        let (exponent, mantissa) = ((bits >> 23 & 0xFF) as i32 - 127, bits & 0x7F_FFFF | 1 << 23);
        let magnitude = match exponent {
            ..-1 => 0,
            31.. => i32::MAX,
            _ => ((u64::from(mantissa) << (exponent + 1) >> 23).div_ceil(2)).min(i32::MAX as u64)
                as i32,
        };
        if bits >> 31 == 0 { magnitude } else { -magnitude }
    }
}

#[cfg(test)]
mod tests {
    use super::ToInteger;

    #[test]
    fn a_float_is_rounded_to_the_nearest_integer() {
        for value in [0.0, 0.49, 0.5, 1.0, 2.5, -2.5, 9729.0, 1e9, 1e-30, f32::MAX, f32::INFINITY] {
            assert_eq!(value.to_integer(), value.round() as i32, "{value}");
        }
    }
}
