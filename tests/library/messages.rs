//! What findings say, where the rule's id alone would not lead to the fix.

use crate::support::{self, Driver, built};

#[test]
fn an_attribute_index_of_minus_one_is_traced_to_its_query() {
    let mut command = Driver::Llvmpipe.guarded(built("ctests/cases"));
    command.args(["location_of_an_unused_attribute", "faulty"]).env("GLESGUARD_PROFILE", "pi3");
    let run = support::run(&mut command).succeeded();
    let [finding] = &run.report.findings[..] else { panic!("{}", run.said()) };
    assert!(finding.summary.contains("with index -1;"), "{}", finding.summary);
    assert!(finding.help.starts_with("glGetAttribLocation gives -1"), "{}", finding.help);
}
