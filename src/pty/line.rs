//! The kernel's side of a pty: allocating one, and its settings.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::{AsRawFd, OwnedFd};
use std::path::{Path, PathBuf};

use nix::errno::Errno;
use nix::fcntl::OFlag;
use nix::sys::stat::Mode;
use nix::sys::termios::{
    self, BaudRate, ControlFlags, InputFlags, LocalFlags, OutputFlags, SetArg,
    SpecialCharacterIndices,
};

const DEL: u8 = 0x7f;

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

/// Returns the master, and the device of the other end.
pub fn allocate(options: LineOptions) -> nix::Result<(OwnedFd, PathBuf)> {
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
    modes.control_chars[SpecialCharacterIndices::VERASE as usize] = options.erase.unwrap_or(DEL);
    termios::cfsetspeed(&mut modes, BaudRate::B38400)?;
    termios::tcsetattr(&master, SetArg::TCSANOW, &modes)?;
    Ok((master.into(), device.into()))
}

pub fn set_utf8(master: &File, utf8: bool) {
    if let Ok(mut modes) = termios::tcgetattr(master) {
        modes.input_flags.set(InputFlags::IUTF8, utf8);
        let _ = termios::tcsetattr(master, SetArg::TCSANOW, &modes);
    }
}

pub fn is_echoing(master: &File) -> bool {
    termios::tcgetattr(master).is_ok_and(|modes| modes.local_flags.contains(LocalFlags::ECHO))
}

pub fn set_window_size(master: &File, size: PtySize) {
    let size = libc::winsize {
        ws_row: size.rows,
        ws_col: size.columns,
        ws_xpixel: size.pixel_width,
        ws_ypixel: size.pixel_height,
    };
    // SAFETY: the request reads one `winsize`. It fails harmlessly on what is not a pty.
    unsafe { libc::ioctl(master.as_raw_fd(), libc::TIOCSWINSZ, &size) };
}

pub fn unread_bytes(master: &File) -> Option<usize> {
    let mut count: c_int = 0;
    // SAFETY: the request writes one `c_int`.
    let status = unsafe { libc::ioctl(master.as_raw_fd(), libc::FIONREAD, &raw mut count) };
    Errno::result(status).ok()?;
    count.try_into().ok()
}

/// Sends the system console's output to `device`. Most users are not allowed to, and that is no error.
pub fn redirect_console(device: &Path) {
    let flags = OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC;
    if let Ok(tty) = nix::fcntl::open(device, flags, Mode::empty()) {
        // SAFETY: the request takes no argument.
        unsafe { libc::ioctl(tty.as_raw_fd(), libc::TIOCCONS, 0) };
    }
}
