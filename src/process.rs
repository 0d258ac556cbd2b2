//! What belongs to the process as a whole: inherited descriptors, its heap, its turns, and dying of a signal.

#![allow(unsafe_code)]

use std::io::stderr;
use std::os::fd::{FromRawFd, OwnedFd, RawFd};

use nix::sys::signal::{SigHandler, Signal};

use crate::report::Result;

/// Takes over a descriptor that `-pty-fd` names.
pub fn adopt_descriptor(number: i64) -> Result<OwnedFd> {
    // SAFETY: duplicating any number is harmless, and the copy, if there is one, is ours alone.
    match unsafe {
        libc::fcntl(
            RawFd::try_from(number).unwrap_or(-1),
            libc::F_DUPFD_CLOEXEC,
            3,
        )
    } {
        ..0 => Err(error!(
            "cannot use descriptor {number} for -pty-fd: it is not open"
        )),
        // SAFETY: as above.
        copy => Ok(unsafe { OwnedFd::from_raw_fd(copy) }),
    }
}

/// Points stdin and stdout at stderr, so that a pipeline that started us does not wait for us.
pub fn release_standard_streams() {
    let _ = nix::unistd::dup2_stdin(stderr());
    let _ = nix::unistd::dup2_stdout(stderr());
}

/// Asks for short turns on the processor, which Linux grants since 6.12.
///
/// They give no greater share of it. They let us run as soon as a key or output wakes us, instead of
/// after whatever is running there, and a program that floods the pty stands still for as long as we wait.
pub fn ask_for_short_turns() {
    const TURN_NANOSECONDS: u64 = 300_000;
    const SIZE: usize = size_of::<libc::sched_attr>();
    // SAFETY: the attributes are plain integers, and both calls are told their size.
    unsafe {
        let mut attributes: libc::sched_attr = std::mem::zeroed();
        let is_known = libc::syscall(libc::SYS_sched_getattr, 0, &raw mut attributes, SIZE, 0) == 0;
        // The flag keeps our turns from the children, but would also keep a raised priority from them.
        if is_known
            && attributes.sched_policy == libc::SCHED_OTHER as u32
            && attributes.sched_nice >= 0
        {
            attributes.sched_runtime = TURN_NANOSECONDS;
            attributes.sched_flags |= libc::SCHED_FLAG_RESET_ON_FORK as u64;
            libc::syscall(libc::SYS_sched_setattr, 0, &raw const attributes, 0);
        }
    }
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
