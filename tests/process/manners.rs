//! What a program may do in its process, and what it must not notice.

use crate::programs::*;
use crate::support::{Driver, run};

#[test]
fn a_process_that_never_calls_gl_does_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for command in
        [guarded("manners").arg("no_gl"), Driver::Llvmpipe.guarded("sh").args(["-c", "ls | cat"])]
    {
        command.env("GLESGUARD_REPORT", "report.json").env("GLESGUARD_JOURNAL", folder.path());
        command.env("GLESGUARD_PROFILE", "es9").env("GLESGUARD_QUIET", "perhaps");
        let output = command.current_dir(&folder).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn errno_and_dlerror_are_left_alone() {
    run(bare("manners").arg("errno_and_dlerror")).succeeded();
    assert_eq!(case("manners", "errno_and_dlerror").findings(), ["error[driver-error]", MISTAKE]);
    // Here the library's own write fails, and sets errno.
    let mut unwritable = guarded("manners");
    unwritable.arg("errno_and_dlerror").env("GLESGUARD_REPORT", "/no/such/report.json");
    assert!(unwritable.output().unwrap().status.success());
}

#[test]
fn calls_as_the_process_or_a_thread_ends() {
    for name in ["at_exit", "exiting_thread", "cancelled_thread"] {
        assert_eq!(case("manners", name).findings(), [JUNK_TARGET], "{name}");
    }
}

#[test]
fn a_fork_beside_a_busy_thread_leaves_no_lock_held() {
    let run = case("manners", "fork_beside_a_busy_thread");
    assert_eq!(lines_with(&run, "error[renderbuffer-target]"), 20);
}

#[test]
fn a_closed_or_broken_stderr_loses_only_the_text() {
    for name in ["closes_stderr", "starts_without_stderr", "broken_pipe"] {
        assert_eq!(case("manners", name).findings(), [MISTAKE], "{name}");
    }
    let full = std::fs::File::create("/dev/full").unwrap();
    assert_eq!(
        run(guarded("manners").arg("one_mistake").stderr(full)).succeeded().findings(),
        [MISTAKE]
    );
}

#[test]
fn a_debug_callback_may_call_gl() {
    for (hears_of_findings, said) in [("0", "1 messages\n"), ("1", "2 messages\n")] {
        let mut command = guarded("callbacks");
        command.arg("debug_callback").env("GLESGUARD_DEBUG_CALLBACK", hears_of_findings);
        let run = run(&mut command).succeeded();
        assert_eq!((run.findings(), run.stdout()), (vec![MISTAKE.into()], said.into()));
    }
}

#[test]
fn a_finding_callback_may_call_gl_or_exit() {
    assert_eq!(case("callbacks", "finding_callback").findings(), [JUNK_TARGET, MISTAKE]);
    assert_eq!(case("callbacks", "exit_from_callback").findings(), [MISTAKE]);
}

#[test]
fn a_callback_may_throw() {
    let findings = case("throwing", "from_debug_callback").findings();
    assert_eq!(
        findings,
        ["error[driver-error]", JUNK_TARGET, MISTAKE, "error[renderbuffer-target]"]
    );
    assert_eq!(case("throwing", "from_finding_callback").findings(), [JUNK_TARGET, MISTAKE]);
}

#[test]
fn a_setuid_process_ignores_the_variables() {
    let mut command = bare("privileged");
    command.env("GLESGUARD_PROFILE", "es9").env("GLESGUARD_HOST_EGL", "/no/such/libEGL.so");
    let run = run(command.env("GLESGUARD_QUIET", "1")).succeeded();
    println!("the privilege was {}", run.stdout());
    assert!(run.report.processes.is_empty(), "it wrote a report");
    assert_eq!([MISTAKE, "es9", "/no/such"].map(|text| lines_with(&run, text)), [1, 0, 0]);
}
