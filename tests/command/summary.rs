//! The closing summary names what fails, and stays short.

use crate::workspace::Workspace;
use serde_json::json;

#[test]
fn every_failing_finding_is_listed() {
    let here = Workspace::with_steps();
    let ran = here.sh("glesguard run ./steps repeat second deleted").exits(3);
    ran.says("  1000 times: error[framebuffer-target] at bind_badly")
        .says("  1 time: error[framebuffer-target] at second_pass")
        .never_says("1 time: lifetime");
    here.sh("glesguard run --fail-on all ./steps deleted").exits(3).says("  1 time: lifetime[");
    here.sh(r#"LD_PRELOAD="$LIBRARY" ./steps first"#).exits(0).says("  1 time: error[");
}

#[test]
fn hundreds_of_findings_are_listed_by_rule() {
    let here = Workspace::new();
    let summary = |rules: usize| {
        let finding = |line: usize| {
            let rule = if line == 600 { "rare".into() } else { format!("rule-{}", line % rules) };
            json!({ "rule": rule, "call": "glClear", "at": { "file": "a.c", "line": line } })
        };
        let findings: Vec<_> = (0..=600).map(finding).collect();
        let unused: Vec<_> = (0..100).map(|n| json!({ "label": format!("{n}") })).collect();
        let report = json!({ "version": 1, "findings": findings, "unused_suppressions": unused });
        here.write("r.json", report.to_string());
        let said = here.sh("glesguard report r.json").exits(3).stderr;
        said[said.find("601 findings").unwrap()..].to_owned()
    };
    let few = summary(2);
    assert!(
        few.contains("300 findings: error[rule-1] at a.c:1, a.c:3, a.c:5 and 297 more"),
        "{few}"
    );
    assert!(few.contains("1 finding: error[rare] at a.c:600\n"), "{few}");
    assert!(few.contains("80 more unused suppressions") && few.lines().count() < 30, "{few}");
    let many = summary(100);
    assert!(many.contains("421 findings of 71 more rules") && many.lines().count() < 60, "{many}");
}
