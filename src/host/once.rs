//! Values that are made once, with no lock that the dynamic linker or a fork could leave held.

use super::system::uncancellable;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, Ordering};
use std::sync::{Once, OnceLock};

/// Like `get_or_init`, but two threads may both do the work.
pub fn get_or_race<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

/// How many forks lie between the first process and this one.
static FORKS: AtomicU32 = AtomicU32::new(0);
/// Whether a thread is making a `PerProcess` value. A fork could leave a mutex locked.
static IS_MAKING: AtomicBool = AtomicBool::new(false);

/// A value of which each process has its own: a forked child starts without. The parent's is
/// left as it is, since its locks may be held.
pub struct PerProcess<T>(AtomicPtr<(u32, T)>);

impl<T: Sync> PerProcess<T> {
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(AtomicPtr::new(null_mut()))
    }

    pub fn get(&self) -> Option<&'static T> {
        // SAFETY: it is null or a leaked box.
        let (forks, value) = unsafe { self.0.load(Ordering::Acquire).as_ref() }?;
        (*forks == FORKS.load(Ordering::Relaxed)).then_some(value)
    }

    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &'static T {
        loop {
            if let Some(value) = self.get() {
                return value;
            }
            count_forks();
            if !IS_MAKING.swap(true, Ordering::Acquire) {
                break;
            }
            std::thread::yield_now();
        }
        let _release = Making;
        self.get().unwrap_or_else(|| {
            let made = Box::leak(Box::new((FORKS.load(Ordering::Relaxed), uncancellable(make))));
            self.0.store(made, Ordering::Release);
            &made.1
        })
    }
}

struct Making;

impl Drop for Making {
    fn drop(&mut self) {
        IS_MAKING.store(false, Ordering::Release);
    }
}

fn count_forks() {
    extern "C" fn in_child() {
        FORKS.fetch_add(1, Ordering::Relaxed);
        IS_MAKING.store(false, Ordering::Release);
    }
    static REGISTERED: Once = Once::new();
    // SAFETY: this library is never unloaded.
    REGISTERED.call_once(|| _ = unsafe { libc::pthread_atfork(None, None, Some(in_child)) });
}
