//! Starting terminals.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use nix::unistd::Pid;

use super::tty::Tty;
use super::{PROJECT, Process, Rig, Term, probe, wait_for, wait_until};

/// A terminal about to start. Unless it is given a command or a shell, the test owns its tty.
#[must_use]
pub struct Launch {
    rig: Rig,
    program: &'static str,
    args: Vec<String>,
    environment: Vec<(String, String)>,
    child: Child,
    probe: bool,
    visible: bool,
}

#[derive(PartialEq)]
enum Child {
    Test,
    Command(Vec<String>),
    Shell,
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

impl Rig {
    pub fn urxvt(&self, args: &[&str]) -> Launch {
        let (rig, args, environment) = (self.clone(), owned(args), Vec::new());
        Launch {
            rig,
            program: "urxvt",
            args,
            environment,
            child: Child::Test,
            probe: false,
            visible: !self.is_headless(),
        }
    }

    /// A window of the daemon, which must be running.
    pub fn urxvtc(&self, args: &[&str]) -> Launch {
        Launch {
            program: "urxvtc",
            ..self.urxvt(args)
        }
    }
}

impl Launch {
    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.environment.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Runs a copy of the program, or a wrapper for it.
    pub fn program(self, program: &'static str) -> Self {
        Self { program, ..self }
    }

    /// Loads the probe behind [`Term::perl`]. It takes up `--perl-eval`, and starts the interpreter at once.
    pub fn probe(self) -> Self {
        Self {
            probe: true,
            ..self
        }
    }

    /// Runs a program through `-e`.
    pub fn command(self, words: &[&str]) -> Self {
        Self {
            child: Child::Command(owned(words)),
            ..self
        }
    }

    /// Runs `$SHELL`, which is a bash with the prompt `$ `.
    pub fn shell(self) -> Self {
        Self {
            child: Child::Shell,
            ..self
        }
    }

    /// Does not wait for the window to show, nor give it the focus.
    pub fn hidden(self) -> Self {
        Self {
            visible: false,
            ..self
        }
    }

    /// Returns once the child runs and the window is visible and has the focus.
    #[track_caller]
    pub fn start(self) -> Term {
        self.adopt(self.rig.spawn_command(self.to_command()))
    }

    /// The command that [`Launch::start`] would run.
    pub fn to_command(&self) -> Command {
        let child = format!("{PROJECT}/tests/e2e/rig/child.sh");
        // The loose binding gives way to a test's own `print-pipe`.
        let printer = r#"*print-pipe: cd "$E2E_FOLDER" && cat >printing && mv printing printed"#;
        let mut command = self.rig.command(self.program, &["-xrm", printer]);
        if self.rig.is_headless() {
            command.arg("--headless");
        }
        command.args(&self.args).envs(self.environment.clone());
        if self.probe {
            command.args(["--perl-eval", &probe::loader()]);
        }
        match &self.child {
            Child::Test => command.args(["-e", "sh", &child, "sleep", "infinity"]),
            Child::Command(words) => command.args(["-e", "sh", &child]).args(words),
            Child::Shell => command.env("SHELL", child),
        };
        command
    }

    /// Takes over the next terminal that `process` opens with these settings, such as a new tab.
    #[track_caller]
    pub fn adopt(&self, process: Process) -> Term {
        let link = self.next_child(&process);
        let tty = Tty::open(&link);
        fs::remove_file(&link).unwrap();
        let owns_tty = self.child == Child::Test;
        if owns_tty {
            tty.make_raw();
        }
        let child = Pid::from_raw(
            link.file_stem()
                .and_then(|pid| pid.to_str()?.parse().ok())
                .unwrap(),
        );
        let environ = fs::read(link.with_extension("environ")).unwrap();
        let child_env: BTreeMap<_, _> = String::from_utf8_lossy(&environ)
            .split('\0')
            .filter_map(|pair| pair.split_once('='))
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .collect();
        let window = child_env
            .get("WINDOWID")
            .and_then(|id| id.parse().ok())
            .or(self.rig.is_headless().then_some(x11rb::NONE))
            .expect("the child has no WINDOWID");
        let probe = self.probe.then(|| self.rig.accept_probe());

        let term = Term {
            rig: self.rig.clone(),
            process,
            window,
            child,
            child_env,
            tty,
            owns_tty,
            probe,
        };
        if self.visible {
            wait_until("the window to show", || self.rig.x.is_visible(window));
            term.focus(true);
        }
        term
    }

    /// Waits for the link that a new child makes to its tty.
    #[track_caller]
    fn next_child(&self, process: &Process) -> PathBuf {
        let outcome = wait_for("the terminal's child", || {
            let status = process.status();
            let mut files = fs::read_dir(self.rig.folder.path().join("children"))
                .unwrap()
                .flatten();
            match (
                files.find(|file| file.path().extension() == Some(OsStr::new("tty"))),
                status,
            ) {
                (Some(link), _) => Ok(Ok(link.path())),
                (None, Some(status)) if status != 0 || !self.program.contains("urxvtc") => {
                    Ok(Err(status))
                }
                (None, _) => Err(String::new()),
            }
        });
        outcome.unwrap_or_else(|status| {
            panic!("{process} exited with status {status} before its child ran")
        })
    }
}
