//! Shaders, programs and pipelines: building and using them, and setting their samplers.

use crate::entry::arguments::Arguments;
use crate::entry::gate;
use crate::entry::tracked::{Entry, Immediate, Kind, Query, State};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::session::Session;
use crate::session::{builds, programs, target_links, target_shaders};
use crate::state::caches::IdleCall;
use crate::state::context::Context;
use crate::state::parts::hash;
use crate::state::scope::Scope;
use std::ffi::CString;

pub fn glCreateProgram(entry: Entry<Immediate, impl Arguments, u32>) -> u32 {
    entry.track_after(|session, &mut name| {
        programs::created(&mut session.state, &session.host, name, None)
    })
}

#[doc(alias("glCreateShaderProgramvEXT"))]
pub fn glCreateShaderProgramv(
    entry: Entry<Immediate, (u32, i32, Ptr<usize>), u32>,
    stage: u32,
    count: i32,
    strings: Ptr<usize>,
) -> u32 {
    let for_host = |Session { target, host, .. }: &mut Session| {
        CString::new(target_shaders::for_host(
            target.as_ref()?,
            host,
            stage,
            &strings.joined_strings(count),
        )?)
        .ok()
    };
    let changed = gate::is_on().then(|| entry.prepare(for_host)).flatten().flatten();
    let mut list = [changed.as_ref().map_or(0, |text| text.as_ptr().expose_provenance())];
    let entry = if changed.is_some() {
        entry.with_arguments((stage, 1, Ptr::to(&mut list)))
    } else {
        entry
    };
    entry.track_after(|session, &mut name| {
        let source = (name != 0).then(|| strings.joined_strings(count));
        programs::created(&mut session.state, &session.host, name, source);
        hold_to_target(session, name);
        builds::linked(session, name, false);
    })
}

pub fn glCompileShader(entry: Entry<Immediate, impl Arguments>, name: u32) {
    let change = |Session { target, host, .. }: &mut Session| {
        target_shaders::before_compile(target.as_ref()?, host, name)
    };
    let own = gate::is_on().then(|| entry.prepare(change)).flatten().flatten();
    entry.track_if_accepted(|session, _| {
        own.into_iter().for_each(|text| session.host.driver.set_shader_source(name, &text));
        builds::compiled(session, name);
    });
}

fn hold_to_target(Session { target, host, state, .. }: &mut Session, name: u32) {
    if let Some(log) = target.as_ref().and_then(|target| target_links::enforce(target, host, name))
    {
        state.change(|scope| {
            scope.shared.programs_mut().entry(name).or_default().refused_link = Some(log.into())
        });
    }
}

pub fn glDeleteShader(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_if_accepted(|session, _| builds::shader_deleted(session, name));
}

pub fn glLinkProgram(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_if_accepted(|session, _| {
        programs::linked(&mut session.state, &session.host, name, true);
        hold_to_target(session, name);
        builds::linked(session, name, false);
    });
}

pub fn glProgramBinary(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_after(|session, _| {
        programs::linked(&mut session.state, &session.host, name, false);
        builds::linked(session, name, true);
    });
}

pub fn glMaxShaderCompilerThreadsKHR(entry: Entry<Immediate, impl Arguments>, count: u32) {
    entry.track_context(move |context| *context.builds_in_parallel_mut() = count != 0);
}

/// A program that asks whether a build has finished does not want to wait for it.
#[doc(alias("glGetShaderiv"))]
pub fn glGetProgramiv(entry: Entry<Query, impl Arguments>, _: u32, pname: u32) {
    entry.track_context(move |context| {
        if pname == gl::COMPLETION_STATUS_KHR {
            *context.builds_in_parallel_mut() = true;
        }
    });
}

pub fn glUseProgram(entry: Entry<State, impl Arguments>, name: u32) {
    entry.track_after(|session, _| match session.error_of_call() {
        None => programs::used(&mut session.state, &mut session.host, name),
        Some(_) if builds::explain_error(session, name) => {
            *session.state.context.refused_program_mut() = name;
        }
        Some(_) => {}
    });
}

pub fn glDeleteProgram(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_before(|session| {
        builds::set_failure(session, name, None);
        session.state.change(|scope| scope.delete_program(name));
    });
}

/// For a call that names a program, which must be linked.
fn change_program(
    entry: Entry<impl Kind, impl Arguments>,
    name: u32,
    change: impl FnOnce(&mut Scope<'_>),
) {
    entry.track_after(|session, _| match session.error_of_call() {
        None => session.state.change(change),
        Some(_) => drop(builds::explain_error(session, name)),
    });
}

pub fn glUniform1i(entry: Entry<State, impl Arguments>, location: i32, value: i32) {
    let key = move |context: &Context| {
        Some(hash([context.uniform_program().into(), location as u64, value as u64]))
    };
    entry.track_unless_idle(IdleCall::Uniform, key, move |scope| {
        // The key holds the program, so the cache need not depend on which is in use.
        let program = scope.view().apart(|| scope.context.uniform_program());
        scope.set_integers(program, location, &[value])
    });
}

pub fn glUniform1iv(
    entry: Entry<State, impl Arguments>,
    location: i32,
    count: i32,
    values: Ptr<i32>,
) {
    entry.track(|scope| {
        scope.set_integers(scope.context.uniform_program(), location, values.slice(count))
    });
}

pub fn glProgramUniform1i(
    entry: Entry<State, impl Arguments>,
    name: u32,
    location: i32,
    value: i32,
) {
    change_program(entry, name, |scope| scope.set_integers(name, location, &[value]));
}

pub fn glProgramUniform1iv(
    entry: Entry<State, impl Arguments>,
    name: u32,
    location: i32,
    count: i32,
    values: Ptr<i32>,
) {
    change_program(entry, name, |scope| scope.set_integers(name, location, values.slice(count)));
}

#[doc(alias("glGenProgramPipelinesEXT", "glCreateProgramPipelines"))]
pub fn glGenProgramPipelines(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track_after(|session, _| {
        let empty = names.list(count).iter().map(|name| (name, Default::default()));
        session.state.context.pipelines_mut().extend(empty);
    });
}

#[doc(alias("glDeleteProgramPipelinesEXT"))]
pub fn glDeleteProgramPipelines(
    entry: Entry<Immediate, impl Arguments>,
    count: i32,
    names: Ptr<u32>,
) {
    entry.track(|scope| {
        names.list(count).iter().for_each(|name| scope.context.delete_pipeline(name))
    });
}

#[doc(alias("glBindProgramPipelineEXT"))]
pub fn glBindProgramPipeline(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_context(move |context| context.bind_pipeline(name));
}

#[doc(alias("glUseProgramStagesEXT"))]
pub fn glUseProgramStages(
    entry: Entry<Immediate, impl Arguments>,
    pipeline: u32,
    stages: u32,
    name: u32,
) {
    change_program(entry, name, |scope| scope.use_program_stages(pipeline, stages, name));
}

#[doc(alias("glActiveShaderProgramEXT"))]
pub fn glActiveShaderProgram(entry: Entry<Immediate, impl Arguments>, pipeline: u32, name: u32) {
    change_program(entry, name, |scope| {
        if let Some(pipeline) = scope.context.pipelines_mut().get_mut(&pipeline) {
            pipeline.active = name;
        }
    });
}
