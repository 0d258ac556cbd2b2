//! The system calls that have no safe wrapper.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int};
use std::fs::File;
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use nix::errno::Errno;
use nix::fcntl::OFlag;
use nix::sys::stat::Mode;
use nix::unistd::Pid;

use super::PtySize;
use super::process::Streams;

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
    Errno::result(unsafe { libc::ioctl(master.as_raw_fd(), libc::FIONREAD, &raw mut count) })
        .ok()?;
    count.try_into().ok()
}

/// Sends the system console's output to `device`. Most users are not allowed to, and that is no error.
pub fn redirect_console(device: &Path) {
    if let Ok(tty) = nix::fcntl::open(
        device,
        OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC,
        Mode::empty(),
    ) {
        // SAFETY: the request takes no argument.
        unsafe { libc::ioctl(tty.as_raw_fd(), libc::TIOCCONS, 0) };
    }
}

/// Starts a session leader. `posix_spawn` copies no page tables, and reports a failed `exec`.
pub fn spawn(
    file: &Path,
    argv: &[CString],
    env: &[CString],
    directory: Option<&Path>,
    streams: Streams,
) -> nix::Result<Pid> {
    let mut actions = Actions::new()?;
    match streams {
        Streams::Terminal(device) => {
            // The first terminal that a session leader opens becomes its controlling one.
            actions.open_as_input(device)?;
            actions.duplicate(0, 1)?;
            actions.duplicate(0, 2)?;
        }
        Streams::Input(Some(fd)) => actions.duplicate(fd.as_raw_fd(), 0)?,
        Streams::Input(None) => actions.open_as_input("/dev/null".as_ref())?,
    }
    actions.close_others()?;
    if let Some(directory) = directory {
        actions.enter(directory)?;
    }
    let (file, argv, env) = (c_path(file)?, pointers(argv), pointers(env));
    let attributes = fresh_session();
    let mut pid = 0;
    // SAFETY: both lists end in a null pointer, and their strings outlive the call.
    check(unsafe {
        libc::posix_spawn(
            &mut pid,
            file.as_ptr(),
            &actions.0,
            &attributes,
            argv.as_ptr(),
            env.as_ptr(),
        )
    })?;
    Ok(Pid::from_raw(pid))
}

/// Asks for a new session, with every signal unblocked and at its default.
fn fresh_session() -> libc::posix_spawnattr_t {
    let flags = (libc::POSIX_SPAWN_SETSIGDEF | libc::POSIX_SPAWN_SETSIGMASK) as libc::c_short;
    let mut attributes = MaybeUninit::uninit();
    let mut all = MaybeUninit::<libc::sigset_t>::uninit();
    // SAFETY: a signal set is plain bits, and the attributes are initialised first and own no memory.
    unsafe {
        // `sigfillset` omits libc's private signals, which `posix_spawn` would then leave ignored.
        all.as_mut_ptr().write_bytes(0xff, 1);
        libc::posix_spawnattr_init(attributes.as_mut_ptr());
        libc::posix_spawnattr_setsigdefault(attributes.as_mut_ptr(), all.as_ptr());
        libc::posix_spawnattr_setsigmask(attributes.as_mut_ptr(), MaybeUninit::zeroed().as_ptr());
        libc::posix_spawnattr_setflags(attributes.as_mut_ptr(), flags | libc::POSIX_SPAWN_SETSID);
        attributes.assume_init()
    }
}

/// What the child does before `exec`.
struct Actions(libc::posix_spawn_file_actions_t);

impl Actions {
    fn new() -> nix::Result<Self> {
        let mut actions = MaybeUninit::uninit();
        // SAFETY: the value is used only once the call has initialised it.
        unsafe {
            check(libc::posix_spawn_file_actions_init(actions.as_mut_ptr()))?;
            Ok(Self(actions.assume_init()))
        }
    }

    fn open_as_input(&mut self, path: &Path) -> nix::Result<()> {
        let path = c_path(path)?;
        // SAFETY: the list is initialised, and the call copies the path.
        check(unsafe {
            libc::posix_spawn_file_actions_addopen(&mut self.0, 0, path.as_ptr(), libc::O_RDWR, 0)
        })
    }

    fn duplicate(&mut self, from: c_int, to: c_int) -> nix::Result<()> {
        // SAFETY: the list is initialised.
        check(unsafe { libc::posix_spawn_file_actions_adddup2(&mut self.0, from, to) })
    }

    /// Closes even the descriptors that we inherited, or that a library left open across `exec`.
    fn close_others(&mut self) -> nix::Result<()> {
        // SAFETY: the list is initialised.
        check(unsafe { libc::posix_spawn_file_actions_addclosefrom_np(&mut self.0, 3) })
    }

    fn enter(&mut self, directory: &Path) -> nix::Result<()> {
        let directory = c_path(directory)?;
        // SAFETY: the list is initialised, and the call copies the path.
        check(unsafe {
            libc::posix_spawn_file_actions_addchdir_np(&mut self.0, directory.as_ptr())
        })
    }
}

impl Drop for Actions {
    fn drop(&mut self) {
        // SAFETY: the list is initialised, and is not used again.
        unsafe { libc::posix_spawn_file_actions_destroy(&mut self.0) };
    }
}

fn check(status: c_int) -> nix::Result<()> {
    if status == 0 {
        Ok(())
    } else {
        Err(Errno::from_raw(status))
    }
}

fn c_path(path: &Path) -> nix::Result<CString> {
    CString::new(path.as_os_str().as_bytes()).map_err(|_| Errno::EINVAL)
}

fn pointers(strings: &[CString]) -> Vec<*mut c_char> {
    strings
        .iter()
        .map(|string| string.as_ptr().cast_mut())
        .chain([std::ptr::null_mut()])
        .collect()
}
