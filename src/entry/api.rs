//! The library's own C API. cbindgen writes `include/glesguard.h` from this file.

use super::boundary::{self, guarded};
use crate::report::class::Class;
use crate::report::document::Finding;
use crate::session::process;
use crate::state::site::Site;
use std::ffi::{CString, c_char, c_void};
use std::sync::{Mutex, PoisonError};

/// The specification calls for a GL error.
pub const GLESGUARD_CLASS_ERROR: u32 = 1;
/// There is no GL error, and the result is undefined.
pub const GLESGUARD_CLASS_UNDEFINED: u32 = 2;
/// An object is stale, foreign or leaked.
pub const GLESGUARD_CLASS_LIFETIME: u32 = 4;
/// It works here, and what the program asked for does not guarantee it.
pub const GLESGUARD_CLASS_PORTABILITY: u32 = 8;
/// Why a status query said incomplete.
pub const GLESGUARD_CLASS_NOTE: u32 = 16;
/// It is costly on a tiled GPU.
pub const GLESGUARD_CLASS_PERFORMANCE: u32 = 32;
/// The classes that fail a run by default.
pub const GLESGUARD_FAILING: u32 = GLESGUARD_CLASS_ERROR | GLESGUARD_CLASS_UNDEFINED;
/// Every class.
pub const GLESGUARD_ALL: u32 = 63;

/// A finding. It and its strings last until the callback returns. Later releases add fields
/// only at the end.
#[repr(C)]
pub struct CFinding {
    /// The rule's stable id, such as "feedback-loop".
    pub rule: *const c_char,
    /// One of the GLESGUARD_CLASS_* bits.
    pub class_bit: u32,
    /// That class's name, such as "undefined".
    pub class_name: *const c_char,
    /// The GL function, such as "glDrawArrays".
    pub call: *const c_char,
    /// The whole text, of several lines.
    pub message: *const c_char,
    /// Occurrences since the last reset.
    pub count: u64,
}

/// Receives a finding. It may call GL and this API.
pub type Callback =
    Option<unsafe extern "C-unwind" fn(finding: *const CFinding, user: *mut c_void)>;

static CALLBACK: Mutex<(Callback, usize)> = Mutex::new((None, 0));

fn bit(class: Class) -> u32 {
    match class {
        Class::Error => GLESGUARD_CLASS_ERROR,
        Class::Undefined => GLESGUARD_CLASS_UNDEFINED,
        Class::Lifetime => GLESGUARD_CLASS_LIFETIME,
        Class::Portability => GLESGUARD_CLASS_PORTABILITY,
        Class::Note => GLESGUARD_CLASS_NOTE,
        Class::Performance => GLESGUARD_CLASS_PERFORMANCE,
    }
}

fn show(finding: &Finding, callback: Callback, user: *mut c_void) {
    let Some(callback) = callback else { return };
    let texts = [&*finding.rule, finding.class.name(), &finding.call, &finding.message];
    let texts = texts.map(|text| CString::new(text).unwrap_or_default());
    let [rule, class_name, call, message] = texts.each_ref().map(|text| text.as_ptr());
    let shown = CFinding {
        rule,
        class_bit: bit(finding.class),
        class_name,
        call,
        message,
        count: finding.count,
    };
    // SAFETY: the program gave this function for this use, and the strings outlive the call.
    unsafe { callback(&shown, user) };
}

pub(super) fn call_back(finding: &Finding) {
    let (callback, user) = *CALLBACK.lock().unwrap_or_else(PoisonError::into_inner);
    show(finding, callback, user as *mut c_void);
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn glesguard_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// How often the process has raised findings of these classes since the last reset. Repeats
/// count; suppressed findings do not.
#[unsafe(no_mangle)]
pub extern "C" fn glesguard_finding_count(classes: u32) -> u64 {
    let chosen = Class::ALL.into_iter().filter(|&class| classes & bit(class) != 0);
    process::started_recorder()
        .map_or(0, |recorder| chosen.map(|class| recorder.total(class)).sum())
}

/// Has `callback` called for each new finding, on the thread that raised it and before the GL
/// call returns. A repeat of a rule at a call site is only counted. NULL removes the callback.
#[unsafe(no_mangle)]
pub extern "C" fn glesguard_set_callback(callback: Callback, user: *mut c_void) {
    *CALLBACK.lock().unwrap_or_else(PoisonError::into_inner) = (callback, user as usize);
}

/// Calls `visit`, unless it is NULL, for each distinct finding since the last reset, oldest
/// first. Returns their number.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glesguard_read_findings(visit: Callback, user: *mut c_void) -> usize {
    let findings = guarded(Site::default(), || Some(process::started_recorder()?.findings()));
    let findings = findings.flatten().unwrap_or_default();
    findings.iter().for_each(|finding| show(finding, visit, user));
    findings.len()
}

/// Sets the counts to zero and empties the list, so that each finding is new again. The report
/// and the verdict of `glesguard run` keep every finding.
#[unsafe(no_mangle)]
pub extern "C" fn glesguard_reset_findings() {
    guarded(Site::default(), || process::started_recorder().map(|recorder| recorder.reset()));
}

/// Describes the framebuffer that is bound to `target`: its status, its attachments, and why it
/// is incomplete if it is. Like snprintf, it writes at most `size` bytes with the closing zero,
/// and returns the whole text's length. That is 0 for a bad target or with no checked context.
///
/// # Safety
/// `text` has room for `size` bytes, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesguard_describe_framebuffer(
    target: u32,
    text: *mut c_char,
    size: usize,
) -> usize {
    let whole = boundary::visit(Site::default(), |session| session.describe(target))
        .flatten()
        .unwrap_or_default();
    if let Some(room) = size.checked_sub(1).filter(|_| !text.is_null()) {
        let length = whole.len().min(room);
        // SAFETY: the caller's promise.
        unsafe {
            text.cast::<u8>().copy_from_nonoverlapping(whole.as_ptr(), length);
            text.add(length).write(0);
        }
    }
    whole.len()
}
