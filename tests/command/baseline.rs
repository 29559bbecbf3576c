//! A baseline accepts old findings through a rebuild, and no new one.

use crate::workspace::Workspace;

const RUN: &str = "glesguard run --baseline b.toml";

fn with_baseline() -> Workspace {
    let here = Workspace::with_steps();
    let ran = here.sh("glesguard run --write-baseline b.toml ./steps first");
    ran.exits(0).says("wrote 1 finding to b.toml");
    here
}

#[test]
fn it_survives_moved_lines_other_flags_and_another_checkout() {
    let moved = Workspace::new();
    moved.write("b.toml", with_baseline().read("b.toml"));
    moved.write(
        "steps.c",
        format!("\n\nint added(void) {{ return 1; }}\n{}", moved.read("steps.c")),
    );
    moved.compile("-g -O2 steps.c -o renamed");
    moved
        .sh(&format!("{RUN} ./renamed repeat"))
        .exits(0)
        .says("(1 suppressed)")
        .never_says("error[");
}

#[test]
fn the_same_rule_in_another_function_fails() {
    let ran = with_baseline().sh(&format!("{RUN} ./steps first second")).exits(3);
    ran.says("at second_pass").never_says("at bind_badly");
}

#[test]
fn one_more_site_in_the_same_function_fails() {
    let here = Workspace::new();
    here.compile("steps.c -o steps");
    here.sh("glesguard run --write-baseline b.toml ./steps first").exits(0);
    here.compile("-DANOTHER_FAULT steps.c -o steps");
    let ran = here.sh(&format!("{RUN} ./steps first")).exits(3).says("error[");
    ran.says("has 2 call sites in first_pass, and the baseline accepts 1");
}

#[test]
fn files_of_one_name_in_a_git_checkout_are_told_apart() {
    let here = Workspace::new();
    here.sh("mkdir .git old new; cp steps.c old; cp steps.c new").exits(0);
    here.compile("-g -I. old/steps.c -o old/steps");
    here.compile("-g -I. new/steps.c -o new/steps");
    here.sh("cd old; glesguard run --write-baseline ../b.toml ./steps first").exits(0);
    here.sh(&format!("{RUN} old/steps first")).exits(0);
    here.sh(&format!("{RUN} new/steps first")).exits(3);
}

#[test]
fn it_reads_however_it_was_saved() {
    let here = with_baseline();
    let edited = here.read("b.toml").replace("[[finding]]", "[[Finding]]").replace("rule", "RULE");
    let windows = format!("\u{feff}{}", edited.replace('\n', "\r\n"));
    here.write("b.toml", windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    here.sh(&format!("{RUN} ./steps first")).exits(0);
}

#[test]
fn a_mistake_names_its_line() {
    let here = Workspace::new();
    for (content, cause) in [
        ("version = 3", "b.toml:1: format version 3 is unknown"),
        ("\n[[finding]]\nrule = 'a'", "b.toml:2: a finding needs a `rule` and a `call`"),
        ("[[finding]]\nline = 3", "b.toml:2: unknown key `line`"),
        ("[[finding]]\nsites = -1", "b.toml:2: `sites` cannot be negative"),
        ("[[finding]]\ncallers = [\n{ line = 3 }]", "b.toml:3: unknown key `line`"),
    ] {
        here.write("b.toml", content);
        here.sh(&format!("{RUN} echo started")).refuses(cause);
    }
}

#[test]
fn a_run_that_saw_nothing_leaves_it_alone() {
    let here = with_baseline();
    let before = here.read("b.toml");
    here.sh("glesguard run --write-baseline b.toml true").exits(4);
    assert_eq!(here.read("b.toml"), before);
}

#[test]
fn one_written_from_reports_keeps_what_the_old_one_accepted() {
    let here = with_baseline();
    here.sh(&format!("{RUN} --report r.json ./steps first second")).exits(3);
    here.sh("glesguard report --write-baseline b.toml r.json").exits(0).says("wrote 2 findings");
    here.sh(&format!("{RUN} ./steps first second")).exits(0);
}

#[test]
fn a_killed_run_leaves_it_alone_and_says_so() {
    let here = with_baseline();
    let before = here.read("b.toml");
    let ran = here.sh("glesguard run --write-baseline b.toml ./steps second kill").exits(128 + 9);
    ran.says("the program was killed, so b.toml was left as it was").says("at second_pass");
    assert_eq!(here.read("b.toml"), before);
    here.sh("glesguard run --write-baseline new.toml ./steps second kill").says("wrote 1 finding");
}

#[test]
fn a_failed_run_adds_to_it_and_a_passing_one_replaces_it() {
    let here = with_baseline();
    for steps in ["second 1", "first second 1"] {
        let ran = here.sh(&format!("glesguard run --write-baseline b.toml ./steps {steps}"));
        ran.exits(1).says("b.toml keeps its old entries");
        assert_eq!(here.read("b.toml").matches("sites = 1").count(), 2);
    }
    here.sh(&format!("{RUN} ./steps first second")).exits(0);
    here.sh("glesguard run --write-baseline b.toml ./steps second").exits(0);
    here.sh(&format!("{RUN} ./steps first")).exits(3);
}

#[test]
fn a_failed_run_leaves_one_alone_that_it_cannot_read() {
    let here = with_baseline();
    let conflicted = format!("<<<<<<< ours\n{}", here.read("b.toml"));
    here.write("b.toml", &conflicted);
    let ran = here.sh("glesguard run --write-baseline b.toml ./steps second 1").exits(1);
    ran.says("baseline b.toml:1:").says("it was left as it was");
    assert_eq!(here.read("b.toml"), conflicted);
}

#[test]
fn the_report_of_a_failed_run_removes_no_entry_either() {
    let here = with_baseline();
    for (end, status, remark) in [("kill", 137, "was left as it was"), ("1", 1, "its old entries")]
    {
        here.sh(&format!("glesguard run --report r.json ./steps second {end}")).exits(status);
        let ran = here.sh("glesguard report --write-baseline b.toml r.json").says(remark);
        ran.says(&format!("(status {status}), so findings may be missing"));
        here.sh(&format!("{RUN} ./steps first")).exits(0);
    }
}
