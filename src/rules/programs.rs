//! Shaders and programs that failed to build.

use super::message::{Message, message};
use crate::state::build::BuildFailure;

rules! {
    /// A program is used that failed to compile or link. The finding has the driver's log and the
    /// lines of the shader that it names. The errors that follow from it, such as those of
    /// `glUniform*`, count as repeats. A failed build that is never used is a `note`, which comes
    /// when the shader or program is deleted or built again, or when the process ends.
    SHADER_BUILD = "shader-build", Error, Error, "ES 3.2 §7.1, §7.3";
}

/// `program` is its name in words.
pub fn used(program: &str, failure: &BuildFailure) -> Message {
    let help =
        "mend what the log says; check GL_COMPILE_STATUS and GL_LINK_STATUS before using a program";
    let text = format!("with {program}, which is unusable: {}", failure.what);
    let done = if failure.what.ends_with("compile") { "compiled" } else { "linked" };
    Message { details: failure.details.clone(), ..message(text, help) }.cause(done, failure.at)
}

pub fn unused(what: &str, details: &[String]) -> Message {
    let help = "nothing, if the program only tries whether it builds";
    Message {
        details: details.to_vec(),
        ..message(format!("failed, and was never used: {what}"), help)
    }
}
