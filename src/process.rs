//! What belongs to the process as a whole: inherited descriptors, its heap, and dying of a signal.

#![allow(unsafe_code)]

use std::io::stderr;
use std::os::fd::{FromRawFd, OwnedFd, RawFd};

use nix::sys::signal::{SigHandler, Signal};

use crate::report::Result;

/// Takes over a descriptor that `-pty-fd` names.
pub fn adopt_descriptor(number: i64) -> Result<OwnedFd> {
    // SAFETY: duplicating any number is harmless, and the copy, if there is one, is ours alone.
    match unsafe { libc::fcntl(RawFd::try_from(number).unwrap_or(-1), libc::F_DUPFD_CLOEXEC, 3) } {
        ..0 => Err(error!("cannot use descriptor {number} for -pty-fd: it is not open")),
        // SAFETY: as above.
        copy => Ok(unsafe { OwnedFd::from_raw_fd(copy) }),
    }
}

/// Points stdin and stdout at stderr, so that a pipeline that started us does not wait for us.
pub fn release_standard_streams() {
    let _ = nix::unistd::dup2_stdin(stderr());
    let _ = nix::unistd::dup2_stdout(stderr());
}

/// Ends the process so that its parent sees which signal did it.
pub fn die_of(signal: Signal) {
    // SAFETY: the default action runs no code of ours.
    let _ = unsafe { nix::sys::signal::signal(signal, SigHandler::SigDfl) };
    let _ = nix::sys::signal::raise(signal);
}

/// Hands freed memory back to the system, which glibc otherwise keeps for as long as a daemon runs.
pub fn release_memory() {
    #[cfg(target_env = "gnu")]
    // SAFETY: `malloc_trim` touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
