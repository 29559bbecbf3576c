//! What the target does for a call that it accepts: mostly, answering it instead of the driver.

use super::default_textures;
use super::demand::{Demand, UNCLAMPED_ORIGIN};
use super::words::Words;
use crate::gl;
use crate::host::driver::Driver;
use crate::profile::feature::Feature;
use crate::session::target::Target;
use crate::state::tracker::Tracker;

/// Returns true if the call has been carried out, and so must not be forwarded.
#[inline]
pub fn give(
    demand: Demand,
    target: &Target,
    state: &Tracker,
    driver: &Driver,
    words: &Words,
) -> bool {
    let link_log = || state.read(|view| view.program(words.unsigned(0))?.refused_link.clone());
    let done = match demand {
        Demand::DefaultImage(position) => {
            default_textures::before_image(target, state, driver, words, position);
            None
        }
        Demand::DefaultSampling(form) => {
            default_textures::before_parameter(target, state, driver, words, form);
            None
        }
        Demand::Viewport => viewport(target, driver, words),
        Demand::Precision => {
            target.precision((words.unsigned(0), words.unsigned(1))).map(|[low, high, bits]| {
                words.pointer(2).write_all(2, &[low, high]);
                words.pointer(3).write(bits);
            })
        }
        Demand::IndexedLimit => indexed_limit(target, driver, words),
        Demand::LogLength if words.unsigned(1) == gl::INFO_LOG_LENGTH => {
            link_log().map(|log| words.pointer(2).write(log.len() as i32 + 1))
        }
        Demand::Log if words.signed(1) > 0 => link_log().map(|log| {
            let kept = &log.as_bytes()[..log.len().min(words.signed(1) as usize - 1)];
            words.pointer(2).write(kept.len() as i32);
            words.pointer(3).write_all(words.signed(1), &[kept, &[0]].concat());
        }),
        _ => None,
    };
    done.is_some()
}

/// GL clamps a viewport's size to its limit, and raises no error.
fn viewport(target: &Target, driver: &Driver, words: &Words) -> Option<()> {
    let model = target.caps.model.as_ref()?;
    let size = [words.signed(2), words.signed(3)];
    let origin = [words.signed(0), words.signed(1)];
    if size.iter().all(|&side| side >= 0) {
        target
            .far_origin
            .set(origin.iter().any(|at| at.unsigned_abs() > UNCLAMPED_ORIGIN).then_some(origin));
    }
    let cut = |axis: usize| {
        Some(i64::from(size[axis]).min(model.limit(gl::MAX_VIEWPORT_DIMS, axis)?) as i32)
    };
    let fitted = [cut(0)?, cut(1)?];
    (fitted != size && fitted.iter().all(|&side| side >= 0))
        .then(|| driver.set_viewport(origin, fitted))
}

fn indexed_limit(target: &Target, driver: &Driver, words: &Words) -> Option<()> {
    let pname = words.unsigned(0);
    let is_limit =
        matches!(pname, gl::MAX_COMPUTE_WORK_GROUP_COUNT | gl::MAX_COMPUTE_WORK_GROUP_SIZE);
    let is_asked = is_limit && driver.has(Feature::Es31);
    let numbers = is_asked.then(|| target.common(pname, &driver.numbers(pname, 3)))??;
    words.pointer(2).write(*numbers.get(words.unsigned(1) as usize)? as i32);
    Some(())
}
