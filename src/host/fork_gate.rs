//! Keeps a fork from copying a lock of glibc's while this library holds it.
//!
//! The lock of `dl_iterate_phdr` would stay held in the child for good.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::time::{Duration, Instant};

static INSIDE: AtomicU32 = AtomicU32::new(0);
static FORKING: AtomicU32 = AtomicU32::new(0);

/// Gives up after a second: a signal handler or another library's fork handler could be waiting for
/// its own thread.
fn wait_briefly(until: impl Fn() -> bool) -> bool {
    let mut deadline = None;
    while !until() {
        let now = Instant::now();
        if now > *deadline.get_or_insert(now + Duration::from_secs(1)) {
            return false;
        }
        std::thread::yield_now();
    }
    true
}

extern "C" fn before_fork() {
    FORKING.fetch_add(1, SeqCst);
    wait_briefly(|| INSIDE.load(SeqCst) == 0);
}

extern "C" fn in_parent() {
    FORKING.fetch_sub(1, SeqCst);
}

extern "C" fn in_child() {
    FORKING.store(0, SeqCst);
    INSIDE.store(0, SeqCst);
}

pub fn without_fork<T>(work: impl FnOnce() -> T) -> T {
    static IS_REGISTERED: AtomicBool = AtomicBool::new(false);
    if !IS_REGISTERED.swap(true, SeqCst) {
        // SAFETY: this library is never unloaded.
        unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
    }
    let has_entered = wait_briefly(|| {
        INSIDE.fetch_add(1, SeqCst);
        let is_open = FORKING.load(SeqCst) == 0;
        INSIDE.fetch_sub((!is_open).into(), SeqCst);
        is_open
    });
    let result = work();
    INSIDE.fetch_sub(has_entered.into(), SeqCst);
    result
}
