//! Makes texture 0 read as black when the target would call it incomplete for a size that is not a
//! power of two (NPOT).
//!
//! Texture 0 is not tracked, and cannot be unbound for a draw. So the host is given a base level
//! that has no image. The program cannot tell, since ES 2.0 has no base level.

use super::words::Words;
use super::{arguments, demand::ValueForm, images};
use crate::call::Which;
use crate::gl;
use crate::host::driver::Driver;
use crate::profile::feature::Feature;
use crate::session::target::Target;
use crate::state::tracker::Tracker;

/// The index in `Target::default_is_npot`, if the call is on texture 0.
fn index(state: &Tracker, driver: &Driver, words: &Words) -> Option<usize> {
    let (index, binding) = match images::texture_target(words) {
        gl::TEXTURE_2D => (0, gl::TEXTURE_BINDING_2D),
        gl::TEXTURE_CUBE_MAP => (1, gl::TEXTURE_BINDING_CUBE_MAP),
        _ => return None,
    };
    let is_tracked = state.read(|view| view.texture(Which::Bound(words.unsigned(0))).is_some());
    (!is_tracked && driver.has(Feature::Es3) && driver.name(binding) == 0).then_some(index)
}

/// Before a call that sizes an image. `position` is the width's.
pub fn before_image(
    target: &Target,
    state: &Tracker,
    driver: &Driver,
    words: &Words,
    position: u8,
) {
    let Some(index) = index(state, driver, words).filter(|_| words.signed(1) == 0) else { return };
    let is_npot = [position, position + 1].iter().any(|&side| words.signed(side).count_ones() > 1);
    if target.default_is_npot[index].replace(is_npot) || is_npot {
        update_base_level(target, driver, words, is_npot, None);
    }
}

/// Before a call that sets a texture's parameter.
pub fn before_parameter(
    target: &Target,
    state: &Tracker,
    driver: &Driver,
    words: &Words,
    form: ValueForm,
) {
    let is_npot = |index: usize| target.default_is_npot[index].get();
    let matters =
        arguments::is_wrap(words.unsigned(1)) || words.unsigned(1) == gl::TEXTURE_MIN_FILTER;
    if matters && (is_npot(0) || is_npot(1)) && index(state, driver, words).is_some_and(is_npot) {
        update_base_level(target, driver, words, true, arguments::parameter(words, form));
    }
}

/// `new` is the value that the call is about to give its parameter.
fn update_base_level(
    target: &Target,
    driver: &Driver,
    words: &Words,
    is_npot: bool,
    new: Option<u32>,
) {
    const EMPTY_LEVEL: i32 = 100;
    let kind = images::texture_target(words);
    let value = |pname| {
        new.filter(|_| words.unsigned(1) == pname)
            .unwrap_or_else(|| driver.texture_parameter(kind, pname) as u32)
    };
    let repeats = [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T].map(value) != [gl::CLAMP_TO_EDGE; 2];
    let uses_mipmaps = !matches!(value(gl::TEXTURE_MIN_FILTER), gl::NEAREST | gl::LINEAR);
    let is_black = is_npot && (repeats || uses_mipmaps && !target.caps.has(Feature::NpotMipmaps));
    driver.set_base_level(kind, if is_black { EMPTY_LEVEL } else { 0 });
}
