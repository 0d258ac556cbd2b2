//! Finding and starting programs. They inherit no descriptors and no signal settings from us.

use std::ffi::{CString, OsStr, OsString};
use std::fs::File;
use std::io::{Seek, Write};
use std::os::fd::AsFd;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use nix::errno::Errno;
use nix::sys::memfd::{MFdFlags, memfd_create};
use nix::unistd::{AccessFlags, Pid, access};

use super::spawn::{Streams, spawn};
use crate::config::Env;
use crate::reactor;
use crate::report::Result;

const SHELL: &str = "/bin/sh";
const DEFAULT_PATH: &str = "/usr/local/bin:/usr/bin:/bin";

pub(super) struct Program<'a> {
    name: OsString,
    argv: Vec<OsString>,
    env: &'a Env,
}

impl<'a> Program<'a> {
    pub fn new(argv: &[OsString], env: &'a Env) -> Self {
        Self {
            name: argv.first().cloned().unwrap_or_default(),
            argv: argv.to_vec(),
            env,
        }
    }

    /// What `-e` means. Launchers often pass a whole command line as one word, which is for the user's shell.
    pub fn command(argv: &[OsString], env: &'a Env) -> Self {
        let program = Self::new(argv, env);
        match argv {
            [line] if has_shell_syntax(line) && !program.exists() => {
                let mut shell = Self::shell(env, false);
                shell.argv.extend(["-c".into(), line.clone()]);
                shell
            }
            _ => program,
        }
    }

    /// The user's shell. A leading dash in its name tells it to act as a login shell.
    pub fn shell(env: &'a Env, login: bool) -> Self {
        let name = variable(env, "SHELL").unwrap_or(SHELL.as_ref());
        let mut title = OsString::from(if login { "-" } else { "" });
        title.push(Path::new(name).file_name().unwrap_or(name));
        Self {
            name: name.to_owned(),
            argv: vec![title],
            env,
        }
    }

    pub fn start(&self, streams: Streams) -> Result<Pid> {
        if let Some(directory) = self.env.directory() {
            // The trailing slash makes a plain file fail too.
            access(&directory.join(""), AccessFlags::X_OK).map_err(|errno| {
                error!("cannot enter {}: {}", directory.display(), errno.desc())
            })?;
        }
        reactor::reap_children();
        self.find()
            .and_then(|file| self.execute(file, streams))
            .map_err(|errno| {
                let reason = if errno == Errno::ENOENT {
                    "command not found"
                } else {
                    errno.desc()
                };
                error!("cannot run '{}': {reason}", self.name.display())
            })
    }

    fn exists(&self) -> bool {
        match self.find() {
            Ok(file) => self.env.resolve(file.as_os_str().as_bytes()).is_file(),
            Err(errno) => errno != Errno::ENOENT,
        }
    }

    /// Searches the program's own PATH, which in the daemon is not ours.
    fn find(&self) -> nix::Result<PathBuf> {
        if self.name.as_bytes().contains(&b'/') {
            return Ok(self.name.clone().into());
        }
        let path = variable(self.env, "PATH").unwrap_or(DEFAULT_PATH.as_ref());
        let mut failure = Errno::ENOENT;
        for folder in std::env::split_paths(path) {
            // The child enters its directory first, so a relative path would be applied twice.
            let file = self
                .env
                .resolve(folder.join(&self.name).as_os_str().as_bytes());
            let file = std::path::absolute(&file).unwrap_or(file);
            if file.is_file() {
                match access(&file, AccessFlags::X_OK) {
                    Ok(()) => return Ok(file),
                    Err(errno) => failure = errno,
                }
            }
        }
        Err(failure)
    }

    fn execute(&self, file: PathBuf, streams: Streams) -> nix::Result<Pid> {
        let env = c_strings(self.env.entries().iter().cloned().map(OsString::from_vec))?;
        let directory = self.env.directory();
        let argv = c_strings(self.argv.iter().cloned())?;
        match spawn(&file, &argv, &env, directory, streams) {
            // As in a shell, a file of no known format is a shell script.
            Err(Errno::ENOEXEC) => {
                let arguments = self.argv.iter().skip(1).cloned();
                let argv = c_strings([SHELL.into(), file.into()].into_iter().chain(arguments))?;
                spawn(SHELL.as_ref(), &argv, &env, directory, streams)
            }
            result => result,
        }
    }
}

/// A plain name is kept from the shell, whose complaint about it would vanish with the window.
fn has_shell_syntax(word: &OsStr) -> bool {
    let is_special = |byte| b" \t\n|&;<>()$`\\\"'*?[{~".contains(byte);
    word.as_bytes().iter().any(is_special)
}

/// The value of a variable, unless it is empty.
pub(super) fn variable<'a>(env: &'a Env, name: &str) -> Option<&'a OsStr> {
    env.get(name)
        .filter(|value| !value.is_empty())
        .map(OsStr::from_bytes)
}

fn c_strings(strings: impl Iterator<Item = OsString>) -> nix::Result<Vec<CString>> {
    strings
        .map(|string| CString::new(string.into_vec()).map_err(|_| Errno::EINVAL))
        .collect()
}

/// Starts a program that may outlive the terminal. No shell sees the arguments.
pub fn launch(argv: &[OsString], env: &Env) -> Result<()> {
    Program::new(argv, env)
        .start(Streams::Input(None))
        .map(drop)
}

/// Has a shell command read `input`, at its own pace and even after the terminal has closed. Returns its pid.
pub fn pipe_to_shell(command: &OsStr, input: &[u8], env: &Env) -> Result<i32> {
    let stage = || -> std::io::Result<File> {
        let mut file = File::from(memfd_create("urxvt-print", MFdFlags::MFD_CLOEXEC)?);
        file.write_all(input)?;
        file.rewind()?;
        Ok(file)
    };
    let file =
        stage().map_err(|reason| error!("cannot pipe to '{}': {reason}", command.display()))?;
    // With `cat` in between the command reads a real pipe, as it expects to.
    let argv = [SHELL, "-c", r#"command -p cat | /bin/sh -c "$1""#, "sh"].map(OsString::from);
    let argv = [&argv[..], &[command.to_owned()]].concat();
    Program::new(&argv, env)
        .start(Streams::Input(Some(file.as_fd())))
        .map(Pid::as_raw)
}
