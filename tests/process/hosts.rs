//! Which driver the calls go to, and what is said when there is none.

use crate::display::Display;
use crate::programs::*;
use crate::support::{Driver, built, run};
use std::env::join_paths;
use tempfile::TempDir;

const ANGLE: &str = "ANGLE";
const NUMBERED: [&str; 2] = ["libEGL.so.1", "libGLESv2.so.2"];
const UNNUMBERED: [&str; 2] = ["libEGL.so", "libGLESv2.so"];

/// ANGLE as it is shipped, without the numbered names.
fn angle_without_links() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in built("angle").read_dir().unwrap().map(Result::unwrap) {
        if !file.file_type().unwrap().is_symlink() {
            std::os::unix::fs::symlink(file.path(), folder.path().join(file.file_name())).unwrap();
        }
    }
    folder
}

#[test]
fn angle_on_the_library_path() {
    assert_checked(&mut Driver::Angle.guarded(program("linked-system")), ANGLE);
    assert_checked(&mut Driver::Angle.bare(program("linked-egl-first")), ANGLE);
    for arguments in [NUMBERED, UNNUMBERED, ["libEGL.so.1", "getter"]] {
        assert_checked(Driver::Angle.guarded(program("loaded")).args(arguments), ANGLE);
    }
}

#[test]
fn angle_on_the_library_path_without_its_numbered_names() {
    let angle = angle_without_links();
    let on_path = ("LD_LIBRARY_PATH", angle.path());
    assert_checked(bare("linked-gles-first").envs([on_path]), ANGLE);
    assert_checked(guarded("loaded").args(UNNUMBERED).envs([on_path]), ANGLE);
    // These two get the system's driver without the library too.
    assert_checked(guarded("linked-system").envs([on_path]), "llvmpipe");
    assert_checked(guarded("loaded").args(NUMBERED).envs([on_path]), "llvmpipe");
}

#[test]
fn angle_behind_the_folder_on_the_library_path() {
    let without_links = angle_without_links();
    for angle in [&built("angle"), without_links.path()] {
        let on_path = [("LD_LIBRARY_PATH", join_paths([&guard_folder(), angle]).unwrap())];
        assert_checked(bare("linked-system").envs(on_path.clone()), ANGLE);
        for arguments in [NUMBERED, UNNUMBERED] {
            assert_checked(bare("loaded").args(arguments).envs(on_path.clone()), ANGLE);
        }
    }
}

#[test]
fn angle_opened_by_its_paths() {
    let paths = UNNUMBERED.map(|name| built("angle").join(name));
    assert_checked(guarded("loaded").args(paths), ANGLE);
}

#[test]
fn a_plug_in_keeps_the_driver_that_it_links() {
    assert_checked(guarded("plugin_host").arg(program("angle_plugin.so")), ANGLE);
    let run = run(guarded("plugin_host").arg(program("osmesa_plugin.so"))).succeeded();
    assert_eq!(run.findings(), NO_FINDINGS);
}

#[test]
fn angle_by_the_host_egl_option() {
    let angle = angle_without_links();
    let option = [("GLESGUARD_HOST_EGL", angle.path().join("libEGL.so"))];
    for name in ["linked-system", "linked-opengl", "linked-egl-first"] {
        assert_checked(guarded(name).envs(option.clone()), ANGLE);
    }
    for arguments in [NUMBERED, UNNUMBERED, ["libEGL.so.1", "getter"]] {
        assert_checked(guarded("loaded").args(arguments).envs(option.clone()), ANGLE);
    }
}

#[test]
fn the_host_egl_option_leaves_a_glx_program_on_its_driver() {
    let display = Display::start();
    for command in [&mut guarded("linked-glx"), guarded("loaded").args(["libGL.so.1"; 2])] {
        command.env("GLESGUARD_HOST_EGL", built("angle/libEGL.so")).env("DISPLAY", &display.name);
        assert_checked(command, "llvmpipe");
    }
    let mut probing = guarded("glx_sharing");
    probing.env("GLESGUARD_HOST_EGL", built("angle/libEGL.so")).env("DISPLAY", &display.name);
    run(&mut probing).succeeded();
}

#[test]
fn dlsym_finds_the_extensions_that_the_displaced_library_exports() {
    let run = run(Driver::Angle.guarded(program("manners")).arg("exported_extensions"));
    assert_eq!(run.succeeded().findings(), [JUNK_TARGET]);
}

#[test]
fn a_host_egl_that_is_no_driver_gets_one_line_and_is_ignored() {
    for path in
        ["/no/such/libEGL.so".into(), system_file("libm.so.6"), guard_folder().join("libEGL.so")]
    {
        for command in [&mut guarded("linked-system"), guarded("loaded").args(NUMBERED)] {
            let run = assert_checked(command.env("GLESGUARD_HOST_EGL", &path), "llvmpipe");
            assert_eq!(lines_with(&run, path.to_str().unwrap()), 1, "{}", run.said());
        }
    }
}

#[test]
fn a_missing_driver_gets_one_line_and_failing_calls() {
    let run = run(guarded("linked-gles-first").env("LD_AUDIT", program("hide_driver.so")));
    assert_eq!(run.output.status.code(), Some(1), "{}", run.said());
    assert_eq!(
        run.stderr(),
        "glesguard: no GL driver, so GL calls fail: libEGL.so.1 was not found\n"
    );
}

#[test]
fn an_unknown_profile_gets_one_line_and_is_ignored() {
    let run = assert_checked(guarded("linked-system").env("GLESGUARD_PROFILE", "es9"), "llvmpipe");
    assert_eq!(lines_with(&run, "es9"), 1, "{}", run.said());
}
