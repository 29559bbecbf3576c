//! Drivers that are not laid out like libglvnd.

use crate::layouts::{EXTENSIONS, SCENARIOS};
use crate::programs::*;
use crate::support::{Driver, built, library, run};
use std::path::Path;
use std::process::Command;

/// The variables are set past `launcher`, as a program's start script would set them.
fn on_layout(launcher: &[&Path], folders: &str, line: &str) -> Command {
    let home = program("vendor");
    let folders = std::env::join_paths(folders.split(':').map(|name| home.join(name))).unwrap();
    let mut command = Driver::Llvmpipe.bare("env");
    command.args(launcher).arg(format!("LD_LIBRARY_PATH={}", folders.display()));
    command.args(format!("./{line}").split(' ')).current_dir(home);
    command
}

fn under_run(folders: &str, line: &str) -> Command {
    let words = ["run", "--fail-on", "none", "--", "env"].map(Path::new);
    on_layout(&[&[&*built("bin/glesguard")], &words[..]].concat(), folders, line)
}

fn preloaded(folders: &str, line: &str) -> Command {
    on_layout(&[Path::new(&format!("LD_PRELOAD={}", library().display()))], folders, line)
}

#[test]
fn each_layout_is_checked_on_its_own_driver_under_run() {
    for (folders, line) in SCENARIOS {
        let bare = run(&mut on_layout(&[], folders, line)).succeeded();
        assert_eq!(bare.stdout(), "green on vendor\n", "{line} on {folders}");
        assert_checked(&mut under_run(folders, line), "vendor");
    }
}

#[test]
fn plain_preloading_serves_unless_private_symbols_are_linked() {
    for (folders, line) in SCENARIOS.into_iter().filter(|&(folders, _)| folders != "needs") {
        assert_checked(&mut preloaded(folders, line), "vendor");
    }
}

#[test]
fn a_linked_extension_is_reached_and_checked_under_run() {
    for (folders, line, calls) in EXTENSIONS {
        let run = run(&mut under_run(folders, line)).succeeded();
        let seen = (run.findings(), run.calls("glDiscardFramebufferEXT"));
        assert_eq!(seen, (vec![JUNK_TARGET.into()], calls), "{line}\n{}", run.said());
    }
}

#[test]
fn the_dlsym_switch_also_leaves_imports_alone() {
    let run = run(bare("linked-gl-first").env("GLESGUARD_DLSYM", "0")).succeeded();
    assert_eq!(run.calls("glBindFramebuffer"), 0);
}

#[test]
fn a_second_driver_keeps_its_calls() {
    // The program links the system's driver, and opens the vendor's.
    let line = "../loaded-beside-system libvendor.so.1 libvendor.so.1";
    for mut command in [under_run("alone", line), preloaded("alone", line)] {
        assert_eq!(run(&mut command).stdout(), "green on vendor\n", "{command:?}");
    }
}
