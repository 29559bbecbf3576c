//! Shaders and programs that failed to build.

use super::message::{Message, message};
use crate::state::build::BuildFailure;

rules! {
    /// A GL program is used although it failed to link, or one of its shaders failed to compile.
    /// The finding has the driver's log and the shader lines that the log points at. The errors
    /// that follow from it, such as those of `glUniform*`, count as repeats of this finding. A
    /// failed build that is never used is only a `note`, reported when the shader or program is
    /// deleted or built again, or when the process ends.
    SHADER_BUILD = "shader-build", Error, Error, "ES 3.2 §7.1, §7.3";
}

/// `program` is as `MessageBuilder::program` names it.
pub fn used(program: &str, failure: &BuildFailure) -> Message {
    let help = "fix the errors in the log; check GL_COMPILE_STATUS and GL_LINK_STATUS before use";
    let text = format!("with {program}, which is unusable: {}", failure.what);
    let done = if failure.what.ends_with("compile") { "compiled" } else { "linked" };
    Message { details: failure.details.clone(), ..message(text, help) }.cause(done, failure.at)
}

pub fn unused(what: &str, details: &[String]) -> Message {
    let help = "fix the errors in the log, unless this build is only a test for support";
    Message {
        details: details.to_vec(),
        ..message(format!("failed, and was never used: {what}"), help)
    }
}
