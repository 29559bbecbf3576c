//! Many threads, and memory.

use crate::programs::*;
use crate::support::{Driver, library, run};

#[test]
fn eight_threads_share_objects() {
    const THREADS: u64 = 8;
    for (driver, rounds) in [(Driver::Llvmpipe, 500), (Driver::Softpipe, 200)] {
        let arguments = [THREADS, rounds].map(|number| number.to_string());
        let run = run(driver.guarded(program("load")).args(arguments)).succeeded();
        assert_eq!(run.findings(), NO_FINDINGS, "{driver:?}: {}", run.said());
        assert_eq!(run.calls("glDrawArrays"), THREADS * rounds);
    }
}

/// Valgrind's records that have the library as the first frame outside of the allocator and libc.
fn own_records(log: &str) -> Vec<&str> {
    let library = library().canonicalize().unwrap().display().to_string();
    let is_passed_over = |path: &&str| path.contains("vgpreload") || path.contains("/libc.so");
    let is_own = |record: &&str| {
        let mut paths = record.split("<obj>").skip(1).filter_map(|rest| rest.split('<').next());
        paths.find(|path| !is_passed_over(path)) == Some(&library)
    };
    log.split("<error>").skip(1).filter(is_own).collect()
}

/// The bytes that the library still holds at exit, after a run with no invalid access.
fn bytes_held_after(rounds: u64) -> u64 {
    let log = tempfile::NamedTempFile::new().unwrap();
    let mut command = Driver::Softpipe.guarded("valgrind");
    command.args(["--leak-check=full", "--show-leak-kinds=all", "--xml=yes", "--num-callers=4"]);
    command.arg(format!("--xml-file={}", log.path().display()));
    let run = run(command.arg(program("load")).arg("1").arg(rounds.to_string())).succeeded();
    assert_eq!(run.calls("glDrawArrays"), rounds);
    let log = std::fs::read_to_string(log.path()).unwrap();
    let held = own_records(&log).into_iter().map(|record| {
        let is_lost = record.contains("<kind>Leak_DefinitelyLost");
        let bytes = record.split_once("<leakedbytes>").filter(|_| !is_lost);
        bytes
            .unwrap_or_else(|| panic!("{record}"))
            .1
            .split('<')
            .next()
            .unwrap()
            .parse::<u64>()
            .unwrap()
    });
    held.sum()
}

#[test]
fn valgrind_shows_no_invalid_access_and_no_growth() {
    let (short, long) = (bytes_held_after(100), bytes_held_after(400));
    println!("{short} bytes are held after 100 rounds, and {long} after 400");
    assert!(short > 0, "no record was taken for the library's");
    assert!(long <= short, "{short} bytes grew to {long}");
}
