//! The program in the terminal: starting it, giving it turns, and its end.

use std::cell::Cell;
use std::ffi::{OsStr, OsString};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStringExt;
use std::rc::Rc;
use std::time::{Duration, Instant};

use nix::unistd::Pid;

use super::colors::Colors;
use super::context::Context;
use super::frames::Frames;
use super::hooks::{Arg, Hook};
use super::reader::{LineState, Reader};
use super::tty::Tty;
use crate::config::{Env, Flag, Resource};
use crate::process;
use crate::pty::{self, Command, LineOptions, Pty, PtySize};
use crate::reactor::{self, Ready, Watch};
use crate::report::Result;

/// How long output may hold the loop before keys, other terminals and drawing get their turn.
const TURN: Duration = Duration::from_micros(500);
/// How long a child that has closed the pty gets to exit, so that `on_child_exit` still runs.
const EXIT_GRACE: Duration = Duration::from_millis(200);
/// How long the output of a child that has exited is still read.
const LAST_WORDS: Duration = Duration::from_millis(200);
/// Variables that describe the terminal that we were started from, or our own start.
const STALE_VARIABLES: [&str; 6] = [
    "LINES",
    "COLUMNS",
    "TERMCAP",
    "DESKTOP_STARTUP_ID",
    "DISPLAY",
    "WINDOWID",
];

pub struct Child {
    context: Rc<Context>,
    frames: Rc<Frames>,
    tty: Rc<Tty>,
    colors: Rc<Colors>,
    reader: Rc<Reader>,
    exit_watch: Cell<Option<Watch>>,
    grace_timer: Cell<Option<Watch>>,
    status: Cell<Option<i32>>,
}

impl Child {
    pub(super) fn new(
        context: &Rc<Context>,
        frames: &Rc<Frames>,
        tty: &Rc<Tty>,
        colors: &Rc<Colors>,
        reader: &Rc<Reader>,
    ) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            tty: tty.clone(),
            colors: colors.clone(),
            reader: reader.clone(),
            exit_watch: Cell::new(None),
            grace_timer: Cell::new(None),
            status: Cell::new(None),
        })
    }

    /// How the program has ended, as `wait` tells it.
    pub fn status(&self) -> Option<i32> {
        self.status.get()
    }

    /// Starts the program, or takes the descriptor that `-pty-fd` names. A negative one means neither.
    pub(super) fn start(self: &Rc<Self>, passed: Option<OwnedFd>) -> Result<()> {
        let Some(dimensions) = self.context.dimensions() else {
            return Ok(());
        };
        let size = dimensions.for_pty();
        let descriptor = self.context.settings.borrow().number(Resource::PtyFd);
        match descriptor {
            None => self.spawn(size),
            Some(..0) => Ok(()),
            Some(number) => {
                let line = passed.map_or_else(|| process::adopt_descriptor(number), Ok)?;
                let is_utf8 = self.context.locale().is_utf8();
                self.attach(Pty::from_fd(line, is_utf8, size)?, None);
                Ok(())
            }
        }
    }

    fn spawn(self: &Rc<Self>, size: PtySize) -> Result<()> {
        let settings = self.context.settings.borrow();
        let options = LineOptions {
            erase: match settings.get(Resource::BackspaceKey) {
                Some(&[byte]) => Some(byte),
                _ => None,
            },
            utf8: self.context.locale().is_utf8(),
        };
        let words = settings.command().unwrap_or_default();
        let argv: Vec<OsString> = words.iter().cloned().map(OsString::from_vec).collect();
        let mut pty = Pty::open(options, size)?;
        let pid = pty.spawn(&Command {
            argv: &argv,
            env: &self.environment()?,
            login_shell: settings.flag(Flag::LoginShell),
            console: settings.flag(Flag::Console),
        })?;
        drop(settings);

        let on_exit = self.context.life.callback(self, Self::exited);
        let watch = reactor::child(pid, move |_, status| on_exit(status));
        self.exit_watch.set(Some(watch));
        self.attach(pty, Some(Pid::from_raw(pid)));
        self.context.hook(Hook::ChildStart, &[Arg::Int(pid.into())]);
        Ok(())
    }

    fn attach(self: &Rc<Self>, pty: Pty, child: Option<Pid>) {
        let on_ready = self.context.life.callback(self, Self::pty_ready);
        let watch = reactor::descriptor(pty.fd(), Ready::READ, on_ready);
        self.tty.attach(pty, watch, child);
    }

    fn environment(&self) -> Result<Env> {
        let settings = self.context.settings.borrow();
        let mut env = settings.env().clone();
        let directory = settings.get(Resource::Chdir).unwrap_or_default();
        if !directory.is_empty() {
            let directory = env.resolve(directory);
            if !directory.is_dir() {
                let name = directory.display();
                return Err(error!("cannot start in {name}: there is no such directory"));
            }
            env = env.with_directory(directory);
        }
        for name in STALE_VARIABLES {
            env.remove(name);
        }
        let default_name = || pty::terminal_name(settings.env()).as_bytes();
        let terminal_name = settings.get(Resource::TermName);
        env.set("TERM", terminal_name.unwrap_or_else(default_name));
        pty::offer_extended_entry(&mut env);
        env.set("COLORTERM", "truecolor");
        env.set("COLORFGBG", self.colors.as_numbers());
        if let Some(identity) = self.context.frontend().identity() {
            env.set("DISPLAY", identity.display);
            env.set("WINDOWID", identity.window.to_string());
        }
        Ok(env)
    }

    /// Enters the session in utmp as coming from `host`, unless the user has switched that off.
    pub fn record_login(&self, host: &str) {
        if !self.context.flag(Flag::UtmpInhibit) {
            let is_login = self.context.flag(Flag::LoginShell);
            let host = OsStr::new(host);
            self.tty.with_pty(|pty| pty.record_login(host, is_login));
        }
    }

    fn pty_ready(self: &Rc<Self>, ready: Ready) -> Result<()> {
        if ready.contains(Ready::WRITE) {
            self.tty.flush();
        }
        if ready.contains(Ready::READ) {
            self.read_for(TURN);
        }
        Ok(())
    }

    /// Goes on with output that was read in an earlier turn. Returns whether any is still left.
    pub(super) fn work_off_backlog(self: &Rc<Self>) -> bool {
        if !self.reader.has_backlog() {
            return false;
        }
        self.read_for(TURN);
        self.reader.has_backlog()
    }

    fn read_for(self: &Rc<Self>, time: Duration) {
        if self.reader.read(Instant::now() + time) == LineState::Open {
            return;
        }
        self.tty.stop_watching();
        let life = &self.context.life;
        if self.tty.has_child() {
            let timer = life.after(EXIT_GRACE, self, Self::close_unless_held);
            self.grace_timer.set(Some(timer));
        } else {
            life.report(self.close_unless_held());
        }
    }

    fn exited(self: &Rc<Self>, status: i32) -> Result<()> {
        self.read_for(LAST_WORDS);
        self.exit_watch.take();
        self.status.set(Some(status));
        self.tty.child_exited();
        let args = [Arg::Int(status.into())];
        self.context.hook(Hook::ChildExit, &args);
        self.close_unless_held()
    }

    fn close_unless_held(self: &Rc<Self>) -> Result<()> {
        if self.context.flag(Flag::Hold) {
            return Ok(());
        }
        let drawn = self.frames.draw();
        self.context.life.close();
        drawn
    }
}
