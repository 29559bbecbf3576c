//! A finding is told where it happened: in the program's output, and under its test.

use crate::workspace::Workspace;

#[track_caller]
fn assert_in_order(output: &str, marks: &[&str]) {
    marks.iter().fold(output, |rest, mark| match rest.split_once(mark) {
        Some((_, rest)) => rest,
        None => panic!("`{mark}` is missing or out of order:\n{output}"),
    });
}

#[test]
fn findings_keep_their_place_in_buffered_output() {
    let here = Workspace::with_steps();
    for way in ["glesguard run", r#"LD_PRELOAD="$LIBRARY""#] {
        let output = here.sh(&format!("{way} ./steps say first say second say 2>&1")).stdout;
        let marks = ["said 1", "glesguard: error[", "said 3", "glesguard: error[", "said 5"];
        assert_in_order(&output, &marks);
    }
}

#[test]
fn output_that_goes_elsewhere_is_not_flushed() {
    let ran = Workspace::with_steps().sh("glesguard run ./steps say first kill").exits(128 + 9);
    assert_eq!(ran.says("error[").stdout, "");
}

#[test]
fn a_finding_is_told_under_the_test_that_raised_it() {
    let here = Workspace::new();
    here.sh("c++ -g -O2 suite.cpp -o suite -lgtest_main -lgtest -lGLESv2 -lEGL").exits(0);
    let output = here.sh("glesguard run --report r.json ./suite 2>&1").exits(3).stdout;
    here.sh("glesguard report r.json --junit r.xml --html r.html").exits(3);
    here.sh("glesguard run --quiet --junit quiet.xml ./suite").exits(3);
    for test in ["Scene.Blur", "Scene.draws_twice", "deep_scene.fog"] {
        let raiser = format!("test {test} in ./suite (pid ");
        let (start, end) = (format!("[ RUN      ] {test}"), format!("[       OK ] {test}"));
        let in_summary = format!(" in test {test}\n");
        assert_in_order(&output, &[&start, "glesguard: error[", &raiser, &end, &in_summary]);
        for file in ["r.xml", "r.html", "quiet.xml"] {
            assert!(here.read(file).contains(&raiser), "{test} is not in {file}");
        }
    }
}

#[test]
fn a_long_path_does_not_crowd_out_the_arguments_that_name_a_test() {
    let here = Workspace::with_steps();
    let folder = "f".repeat(150);
    let run = format!("mkdir {folder}; mv steps {folder}; glesguard run --junit r.xml");
    here.sh(&format!("{run} {folder}/steps second")).exits(3);
    assert!(here.read("r.xml").contains("by .../steps second (pid "));
}

#[test]
fn a_process_goes_on_when_the_command_is_gone_or_stuck() {
    let here = Workspace::with_steps();
    let stuck = "kill -STOP $PPID; ./steps first second; echo went on; kill -CONT $PPID";
    here.sh(&format!("glesguard run sh -c '{stuck}'")).exits(3).prints("went on").says("second_");
    let gone = "(kill -KILL $PPID; ./steps first; echo went on) & wait";
    here.sh(&format!("TMPDIR=. glesguard run sh -c '{gone}'")).exits(128 + 9).prints("went on");
}
