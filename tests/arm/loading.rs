//! The ways of `tests/process` that need no X server, on each target's entry points and `dlsym`.

use crate::layouts::{EXTENSIONS, SCENARIOS};
use crate::rig::Rig;
use crate::support::{Run, run};
use std::process::Command;

const MISTAKE: &str = "error[incomplete-missing-attachment]";
const JUNK_TARGET: &str = "error[framebuffer-target]";
const DRIVER_ERROR: &str = "error[driver-error]";
const DLOPEN: [&str; 2] = ["libEGL.so.1", "libGLESv2.so.2"];

/// Each call of `scenario.c` was checked once.
#[track_caller]
fn assert_checked(command: &mut Command) -> Run {
    let run = run(command);
    let story = format!("{command:?}\n{}", run.said());
    assert!(run.output.status.success(), "{story}");
    assert_eq!(
        (run.findings(), run.calls("glBindFramebuffer")),
        (vec![MISTAKE.into()], 2),
        "{story}"
    );
    run
}

fn each_route(rig: Rig) {
    let folder = rig.file("lib/glesguard");
    assert_checked(&mut rig.guarded("linked-system"));
    assert_checked(&mut rig.bare("linked-guard"));
    assert_checked(&mut rig.under_run("linked-guard"));
    assert_checked(rig.bare("linked-system").env("LD_LIBRARY_PATH", &folder));
    assert_checked(rig.bare("loaded").args(DLOPEN).env("LD_LIBRARY_PATH", &folder));
    for arguments in [DLOPEN, ["libEGL.so", "libGLESv2.so"], ["libEGL.so.1", "getter"]] {
        assert_checked(rig.guarded("loaded").args(arguments));
    }
}

fn beside_other_preloads(rig: Rig) {
    for (neighbour, name, said) in [
        ("gl_wrapper.so", "linked-system", "wrapped glBindFramebuffer"),
        ("dlsym_hook.so", "loaded", "wrapped glBindFramebuffer"),
        ("malloc_wrapper.so", "loaded", "wrapped malloc"),
    ] {
        let neighbour = rig.program(neighbour);
        for order in [[neighbour.clone(), rig.library()], [rig.library(), neighbour]] {
            let run = assert_checked(rig.preloading(&order).arg(rig.program(name)).args(DLOPEN));
            assert!(run.stdout().contains(said), "{order:?}\n{}", run.said());
        }
    }
}

fn manners(rig: Rig) {
    for (name, case, findings) in [
        ("manners", "no_gl", &[][..]),
        ("manners", "probe_for_glx", &[]),
        ("manners", "errno_and_dlerror", &[DRIVER_ERROR, MISTAKE]),
        ("manners", "at_exit", &[JUNK_TARGET]),
        ("manners", "exiting_thread", &[JUNK_TARGET]),
        ("manners", "broken_pipe", &[MISTAKE]),
        ("guest", "small_stack", &[DRIVER_ERROR, MISTAKE]),
        ("throwing", "from_finding_callback", &[JUNK_TARGET, MISTAKE]),
    ] {
        // glibc gives no thread a smaller stack on aarch64.
        let stack = if rig.is_32_bit() { 40 << 10 } else { 128 << 10 };
        let run = run(rig.guarded(name).arg(case).env("STACK", stack.to_string()));
        assert_eq!(run.succeeded().findings(), findings, "{case}");
    }
}

fn on_layout(rig: Rig, folders: &str, line: &str) -> Command {
    let (home, mut words) = (rig.program("vendor"), line.split(' '));
    let folders = std::env::join_paths(folders.split(':').map(|name| home.join(name))).unwrap();
    let mut command = rig.under_run(&format!("vendor/{}", words.next().unwrap()));
    command.args(words).env("LD_LIBRARY_PATH", folders).current_dir(home);
    command
}

fn vendors_layouts(rig: Rig) {
    // A sample will do: only the imports, which EXTENSIONS covers, differ by architecture.
    for (folders, line) in SCENARIOS.into_iter().skip(1).step_by(4) {
        let run = assert_checked(&mut on_layout(rig, folders, line));
        assert!(run.stdout().contains("on vendor"), "{line} on {folders}\n{}", run.said());
    }
    for (folders, line, calls) in EXTENSIONS {
        let run = run(&mut on_layout(rig, folders, line)).succeeded();
        let seen = (run.findings(), run.calls("glDiscardFramebufferEXT"));
        assert_eq!(seen, (vec![JUNK_TARGET.into()], calls), "{line}\n{}", run.said());
    }
}

test_on_each_target!(each_route);
test_on_each_target!(beside_other_preloads);
test_on_each_target!(manners);
test_on_each_target!(vendors_layouts);
