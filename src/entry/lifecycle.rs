//! What happens when the library is loaded, and when the process ends.

use super::boundary;
use crate::host::system;
use crate::session::process;
use crate::state::site::Site;

#[cfg_attr(feature = "exports", used, unsafe(link_section = ".init_array"))]
#[cfg_attr(not(feature = "exports"), allow(dead_code))]
static ON_LOAD: extern "C" fn() = on_load;

/// Runs after the program's `atexit` handlers and destructors, so their calls are counted.
#[cfg_attr(feature = "exports", used, unsafe(link_section = ".fini_array"))]
#[cfg_attr(not(feature = "exports"), allow(dead_code))]
static ON_EXIT: extern "C" fn() = on_exit;

extern "C" fn on_load() {
    system::note_stderr();
}

extern "C" fn on_exit() {
    if let Some(recorder) = process::started_recorder() {
        boundary::guarded(Site::default(), || recorder.finish());
    }
}
