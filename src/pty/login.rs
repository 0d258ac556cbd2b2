//! The entries in utmp and wtmp that make a terminal show up in `who` and `last`.

#![allow(unsafe_code)]

use std::ffi::{CStr, OsStr, OsString, c_char};
use std::fs::File;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use nix::errno::Errno;
use nix::unistd::{AccessFlags, Pid, User, access, getuid};

use super::process::Program;
use super::spawn::Streams;
use crate::config::Env;

unsafe extern "C" {
    fn updwtmpx(file: *const c_char, entry: *const libc::utmpx);
}

const UTMP: &CStr = c"/var/run/utmp";
const WTMP: &CStr = c"/var/log/wtmp";

pub enum Login {
    Written(Box<Entry>),
    /// Made by utempter, the setgid program that lets terminals do without that privilege.
    Delegated(PathBuf),
}

impl Login {
    /// Returns `None` where there is no utmp, or no permitted way to write it.
    pub fn record(
        master: &File,
        device: &Path,
        child: Pid,
        host: &OsStr,
        in_wtmp: bool,
    ) -> Option<Self> {
        match access(UTMP, AccessFlags::W_OK) {
            Ok(()) => {
                let mut entry = Box::new(Entry::new(device, child, host, in_wtmp));
                entry.write(UTMP, WTMP);
                Some(Self::Written(entry))
            }
            Err(Errno::EACCES) => {
                let utempter = find_utempter()?;
                run_utempter(&utempter, master, &["add".into(), host.into()]);
                Some(Self::Delegated(utempter))
            }
            Err(_) => None,
        }
    }

    pub fn end(self, master: &File) {
        match self {
            Self::Written(entry) => entry.ended().write(UTMP, WTMP),
            Self::Delegated(utempter) => run_utempter(&utempter, master, &["del".into()]),
        }
    }
}

fn find_utempter() -> Option<PathBuf> {
    let multiarch = format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH);
    let folders = [multiarch.as_str(), "/usr/libexec", "/usr/lib"];
    folders
        .iter()
        .map(|folder| Path::new(folder).join("utempter/utempter"))
        .find(|file| file.is_file())
}

/// Waits for it, so that the removal of an entry cannot overtake its creation.
fn run_utempter(utempter: &Path, master: &File, arguments: &[OsString]) {
    let argv = [&[utempter.into()], arguments].concat();
    // It learns which terminal is meant from its standard input.
    let streams = Streams::Input(Some(master.as_fd()));
    if let Ok(pid) = Program::new(&argv, &Env::default()).start(streams) {
        let _ = nix::sys::wait::waitpid(pid, None);
    }
}

pub struct Entry {
    record: libc::utmpx,
    in_wtmp: bool,
}

impl Entry {
    fn new(device: &Path, child: Pid, host: &OsStr, in_wtmp: bool) -> Self {
        let line = device
            .strip_prefix("/dev")
            .unwrap_or(device)
            .as_os_str()
            .as_bytes();
        let user = User::from_uid(getuid())
            .ok()
            .flatten()
            .map_or("?".into(), |user| user.name);
        // SAFETY: the record is integers and arrays of them.
        let mut record: libc::utmpx = unsafe { std::mem::zeroed() };
        record.ut_type = libc::USER_PROCESS;
        record.ut_pid = child.as_raw();
        fill(&mut record.ut_line, line);
        // By convention, an entry's id is the end of its line's name.
        let id_start = line.len().saturating_sub(record.ut_id.len());
        fill(&mut record.ut_id, &line[id_start..]);
        fill(&mut record.ut_user, user.as_bytes());
        fill(&mut record.ut_host, host.as_bytes());
        Self { record, in_wtmp }
    }

    fn ended(mut self) -> Self {
        self.record.ut_type = libc::DEAD_PROCESS;
        self.record.ut_user.fill(0);
        self.record.ut_host.fill(0);
        self
    }

    fn write(&mut self, utmp: &CStr, wtmp: &CStr) {
        self.record.ut_tv.tv_sec = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap_or_default()
            .as_secs() as _;
        // SAFETY: the names are C strings, the record is live, and no other thread uses utmp.
        unsafe {
            libc::utmpxname(utmp.as_ptr());
            libc::setutxent();
            libc::pututxline(&self.record);
            libc::endutxent();
            if self.in_wtmp {
                updwtmpx(wtmp.as_ptr(), &self.record);
            }
        }
    }
}

fn fill(field: &mut [c_char], text: &[u8]) {
    for (slot, &byte) in field.iter_mut().zip(text) {
        *slot = byte as c_char;
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CString;

    use super::*;

    #[test]
    fn a_login_is_listed_until_it_ends_and_both_ends_are_logged() {
        let files = [(); 2].map(|()| tempfile::NamedTempFile::new().unwrap());
        let [utmp, wtmp] = files
            .each_ref()
            .map(|file| CString::new(file.path().to_str().unwrap()).unwrap());
        let mentions = |index: usize, text: &str| {
            memchr::memmem::find_iter(&std::fs::read(&files[index]).unwrap(), text).count()
        };

        let mut entry = Entry::new(
            "/dev/pts/77".as_ref(),
            Pid::from_raw(1),
            "desk:5".as_ref(),
            true,
        );
        entry.write(&utmp, &wtmp);
        assert_eq!([mentions(0, "pts/77"), mentions(0, "desk:5")], [1, 1]);

        entry.ended().write(&utmp, &wtmp);
        assert_eq!([mentions(0, "pts/77"), mentions(0, "desk:5")], [1, 0]);
        assert_eq!([mentions(1, "pts/77"), mentions(1, "desk:5")], [2, 1]);
    }
}
