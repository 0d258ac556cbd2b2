//! The listening socket: our own, or a service manager's.

use std::fs::DirBuilder;
use std::os::unix::fs::{DirBuilderExt, FileTypeExt};
use std::os::unix::net::UnixListener;
use std::path::Path;

use nix::sys::socket::{getsockopt, sockopt::AcceptConn};
use nix::sys::stat::{Mode, umask};

use super::sys;
use crate::report::Result;

/// The socket that systemd, or another manager with its protocol, started us for.
pub fn inherited() -> Result<Option<UnixListener>> {
    let number = |name| std::env::var(name).ok()?.parse::<u32>().ok();
    match number("LISTEN_FDS").filter(|_| number("LISTEN_PID") == Some(std::process::id())) {
        None | Some(0) => Ok(None),
        Some(1) => {
            let listener = sys::take_activation_descriptor()
                .ok()
                .map(UnixListener::from);
            let listens = |socket: &UnixListener| {
                socket.local_addr().is_ok() && getsockopt(socket, AcceptConn) == Ok(true)
            };
            listener.filter(listens).map(Some).ok_or(error!(
                "the service manager passed no listening Unix socket"
            ))
        }
        Some(count) => Err(error!(
            "the service manager passed {count} sockets, and only one can be used"
        )),
    }
}

/// Listens at `path`, for this user alone, in place of any earlier daemon.
pub fn bind(path: &Path) -> Result<UnixListener> {
    let failed =
        |reason: &dyn std::fmt::Display| error!("cannot listen on {}: {reason}", path.display());
    match path.symlink_metadata() {
        Ok(found) if found.file_type().is_socket() => {
            std::fs::remove_file(path).map_err(|reason| failed(&reason))?
        }
        Ok(_) => return Err(failed(&"it exists and is not a socket")),
        // If the folder cannot be made, binding says why.
        Err(_) => {
            if let Some(folder) = path.parent() {
                let _ = DirBuilder::new().mode(0o700).create(folder);
            }
        }
    }
    let usual = umask(Mode::S_IRWXG | Mode::S_IRWXO);
    let listener = UnixListener::bind(path);
    umask(usual);
    listener.map_err(|reason| failed(&reason))
}
