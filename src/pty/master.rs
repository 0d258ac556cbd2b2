//! Our end of the line to the child.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd, RawFd};
use std::path::PathBuf;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

use super::line::{self, LineOptions, PtySize};
use super::login::Login;
use super::process::Program;
use super::spawn::Streams;
use crate::config::Env;
use crate::report::Result;

/// The most that one `flush` writes, so that a fast reader cannot hold up the window.
const FLUSH_LIMIT: usize = 64 << 10;
/// Enough for what is typed. The memory that a large paste took is given back.
const KEPT_QUEUE_CAPACITY: usize = 256;

/// What to run in the terminal.
pub struct Command<'a> {
    /// The program and its arguments; when empty, the user's shell. One word may also be a line for that shell.
    pub argv: &'a [OsString],
    /// The child's variables and working directory.
    pub env: &'a Env,
    pub login_shell: bool,
    /// Whether to take over the system console's messages, where that is permitted.
    pub console: bool,
}

/// The outcome of a read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Bytes(usize),
    /// There is nothing to read yet.
    Pending,
    /// Every program has let go of the other end.
    Closed,
}

/// The master side of a pty. Dropping it hangs the child up.
pub struct Pty {
    pub(super) master: File,
    /// The device of the other end, unless the descriptor came from elsewhere.
    pub(super) device: Option<PathBuf>,
    pub(super) queue: VecDeque<u8>,
    child: Option<Pid>,
    login: Option<Login>,
}

impl Pty {
    /// Allocates a pty.
    pub fn open(options: LineOptions, size: PtySize) -> Result<Self> {
        let (master, device) = line::allocate(options).map_err(|errno| match errno {
            Errno::ENOSPC | Errno::EAGAIN => {
                error!("cannot open a pseudo-terminal: all of them are in use")
            }
            _ => error!("cannot open a pseudo-terminal: {}", errno.desc()),
        })?;
        Ok(Self::new(master, Some(device), options.utf8, size))
    }

    /// Adopts a descriptor that someone else has connected to a program. It need not be a pty.
    pub fn from_fd(fd: OwnedFd, utf8: bool, size: PtySize) -> Result<Self> {
        let unusable =
            |errno: Errno| error!("cannot use the descriptor of -pty-fd: {}", errno.desc());
        fcntl(&fd, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).map_err(unusable)?;
        fcntl(&fd, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC)).map_err(unusable)?;
        Ok(Self::new(fd, None, utf8, size))
    }

    fn new(master: OwnedFd, device: Option<PathBuf>, utf8: bool, size: PtySize) -> Self {
        let pty = Self {
            master: master.into(),
            device,
            queue: VecDeque::new(),
            child: None,
            login: None,
        };
        pty.set_utf8(utf8);
        pty.resize(size);
        pty
    }

    pub fn fd(&self) -> RawFd {
        self.master.as_raw_fd()
    }

    pub fn resize(&self, size: PtySize) {
        line::set_window_size(&self.master, size);
    }

    pub fn is_echoing(&self) -> bool {
        line::is_echoing(&self.master)
    }

    /// Tells the line discipline whether erasing takes back a whole UTF-8 character.
    pub fn set_utf8(&self, utf8: bool) {
        line::set_utf8(&self.master, utf8);
    }

    /// Starts the child in a session of its own, and returns its pid for `reactor::child`.
    pub fn spawn(&mut self, command: &Command) -> Result<i32> {
        let device = self
            .device
            .as_deref()
            .ok_or(error!("cannot run a command on a foreign descriptor"))?;
        let program = match command.argv {
            [] => Program::shell(command.env, command.login_shell),
            argv => Program::command(argv, command.env),
        };
        let child = program.start(Streams::Terminal(device))?;
        if command.console {
            line::redirect_console(device);
        }
        self.child = Some(child);
        Ok(child.as_raw())
    }

    /// Lists the child in utmp, and a login shell in wtmp too, until the pty is dropped.
    pub fn record_login(&mut self, display: &OsStr, login_shell: bool) {
        if let (Some(device), Some(child)) = (&self.device, self.child) {
            self.login = Login::record(&self.master, device, child, display, login_shell);
        }
    }

    /// Forgets the child, whose pid may now be given to another process.
    pub fn child_exited(&mut self) {
        self.child = None;
    }

    /// Reads without blocking, into a buffer that must not be empty.
    pub fn read(&self, buffer: &mut [u8]) -> Output {
        match (&self.master).read(buffer) {
            Ok(count @ 1..) => Output::Bytes(count),
            Err(error) if is_transient(&error) => Output::Pending,
            _ => Output::Closed,
        }
    }

    /// How many bytes a read would give, if the descriptor can tell.
    pub fn unread(&self) -> Option<usize> {
        line::unread_bytes(&self.master)
    }

    /// Sends `bytes` after everything before them. What does not fit now waits for `flush`.
    pub fn write(&mut self, bytes: &[u8]) {
        let was_blocked = !self.queue.is_empty();
        self.queue.extend(bytes);
        if !was_blocked {
            self.flush();
        }
    }

    /// Sends some of what is queued. Call it whenever the descriptor is writable and `queued() > 0`.
    pub fn flush(&mut self) {
        let (front, _) = self.queue.as_slices();
        if front.is_empty() {
            return;
        }
        match self.master.write(&front[..front.len().min(FLUSH_LIMIT)]) {
            Ok(count) => drop(self.queue.drain(..count)),
            Err(error) if is_transient(&error) && !self.is_hung_up() => {}
            // Nobody is left to read it.
            Err(_) => self.queue.clear(),
        }
        if self.queue.is_empty() {
            self.queue.shrink_to(KEPT_QUEUE_CAPACITY);
        }
    }

    fn is_hung_up(&self) -> bool {
        let mut polled = [PollFd::new(self.master.as_fd(), PollFlags::empty())];
        poll(&mut polled, PollTimeout::ZERO).is_ok_and(|ready| ready > 0)
    }

    /// How many bytes wait to be sent.
    pub fn queued(&self) -> usize {
        self.queue.len()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Some(child) = self.child {
            let _ = killpg(child, Signal::SIGHUP);
        }
        if let Some(login) = self.login.take() {
            login.end(&self.master);
        }
    }
}

fn is_transient(error: &std::io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
