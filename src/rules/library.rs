//! Findings about the call itself, or about glesguard, which need no tracked state.

rules! {
    /// A GL function is called on a thread with no current context. The call does nothing on
    /// some drivers and crashes on others. It often comes from a destructor that runs after the
    /// context is released, or on another thread.
    NO_CONTEXT = "no-context", Undefined, Firm, "ES 3.2 §2.1";

    /// An array of one or more names or buffers is a null pointer. The call is held back, since
    /// a driver may crash on it.
    NULL_POINTER = "null-pointer", Undefined, Firm, "ES 3.2 §2.3.1";

    /// The self-check found that glesguard and the driver disagree on state, an error or a
    /// status. One of the two departs from the specification.
    SELF_CHECK = "self-check", Note, Firm, "none";

    /// A fault in glesguard itself ended the checks for one context. Its calls still reach the
    /// driver.
    INTERNAL_ERROR = "internal-error", Note, Firm, "none";
}
