//! Makes a texture that is incomplete only on the target read as (0, 0, 0, 1), by unbinding it for
//! the length of a draw.

use super::connection::Connection;
use super::target::Target;
use crate::rules::textures::is_black_only_on_target;
use crate::state::tracker::Tracker;

/// Returns whether any texture was unbound.
pub fn unbind_incomplete(target: &mut Target, state: &Tracker, host: &Connection) -> bool {
    state.read(|view| {
        view.for_each_sampled(|sampled| {
            if is_black_only_on_target(view, &target.caps, &sampled) {
                let sampler = sampled.sampler;
                target.unbound_textures.push([
                    sampler.unit,
                    sampler.texture_type.target(),
                    sampled.texture.name,
                ]);
            }
        })
    });
    target
        .unbound_textures
        .iter()
        .for_each(|&[unit, kind, _]| host.driver.bind_on_unit(unit, kind, 0));
    !target.unbound_textures.is_empty()
}

pub fn restore(target: &mut Target, host: &Connection) {
    target
        .unbound_textures
        .drain(..)
        .for_each(|[unit, kind, name]| host.driver.bind_on_unit(unit, kind, name));
}
