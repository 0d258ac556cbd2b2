//! The program in the terminal: starting it, reading from it, writing to it, and its end.

use std::cell::{Cell, RefCell, RefMut};
use std::ffi::OsStr;
use std::os::fd::{OwnedFd, RawFd};
use std::time::{Duration, Instant};

use super::open::os_strings;
use super::{Arg, Hook, Terminal};
use crate::config::color::slot;
use crate::config::{Env, Flag, Resource};
use crate::pty::{self, Backlog, Command, Flow, LineOptions, Output, Pty, PtySize};
use crate::reactor::{self, Ready, Watch};
use crate::report::Result;
use crate::vt::Parser;

/// How long output may hold the loop before keys, other terminals and drawing get their turn.
const TURN: Duration = Duration::from_millis(2);
/// How long a child that has closed the pty gets to exit, so that `on_child_exit` still runs.
const EXIT_GRACE: Duration = Duration::from_millis(200);
/// How long the output of a child that has exited is still read.
const LAST_WORDS: Duration = Duration::from_millis(200);
/// A program that leaves this much of our answers unread gets no more.
const MAX_UNREAD_REPLIES: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Child {
    pty: RefCell<Option<Pty>>,
    pid: Cell<Option<i32>>,
    reader: RefCell<Reader>,
    is_stopped: Cell<bool>,
    unread_replies: Cell<usize>,
    /// The window changed size before the child had said anything.
    missed_resize: Cell<bool>,
    has_spoken: Cell<bool>,
    io_watch: RefCell<Option<Watch>>,
    exit_watch: Cell<Option<Watch>>,
    grace_timer: Cell<Option<Watch>>,
}

#[derive(Default)]
struct Reader {
    parser: Parser,
    backlog: Backlog,
    flow: Flow,
}

impl Terminal {
    pub(super) fn start_child(&self, passed: Option<OwnedFd>) -> Result<()> {
        let (size, utf8) = (self.pty_size(), self.locale().is_utf8());
        let settings = self.settings.borrow();
        let pty = match settings.number(Resource::PtyFd) {
            Some(..0) => return Ok(()),
            Some(number) => Pty::from_fd(
                passed.map_or_else(|| crate::process::adopt_descriptor(number), Ok)?,
                utf8,
                size,
            )?,
            None => {
                let erase = settings
                    .get(Resource::BackspaceKey)
                    .and_then(|key| <[u8; 1]>::try_from(key).ok());
                let mut pty = Pty::open(
                    LineOptions {
                        erase: erase.map(|[byte]| byte),
                        utf8,
                    },
                    size,
                )?;
                let pid = pty.spawn(&Command {
                    argv: &os_strings(settings.command().unwrap_or_default()),
                    env: &self.child_environment()?,
                    login_shell: settings.flag(Flag::LoginShell),
                    console: settings.flag(Flag::Console),
                })?;
                let on_exit = self.callback(Self::child_exited);
                self.child
                    .exit_watch
                    .set(Some(reactor::child(pid, move |_, status| on_exit(status))));
                self.child.pid.set(Some(pid));
                pty
            }
        };
        drop(settings);
        let watch = reactor::descriptor(pty.fd(), Ready::READ, self.callback(Self::pty_ready));
        self.child.io_watch.replace(Some(watch));
        self.child.pty.replace(Some(pty));
        self.update_pty_interest();
        if let Some(pid) = self.child.pid.get() {
            self.hook(Hook::ChildStart, &[Arg::Int(pid.into())]);
        }
        Ok(())
    }

    fn child_environment(&self) -> Result<Env> {
        let settings = self.settings.borrow();
        let mut env = settings.env().clone();
        if let Some(directory) = settings
            .get(Resource::Chdir)
            .filter(|directory| !directory.is_empty())
        {
            let directory = env.resolve(directory);
            if !directory.is_dir() {
                return Err(error!(
                    "cannot start in {}: there is no such directory",
                    directory.display()
                ));
            }
            env = env.with_directory(directory);
        }
        env.set(
            "TERM",
            settings
                .get(Resource::TermName)
                .unwrap_or_else(|| pty::terminal_name(settings.env()).as_bytes()),
        );
        env.set("COLORTERM", "truecolor");
        env.set("COLORFGBG", self.color_numbers());
        env.set("DISPLAY", &self.display.name);
        env.set(
            "WINDOWID",
            self.windows().map_or(0, |windows| windows.top).to_string(),
        );
        ["LINES", "COLUMNS", "TERMCAP", "DESKTOP_STARTUP_ID"]
            .into_iter()
            .for_each(|stale| env.remove(stale));
        Ok(env)
    }

    /// The default colours as palette numbers, from which programs guess whether the background is dark.
    fn color_numbers(&self) -> String {
        let palette = self.palette.borrow();
        let number = |wanted: u16| {
            (0..16).find(|index| palette.get(slot::PALETTE + index) == palette.get(wanted))
        };
        let foreground =
            number(slot::FOREGROUND).map_or("default".into(), |number| number.to_string());
        number(slot::BACKGROUND).map_or(format!("{foreground};default"), |number| {
            format!("{foreground};default;{number}")
        })
    }

    pub(super) fn record_login(&self) {
        if let (Some(pty), false) = (
            self.child.pty.borrow_mut().as_mut(),
            self.flag(Flag::UtmpInhibit),
        ) {
            pty.record_login(OsStr::new(&self.display.name), self.flag(Flag::LoginShell));
        }
    }

    fn pty_size(&self) -> PtySize {
        let (columns, rows, area) = self
            .windows()
            .map(|windows| windows.layout())
            .map_or_else(Default::default, |layout| {
                (layout.columns, layout.rows, layout.text_area())
            });
        PtySize {
            columns,
            rows,
            pixel_width: area.width,
            pixel_height: area.height,
        }
    }

    pub(super) fn tell_child_of_size(&self) {
        self.child.missed_resize.set(!self.child.has_spoken.get());
        self.with_pty(|pty| pty.resize(self.pty_size()));
    }

    pub(super) fn with_pty<T>(&self, work: impl FnOnce(&mut Pty) -> T) -> Option<T> {
        self.child.pty.borrow_mut().as_mut().map(work)
    }

    pub fn pty_fd(&self) -> Option<RawFd> {
        self.with_pty(|pty| pty.fd())
    }

    pub(super) fn hang_up(&self) {
        self.child.io_watch.take();
        drop(self.child.pty.try_borrow_mut().map(|mut pty| pty.take()));
    }

    /// What the pty is being watched for.
    pub fn pty_interest(&self) -> Ready {
        let mut interest = Ready::empty();
        interest.set(Ready::READ, !self.child.is_stopped.get());
        interest.set(
            Ready::WRITE,
            self.with_pty(|pty| pty.queued() > 0) == Some(true),
        );
        interest
    }

    /// Stops or resumes reading the child's output.
    pub fn set_reading(&self, on: bool) {
        self.child.is_stopped.set(!on);
        self.update_pty_interest();
    }

    fn update_pty_interest(&self) {
        if let Some(watch) = &*self.child.io_watch.borrow() {
            watch.set_interest(self.pty_interest());
        }
    }

    fn pty_ready(&self, ready: Ready) -> Result<()> {
        if ready.contains(Ready::WRITE) {
            self.with_pty(Pty::flush);
            self.update_pty_interest();
        }
        if ready.contains(Ready::READ) {
            self.read_output(Instant::now() + TURN);
        }
        Ok(())
    }

    /// Goes on with output that was read in an earlier turn. Returns whether any is still left.
    pub(super) fn parse_backlog(&self) -> bool {
        let has_work = || {
            self.reader()
                .is_some_and(|reader| !reader.backlog.is_empty())
        };
        if has_work() {
            self.read_output(Instant::now() + TURN);
        }
        has_work()
    }

    /// `None` while reading is stopped or under way, so that no hook can have output parsed out of order.
    fn reader(&self) -> Option<RefMut<'_, Reader>> {
        self.child
            .reader
            .try_borrow_mut()
            .ok()
            .filter(|_| !self.child.is_stopped.get())
    }

    fn read_output(&self, deadline: Instant) {
        let Some(mut reader) = self.reader() else {
            return;
        };
        let Reader {
            parser,
            backlog,
            flow,
        } = &mut *reader;
        while !self.child.is_stopped.get() && !self.is_closing() {
            if backlog.is_empty() {
                self.with_pty(|pty| flow.gather(|| pty.unread(), Instant::now));
                match self.with_pty(|pty| backlog.read(pty)) {
                    Some(Output::Bytes(_)) => {}
                    Some(Output::Closed) => return self.pty_closed(),
                    Some(Output::Pending) | None => return backlog.shrink(),
                }
            }
            self.repeat_missed_resize();
            let start = Instant::now();
            let taken = self.parse(parser, backlog.front(), Some(deadline));
            // Counted from here, so that the time spent parsing does not pass for a pause.
            let now = Instant::now();
            self.note_output(taken, now);
            flow.note(taken, now);
            backlog.consume(taken, now - start);
            if !backlog.is_empty() {
                self.with_pty(|pty| backlog.read_ahead(pty, Instant::now));
            }
            if now >= deadline {
                break;
            }
        }
    }

    /// Takes output in without acting on it, so that the program need not wait for a frame.
    pub(super) fn read_ahead(&self) {
        if let Some(mut reader) = self.reader() {
            self.with_pty(|pty| reader.backlog.read_ahead(pty, Instant::now));
        }
    }

    /// A program that reads the size and only then listens for changes may have missed an early one.
    fn repeat_missed_resize(&self) {
        self.child.has_spoken.set(true);
        if let (true, Some(pid)) = (self.child.missed_resize.take(), self.child.pid.get()) {
            let _ = nix::sys::signal::killpg(
                nix::unistd::Pid::from_raw(pid),
                nix::sys::signal::SIGWINCH,
            );
        }
    }

    fn pty_closed(&self) {
        self.child.io_watch.take();
        if self.child.pid.get().is_some() {
            self.child
                .grace_timer
                .set(Some(self.timer(EXIT_GRACE, None, Self::close_unless_held)));
        } else {
            self.report(self.close_unless_held());
        }
    }

    fn child_exited(&self, status: i32) -> Result<()> {
        self.read_output(Instant::now() + LAST_WORDS);
        self.child.pid.set(None);
        self.child.exit_watch.take();
        self.with_pty(Pty::child_exited);
        self.hook(Hook::ChildExit, &[Arg::Int(status.into())]);
        self.close_unless_held()
    }

    fn close_unless_held(&self) -> Result<()> {
        if self.flag(Flag::Hold) {
            return Ok(());
        }
        let drawn = self.draw();
        self.destroy();
        drawn
    }

    /// Sends bytes to the program, unless an extension takes them.
    pub fn write(&self, bytes: &[u8]) {
        if !self.hook(Hook::TtWrite, &[Arg::Bytes(bytes)]) {
            self.send(bytes);
        }
    }

    /// Sends what the user typed, which may bring the view back to the bottom.
    pub fn write_typed(&self, bytes: &[u8]) {
        if self.hook(Hook::TtWrite, &[Arg::Bytes(bytes)]) {
            return;
        }
        if self.flag(Flag::ScrollTtyKeypress) && self.screen().view_start().is_in_history() {
            self.screen().snap_view();
            self.request_frame();
        }
        self.expect_echo();
        self.send(bytes);
    }

    /// Answers a question from the program, unless it has stopped reading the answers.
    pub(super) fn reply(&self, bytes: &[u8]) {
        let queued = self.with_pty(|pty| pty.queued()).unwrap_or(0);
        let unread = self.child.unread_replies.get().min(queued);
        if unread < MAX_UNREAD_REPLIES {
            self.child.unread_replies.set(unread + bytes.len());
            self.write(bytes);
        }
    }

    fn send(&self, bytes: &[u8]) {
        self.has_responded.set(true);
        self.with_pty(|pty| pty.write(bytes));
        self.update_pty_interest();
    }
}
