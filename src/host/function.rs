//! The functions that the library has, and the driver's address for each.

use super::loader;
use std::ffi::{CStr, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

include!(concat!(env!("OUT_DIR"), "/functions.rs"));

static SLOTS: [AtomicPtr<c_void>; COUNT] = [const { AtomicPtr::new(null_mut()) }; COUNT];
/// The same, for the untracked functions that have been called before.
static IN_USE: [AtomicPtr<c_void>; COUNT] = [const { AtomicPtr::new(null_mut()) }; COUNT];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Gl,
    Egl,
    Glx,
}

impl Family {
    pub fn of(name: &[u8]) -> Self {
        match name {
            [b'e', ..] => Self::Egl,
            [b'g', b'l', b'X', ..] => Self::Glx,
            _ => Self::Gl,
        }
    }
}

fn with_zero(number: usize) -> &'static str {
    &NAMES[STARTS[number] as usize..STARTS[number + 1] as usize]
}

pub fn name(number: usize) -> &'static str {
    with_zero(number).trim_end_matches('\0')
}

pub fn c_name(number: usize) -> &'static CStr {
    CStr::from_bytes_until_nul(with_zero(number).as_bytes()).unwrap_or_default()
}

pub fn find(wanted: &[u8]) -> Option<usize> {
    let after = STARTS[..COUNT].partition_point(|&start| {
        let name = NAMES.as_bytes()[start as usize..].iter().take_while(|&&byte| byte != 0);
        name.le(wanted)
    });
    after.checked_sub(1).filter(|&number| name(number).as_bytes() == wanted)
}

/// The driver's function, or null if it has none.
#[inline]
pub fn address(number: usize) -> *mut c_void {
    match SLOTS[number].load(Relaxed) {
        found if found.is_null() => bind_late(number),
        found => found,
    }
}

/// The driver's function, if it has been found already.
pub fn bound_address(number: usize) -> *mut c_void {
    SLOTS[number].load(Relaxed)
}

#[cold]
#[inline(never)]
fn bind_late(number: usize) -> *mut c_void {
    let _errno = super::system::KeptErrno::new();
    bind(Family::of(name(number).as_bytes()));
    if SLOTS[number].load(Relaxed).is_null() {
        SLOTS[number].store(loader::resolve(c_name(number)), Relaxed);
    }
    SLOTS[number].load(Relaxed)
}

/// Finds a family's functions all at once. A look-up clears the pending `dlerror` and EGL
/// error, so this is done when a context is made, which clears them anyway.
pub fn bind(family: Family) {
    static BOUND: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];
    if !BOUND[family as usize].load(Relaxed) {
        for number in (0..COUNT).filter(|&number| Family::of(name(number).as_bytes()) == family) {
            SLOTS[number].store(loader::resolve(c_name(number)), Relaxed);
        }
        BOUND[family as usize].store(true, Relaxed);
    }
}

/// # Safety
/// `F` is the function's pointer type.
#[inline]
pub unsafe fn slot<F>(number: usize) -> Option<F> {
    // SAFETY: an optional function pointer has the layout of an address.
    unsafe { std::mem::transmute_copy(&address(number)) }
}

/// # Safety
/// `F` is the function's pointer type.
#[inline]
pub unsafe fn in_use<F>(number: usize) -> Option<F> {
    // SAFETY: as for `slot`.
    unsafe { std::mem::transmute_copy(&IN_USE[number].load(Relaxed)) }
}

pub fn mark_in_use(number: usize) {
    IN_USE[number].store(address(number), Relaxed);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_is_found_by_its_exact_name() {
        assert!((0..COUNT).all(|number| find(name(number).as_bytes()) == Some(number)));
        for missing in ["", "a", "glBind", "glClearX", "zzz"] {
            assert_eq!(find(missing.as_bytes()), None);
        }
    }
}
