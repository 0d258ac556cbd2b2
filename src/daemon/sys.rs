//! The system calls that have no safe wrapper.

#![allow(unsafe_code)]

use std::io::IoSliceMut;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;

use nix::errno::Errno;
use nix::sys::socket::{ControlMessageOwned, MsgFlags, recvmsg};
use nix::unistd::ForkResult;

/// Receives the byte that carries a descriptor.
pub fn receive_descriptor(stream: &UnixStream) -> std::io::Result<Option<OwnedFd>> {
    /// As many as Linux passes at once, so that none is opened without our learning of it.
    const SCM_MAX_FD: usize = 253;

    let mut control = nix::cmsg_space!([RawFd; SCM_MAX_FD]);
    let mut byte = [0];
    let mut data = [IoSliceMut::new(&mut byte)];
    let message = recvmsg::<()>(
        stream.as_raw_fd(),
        &mut data,
        Some(&mut control),
        MsgFlags::MSG_CMSG_CLOEXEC,
    )?;
    let mut received = Vec::new();
    for part in message.cmsgs().into_iter().flatten() {
        if let ControlMessageOwned::ScmRights(fds) = part {
            // SAFETY: the kernel has just opened these for us.
            received.extend(
                fds.into_iter()
                    .map(|fd| unsafe { OwnedFd::from_raw_fd(fd) }),
            );
        }
    }
    Ok(received.into_iter().next())
}

/// Takes the descriptor that a service manager passed, and removes the variables that announced it.
/// It must be called before anything else is opened.
pub fn take_activation_descriptor() -> nix::Result<OwnedFd> {
    /// The protocol passes descriptors from this number on.
    const FIRST: RawFd = 3;
    // SAFETY: there is one thread; and the descriptor, once known to be open, has no other owner.
    unsafe {
        for name in ["LISTEN_PID", "LISTEN_FDS", "LISTEN_FDNAMES"] {
            std::env::remove_var(name);
        }
        Errno::result(libc::fcntl(FIRST, libc::F_SETFD, libc::FD_CLOEXEC))?;
        Ok(OwnedFd::from_raw_fd(FIRST))
    }
}

/// Continues in a child process. The parent exits at once, leaving all that they share untouched.
pub fn fork_into_background() -> nix::Result<()> {
    // SAFETY: there is one thread, so the child has no half-finished work of another.
    unsafe {
        if let ForkResult::Parent { .. } = nix::unistd::fork()? {
            libc::_exit(0);
        }
    }
    Ok(())
}
