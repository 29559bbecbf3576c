//! Keeps the forking thread's context usable in the child.
//!
//! The child has no other thread, so it must not inherit the share group's lock from one. Other
//! shared values are `PerProcess`, and start afresh in the child.

use super::boundary::{self, CurrentContext};
use crate::session::Session;
use crate::state::group::{Group, Shared};
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::MutexGuard;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The lock's holder may be waiting for an allocator that has already locked itself for the fork.
const PATIENCE: Duration = Duration::from_secs(1);

/// The session is set aside, so that a GL call from another fork handler does not need the lock.
struct Forking {
    lock: Option<MutexGuard<'static, Shared>>,
    session: Box<Session>,
}

thread_local! {
    static FORKING: Cell<Option<ManuallyDrop<Forking>>> = const { Cell::new(None) };
}

pub fn watch() {
    static IS_WATCHED: AtomicBool = AtomicBool::new(false);
    if !IS_WATCHED.swap(true, Relaxed) {
        // SAFETY: this library is never unloaded.
        unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) };
    }
}

extern "C" fn before() {
    let Some(CurrentContext::Checked(session)) = boundary::take() else { return };
    // SAFETY: the session keeps its group alive, and `after` drops the lock first.
    let group: &'static Group = unsafe { &*std::ptr::from_ref(session.state.group()) };
    let start = Instant::now();
    let lock = loop {
        match group.try_lock() {
            None if start.elapsed() < PATIENCE => std::thread::yield_now(),
            lock => break lock,
        }
    };
    FORKING.set(Some(ManuallyDrop::new(Forking { lock, session })));
}

extern "C" fn in_parent() {
    after(false);
}

extern "C" fn in_child() {
    after(true);
}

fn after(is_child: bool) {
    let Some(Forking { lock, session }) = FORKING.take().map(ManuallyDrop::into_inner) else {
        return;
    };
    if lock.map(drop).is_none() && is_child {
        // The shared state may be half changed, so the child's calls go unchecked.
        Box::leak(session);
    } else {
        boundary::install(CurrentContext::Checked(session));
    }
}
