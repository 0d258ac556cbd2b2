//! Drives a terminal from outside: through its tty, a private X server and a Perl probe.
//!
//! Nothing here waits for a fixed time. `CSI 5 n` tells when output has been handled, and
//! `_NET_WM_PING` when X events have; everything else is a condition with a generous time-out.

mod desktop;
mod launch;
mod picture;
mod pointer;
mod probe;
mod process;
mod selection;
mod server;
mod ssh;
mod term;
mod tty;
mod wait;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::ops::Deref;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::{env, fs, thread};

pub use launch::Launch;
pub use picture::Picture;
pub use process::{Output, Process};
pub use server::Server;
pub use ssh::Ssh;
pub use term::Term;
pub use wait::{wait_eq, wait_for, wait_until};

/// The project's root folder.
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// The path of `urxvt`, `urxvtd` or `urxvtc`: ours, or the one beside `$URXVT_BINARY`.
pub fn binary(name: &str) -> PathBuf {
    let urxvt = env::var_os("URXVT_BINARY").unwrap_or_else(|| env!("CARGO_BIN_EXE_urxvt").into());
    Path::new(&urxvt).with_file_name(name)
}

/// Says that the calling test cannot run here, and why. The test should then return.
pub fn skip(reason: &str) {
    let current = thread::current();
    let test = current.name().unwrap_or("a test");
    // The harness would hide what `eprintln!` prints for a test that passes.
    let line = format!("SKIPPED {test}: {reason}\n");
    io::stderr().write_all(line.as_bytes()).unwrap();
}

/// One test's world. Clones share it, and all that it started ends with the last of them.
#[derive(Clone)]
pub struct Rig(Rc<World>);

pub struct World {
    pub x: OptionalServer,
    environment: RefCell<BTreeMap<OsString, OsString>>,
    processes: RefCell<Vec<Process>>,
    probes: UnixListener,
    folder: tempfile::TempDir,
}

/// The X server of a world. Using it is a mistake in a headless one.
pub struct OptionalServer(Option<Server>);

impl Deref for OptionalServer {
    type Target = Server;

    #[track_caller]
    fn deref(&self) -> &Server {
        self.0.as_ref().expect("this test has no X server")
    }
}

impl Deref for Rig {
    type Target = World;

    fn deref(&self) -> &World {
        &self.0
    }
}

impl Rig {
    /// Starts an X server with no window manager, and makes an empty home folder.
    pub fn new() -> Self {
        // GLX takes longer to load than most tests take to run.
        Self::on(Server::start(&["-extension", "GLX"]))
    }

    pub fn on(x: Server) -> Self {
        let rig = Self::with(Some(x));
        rig.set_env("DISPLAY", &rig.x.name);
        rig
    }

    /// A world with no X server, whose terminals are headless.
    pub fn headless() -> Self {
        Self::with(None)
    }

    fn with(x: Option<Server>) -> Self {
        let folder = tempfile::Builder::new().prefix("e2e").tempdir().unwrap();
        for name in ["home", "children"] {
            fs::create_dir(folder.path().join(name)).unwrap();
        }
        let probes = UnixListener::bind(folder.path().join("probe")).unwrap();
        probes.set_nonblocking(true).unwrap();
        let (environment, processes) = Default::default();
        let rig = Self(Rc::new(World {
            x: OptionalServer(x),
            environment,
            processes,
            probes,
            folder,
        }));
        rig.set_env("HOME", rig.home());
        rig.set_env(
            "PATH",
            format!("{}:/usr/local/bin:/usr/bin:/bin", rig.path("bin")),
        );
        rig.set_env("SHELL", "/bin/sh");
        rig.set_env("LANG", "en_US.UTF-8");
        rig.set_env("RXVT_SOCKET", rig.path("socket"));
        rig.set_env("E2E_FOLDER", rig.folder.path());
        rig
    }
}

impl World {
    pub fn is_headless(&self) -> bool {
        self.x.0.is_none()
    }

    /// Sets a variable for all that is started from now on.
    pub fn set_env(&self, name: &str, value: impl AsRef<OsStr>) {
        self.environment
            .borrow_mut()
            .insert(name.into(), value.as_ref().into());
    }

    pub fn unset_env(&self, name: &str) {
        self.environment.borrow_mut().remove(OsStr::new(name));
    }

    pub fn home(&self) -> PathBuf {
        self.folder.path().join("home")
    }

    /// The absolute path of a file in the home folder.
    pub fn path(&self, name: &str) -> String {
        self.home().join(name).to_str().unwrap().to_owned()
    }

    /// Writes a file in the home folder, and returns its absolute path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// Puts a shell script first on the `PATH`, and returns its absolute path.
    pub fn script(&self, name: &str, body: &str) -> String {
        let draft = self.write("../script", format!("#!/bin/sh\n{body}\n"));
        let path = self.path(&format!("bin/{name}"));
        // Written from here, it could stay open in another test's fork and fail with ETXTBSY.
        self.run("install", &["-D", &draft, &path]).success();
        path
    }

    /// The text of a file in the home folder; empty if there is no such file.
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    #[track_caller]
    pub fn wait_for_file(&self, name: &str, content: &str) {
        wait_eq(&format!("~/{name}"), content, || self.read(name));
    }

    /// Saves `~/.Xresources` and loads it into the server, as a session's start does.
    pub fn resources(&self, text: &str) {
        let path = self.write(".Xresources", format!("{text}\n"));
        self.run("xrdb", &["-nocpp", "-load", &path]).success();
    }

    /// A command in this world's environment; `urxvt`, `urxvtd` and `urxvtc` mean the ones under test.
    pub fn command(&self, program: &str, args: &[&str]) -> Command {
        let under_test = matches!(program, "urxvt" | "urxvtd" | "urxvtc");
        let mut command = process::mortal(if under_test {
            binary(program)
        } else {
            program.into()
        });
        command
            .args(args)
            .env_clear()
            .envs(&*self.environment.borrow())
            .current_dir(self.home());
        command
    }

    /// Starts a prepared command, and keeps what it prints.
    pub fn spawn_command(&self, command: Command) -> Process {
        let mut processes = self.processes.borrow_mut();
        let process = Process::start(
            command,
            self.folder.path().join(processes.len().to_string()),
        );
        processes.push(process.clone());
        process
    }

    pub fn spawn(&self, program: &str, args: &[&str]) -> Process {
        self.spawn_command(self.command(program, args))
    }

    /// Runs a program to its end.
    #[track_caller]
    pub fn run(&self, program: &str, args: &[&str]) -> Output {
        self.spawn(program, args).wait()
    }

    /// Whether a program's version, which it prints for `option`, is below `needed`. That is then
    /// reported as the reason for skipping the calling test, or the rest of it.
    pub fn is_too_old(&self, program: &str, option: &str, needed: [u32; 2]) -> bool {
        let output = self.run(program, &[option]);
        let text = output.stdout + &output.stderr;
        let words = text.split(|ch: char| !ch.is_ascii_digit() && ch != '.');
        let mut numbers = words.map(|word| word.split('.').flat_map(str::parse).collect());
        let version: Vec<u32> = numbers
            .find(|parts: &Vec<u32>| parts.len() >= 2)
            .unwrap_or_else(|| panic!("{program} names no version: {text}"));
        let is_too_old = version[..] < needed[..];
        if is_too_old {
            skip(&format!("it needs {program} {}.{}", needed[0], needed[1]));
        }
        is_too_old
    }

    /// Whether `unshare` may make a namespace here, such as `--mount`. Containers often forbid it.
    pub fn can_unshare(&self, namespace: &str) -> bool {
        self.run("unshare", &[namespace, "true"]).status == 0
    }

    /// Starts `urxvtd` and waits until it listens on `~/socket`, which `RXVT_SOCKET` names.
    #[track_caller]
    pub fn daemon(&self, args: &[&str]) -> Process {
        let daemon = self.spawn("urxvtd", args);
        wait_until("the daemon to listen", || {
            UnixStream::connect(self.path("socket")).is_ok()
        });
        daemon
    }

    /// Shows what a failing test left behind.
    fn report(&self) {
        for process in self
            .processes
            .borrow()
            .iter()
            .filter(|process| !process.stderr().is_empty())
        {
            eprintln!("--- stderr of {process}:\n{}", process.stderr());
        }
        let test = thread::current()
            .name()
            .unwrap_or("test")
            .replace("::", "-");
        let path = format!("{}/{test}.png", env!("CARGO_TARGET_TMPDIR"));
        if let Some(x) = &self.x.0
            && let Some(picture) = x.try_picture(x.root)
        {
            picture.save(&path);
            eprintln!("--- screenshot: {path}");
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        if thread::panicking() {
            self.report();
        }
        self.processes.take().iter().rev().for_each(Process::end);
    }
}
