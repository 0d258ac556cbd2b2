//! Starts a process with `posix_spawn`, which has no safe wrapper that does all we need.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, BorrowedFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use libc::{STDERR_FILENO, STDIN_FILENO, STDOUT_FILENO};
use nix::errno::Errno;
use nix::unistd::Pid;

/// The first descriptor that is no standard stream.
const FIRST_OTHER: RawFd = STDERR_FILENO + 1;

/// What a program's standard streams are connected to.
#[derive(Clone, Copy)]
pub enum Streams<'a> {
    /// All three, to a device that becomes its controlling terminal.
    Terminal(&'a Path),
    /// Its input to this descriptor, or to nothing, and its output to where our own messages go.
    Input(Option<BorrowedFd<'a>>),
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
            actions.duplicate(STDIN_FILENO, STDOUT_FILENO)?;
            actions.duplicate(STDIN_FILENO, STDERR_FILENO)?;
        }
        Streams::Input(Some(fd)) => actions.duplicate(fd.as_raw_fd(), STDIN_FILENO)?,
        Streams::Input(None) => actions.open_as_input("/dev/null".as_ref())?,
    }
    actions.close_others()?;
    if let Some(directory) = directory {
        actions.enter(directory)?;
    }
    let file = c_path(file)?;
    let argv = pointers(argv);
    let env = pointers(env);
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
            libc::posix_spawn_file_actions_addopen(
                &mut self.0,
                STDIN_FILENO,
                path.as_ptr(),
                libc::O_RDWR,
                0,
            )
        })
    }

    fn duplicate(&mut self, from: c_int, to: c_int) -> nix::Result<()> {
        // SAFETY: the list is initialised.
        check(unsafe { libc::posix_spawn_file_actions_adddup2(&mut self.0, from, to) })
    }

    /// Closes even the descriptors that we inherited, or that a library left open across `exec`.
    fn close_others(&mut self) -> nix::Result<()> {
        if let Some(add_close_from) = find_add_close_from() {
            // SAFETY: the list is initialised.
            return check(unsafe { add_close_from(&mut self.0, FIRST_OTHER) });
        }
        for fd in FIRST_OTHER..=highest_descriptor() {
            // SAFETY: the list is initialised. The child does not mind a descriptor that is closed already.
            match check(unsafe { libc::posix_spawn_file_actions_addclose(&mut self.0, fd) }) {
                // The number is beyond the process's limit.
                Err(Errno::EBADF) => break,
                outcome => outcome?,
            }
        }
        Ok(())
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

type AddCloseFrom = unsafe extern "C" fn(*mut libc::posix_spawn_file_actions_t, c_int) -> c_int;

/// The action that closes all descriptors from some number on, which glibc has only since 2.34.
fn find_add_close_from() -> Option<AddCloseFrom> {
    let name = c"posix_spawn_file_actions_addclosefrom_np";
    // SAFETY: the name is a C string, and that of a function of this type. Null becomes `None`.
    unsafe {
        let address = libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr());
        std::mem::transmute::<*mut c_void, Option<AddCloseFrom>>(address)
    }
}

fn highest_descriptor() -> RawFd {
    /// Where `/proc` cannot tell, the last one that the usual limit allows.
    const USUAL_HIGHEST: RawFd = 1023;

    let Ok(entries) = std::fs::read_dir("/proc/self/fd") else {
        return USUAL_HIGHEST;
    };
    entries
        .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok())
        .max()
        .unwrap_or(USUAL_HIGHEST)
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
