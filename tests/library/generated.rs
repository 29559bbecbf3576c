//! The committed files that are made from the source are up to date.

#[test]
fn the_header_is_what_cbindgen_writes() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/glesguard.h"));
    assert!(generated == include_str!("../../include/glesguard.h"), "run `make generated`");
}

#[test]
fn the_manual_lists_the_rules_as_they_are() {
    let mut command = std::process::Command::new(crate::support::built("bin/glesguard"));
    let listed = crate::support::run(command.args(["explain", "--markdown"])).succeeded().stdout();
    assert!(listed == include_str!("../../docs/rules.md"), "run `make generated`");
}
