//! Processes that do not outlive their test.

use std::fmt;
use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill, killpg};
use nix::sys::wait::{Id, WaitPidFlag, WaitStatus, waitid, waitpid};
use nix::unistd::Pid;

use super::wait_for;

/// A command that the kernel ends when the calling thread dies, however that happens.
pub(super) fn mortal(program: PathBuf) -> Command {
    let mut command = Command::new("setpriv");
    command
        .args(["--pdeathsig", "TERM", "--"])
        .arg(program)
        .stdin(Stdio::null())
        .process_group(0);
    command
}

/// A process, with what it has printed.
#[derive(Clone)]
pub struct Process {
    pub pid: Pid,
    program: String,
    logs: PathBuf,
}

/// What a finished process left.
#[derive(Debug)]
pub struct Output {
    /// The exit status, or 128 plus the signal that ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    /// The standard output of a process that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{self:#?}");
        self.stdout
    }
}

impl Process {
    pub(super) fn start(mut command: Command, logs: PathBuf) -> Self {
        let log = |stream| File::create(logs.with_extension(stream)).unwrap();
        command.stdout(log("out")).stderr(log("err"));
        let mut words = command.get_args().skip_while(|&word| word != "--");
        let program = words
            .nth(1)
            .unwrap_or(command.get_program())
            .to_string_lossy()
            .into_owned();
        let id = command
            .spawn()
            .map(|child| child.id())
            .unwrap_or_else(|error| panic!("{program}: {error}"));
        Self {
            pid: Pid::from_raw(id as i32),
            program,
            logs,
        }
    }

    pub fn stdout_bytes(&self) -> Vec<u8> {
        fs::read(self.logs.with_extension("out")).unwrap()
    }

    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.stdout_bytes()).into_owned()
    }

    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.logs.with_extension("err")).unwrap()).into_owned()
    }

    #[track_caller]
    pub fn wait_for_stderr(&self, text: &str) {
        let what = format!("{text:?} on the stderr of {self}");
        wait_for(&what, || {
            self.stderr()
                .contains(text)
                .then_some(())
                .ok_or_else(|| self.stderr())
        });
    }

    pub fn signal(&self, signal: Signal) {
        kill(self.pid, signal).unwrap();
    }

    /// The exit status, once there is one. The process stays a zombie, so that its id stays ours.
    pub fn status(&self) -> Option<i32> {
        match waitid(
            Id::Pid(self.pid),
            WaitPidFlag::WEXITED | WaitPidFlag::WNOHANG | WaitPidFlag::WNOWAIT,
        ) {
            Ok(WaitStatus::Exited(_, status)) => Some(status),
            Ok(WaitStatus::Signaled(_, signal, _)) => Some(128 + signal as i32),
            _ => None,
        }
    }

    pub fn is_running(&self) -> bool {
        self.status().is_none()
    }

    #[track_caller]
    pub fn wait(&self) -> Output {
        let status = wait_for(&format!("{self} to exit"), || {
            self.status().ok_or_else(|| self.stderr())
        });
        Output {
            status,
            stdout: self.stdout(),
            stderr: self.stderr(),
        }
    }

    /// Ends the process together with its group.
    pub(super) fn end(&self) {
        _ = killpg(self.pid, Signal::SIGKILL);
        _ = waitpid(self.pid, None);
    }
}

impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.program)
    }
}
