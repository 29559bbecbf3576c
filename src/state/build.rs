//! A shader or program that failed to build.

use super::site::Site;

#[derive(Debug)]
pub struct BuildFailure {
    /// Such as `fragment shader 2 did not compile`.
    pub what: String,
    /// The driver's log, and the lines of the shader that it names.
    pub details: Vec<String>,
    /// The call that compiled or linked it, if that was seen.
    pub at: Site,
    /// Of the note that waits to see whether it is ever used.
    pub ticket: u64,
    /// The target has what the shader needs, and the host does not.
    pub is_the_hosts: bool,
}

#[derive(Debug, Default)]
pub struct Shader {
    pub compiled_at: Site,
    pub failure: Option<std::sync::Arc<BuildFailure>>,
}
