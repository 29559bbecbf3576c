//! Checks enums and indices against a target. The frequent case takes no lock and makes no text.

use super::demand::ValueForm;
use super::words::Words;
use crate::gl::{self, Name};
use crate::profile::capabilities::Capabilities;
use crate::profile::group::Group;
use crate::profile::keys;
use crate::profile::limit::Limit;
use crate::profile::model::{self, Answer};
use crate::rules::general::UNAVAILABLE_ARGUMENT;
use crate::rules::target::{Fault, Help, OVER_LIMIT};
use crate::state::tracker::Tracker;

pub type Checked = Result<(), Box<Fault>>;

#[inline]
pub fn one_enum(caps: &Capabilities, group: Group, value: u32) -> Checked {
    match caps.model.as_ref().map(|model| model.judge_one(group, value)) {
        Some(Answer::Refused(code)) => Err(refused_enum(caps, group, value, code)),
        _ => Ok(()),
    }
}

/// Refuses an enum that is in neither the target's version nor its extensions.
pub fn promised(caps: &Capabilities, value: u32) -> Checked {
    let is_compressed = caps.judge(Group::Compressed, &[gl::TEXTURE_2D, value]) == Answer::Accepted;
    match caps.model.as_ref().is_some_and(|model| model.lacks(value)) && !is_compressed {
        true => Err(refused_enum(caps, Group::Get, value, gl::INVALID_ENUM)),
        false => Ok(()),
    }
}

pub fn stages(caps: &Capabilities, bits: u32) -> Checked {
    const STAGES: [(u32, u32); 4] = [
        (gl::GEOMETRY_SHADER_BIT, gl::GEOMETRY_SHADER),
        (gl::TESS_CONTROL_SHADER_BIT, gl::TESS_CONTROL_SHADER),
        (gl::TESS_EVALUATION_SHADER_BIT, gl::TESS_EVALUATION_SHADER),
        (gl::COMPUTE_SHADER_BIT, gl::COMPUTE_SHADER),
    ];
    let mut named =
        STAGES.iter().filter(|&&(bit, _)| bits & bit != 0 && bits != gl::ALL_SHADER_BITS);
    named
        .try_for_each(|&(_, stage)| one_enum(caps, Group::ShaderType, stage))
        .map_err(|fault| Box::new(Fault { code: gl::INVALID_VALUE, ..*fault }))
}

#[cold]
fn refused_enum(caps: &Capabilities, group: Group, value: u32, code: u32) -> Box<Fault> {
    let name = keys::spell(group, value);
    let prefix = if name.starts_with("0x") { "" } else { "GL_" };
    let text = format!("with the {} {prefix}{name}, which {} lacks", group.noun(), caps.name);
    let help = Help::Needs(model::requirement(group, value));
    Box::new(Fault { rule: &UNAVAILABLE_ARGUMENT, code, text, help, texture: None })
}

/// The target's value of a limit, if it has one. `index` picks x, y or z.
#[inline]
pub fn limit(caps: &Capabilities, pname: u32, index: usize) -> Option<i64> {
    match Limit::of_pname(pname) {
        Some(limit) => Some(caps.limit(limit).into()),
        None => caps.model.as_ref()?.limit(pname, index),
    }
}

#[cold]
fn over(caps: &Capabilities, what: String, pname: u32, most: i64) -> Box<Fault> {
    let text = format!("with {what}; {} is {most} on {}", Name(pname), caps.name);
    let help = format!("query {}, and stay within it", Name(pname));
    Box::new(Fault::new(&OVER_LIMIT, gl::INVALID_VALUE, text, help))
}

#[cold]
fn index_over(caps: &Capabilities, index: u32, pname: u32, count: i64) -> Box<Fault> {
    let mut fault = over(caps, format!("index {}", index as i32), pname, count);
    if (index as i32, pname) == (-1, gl::MAX_VERTEX_ATTRIBS) {
        let help =
            "glGetAttribLocation gives -1 for a misspelt or unused attribute; check for that";
        fault.help = Help::Text(help.into());
    }
    fault
}

#[inline]
pub fn below(caps: &Capabilities, index: u32, pname: u32) -> Checked {
    match limit(caps, pname, 0) {
        Some(count) if i64::from(index) >= count => Err(index_over(caps, index, pname, count)),
        _ => Ok(()),
    }
}

#[inline]
pub fn at_most(caps: &Capabilities, value: u32, pname: u32, index: u8) -> Checked {
    match limit(caps, pname, index.into()) {
        Some(most) if i64::from(value) > most => {
            Err(over(caps, format!("the value {}", value as i32), pname, most))
        }
        _ => Ok(()),
    }
}

#[inline]
pub fn texture_unit(caps: &Capabilities, unit: u32) -> Checked {
    let Some(index) = unit.checked_sub(gl::TEXTURE0) else { return Ok(()) };
    below(caps, index, gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS)
        .map_err(|fault| Box::new(Fault { code: gl::INVALID_ENUM, ..*fault }))
}

#[inline]
pub fn is_wrap(pname: u32) -> bool {
    matches!(pname, gl::TEXTURE_WRAP_S | gl::TEXTURE_WRAP_T | gl::TEXTURE_WRAP_R)
}

/// The wrap mode that a call sets, if it sets one.
#[inline]
pub fn wrap_mode(words: &Words, form: ValueForm) -> Option<u32> {
    is_wrap(words.unsigned(1)).then(|| parameter(words, form))?
}

/// The enum that a call sets a parameter to.
pub fn parameter(words: &Words, form: ValueForm) -> Option<u32> {
    // A float is converted with integer arithmetic, since the program may have floating-point traps
    // on. Only 2^13 to 2^16 is needed: the enums lie there.
    let whole = |bits: u32| {
        let shift = 150u32.checked_sub(bits >> 23).filter(|shift| (8..=10).contains(shift))?;
        Some((bits & 0x7F_FFFF | 1 << 23) >> shift)
    };
    match form {
        ValueForm::Integer => Some(words.unsigned(2)),
        ValueForm::Float => whole(words.unsigned(2)),
        ValueForm::Integers => words.pointer(2).read(),
        ValueForm::Floats => whole(words.pointer(2).read()?),
    }
}

/// For an indexed buffer target, the `pname` of its number of bindings, and that of its offset
/// alignment or 0.
pub fn binding_limits(target: u32) -> Option<(u32, u32)> {
    Some(match target {
        gl::UNIFORM_BUFFER | gl::UNIFORM_BUFFER_BINDING..=gl::UNIFORM_BUFFER_SIZE => {
            (gl::MAX_UNIFORM_BUFFER_BINDINGS, gl::UNIFORM_BUFFER_OFFSET_ALIGNMENT)
        }
        gl::SHADER_STORAGE_BUFFER..=gl::SHADER_STORAGE_BUFFER_SIZE => {
            (gl::MAX_SHADER_STORAGE_BUFFER_BINDINGS, gl::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT)
        }
        gl::ATOMIC_COUNTER_BUFFER..=gl::ATOMIC_COUNTER_BUFFER_SIZE => {
            (gl::MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, 0)
        }
        gl::TRANSFORM_FEEDBACK_BUFFER
        | gl::TRANSFORM_FEEDBACK_BUFFER_BINDING
        | gl::TRANSFORM_FEEDBACK_BUFFER_START
        | gl::TRANSFORM_FEEDBACK_BUFFER_SIZE => (gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 0),
        gl::IMAGE_BINDING_NAME..=gl::IMAGE_BINDING_ACCESS => (gl::MAX_IMAGE_UNITS, 0),
        _ => return None,
    })
}

pub fn buffer_binding(caps: &Capabilities, words: &Words, has_offset: bool) -> Checked {
    let Some((count, alignment)) = binding_limits(words.unsigned(0)) else { return Ok(()) };
    below(caps, words.unsigned(1), count)?;
    let offset = i64::from(words.unsigned(3));
    match limit(caps, alignment, 0).filter(|_| has_offset && words.unsigned(2) != 0) {
        Some(step @ 1..) if offset % step != 0 => {
            let help =
                Help::Text(format!("round each offset up to a multiple of {}", Name(alignment)));
            Err(Box::new(Fault {
                help,
                ..*over(caps, format!("offset {offset}"), alignment, step)
            }))
        }
        _ => Ok(()),
    }
}

/// `position` is that of the location: 1 if a program's name comes first, and otherwise 0.
#[inline]
pub fn sampler_units(
    caps: &Capabilities,
    state: &Tracker,
    words: &Words,
    position: u8,
    is_list: bool,
) -> Checked {
    const UNITS: u32 = gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS;
    let one = [words.signed(position + 1)];
    if !is_list && below(caps, one[0] as u32, UNITS).is_ok() {
        return Ok(());
    }
    let elements = state.read(|view| {
        let name = if position == 0 { view.context.uniform_program() } else { words.unsigned(0) };
        let samplers = &view.program(name)?.interface.as_ref()?.samplers;
        Some(
            samplers.iter().find(|sampler| sampler.location == words.signed(position))?.following
                + 1,
        )
    });
    let Some(elements) = elements else { return Ok(()) };
    let units =
        if is_list { words.pointer(position + 2).slice(one[0].min(elements as i32)) } else { &one };
    units.iter().try_for_each(|&unit| below(caps, unit as u32, UNITS))
}
