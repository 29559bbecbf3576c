//! Other libraries and tools in the same process.

use crate::display::Display;
use crate::programs::*;
use crate::support::{built, library, run};
use std::path::{Path, PathBuf};
use std::process::Command;

const MESA: &str = "llvmpipe";
const DLOPEN: [&str; 2] = ["libEGL.so.1", "libGLESv2.so.2"];

fn in_either_order(neighbour: &Path, name: &str) -> [Command; 2] {
    [preloading(&[neighbour, &library()], name), preloading(&[&library(), neighbour], name)]
}

/// The library and the neighbour have each seen every call once.
#[track_caller]
fn assert_both_saw(command: &mut Command, renderer: &str) {
    let run = assert_checked(command, renderer);
    assert_eq!(run.stdout().matches("wrapped glBindFramebuffer").count(), 2, "{command:?}");
}

#[test]
fn a_gl_wrapper() {
    for way in ["next", "dlopen", "getter"] {
        for mut command in in_either_order(&program("gl_wrapper.so"), "linked-system") {
            assert_both_saw(command.env("WRAPPER_FINDS_BY", way), MESA);
        }
    }
}

#[test]
fn a_gl_wrapper_with_no_driver_linked() {
    for mut command in in_either_order(&program("gl_wrapper.so"), "linked-gles-first") {
        assert_both_saw(&mut command, MESA);
    }
}

#[test]
fn a_gl_wrapper_follows_the_host_egl_option() {
    for mut command in in_either_order(&program("gl_wrapper.so"), "linked-system") {
        assert_both_saw(command.env("GLESGUARD_HOST_EGL", built("angle/libEGL.so")), "ANGLE");
    }
}

#[test]
fn a_wrapper_of_get_proc_address() {
    let wrapper = program("getter_wrapper.so");
    assert_both_saw(&mut preloading(&[&library(), &wrapper], "linked-system"), MESA);
    assert_checked(&mut preloading(&[&wrapper, &library()], "linked-system"), MESA);
}

#[test]
fn a_malloc_wrapper() {
    for mut command in in_either_order(&program("malloc_wrapper.so"), "loaded") {
        assert!(assert_checked(command.args(DLOPEN), MESA).stdout().contains("wrapped malloc"));
    }
}

#[test]
fn another_dlsym_hook() {
    for arguments in [DLOPEN, ["libEGL.so", "libGLESv2.so"]] {
        for mut command in in_either_order(&program("dlsym_hook.so"), "loaded") {
            assert_both_saw(command.args(arguments), MESA);
        }
    }
}

#[test]
fn a_library_may_name_its_pointers_after_extension_functions() {
    let run = run(guarded("manners").arg("pointer_variables").arg(program("pointer_variables.so")));
    assert_eq!(run.succeeded().findings(), [JUNK_TARGET]);
}

#[test]
fn calls_from_a_library_s_constructor_and_destructor() {
    for mut command in in_either_order(&program("early_and_late.so"), "manners") {
        let run = run(command.arg("no_gl")).succeeded();
        assert_eq!(run.findings(), [JUNK_TARGET, "error[renderbuffer-target]"]);
        assert_eq!(run.calls("glBindFramebuffer"), 2);
    }
}

/// The trace holds the scenario's binds, each once.
fn assert_traced(command: &mut Command) {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("scenario.trace");
    assert_checked(command.env("TRACE_FILE", &trace), MESA);
    let dump = Command::new("apitrace").arg("dump").arg(&trace).output().unwrap();
    let dump = String::from_utf8_lossy(&dump.stdout);
    assert_eq!(dump.matches(" glBindFramebuffer(").count(), 2, "{command:?}\n{dump}");
}

fn tracer(name: &str) -> PathBuf {
    system_file(&format!("apitrace/wrappers/{name}"))
}

#[test]
fn apitrace_on_egl() {
    for mut command in in_either_order(&tracer("egltrace.so"), "linked-system") {
        assert_traced(&mut command);
    }
    for source in ["libGLESv2.so.2", "getter"] {
        for mut command in in_either_order(&tracer("egltrace.so"), "loaded") {
            assert_traced(command.args(["libEGL.so.1", source]));
        }
    }
}

#[test]
fn apitrace_on_glx() {
    let display = Display::start();
    for mut command in in_either_order(&tracer("glxtrace.so"), "linked-glx") {
        assert_traced(command.env("DISPLAY", &display.name));
    }
}

#[test]
fn address_sanitizer() {
    // The driver keeps memory to the end.
    let options = "detect_leaks=0";
    assert_checked(bare("linked-guard-asan").env("ASAN_OPTIONS", options), MESA);
    let mut behind_runtime =
        preloading(&[&system_file("libasan.so"), &library()], "linked-system-asan");
    assert_checked(behind_runtime.env("ASAN_OPTIONS", options), MESA);
    let in_any_order = format!("{options}:verify_asan_link_order=0");
    assert_checked(guarded("linked-system-asan").env("ASAN_OPTIONS", in_any_order), MESA);
}
