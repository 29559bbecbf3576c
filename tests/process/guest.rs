//! The library is a guest in the program's process: forks, small stacks and traps go on working.

use crate::programs::*;
use crate::support::run;

#[test]
fn a_child_is_checked_although_a_sharing_thread_was_at_work() {
    let run = case("guest", "fork_beside_a_sharing_thread");
    assert_eq!(lines_with(&run, "error[renderbuffer-target]"), 40);
}

#[test]
fn a_thread_with_a_small_stack_gets_its_findings() {
    let bare = run(bare("guest").arg("small_stack")).succeeded();
    let guarded = case("guest", "small_stack");
    assert_eq!(guarded.findings(), ["error[driver-error]", MISTAKE]);
    let [bare, guarded] = [bare, guarded].map(|run| run.stdout().trim().parse::<usize>().unwrap());
    assert!(guarded <= bare + (20 << 10), "{guarded} bytes of stack, and {bare} bare");
}

#[test]
fn floating_point_traps_do_not_fire() {
    run(bare("guest").arg("traps")).succeeded();
    assert_eq!(case("guest", "traps").findings(), [MISTAKE]);
}
