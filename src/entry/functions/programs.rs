//! Shaders, programs and pipelines: building and using them, and setting their samplers.

use crate::call::{List, NameInProgram, SetIntegers, UseProgram};
use crate::entry::arguments::Arguments;
use crate::entry::changes::{Plain, change, change_context, change_in_part, change_program, free};
use crate::entry::tracked::{Entry, Immediate, Query, Returned, State, apart};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::host::shaders::stage_of;
use crate::session::{Session, builds, programs, shader_checks, shaders};
use crate::target::locations;
use crate::target::shaders::prepare;
use std::cell::Cell;
use std::ffi::CString;
use std::ops::Not;
use std::sync::Arc;

pub fn glCreateShader(entry: Entry<Immediate, impl Arguments, u32>) -> u32 {
    entry.check_and(Plain, |session, &mut name| {
        _ = (name != 0).then(|| shaders::created(session, name))
    })
}

pub fn glShaderSource(entry: Entry<Immediate, impl Arguments>, shader: u32) {
    entry.check_and(Plain, |session, ()| shaders::source_given(session, shader));
}

pub fn glCompileShader(entry: Entry<Immediate, impl Arguments>, shader: u32) {
    let prepared =
        Cell::new(entry.with_session(|session| shaders::before_compile(session, shader)));
    entry.check_and(Plain, |session, ()| {
        prepared
            .take()
            .into_iter()
            .for_each(|prepared| shaders::compiled(session, shader, prepared))
    });
}

pub fn glDeleteShader(entry: Entry<Immediate, impl Arguments>, shader: u32) {
    entry.check_and(Plain, |session, ()| shaders::deleted(session, shader));
}

pub fn glCreateProgram(entry: Entry<Immediate, impl Arguments, u32>) -> u32 {
    entry.check_and(Plain, |session, &mut name| programs::created(&mut session.state, name))
}

#[doc(alias("glCreateShaderProgramvEXT"))]
pub fn glCreateShaderProgramv(
    entry: Entry<Immediate, (u32, i32, Ptr<usize>), u32>,
    kind: u32,
    count: i32,
    strings: Ptr<usize>,
) -> u32 {
    let prepared = entry.with_session(|Session { target, host, .. }| {
        Some(prepare(target.as_ref(), host, stage_of(kind), &strings.joined_strings(count)))
    });
    let changed = prepared.as_ref().and_then(|it| CString::new(it.for_host.as_deref()?).ok());
    let mut list = changed.as_ref().map(|text| [text.as_ptr().expose_provenance()]);
    let entry = list.as_mut().map_or(entry, |list| entry.with_arguments((kind, 1, Ptr::to(list))));
    let prepared = Cell::new(prepared);
    entry.check_and(Plain, |session, &mut name| {
        let Some(prepared) = prepared.take().filter(|_| name != 0) else { return };
        programs::created(&mut session.state, name);
        let shader = shaders::as_compiled(session, 0, prepared.reading);
        programs::linked(session, name, &[shader], prepared.refusal);
    })
}

pub fn glLinkProgram(entry: Entry<Immediate, impl Arguments>, program: u32) {
    let refusal = entry.with_session(|session| programs::before_link(session, program));
    entry.check_and(Plain, |session, ()| {
        let shaders = builds::attached(session, program);
        programs::linked(session, program, &shaders, refusal.clone());
        shader_checks::forget(session, program);
    });
}

pub fn glBindAttribLocation(entry: Entry<Immediate, impl Arguments>, program: u32, name: Ptr<u8>) {
    entry.check(NameInProgram { program, name: &|| name.text(), binds: true });
}

#[doc(alias("glGetUniformBlockIndex"))]
pub fn glGetAttribLocation<R: Returned + Not<Output = R>>(
    entry: Entry<Query, impl Arguments, R>,
    program: u32,
    name: Ptr<u8>,
) -> R {
    look_up(entry, NameInProgram { program, name: &|| name.text(), binds: false })
}

/// As `Entry::check`, but a refused call finds nothing: all its bits are set.
fn look_up<R: Returned + Not<Output = R>>(
    entry: Entry<Query, impl Arguments, R>,
    call: NameInProgram<'_>,
) -> R {
    let Some(validated) = entry.validate(&call) else { return !R::default() };
    let location = entry.forward();
    entry.record(&call, validated);
    location
}

pub fn glGetUniformLocation(entry: Entry<Query, impl Arguments, i32>, program: u32) -> i32 {
    // Emscripten looks the name up itself, so WebGL's rules on names do not hold.
    let call = NameInProgram { program, name: &|| None, binds: false };
    if !entry.is_on_webgl() {
        return entry.check(call);
    }
    let location = look_up(entry, call);
    entry.with_session(|session| {
        session.state.change(|scope| scope.note_location_asked(program));
        Some(())
    });
    locations::for_program(location)
}

/// A binary that raises an error may still leave the program unlinked.
pub fn glProgramBinary(entry: Entry<Immediate, impl Arguments>, program: u32) {
    entry.check_and(change_in_part(&|_| ()), |session, ()| {
        programs::loaded_binary(session, program)
    });
}

pub fn glMaxShaderCompilerThreadsKHR(entry: Entry<Immediate, impl Arguments>, count: u32) {
    entry.check(change(&|scope| *scope.context.builds_in_parallel_mut() = count != 0));
}

/// The log of a link or a compile that the target has refused in the host's place.
fn refusal(session: &Session, program: Option<u32>, shader: Option<u32>) -> Option<Arc<str>> {
    session.target.as_ref()?;
    session.state.read(|view| match shader {
        Some(name) => view
            .shared
            .shaders()
            .get(&name)
            .filter(|_| session.host.driver.is_shader(name))?
            .refusal
            .clone(),
        None => view.program(program?)?.refused_link.clone(),
    })
}

#[doc(alias("glGetShaderiv"))]
pub fn glGetProgramiv(
    entry: Entry<Query, impl Arguments>,
    program: Option<u32>,
    shader: Option<u32>,
    pname: u32,
    values: Ptr<i32>,
) {
    // A program that asks whether a build has finished does not want to wait for it.
    let call = change_context(move |context| {
        (pname == gl::COMPLETION_STATUS_KHR).then(|| *context.builds_in_parallel_mut() = true);
    });
    entry.answer(call, |session| {
        let log = (pname == gl::INFO_LOG_LENGTH).then(|| refusal(session, program, shader))?;
        log.map(|log| values.write(log.len() as i32 + 1))
    });
}

#[doc(alias("glGetShaderInfoLog"))]
pub fn glGetProgramInfoLog(
    entry: Entry<Query, impl Arguments>,
    program: Option<u32>,
    shader: Option<u32>,
    buf_size: i32,
    length: Ptr<i32>,
    info_log: Ptr<u8>,
) {
    entry.answer(Plain, |session| {
        refusal(session, program, shader).filter(|_| buf_size > 0).map(|log| {
            let kept = &log.as_bytes()[..log.len().min(buf_size as usize - 1)];
            length.write(kept.len() as i32);
            info_log.write_all(buf_size, &[kept, &[0]].concat());
        })
    });
}

pub fn glUseProgram(entry: Entry<State, impl Arguments>, program: u32) {
    entry.check_and(UseProgram(program), |session, ()| {
        programs::used(&mut session.state, &mut session.host, program);
        shader_checks::follow_program(session);
    });
}

pub fn glDeleteProgram(entry: Entry<Immediate, impl Arguments>, program: u32) {
    let failure = Cell::new(None);
    entry.check_and(free(&|scope| failure.set(scope.delete_program(program))), |session, ()| {
        shader_checks::forget(session, program);
        builds::release(session, failure.take())
    });
}

#[doc(alias("glProgramUniform1i"))]
#[inline(always)]
pub fn glUniform1i(
    entry: Entry<State, impl Arguments>,
    program: Option<u32>,
    location: i32,
    value: i32,
) {
    // A repeat skips the demands, and WebGL has some on the location.
    if entry.is_on_webgl() {
        return apart(move || set_integers(entry, program, location, &[value]));
    }
    entry.repeat_or_check(SetIntegers { program, location, values: &[value] });
}

#[doc(alias("glProgramUniform1iv"))]
pub fn glUniform1iv(
    entry: Entry<State, impl Arguments>,
    program: Option<u32>,
    location: i32,
    count: i32,
    values: Ptr<i32>,
) {
    set_integers(entry, program, location, values.slice(count));
}

fn set_integers(
    mut entry: Entry<State, impl Arguments>,
    program: Option<u32>,
    mut location: i32,
    values: &[i32],
) {
    // WebGL has no `glProgramUniform*`, so there the location is the first argument.
    if entry.is_on_webgl() {
        location = locations::for_driver(location);
        entry = entry.with_argument(0, location as u32);
    }
    entry.check(SetIntegers { program, location, values });
}

#[doc(alias("glGenProgramPipelinesEXT", "glCreateProgramPipelines"))]
pub fn glGenProgramPipelines(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.check(change(&|scope| {
        let empty = names.list(count).iter().map(|name| (name, Default::default()));
        scope.context.pipelines_mut().extend(empty);
    }));
}

#[doc(alias("glDeleteProgramPipelinesEXT"))]
pub fn glDeleteProgramPipelines(entry: Entry<Immediate, impl Arguments>, names: List) {
    entry.check(change(&|scope| names.iter().for_each(|name| scope.context.delete_pipeline(name))));
}

#[doc(alias("glBindProgramPipelineEXT"))]
pub fn glBindProgramPipeline(entry: Entry<Immediate, impl Arguments>, pipeline: u32) {
    entry.check(change_context(move |context| context.bind_pipeline(pipeline)));
}

#[doc(alias("glUseProgramStagesEXT"))]
pub fn glUseProgramStages(
    entry: Entry<Immediate, impl Arguments>,
    pipeline: u32,
    stages: u32,
    program: u32,
) {
    entry.check(change_program(program, &|scope| {
        scope.use_program_stages(pipeline, stages, program)
    }));
}

#[doc(alias("glActiveShaderProgramEXT"))]
pub fn glActiveShaderProgram(entry: Entry<Immediate, impl Arguments>, pipeline: u32, program: u32) {
    entry.check(change_program(program, &|scope| {
        scope.context.pipelines_mut().entry(pipeline).and_modify(|it| it.active = program);
    }));
}
