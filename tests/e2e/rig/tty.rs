//! The program's end of a terminal's pty.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use memchr::memmem;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::pty::Winsize;
use nix::sys::termios::{SetArg, Termios, cfmakeraw, tcgetattr, tcsetattr};
use nix::unistd::Pid;

use super::wait::patience;

const STATUS_QUERY: &[u8] = b"\x1b[5n";
const STATUS_REPLY: &[u8] = b"\x1b[0n";
/// Places in `/proc/PID/stat`, counted from after the name.
const STATE: usize = 0;
const FOREGROUND_GROUP: usize = 5;

pub struct Tty {
    pub file: File,
    /// The modes that the terminal gave its child.
    pub initial_modes: Termios,
    inbox: RefCell<Vec<u8>>,
}

impl Tty {
    pub(super) fn open(path: &Path) -> Self {
        let mut options = File::options();
        let file = options
            .read(true)
            .write(true)
            .custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK)
            .open(path);
        let file = file.expect("the terminal has already closed its pty");
        Self {
            initial_modes: tcgetattr(&file).unwrap(),
            file,
            inbox: RefCell::default(),
        }
    }

    pub(super) fn make_raw(&self) {
        let mut modes = self.initial_modes.clone();
        cfmakeraw(&mut modes);
        tcsetattr(&self.file, SetArg::TCSANOW, &modes).unwrap();
    }

    pub fn size(&self) -> Winsize {
        let mut size = Winsize {
            ws_row: 0,
            ws_col: 0,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        // SAFETY: TIOCGWINSZ writes one `winsize` through the pointer.
        let result = unsafe { libc::ioctl(self.file.as_raw_fd(), libc::TIOCGWINSZ, &mut size) };
        assert_eq!(result, 0, "the terminal has closed its pty");
        size
    }

    /// Who is meant to read what the terminal sends, and whether any of it is waiting.
    pub(super) fn describe_reader(&self, child: Pid) -> String {
        let foreground = foreground_of(child);
        let mut unread: libc::c_int = 0;
        // SAFETY: FIONREAD writes one `int` through the pointer.
        unsafe { libc::ioctl(self.file.as_raw_fd(), libc::FIONREAD, &mut unread) };
        format!(
            "{} in state {}, at {}, with {unread} bytes unread",
            proc_file(&foreground, "comm").trim(),
            stat_field(&foreground, STATE),
            proc_file(&foreground, "wchan")
        )
    }

    fn is_ready(&self, events: PollFlags) -> bool {
        let timeout = PollTimeout::try_from(patience()).unwrap();
        poll(&mut [PollFd::new(self.file.as_fd(), events)], timeout) != Ok(0)
    }

    #[track_caller]
    pub(super) fn write(&self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            assert!(
                self.is_ready(PollFlags::POLLOUT),
                "the terminal stopped reading"
            );
            match (&self.file).write(bytes) {
                Ok(count) => bytes = &bytes[count..],
                Err(error) => {
                    assert!(
                        error.kind() == ErrorKind::WouldBlock,
                        "the terminal has gone: {error}"
                    )
                }
            }
        }
    }

    #[track_caller]
    fn read_more(&self, what: &str) {
        let mut inbox = self.inbox.borrow_mut();
        let tail = || inbox[inbox.len().saturating_sub(300)..].escape_ascii();
        assert!(
            self.is_ready(PollFlags::POLLIN),
            "timed out waiting for {what}; got \"{}\"",
            tail()
        );
        let mut buffer = [0; 4096];
        match (&self.file).read(&mut buffer) {
            Ok(count @ 1..) => inbox.extend(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            _ => panic!("the terminal went away before {what}; got \"{}\"", tail()),
        }
    }

    /// Writes, and waits until the terminal has handled it. What the terminal sends stays to be taken.
    #[track_caller]
    pub fn write_and_wait(&self, bytes: &[u8]) {
        let mut start = self.inbox.borrow().len();
        self.write(bytes);
        self.write(STATUS_QUERY);
        for _ in memmem::find_iter(bytes, STATUS_QUERY) {
            start = self.find_reply(start) + STATUS_REPLY.len();
        }
        let ours = self.find_reply(start);
        self.inbox
            .borrow_mut()
            .drain(ours..ours + STATUS_REPLY.len());
    }

    #[track_caller]
    fn find_reply(&self, mut start: usize) -> usize {
        loop {
            if let Some(offset) = memmem::find(&self.inbox.borrow()[start..], STATUS_REPLY) {
                return start + offset;
            }
            start = start.max(self.inbox.borrow().len().saturating_sub(STATUS_REPLY.len()));
            self.read_more("the answer to CSI 5 n");
        }
    }

    /// Takes the next `count` bytes that the terminal sends.
    #[track_caller]
    pub fn take(&self, count: usize) -> Vec<u8> {
        while self.inbox.borrow().len() < count {
            self.read_more(&format!("{count} bytes"));
        }
        self.inbox.borrow_mut().drain(..count).collect()
    }

    pub(super) fn take_all(&self) -> Vec<u8> {
        self.inbox.take()
    }
}

/// Whether the program in the foreground of a child's terminal is waiting for something.
pub(super) fn is_foreground_asleep(child: Pid) -> bool {
    stat_field(&foreground_of(child), STATE) == "S"
}

fn foreground_of(child: Pid) -> String {
    stat_field(&child.to_string(), FOREGROUND_GROUP)
}

fn proc_file(pid: &str, name: &str) -> String {
    fs::read_to_string(format!("/proc/{pid}/{name}")).unwrap_or_default()
}

fn stat_field(pid: &str, index: usize) -> String {
    let stat = proc_file(pid, "stat");
    let (_, fields) = stat.rsplit_once(") ").unwrap_or_default();
    fields.split(' ').nth(index).unwrap_or_default().to_owned()
}
