//! Tells the errors that only the host raises from those that the target would raise too.

use crate::call::{READ, Which};
use crate::gl::{self, Name};
use crate::host::driver::Driver;
use crate::profile::api::Requirement;
use crate::profile::format::{Component, FORMATS, Format};
use crate::profile::group::{self, Group, IMAGE_TARGETS};
use crate::profile::model::Answer;
use crate::report::class::Class;
use crate::reporting::reporter::Origin;
use crate::rules::arguments::demand::Demand;
use crate::rules::arguments::words::{ReadBits, Words};
use crate::rules::arguments::{images, values};
use crate::rules::target::{HOST_LIMIT, host_limit};
use crate::rules::validator::Violation;
use crate::session::Session;
use crate::state::texture_type::TextureType;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The `what` of `report` for a function that only the target has.
const MISSING_FUNCTION: &str = "was called";

/// Reports a `host-limit` note. `what` follows the function's name, as in "with GL_RGB9_E5". Each
/// pair of them is one finding, wherever it is called from.
pub fn report(session: &mut Session, what: &str) {
    let origin = Origin::Fault(FxBuildHasher.hash_one((what, session.state.site.function())));
    let violation = Violation::new(&HOST_LIMIT, None);
    session.report_as(violation, Class::Note, None, Some(origin), |session| {
        Some(host_limit(what, &session.rules.caps().name))
    });
}

fn is_missing_function(session: &Session) -> bool {
    let function = session.state.site.function();
    session.target.as_ref().is_some_and(|target| target.missing_on_host.contains(&function))
}

/// The program reads the extensions, and will miss those that were asked for.
pub fn report_unlisted(session: &mut Session) {
    let unlisted = session.target.as_mut().map(|target| std::mem::take(&mut target.unlisted));
    unlisted.iter().flatten().for_each(|name| report(session, &format!("leaves out {name}")));
}

/// For a call that the rules have accepted.
pub fn report_missing_function(session: &mut Session) {
    if is_missing_function(session) {
        report(session, MISSING_FUNCTION);
    }
}

/// If the target would not have raised the current call's error, reports it as a note and hides it
/// from the program. Returns whether it did.
pub fn explain_error(session: &mut Session, code: u32) -> bool {
    let (function, read) = (session.state.site.function(), ReadBits::default());
    let values = session.rules.arguments(function).copied().unwrap_or_default();
    let (demands, words) = (session.rules.demands(function).to_vec(), Words::new(&values, &read));
    let what = match () {
        _ if is_missing_function(session) => Some(MISSING_FUNCTION.into()),
        _ if code == gl::OUT_OF_MEMORY || session.target.is_none() => None,
        _ => demands.iter().find_map(|&demand| {
            over_host_limit(session, demand, words, code)
                .or_else(|| refused_by_host(session, demand, words))
        }),
    };
    let Some(what) = what else { return false };
    session.host.withdraw_error(code);
    if demands.iter().any(|demand| demand.changes_image()) {
        session.state.change(|scope| scope.forget_texture(Which::Bound(words.unsigned(0))));
    }
    report(session, &what);
    true
}

/// Describes an enum that the target accepts and the host does not know.
fn unknown_enum(session: &Session, group: Group, enums: &[u32]) -> Option<String> {
    let answer = session.rules.caps().judge(group, enums);
    let is_unknown = |&&value: &&u32| match gl::providers(value) {
        _ if value <= group::LAST_MODE => false,
        // The capture tried every enum here, and the device did not accept this one.
        _ if answer != Answer::Accepted
            && session.rules.caps().is_captured()
            && group.length() == 1 =>
        {
            false
        }
        Some(need) => !session.host.driver.api.meets(Requirement(need)),
        None => answer == Answer::Accepted,
    };
    enums.iter().find(is_unknown).map(|&value| format!("with {}", Name(value)))
}

/// Describes a number that is within the target's limit and not within the host's.
fn over_host_limit(
    session: &mut Session,
    demand: Demand,
    words: Words<'_>,
    code: u32,
) -> Option<String> {
    let caps = session.target.as_ref().filter(|_| code == gl::INVALID_VALUE)?.caps.clone();
    let (position, pname) = match demand {
        Demand::Below(position, pname) | Demand::AtMost(position, pname, 0) => (position, pname),
        Demand::BufferBinding(true) => (3, values::binding_limits(words.unsigned(0))?.1),
        Demand::TextureBufferOffset => (3, gl::TEXTURE_BUFFER_OFFSET_ALIGNMENT),
        _ => return None,
    };
    let own = caps.limit_of(pname, 0)?;
    let mut hosts = 0;
    session.host.quietly(|driver| driver.error_of(|| hosts = driver.integer(pname).into()));
    let value = i64::from(words.unsigned(position));
    let (is_past, what) = match demand {
        _ if hosts <= 0 => return None,
        Demand::Below(..) => ((hosts..own).contains(&value), "an index past"),
        Demand::AtMost(..) => ((hosts + 1..=own).contains(&value), "a value above"),
        _ => (value % hosts != 0, "an offset that is not a multiple of"),
    };
    is_past.then(|| format!("with {what} the driver's {} of {hosts}", Name(pname)))
}

/// Describes the enums or formats that only the host refuses. Formats are tried again in a call
/// that is otherwise valid, since the program's may have had another fault.
fn refused_by_host(session: &mut Session, demand: Demand, words: Words<'_>) -> Option<String> {
    let (caps, word) = (session.target.as_ref()?.caps.clone(), |position| words.unsigned(position));
    let target = images::texture_target(words);
    let has_target = IMAGE_TARGETS.contains(&target)
        && TextureType::of_target(target)
            .is_some_and(|named| session.host.caps.has(named.feature()));
    let is_accepted = |group, enums: &[u32]| caps.judge(group, enums) == Answer::Accepted;
    let read =
        || session.state.read(|view| view.format(view.known_framebuffer(READ)?.read_attachment()?));
    let image = |level| session.state.read(|view| images::image(view, words, level));
    let (group, enums) = match demand {
        Demand::Enum(group, position) => return unknown_enum(session, group, &[word(position)]),
        Demand::AttributeLayout(_) if caps.api.is_full => {
            let context = &session.state.context;
            let is_object = context.vertex_arrays().bound().name != 0;
            return (is_object && context.bound_buffer(gl::ARRAY_BUFFER).is_none())
                .then(|| "with client memory in a vertex array object".into());
        }
        Demand::Wrap if values::is_wrap(word(1)) => {
            return unknown_enum(session, Group::WrapMode, &[word(2)]);
        }
        Demand::Image(position) if has_target => {
            (Group::TexImage, vec![word(2), word(position), word(position + 1)])
        }
        Demand::Compressed if has_target => (Group::Compressed, vec![target, word(2)]),
        Demand::Storage if has_target => (Group::TexStorage, vec![target, word(2)]),
        Demand::SubImage(position) if word(0) == gl::TEXTURE_2D && word(1) == 0 => {
            let own = image(Some(0))?.format?;
            // A capture does not tell an unsized float image from others of its internal format.
            let is_float = !own.is_sized() && own.component == Component::Float;
            (!is_float || own.upload.1 == word(position + 1)).then_some(())?;
            (Group::TexSubImage, vec![own.internal, word(position), word(position + 1)])
        }
        Demand::Mipmap if word(0) == gl::TEXTURE_2D => {
            let own = image(None).filter(|base| !base.is_empty())?.format?;
            // Unlike ES 2.0, a newer host needs the format to be renderable.
            let is_allowed = is_accepted(Group::Mipmap, &[own.internal, own.upload.1])
                || caps.is_es2() && !caps.is_captured() && own.component == Component::Float;
            return is_allowed.then(|| format!("on {}", own.name));
        }
        Demand::Read => {
            read().map(|own| (Group::Read, vec![own.internal, own.upload.1, word(4), word(5)]))?
        }
        Demand::Copy => {
            read().map(|own| (Group::Copy, vec![own.internal, own.upload.1, word(2)]))?
        }
        _ => return None,
    };
    let key = group::key(&enums);
    let is_usual = |format: &'static Format| {
        format.upload == (key[1], key[2])
            && format.internal == key[0]
            && caps.support(format).tex_image
    };
    let is_allowed = match group {
        Group::TexImage if target != gl::TEXTURE_2D => {
            is_accepted(group, &enums) && is_accepted(Group::ImageTarget, &[target, key[0]])
        }
        Group::TexImage => is_accepted(group, &enums) || FORMATS.iter().any(is_usual),
        Group::Compressed | Group::TexStorage => {
            is_accepted(group, &enums) || unknown_enum(session, group, &enums).is_some()
        }
        _ => is_accepted(group, &enums),
    };
    let probe = |driver: &Driver| match group {
        Group::TexImage => driver.with_scratch_texture(target, |_| {
            driver.probe_image(target, [key[0], key[1], key[2]], 0)
        }),
        Group::Compressed => {
            driver.with_scratch_texture(target, |_| driver.probe_compressed(target, key[1]))
        }
        Group::TexStorage => driver.probe_storage(target, key[1]),
        _ => driver.probe_on_image(group, key),
    };
    let error = is_allowed.then(|| {
        session.host.quietly(|driver| {
            let mut guard = driver.guard();
            guard.unbind_pixel_buffers();
            probe(driver)
        })
    })?;
    let names: Vec<_> = enums.iter().map(|&value| Name(value).to_string()).collect();
    (error != gl::NO_ERROR).then(|| format!("with {}", names.join(", ")))
}
