//! Makes texture 0 read as black where its size is no power of two and the target needs one.
//!
//! Texture 0 is not tracked, and cannot be unbound for a draw. So the host is given a base level
//! that has no image, which a target without such textures has no way to ask for.

use super::words::Words;
use super::{arguments, demand::Passed, images};
use crate::call::Which;
use crate::gl;
use crate::host::driver::Driver;
use crate::profile::feature::Feature;
use crate::session::target::Target;
use crate::state::tracker::Tracker;

/// The index in `Target::has_odd_default`, if the call is on texture 0.
fn index(state: &Tracker, driver: &Driver, words: &Words) -> Option<usize> {
    let (index, binding) = match images::texture_target(words) {
        gl::TEXTURE_2D => (0, gl::TEXTURE_BINDING_2D),
        gl::TEXTURE_CUBE_MAP => (1, gl::TEXTURE_BINDING_CUBE_MAP),
        _ => return None,
    };
    let is_tracked = state.read(|view| view.texture(Which::Bound(words.unsigned(0))).is_some());
    (!is_tracked && driver.has(Feature::Es3) && driver.name(binding) == 0).then_some(index)
}

/// `place` is the width's.
pub fn sized(target: &Target, state: &Tracker, driver: &Driver, words: &Words, place: u8) {
    let Some(index) = index(state, driver, words).filter(|_| words.signed(1) == 0) else { return };
    let is_odd = [place, place + 1].iter().any(|&side| words.signed(side).count_ones() > 1);
    if target.has_odd_default[index].replace(is_odd) || is_odd {
        follow(target, driver, words, is_odd, None);
    }
}

pub fn sampled(target: &Target, state: &Tracker, driver: &Driver, words: &Words, passed: Passed) {
    let is_odd = |index: usize| target.has_odd_default[index].get();
    let matters =
        arguments::is_wrap(words.unsigned(1)) || words.unsigned(1) == gl::TEXTURE_MIN_FILTER;
    if matters && (is_odd(0) || is_odd(1)) && index(state, driver, words).is_some_and(is_odd) {
        follow(target, driver, words, true, arguments::parameter(words, passed));
    }
}

/// `new` is the value that the call is about to give its parameter.
fn follow(target: &Target, driver: &Driver, words: &Words, is_odd: bool, new: Option<u32>) {
    const EMPTY_LEVEL: i32 = 100;
    let kind = images::texture_target(words);
    let value = |pname| {
        new.filter(|_| words.unsigned(1) == pname)
            .unwrap_or_else(|| driver.texture_parameter(kind, pname) as u32)
    };
    let repeats = [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T].map(value) != [gl::CLAMP_TO_EDGE; 2];
    let uses_mipmaps = !matches!(value(gl::TEXTURE_MIN_FILTER), gl::NEAREST | gl::LINEAR);
    let is_black = is_odd && (repeats || uses_mipmaps && !target.caps.has(Feature::NpotMipmaps));
    driver.set_base_level(kind, if is_black { EMPTY_LEVEL } else { 0 });
}
