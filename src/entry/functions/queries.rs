//! Errors, strings and values, which a target profile answers for itself.

use crate::call::{LimitQuery, READ};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Query};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::profile::feature::Feature;
use crate::profile::format::Format;
use crate::session::Session;
use crate::session::debug_output::DebugOutput;
use crate::session::driver_errors;
use crate::session::target::Value;

pub fn glGetError(entry: Entry<Query, impl Arguments, u32>) -> u32 {
    let is_the_drivers = |Session { host, reporter, .. }: &mut Session| {
        (!host.has_kept_error() && !reporter.has_failed_query()).then_some(())
    };
    let code = match entry.try_quickly(is_the_drivers) {
        Some(()) => entry.forward_and_end(),
        None => next_error(entry.rare()),
    };
    if code != gl::NO_ERROR {
        note_error_read(entry.rare(), code);
    }
    code
}

#[cold]
#[inline(never)]
fn next_error(entry: Entry<Query, impl Arguments, u32>) -> u32 {
    entry.answer(|session| (!session.legacy.is_in_begin()).then(|| session.host.next_error())?)
}

#[cold]
#[inline(never)]
fn note_error_read(entry: Entry<Query, impl Arguments, u32>, code: u32) {
    entry.prepare(|session| driver_errors::error_read(session, code));
}

pub fn glIsEnabled(entry: Entry<Query, impl Arguments, u8>, capability: u32) -> u8 {
    entry.track_if_accepted(|session, is_enabled| {
        let own = session.host.debug.as_ref().and_then(|debug| debug.value(capability));
        *is_enabled = own.map_or(*is_enabled, |own| own as u8);
    })
}

pub fn glGetString(entry: Entry<Query, impl Arguments, Ptr<u8>>, name: u32) -> Ptr<u8> {
    entry.answer(|session| {
        session.rules.note_query(name, &session.host.driver);
        session.target.as_ref()?.string(name).map(Ptr::of_text)
    })
}

pub fn glGetStringi(
    entry: Entry<Query, impl Arguments, Ptr<u8>>,
    name: u32,
    index: u32,
) -> Ptr<u8> {
    entry.answer(|session| {
        session.rules.note_query(gl::EXTENSIONS, &session.host.driver);
        let found = session.target.as_ref().filter(|_| name == gl::EXTENSIONS)?.extension(index);
        if found.is_none() {
            driver_errors::refuse(session, gl::INVALID_VALUE, "it has no extension of that index");
        }
        Some(found.map(Ptr::of_text).unwrap_or_default())
    })
}

pub fn glGetIntegerv(entry: Entry<Query, impl Arguments>, pname: u32, values: Ptr<i32>) {
    get(entry, pname, values, |number| number.round() as i32);
}

#[doc(alias("glGetInteger64vAPPLE"))]
pub fn glGetInteger64v(entry: Entry<Query, impl Arguments>, pname: u32, values: Ptr<i64>) {
    get(entry, pname, values, |number| number.round() as i64);
}

pub fn glGetFloatv(entry: Entry<Query, impl Arguments>, pname: u32, values: Ptr<f32>) {
    get(entry, pname, values, |number| number as f32);
}

pub fn glGetDoublev(entry: Entry<Query, impl Arguments>, pname: u32, values: Ptr<f64>) {
    get(entry, pname, values, |number| number);
}

pub fn glGetBooleanv(entry: Entry<Query, impl Arguments>, pname: u32, values: Ptr<u8>) {
    get(entry, pname, values, |number| (number != 0.0).into());
}

#[inline]
fn get<T: Copy>(
    entry: Entry<Query, impl Arguments>,
    pname: u32,
    values: Ptr<T>,
    convert: impl Fn(f64) -> T,
) {
    let write = |value: i32| values.write(convert(value.into()));
    if DebugOutput::VALUES.contains(&pname) {
        return entry.track_if_accepted(|session, _| {
            if let Some(value) = session.host.debug.as_ref().and_then(|debug| debug.value(pname)) {
                write(value);
            }
        });
    }
    entry.answer(|session| {
        session.rules.note_query(pname, &session.host.driver);
        if matches!(
            pname,
            gl::IMPLEMENTATION_COLOR_READ_FORMAT | gl::IMPLEMENTATION_COLOR_READ_TYPE
        ) {
            session.state.change(|scope| scope.note_read_format_asked());
            let (format, kind) = target_read_pair(session)?;
            write(if pname == gl::IMPLEMENTATION_COLOR_READ_FORMAT { format } else { kind } as i32);
            return Some(());
        }
        match session.target.as_ref()?.value(pname, &mut session.host)? {
            Value::Is(value) => write(value),
            Value::Numbers(numbers) => {
                values.write_all(i32::MAX, &numbers.into_iter().map(&convert).collect::<Vec<_>>());
            }
            Value::NotInEs2 => session.host.raise_error(gl::INVALID_ENUM),
            Value::Unavailable => drop(session.validate(&LimitQuery { pname })),
        }
        Some(())
    });
}

fn target_read_pair(Session { target, state, host, .. }: &mut Session) -> Option<(u32, u32)> {
    let target = target.as_ref()?;
    let (format, is_surface) = state.read(|view| {
        let framebuffer = view.known_framebuffer(READ)?;
        Some((view.format(framebuffer.read_attachment()?)?, framebuffer.is_default()))
    })?;
    Some(target.read_pair(host.read_pair(&state.context)?, format, is_surface))
}

/// A target profile leaves out the sample counts that it lacks.
pub fn glGetInternalformativ(
    entry: Entry<Query, impl Arguments>,
    target: u32,
    internal: u32,
    pname: u32,
    room: i32,
    values: Ptr<i32>,
) {
    entry.answer(|session| {
        let Session { target: profile, host, .. } = session;
        let is_texture =
            target == gl::TEXTURE_2D_MULTISAMPLE && host.caps.has(Feature::MultisampleTexture);
        let is_valid = room >= 0
            && matches!(pname, gl::SAMPLES | gl::NUM_SAMPLE_COUNTS)
            && (is_texture || target == gl::RENDERBUFFER);
        let (profile, format) =
            profile.as_ref().filter(|_| is_valid).zip(Format::sized(internal))?;
        match profile.sample_counts(format, is_texture, host.sample_counts(target, format)?) {
            Some(counts) if pname == gl::SAMPLES => values.write_all(room, &counts),
            Some(counts) => values.write_all(room, &[counts.len() as i32]),
            None => {
                driver_errors::refuse(session, gl::INVALID_ENUM, "the format is not renderable")
            }
        }
        Some(())
    });
}

#[doc(alias("glDisableExtensionANGLE"))]
pub fn glRequestExtensionANGLE(entry: Entry<Query, impl Arguments>) {
    entry.track_if_accepted(|session, _| session.follow_extensions());
}
