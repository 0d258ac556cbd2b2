//! The pty and the child.

mod backlog;
mod flow;
mod login;
mod process;
mod sys;
mod terminfo;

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
use nix::sys::termios::{
    self, BaudRate, ControlFlags, InputFlags, LocalFlags, OutputFlags, SetArg,
    SpecialCharacterIndices,
};
use nix::unistd::Pid;

pub use self::backlog::Backlog;
pub use self::flow::Flow;
use self::login::Login;
use self::process::{Program, Streams};
pub use self::process::{launch, pipe_to_shell};
pub use self::terminfo::terminal_name;
use crate::config::Env;
use crate::report::Result;

/// The most that one `flush` writes, so that a fast reader cannot hold up the window.
const FLUSH_LIMIT: usize = 64 << 10;

/// The size that programs see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PtySize {
    pub columns: u16,
    pub rows: u16,
    pub pixel_width: u16,
    pub pixel_height: u16,
}

/// The settings of the line discipline that depend on the terminal.
#[derive(Clone, Copy, Debug, Default)]
pub struct LineOptions {
    /// What the backspace key sends, if that is one byte. The default is DEL.
    pub erase: Option<u8>,
    pub utf8: bool,
}

/// What to run in the terminal.
pub struct Command<'a> {
    /// The program and its arguments; when empty, the user's shell.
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

/// Our end of the line to the child. Dropping it hangs the child up.
pub struct Pty {
    master: File,
    /// The device of the other end, unless the descriptor came from elsewhere.
    device: Option<PathBuf>,
    queue: VecDeque<u8>,
    child: Option<Pid>,
    login: Option<Login>,
}

impl Pty {
    /// Allocates a pty.
    pub fn open(options: LineOptions, size: PtySize) -> Result<Self> {
        let (master, device) = allocate(options).map_err(|errno| match errno {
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
        sys::set_window_size(&self.master, size);
    }

    /// Tells the line discipline whether erasing takes back a whole UTF-8 character.
    pub fn set_utf8(&self, utf8: bool) {
        if let Ok(mut modes) = termios::tcgetattr(&self.master) {
            modes.input_flags.set(InputFlags::IUTF8, utf8);
            let _ = termios::tcsetattr(&self.master, SetArg::TCSANOW, &modes);
        }
    }

    /// Starts the child in a session of its own, and returns its pid for `reactor::child`.
    pub fn spawn(&mut self, command: &Command) -> Result<i32> {
        let device = self
            .device
            .as_deref()
            .ok_or(error!("cannot run a command on a foreign descriptor"))?;
        let program = match command.argv {
            [] => Program::shell(command.env, command.login_shell),
            argv => Program::new(argv, command.env),
        };
        let child = program.start(Streams::Terminal(device))?;
        if command.console {
            sys::redirect_console(device);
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
        sys::unread_bytes(&self.master)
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
            self.queue.shrink_to(256);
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

fn allocate(options: LineOptions) -> nix::Result<(OwnedFd, PathBuf)> {
    let flags = OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC | OFlag::O_NONBLOCK;
    let master = nix::pty::posix_openpt(flags)?;
    nix::pty::grantpt(&master)?;
    nix::pty::unlockpt(&master)?;
    let device = nix::pty::ptsname_r(&master)?;

    // The kernel's defaults already have the usual control characters.
    let mut modes = termios::tcgetattr(&master)?;
    modes.input_flags = InputFlags::BRKINT
        | InputFlags::IGNPAR
        | InputFlags::ICRNL
        | InputFlags::IMAXBEL
        | InputFlags::IXON;
    modes.output_flags = OutputFlags::OPOST | OutputFlags::ONLCR;
    modes.control_flags = ControlFlags::CS8 | ControlFlags::CREAD;
    modes.local_flags = LocalFlags::ISIG
        | LocalFlags::ICANON
        | LocalFlags::IEXTEN
        | LocalFlags::ECHO
        | LocalFlags::ECHOCTL
        | LocalFlags::ECHOKE
        | LocalFlags::ECHOE
        | LocalFlags::ECHOK;
    modes.control_chars[SpecialCharacterIndices::VERASE as usize] = options.erase.unwrap_or(0x7f);
    termios::cfsetspeed(&mut modes, BaudRate::B38400)?;
    termios::tcsetattr(&master, SetArg::TCSANOW, &modes)?;
    Ok((master.into(), device.into()))
}

#[cfg(test)]
mod tests;
