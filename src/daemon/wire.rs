//! What `urxvtd` and `urxvtc` agree on. `urxvtc` includes this file, so it uses nothing else of the crate.
//!
//! A string is a big-endian 16-bit length and that many bytes; a number is big-endian and 32 bits wide.
//!
//! | Client | Daemon |
//! |---|---|
//! | `NEW`, any of `ENV string` and `ARG string`, `END` | any of `MSG string` and `GETFD number`, `END number` |
//! | after `GETFD`, one byte that carries the descriptor | |
//! | `QUIT` | exits |

use std::os::unix::net::UnixStream;
use std::path::PathBuf;

use nix::sys::socket::{getsockopt, sockopt::PeerCredentials};

pub fn socket_path() -> PathBuf {
    std::env::var_os("RXVT_SOCKET")
        .map(PathBuf::from)
        .unwrap_or_else(|| {
            let mut path = std::env::var_os("HOME").unwrap_or("/tmp".into());
            path.push("/.urxvt/urxvtd-");
            path.push(nix::unistd::gethostname().unwrap_or_default());
            path.into()
        })
}

/// Appends strings, each of at most `MAX_STRING` bytes.
pub fn put_strings(buffer: &mut Vec<u8>, strings: &[&[u8]]) {
    for string in strings {
        let length = u16::try_from(string.len()).unwrap_or(u16::MAX);
        buffer.extend(length.to_be_bytes());
        buffer.extend(&string[..length.into()]);
    }
}

/// Whether the other end runs as our user. One side would run commands, and the other reveal its environment.
pub fn is_own_user(stream: &UnixStream) -> bool {
    getsockopt(stream, PeerCredentials)
        .is_ok_and(|peer| peer.uid() == nix::unistd::geteuid().as_raw())
}
