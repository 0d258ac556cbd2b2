//! `urxvtd`: one process and one Perl interpreter for many windows.

mod options;
mod request;
mod server;
mod session;
mod socket;
mod sys;
mod wire;

use std::os::fd::OwnedFd;

use self::request::NewWindow;
use crate::report::Result;

/// What clients can ask for.
trait Service {
    /// Opens a window. `pty` is the client's descriptor that `-pty-fd` named.
    fn open(&self, window: NewWindow, pty: Option<OwnedFd>) -> Result<()>;
    fn quit(&self);
}
