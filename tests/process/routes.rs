//! Each way in which a program reaches GL.

use crate::display::Display;
use crate::programs::*;
use crate::support::{Driver, run};

const MESA: &str = "llvmpipe";
/// A window system library, and where the GL functions come from. See `loaded.c`.
const EGL_LOADS: [[&str; 2]; 9] = [
    ["libEGL.so.1", "libGLESv2.so.2"],
    ["libEGL.so", "libGLESv2.so"],
    ["libEGL.so.1", "libGLESv2.so"],
    ["libEGL.so.1", "libGL.so.1"],
    ["libEGL.so", "libOpenGL.so"],
    ["libEGL.so.1", "libOpenGL.so.0"],
    ["libEGL.so.1", "global:libOpenGL.so.0"],
    ["libEGL.so.1", "getter"],
    ["libEGL.so", "getter"],
];

#[test]
fn linked_to_the_library_in_either_order() {
    for name in ["linked-egl-first", "linked-gles-first", "linked-by-path"] {
        assert_checked(&mut bare(name), MESA);
        assert_checked(&mut guarded(name), MESA);
        assert_checked(&mut under_run(Driver::Llvmpipe, name), MESA);
    }
}

#[test]
fn linked_behind_a_library_of_the_driver() {
    let display = Display::start();
    for name in ["linked-gl-first", "linked-glx-first", "linked-system-egl-first"] {
        for mut command in [bare(name), guarded(name), under_run(Driver::Llvmpipe, name)] {
            assert_checked(command.env("DISPLAY", &display.name), MESA);
        }
    }
}

#[test]
fn dlopen_under_run() {
    for arguments in EGL_LOADS {
        assert_checked(under_run(Driver::Llvmpipe, "loaded").args(arguments), MESA);
    }
    for arguments in EGL_LOADS.iter().filter(|[_, gl]| gl.contains("GLES") || *gl == "getter") {
        assert_checked(under_run(Driver::Angle, "loaded").args(arguments), "ANGLE");
        let mut with_second_copy = under_run(Driver::Llvmpipe, "loaded");
        assert_checked(
            with_second_copy.args(arguments).env("LD_LIBRARY_PATH", guard_folder()),
            MESA,
        );
    }
}

#[test]
fn the_c_api_is_found_through_the_handle_of_libglesv2() {
    let under_run = || under_run(Driver::Llvmpipe, "manners");
    let mut with_second_copy = under_run();
    with_second_copy.env("LD_LIBRARY_PATH", guard_folder());
    for mut command in [guarded("manners"), under_run(), with_second_copy] {
        run(command.arg("api_by_handle")).succeeded();
    }
}

#[test]
fn linked_to_the_system_with_the_folder_on_the_library_path() {
    assert_checked(bare("linked-system").env("LD_LIBRARY_PATH", guard_folder()), MESA);
}

#[test]
fn linked_to_the_system_and_preloaded() {
    for name in ["linked-system", "linked-opengl"] {
        let checked = assert_checked(&mut guarded(name), MESA);
        assert_eq!(checked.stdout(), run(&mut bare(name)).stdout());
    }
}

#[test]
fn dlopen_under_preload() {
    for arguments in EGL_LOADS {
        assert_checked(guarded("loaded").args(arguments), MESA);
    }
}

#[test]
fn dlopen_with_the_folder_on_the_library_path() {
    for arguments in EGL_LOADS.iter().filter(|[_, gl]| gl.contains("GLES") || *gl == "getter") {
        assert_checked(bare("loaded").args(arguments).env("LD_LIBRARY_PATH", guard_folder()), MESA);
    }
}

#[test]
fn dlopen_of_the_system_libraries_by_their_paths() {
    let paths = ["libEGL.so.1", "libGLESv2.so.2"].map(system_file);
    assert_checked(guarded("loaded").args(paths), MESA);
}

#[test]
fn dlclose_and_reload() {
    let arguments = ["libEGL.so.1", "libGLESv2.so.2", "reload"];
    for command in [&mut guarded("loaded"), bare("loaded").env("LD_LIBRARY_PATH", guard_folder())] {
        let run = run(command.args(arguments)).succeeded();
        assert_eq!((run.findings(), run.calls("glBindFramebuffer")), (vec![MISTAKE.into()], 4));
        assert_eq!(run.report.processes[0].contexts, 2);
    }
}

#[test]
fn an_alias_counts_as_its_function() {
    assert_checked(guarded("loaded").args(["libEGL.so.1", "getter", "OES"]), MESA);
}

#[test]
fn glx() {
    let display = Display::start();
    assert_checked(guarded("linked-glx").env("DISPLAY", &display.name), MESA);
    for arguments in [
        &["libGL.so.1", "libGL.so.1"][..],
        &["libGL.so", "getter"],
        &["libGLX.so.0", "libOpenGL.so.0"],
        &["libGLX.so.0", "libGLESv2.so.2"],
        &["libGL.so.1", "getter", "EXT"],
        &["libGL.so.1", "libGL.so.1", "EXT"],
    ] {
        assert_checked(guarded("loaded").args(arguments).env("DISPLAY", &display.name), MESA);
    }
}

#[test]
fn glx_contexts_share_their_textures() {
    let display = Display::start();
    let run = run(guarded("glx_sharing").env("DISPLAY", &display.name)).succeeded();
    assert_eq!(run.findings(), ["undefined[never-written]"]);
}

#[test]
fn glx_makes_no_es_context_newer_than_the_target() {
    let display = Display::start();
    for (profile, versions) in [("pi3", "20 "), ("pi4", "20 30 31 "), ("host", "20 30 31 32 ")] {
        let mut command = guarded("glx_versions");
        command.env("DISPLAY", &display.name).env("GLESGUARD_PROFILE", profile);
        assert_eq!(run(&mut command).succeeded().stdout(), versions);
    }
}

#[test]
fn libepoxy() {
    assert_checked(&mut guarded("linked-epoxy"), MESA);
}

#[test]
fn sdl_and_glfw() {
    let display = Display::start();
    for arguments in [["sdl", "egl"], ["sdl", "glx"], ["glfw", "egl"], ["glfw", "glx"]] {
        assert_checked(guarded("toolkits").args(arguments).env("DISPLAY", &display.name), MESA);
    }
}

#[test]
fn with_the_dlsym_hook_off_only_linked_programs_are_checked() {
    assert_checked(guarded("linked-system").env("GLESGUARD_DLSYM", "0"), MESA);
    let loaded = |gl| run(guarded("loaded").args(["libEGL.so.1", gl]).env("GLESGUARD_DLSYM", "0"));
    assert!(!loaded("getter").succeeded().report.saw_gl());
    // This name is the library's own, but its context is made without going through it.
    let run = loaded("libGLESv2.so.2").succeeded();
    assert_eq!((run.findings().len(), lines_with(&run, "is not checked")), (0, 1));
}

#[test]
fn a_probe_finds_nothing_that_the_system_lacks() {
    run(bare("manners").arg("probe_for_glx")).succeeded();
    case("manners", "probe_for_glx");
}
