//! Textures: their names and their bindings to units.

use crate::call::Which::Named;
use crate::call::{Delete, Generate, Namespace};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Query, State};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::session::Session;
use crate::state::scope::Scope;
use crate::state::texture_type::TextureType;

pub fn glBindTexture(entry: Entry<State, impl Arguments>, target: u32, name: u32) {
    match entry.try_quickly(|session| session.state.bind_cached_texture(target, name)) {
        Some(()) => entry.forward_and_end(),
        None => bind_uncached(entry.rare(), target, name),
    }
}

#[cold]
#[inline(never)]
fn bind_uncached(entry: Entry<State, impl Arguments>, target: u32, name: u32) {
    entry.track_before(move |Session { state, .. }| {
        state.bind_texture(*state.context.active_unit(), target, name)
    });
}

pub fn glActiveTexture(entry: Entry<State, impl Arguments>, unit: u32) {
    entry.track_context(move |context| context.activate_unit(unit.wrapping_sub(gl::TEXTURE0)));
}

pub fn glBindMultiTextureEXT(
    entry: Entry<State, impl Arguments>,
    unit: u32,
    target: u32,
    name: u32,
) {
    let unit = unit.wrapping_sub(gl::TEXTURE0);
    entry.track_before(|session| session.state.bind_texture(unit, target, name));
}

pub fn glBindTextureUnit(entry: Entry<State, impl Arguments>, unit: u32, name: u32) {
    entry.track(|scope| scope.bind_texture_unit(unit, name));
}

pub fn glBindTextures(
    entry: Entry<State, impl Arguments>,
    first: u32,
    count: i32,
    names: Ptr<u32>,
) {
    entry.track(|scope| scope.bind_to_units(first, names.list(count), Scope::bind_texture_unit));
}

#[doc(alias("glGenTexturesEXT"))]
pub fn glGenTextures(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    let call = Generate { namespace: Namespace::Texture, count, is_null: names.is_null() };
    entry.check_and(call, |session| {
        session
            .state
            .change(|scope| scope.generate_all(Namespace::Texture, names.list(count), None))
    });
}

pub fn glCreateTextures(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    count: i32,
    names: Ptr<u32>,
) {
    if TextureType::of_target(target).is_none() {
        // No rule knows the target, so the driver alone judges the call.
        return entry.track_if_accepted(|_, _| ());
    }
    let call = Generate { namespace: Namespace::Texture, count, is_null: names.is_null() };
    entry.check_and(call, |session| {
        session
            .state
            .change(|scope| scope.generate_all(Namespace::Texture, names.list(count), Some(target)))
    });
}

#[doc(alias("glDeleteTexturesEXT"))]
pub fn glDeleteTextures(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.check(Delete { namespace: Namespace::Texture, names: names.list(count) });
}

pub fn glIsTexture(entry: Entry<Query, impl Arguments, u8>, name: u32) -> u8 {
    entry.track_after(|session, &mut exists| {
        session.self_check(|check| check.existence(Namespace::Texture, name, exists != 0))
    })
}

#[doc(alias("glBindImageTextureEXT"))]
pub fn glBindImageTexture(
    entry: Entry<Immediate, impl Arguments>,
    _: u32,
    name: u32,
    _: i32,
    _: u8,
    _: i32,
    access: u32,
) {
    entry.track(|scope| {
        if access != gl::READ_ONLY {
            scope.shared.alias(Namespace::Texture, name)
        }
    });
}

pub fn glBindImageTextures(
    entry: Entry<Immediate, impl Arguments>,
    _: u32,
    count: i32,
    names: Ptr<u32>,
) {
    entry.track(|scope| {
        names.list(count).iter().for_each(|name| scope.shared.alias(Namespace::Texture, name))
    });
}

pub fn glTextureView(entry: Entry<Immediate, impl Arguments>, name: u32, _: u32, original: u32) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| {
            scope.forget_texture(Named(name));
            scope.shared.alias(Namespace::Texture, original);
        })
    });
}
