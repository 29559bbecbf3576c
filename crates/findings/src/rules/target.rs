//! Target devices.

rules! {
    /// An index, a count or an offset exceeds one of the target's limits, or is not aligned as the
    /// target requires. An example is a ninth vertex attribute on a device that has eight.
    OVER_LIMIT = "over-limit", Error, Error, "ES 3.2 §21";

    /// A buffer texture has more texels than the target's `GL_MAX_TEXTURE_BUFFER_SIZE`. GL raises
    /// no error, and a shader cannot read the rest.
    LONG_BUFFER_TEXTURE = "long-buffer-texture", Portability, Error, "ES 3.2 §8.9";

    /// The target forbids a call that this machine's driver allows. Examples are `glGenerateMipmap`
    /// on a texture whose size is not a power of two on ES 2.0, and `glDrawElements` during
    /// transform feedback on ES 3.0.
    RESTRICTED_CALL = "restricted-call", Error, Error, "ES 2.0 §3.7, ES 3.0 §2.15.2, WebGL 1.0 §6";

    /// On WebGL, the program waits in a loop for a fence or a query from the same frame, or reads
    /// such a query's result. A browser makes neither ready until the frame has ended, so the loop
    /// would hang the page. glesguard lets it end.
    SAME_FRAME_WAIT = "same-frame-wait", Error, Error, "WebGL 2.0 §3.7.12, §3.7.14";

    /// On WebGL, `glUniform*` is called with location 0. Emscripten numbers uniforms from 1 and
    /// ignores the call, where a native driver sets a uniform.
    IGNORED_UNIFORM = "ignored-uniform", Portability, Error, "none";

    /// The target allows something that this machine's driver cannot do. The program is not at
    /// fault, but what it draws here may differ from what it draws on the target.
    HOST_LIMIT = "host-limit", Note, Error, "none";
}
