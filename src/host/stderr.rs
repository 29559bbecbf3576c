//! Finds the descriptor that the library's text may go to.
//!
//! A program may close stderr, and its next file or socket then takes the number. That looks just
//! like a redirection, so a changed descriptor 2 is written to only if the change looks deliberate.

use libc::{STDERR_FILENO, STDOUT_FILENO};
use std::ffi::c_int;
use std::sync::OnceLock;

/// How many descriptors are searched for a copy.
const SEARCHED: c_int = 64;

type FileId = (libc::dev_t, libc::ino_t);

/// What descriptor 2 was when the library was loaded, if it was inherited.
static AT_LOAD: OnceLock<Option<FileId>> = OnceLock::new();

unsafe extern "C" {
    /// Its first member holds the stream's flags.
    static mut _IO_2_1_stderr_: c_int;
}

pub fn file_id(descriptor: c_int) -> Option<FileId> {
    // SAFETY: the structure is plain data, which the call fills.
    unsafe {
        let mut data: libc::stat = std::mem::zeroed();
        (libc::fstat(descriptor, &mut data) == 0).then_some((data.st_dev, data.st_ino))
    }
}

/// Neither inheriting nor `dup2` leaves a descriptor that closes on `exec`.
fn may_be_stderr() -> bool {
    // SAFETY: it only reads the descriptor's flags.
    unsafe { libc::fcntl(STDERR_FILENO, libc::F_GETFD) & libc::FD_CLOEXEC == 0 }
}

pub fn note_at_load() {
    AT_LOAD.get_or_init(|| file_id(STDERR_FILENO).filter(|_| may_be_stderr()));
}

pub fn descriptor() -> Option<c_int> {
    let Some(&at_load) = AT_LOAD.get() else { return Some(STDERR_FILENO) };
    let now = file_id(STDERR_FILENO);
    if now.is_some_and(|now| Some(now) == at_load || is_redirected(now)) {
        return Some(STDERR_FILENO);
    }
    // On a terminal, stdout usually still leads there.
    at_load.and_then(|file| others().find(|&other| file_id(other) == Some(file)))
}

fn others() -> impl Iterator<Item = c_int> {
    (STDOUT_FILENO..SEARCHED).filter(|&other| other != STDERR_FILENO)
}

fn is_redirected(file: FileId) -> bool {
    // SAFETY: these only read the descriptor's state.
    let state = |descriptor| unsafe {
        (libc::fcntl(descriptor, libc::F_GETFL), libc::lseek(descriptor, 0, libc::SEEK_CUR))
    };
    let is_copy = |other| file_id(other) == Some(file) && state(other) == state(STDERR_FILENO);
    was_reopened() || may_be_stderr() && others().any(is_copy)
}

/// Whether `freopen` has given C's `stderr` a new file, and `fclose` has not closed it.
fn was_reopened() -> bool {
    /// `_IO_TIED_PUT_GET`: glibc sets it when it closes a stream's file, and never in a standard
    /// one.
    const HAS_BEEN_CLOSED: c_int = 0x400;
    let stream = &raw mut _IO_2_1_stderr_;
    // SAFETY: the stream is static, and both only read it.
    unsafe {
        stream.read_volatile() & HAS_BEEN_CLOSED != 0
            && libc::fileno(stream.cast()) == STDERR_FILENO
    }
}
