//! Programs and pipelines: making, linking and using them, and setting their samplers.

use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, State};
use crate::host::pointer::Ptr;
use crate::session::pipeline::Session;
use crate::session::programs;

pub fn glCreateProgram(entry: Entry<Immediate, impl Arguments, u32>) -> u32 {
    entry.track_after(|session, name| {
        programs::created(&mut session.state, &session.host, name, None)
    })
}

#[doc(alias("glCreateShaderProgramvEXT"))]
pub fn glCreateShaderProgramv(
    entry: Entry<Immediate, impl Arguments, u32>,
    _: u32,
    count: i32,
    strings: Ptr<usize>,
) -> u32 {
    entry.track_after(|session, name| {
        let source = (name != 0).then(|| strings.joined_strings(count));
        programs::created(&mut session.state, &session.host, name, source);
    })
}

pub fn glLinkProgram(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_after(|Session { state, host, .. }, ()| programs::linked(state, host, name, true));
}

pub fn glProgramBinary(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_after(|Session { state, host, .. }, ()| programs::linked(state, host, name, false));
}

pub fn glUseProgram(entry: Entry<State, impl Arguments>, name: u32) {
    entry.track_after(|Session { state, host, .. }, ()| programs::used(state, host, name));
}

pub fn glDeleteProgram(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track(|scope| scope.delete_program(name));
}

pub fn glUniform1i(entry: Entry<State, impl Arguments>, location: i32, value: i32) {
    entry.track(|scope| scope.set_integers(scope.context.uniform_program(), location, &[value]));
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
    entry.track(|scope| scope.set_integers(name, location, &[value]));
}

pub fn glProgramUniform1iv(
    entry: Entry<State, impl Arguments>,
    name: u32,
    location: i32,
    count: i32,
    values: Ptr<i32>,
) {
    entry.track(|scope| scope.set_integers(name, location, values.slice(count)));
}

#[doc(alias("glGenProgramPipelinesEXT", "glCreateProgramPipelines"))]
pub fn glGenProgramPipelines(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track_after(|session, ()| {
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
    entry.track(|scope| scope.use_program_stages(pipeline, stages, name));
}

#[doc(alias("glActiveShaderProgramEXT"))]
pub fn glActiveShaderProgram(entry: Entry<Immediate, impl Arguments>, pipeline: u32, name: u32) {
    entry.track_context(move |context| {
        if let Some(pipeline) = context.pipelines_mut().get_mut(&pipeline) {
            pipeline.active = name;
        }
    });
}
