//! Applies a function's demands to one call.

use super::arguments::{self, Checked};
use super::demand::{self, Demand};
use super::functions::Presence;
use super::words::Words;
use super::{host_limits, images, replies, restrictions};
use crate::gl;
use crate::host::driver::Driver;
use crate::host::function;
use crate::profile::group::Group;
use crate::rules::general::UNAVAILABLE_FUNCTION;
use crate::rules::target::{Fault, Help};
use crate::session::Session;
use crate::session::target::Target;
use crate::state::context::Context;
use crate::state::tracker::Tracker;

/// Whether every call of a function can skip the gate.
pub fn is_free(session: &Session, number: usize) -> bool {
    let known = session.target.as_ref().and_then(|target| target.functions.known(number));
    known.is_some_and(|function| function.presence == Presence::Both && function.demands.is_empty())
}

/// Whether the shortcuts show that `Target::last_call` meets its demands. If not, it needs `takes`.
/// This neither locks nor allocates.
#[inline(always)]
pub fn passes_shortcuts(target: &Target, context: &Context) -> bool {
    let (number, words) = &target.last_call;
    let shortcuts = target.functions.known(*number).and_then(|known| known.shortcuts.as_ref());
    shortcuts.is_some_and(|all| {
        all.iter().all(|one| one.holds(words, context, target.images_made.get()))
    })
}

/// Checks `Target::last_call` in full. Returns true if it was refused or answered here, and so must
/// not be forwarded.
pub fn handles(session: &mut Session) -> bool {
    let site = session.state.site;
    let Some(target) = &session.target else { return false };
    let function = target.functions.get(site.function(), &target.caps, &session.host.driver.api);
    let (state, driver) = (&session.state, &session.host.driver);
    let words = &target.last_call.1;
    if function.demands.iter().any(|demand| demand.makes_image()) {
        target.images_made.set(target.images_made.get() + 1);
    }
    let checked = match function.presence {
        Presence::Lacking => Err(lacks_function(target, site.function())),
        Presence::LeftToRules => return false,
        _ => function
            .demands
            .iter()
            .try_for_each(|&demand| check(demand, target, state, driver, words)),
    };
    if let Err(fault) = checked {
        session.reporter.follow_failed_query(site);
        return session.validate(&*fault).is_none();
    }
    function
        .shortcuts
        .iter()
        .flatten()
        .for_each(|shortcut| shortcut.learn(words, &state.context, target.images_made.get()));
    let is_answered =
        function.demands.iter().any(|&demand| replies::give(demand, target, state, driver, words));
    // A function that is left to the rules may yet be refused by them. If it is not, the host
    // raises an error, and `host_limits::explain_error` reports it.
    if function.presence == Presence::OnlyTarget && !demand::is_left_to_rules(site.function()) {
        host_limits::report(session, host_limits::MISSING_FUNCTION);
    }
    if is_answered {
        session.reporter.follow_failed_query(site);
    }
    is_answered
}

#[cold]
fn lacks_function(target: &Target, number: usize) -> Box<Fault> {
    Box::new(Fault {
        rule: &UNAVAILABLE_FUNCTION,
        code: gl::INVALID_OPERATION,
        text: format!("is not available on {}", target.caps.name),
        help: Help::Needs(target.functions.need(number)),
        texture: None,
    })
}

#[inline]
fn check(
    demand: Demand,
    target: &Target,
    state: &Tracker,
    driver: &Driver,
    words: &Words,
) -> Checked {
    let (caps, word) = (&*target.caps, |position| words.unsigned(position));
    match demand {
        Demand::Enum(Group::Get, position) if target.is_version_probe(word(position)) => Ok(()),
        Demand::Enum(group, position) => arguments::one_enum(caps, group, word(position)),
        Demand::Promised(position) => arguments::promised(caps, word(position)),
        Demand::AttachTarget if matches!(word(0), gl::READ_FRAMEBUFFER | gl::DRAW_FRAMEBUFFER) => {
            arguments::one_enum(caps, Group::AttachTarget, word(0))
        }
        Demand::Stages => arguments::stages(caps, word(1)),
        Demand::Below(position, pname) => arguments::below(caps, word(position), pname),
        Demand::AtMost(position, pname, index) => {
            arguments::at_most(caps, word(position), pname, index)
        }
        Demand::Stride(position) => {
            arguments::at_most(caps, word(position), gl::MAX_VERTEX_ATTRIB_STRIDE, 0)
        }
        Demand::BlendIndex if word(0) == gl::BLEND => {
            arguments::below(caps, word(1), gl::MAX_DRAW_BUFFERS)
        }
        Demand::TextureUnit => arguments::texture_unit(caps, word(0)),
        Demand::Wrap(form) => arguments::wrap_mode(words, form)
            .map_or(Ok(()), |mode| arguments::one_enum(caps, Group::WrapMode, mode)),
        Demand::BufferBinding(has_offset) => arguments::buffer_binding(caps, words, has_offset),
        Demand::SamplerUnits(position, is_list) => {
            arguments::sampler_units(caps, state, words, position, is_list)
        }
        Demand::SeparateVaryings if word(3) == gl::SEPARATE_ATTRIBS => {
            arguments::at_most(caps, word(1), gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 0)
        }
        Demand::Transpose(position) => restrictions::transpose(caps, word(position) as u8 != 0),
        Demand::Level => images::level(caps, words),
        Demand::Image(position) => images::upload(caps, words, position),
        Demand::SubImage(position) => images::update(caps, state, words, position),
        Demand::Compressed => images::storage(caps, words, Group::Compressed),
        Demand::Storage => images::storage(caps, words, Group::TexStorage),
        Demand::Mipmap => images::generate_mipmap(caps, state, words),
        Demand::MipmapSize(position) => images::mipmap_size(caps, words, position),
        Demand::BeginFeedback => {
            target.transform_feedback.begin(driver, word(0));
            Ok(())
        }
        Demand::Feedback(is_allowed) if *state.context.transform_feedback_active() => {
            let is_instanced = function::name(state.site.function()).contains("Instanced");
            let instances = if is_instanced { words.signed(3) } else { 1 };
            let draw = is_allowed.then(|| (word(0), words.signed(2), instances));
            target.transform_feedback.draw(caps, driver, draw)
        }
        Demand::TextureIsBound => restrictions::texture_is_bound(caps, state, driver, words),
        Demand::NotDeleted(namespace) => restrictions::not_deleted(caps, state, namespace, word(1)),
        Demand::BlitRange => restrictions::blit_range(caps, words),
        Demand::UnsizedSamples => restrictions::unsized_samples(caps, words),
        Demand::AttributeLayout(position) => restrictions::attribute_layout(caps, words, position),
        _ => Ok(()),
    }
}
