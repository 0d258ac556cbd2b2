//! The line to the program: what is sent to it, and what it is told of the terminal's size.

use std::cell::Cell;
use std::os::fd::RawFd;
use std::rc::Rc;
use std::time::Duration;

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

use super::context::Context;
use super::dimensions::{Dimensions, Size};
use super::frames::Frames;
use super::hooks::{Arg, Hook};
use crate::config::Flag;
use crate::pty::Pty;
use crate::reactor::{Ready, Watch};
use crate::screen::modes::Modes;
use crate::shared::Shared;
use crate::vt::Osc;

/// A program that leaves this much of our answers unread gets no more.
const MAX_UNREAD_REPLIES: usize = 1 << 20;
/// A test that leaves this much of the transcript unread misses the rest.
const MAX_TRANSCRIPT: usize = 64 << 20;
/// The most of a title, a font name or the like that is ever sent back.
const MAX_ECHOED: usize = 250;
/// How long a program gets between asking and turning the echo off.
const ECHO_GRACE: Duration = Duration::from_millis(50);
const CONTROL_C: &[u8] = b"\x03";

pub struct Tty {
    context: Rc<Context>,
    frames: Rc<Frames>,
    pty: Shared<Option<Pty>>,
    watch: Shared<Option<Watch>>,
    /// The child that we started, while it runs.
    child: Cell<Option<Pid>>,
    is_stopped: Cell<bool>,
    unread_replies: Cell<usize>,
    /// Replies that are being held back, and the timer that ends that.
    held_replies: Shared<Option<(Vec<u8>, Watch)>>,
    has_spoken: Cell<bool>,
    /// The size changed before the child had said anything.
    missed_resize: Cell<bool>,
    /// What has been sent, once a test has asked for it.
    transcript: Shared<Option<Vec<u8>>>,
}

impl Tty {
    pub(super) fn new(context: &Rc<Context>, frames: &Rc<Frames>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            pty: Shared::default(),
            watch: Shared::default(),
            child: Cell::new(None),
            is_stopped: Cell::new(false),
            unread_replies: Cell::new(0),
            held_replies: Shared::default(),
            has_spoken: Cell::new(false),
            missed_resize: Cell::new(false),
            transcript: Shared::default(),
        })
    }

    /// Takes an open pty, the watch on its descriptor, and the child on it if we started one.
    pub(super) fn attach(&self, pty: Pty, watch: Watch, child: Option<Pid>) {
        self.pty.replace(Some(pty));
        self.watch.replace(Some(watch));
        self.child.set(child);
        self.update_interest();
    }

    pub(super) fn with_pty<T>(&self, work: impl FnOnce(&mut Pty) -> T) -> Option<T> {
        self.pty.borrow_mut().as_mut().map(work)
    }

    pub fn fd(&self) -> Option<RawFd> {
        self.with_pty(|pty| pty.fd())
    }

    pub fn has_child(&self) -> bool {
        self.child.get().is_some()
    }

    pub(super) fn child_exited(&self) {
        self.child.set(None);
        self.with_pty(Pty::child_exited);
    }

    pub(super) fn stop_watching(&self) {
        self.watch.take();
    }

    pub(super) fn hang_up(&self) {
        self.stop_watching();
        if let Ok(mut pty) = self.pty.try_borrow_mut() {
            pty.take();
        }
    }

    /// What the pty is being watched for.
    pub fn interest(&self) -> Ready {
        let mut interest = Ready::empty();
        interest.set(Ready::READ, self.is_reading());
        interest.set(Ready::WRITE, self.queued() > 0);
        interest
    }

    pub(super) fn is_reading(&self) -> bool {
        !self.is_stopped.get()
    }

    /// Stops or resumes reading the child's output.
    pub fn set_reading(&self, on: bool) {
        self.is_stopped.set(!on);
        self.update_interest();
    }

    fn update_interest(&self) {
        if let Some(watch) = &*self.watch.borrow() {
            watch.set_interest(self.interest());
        }
    }

    /// Tells the program the size that the terminal has now.
    pub(super) fn resize(&self) {
        self.missed_resize.set(!self.has_spoken.get());
        if let Some(dimensions) = self.context.dimensions() {
            self.with_pty(|pty| pty.resize(dimensions.for_pty()));
        }
        self.report_size();
    }

    /// Sends the size as input, if the program has asked for that. Unlike a signal, it crosses any link.
    pub(super) fn report_size(&self) {
        if self.context.modes().contains(Modes::SIZE_REPORTS)
            && let Some(dimensions) = self.context.dimensions()
        {
            let Dimensions { rows, columns, .. } = dimensions;
            let Size { height, width } = dimensions.text();
            self.reply(format!("\x1b[48;{rows};{columns};{height};{width}t").as_bytes());
        }
    }

    /// A program that reads the size and only then listens for changes may have missed an early one.
    pub(super) fn note_output(&self) {
        self.has_spoken.set(true);
        if self.missed_resize.take()
            && let Some(child) = self.child.get()
        {
            let _ = killpg(child, Signal::SIGWINCH);
        }
    }

    /// Sends bytes to the program, unless an extension takes them.
    pub fn write(&self, bytes: &[u8]) {
        if !self.context.hook(Hook::TtWrite, &[Arg::Bytes(bytes)]) {
            self.send(bytes);
        }
    }

    /// Sends what the user typed, which may bring the view back to the bottom. Returns false if an extension took it.
    pub fn write_typed(&self, bytes: &[u8]) -> bool {
        if self.context.hook(Hook::TtWrite, &[Arg::Bytes(bytes)]) {
            return false;
        }
        let is_in_history = self.context.screen().view_start().is_in_history();
        if is_in_history && self.context.flag(Flag::ScrollTtyKeypress) {
            self.context.screen().snap_view();
            self.frames.request();
        }
        self.frames.expect_echo();
        if bytes == CONTROL_C {
            self.frames.note_interrupt();
        }
        self.send(bytes);
        true
    }

    /// Answers a question from the program, unless it has stopped reading the answers.
    pub(super) fn reply(&self, bytes: &[u8]) {
        if let Some((held, _)) = &mut *self.held_replies.borrow_mut() {
            if held.len() < MAX_UNREAD_REPLIES {
                held.extend_from_slice(bytes);
            }
            return;
        }
        let unread = self.unread_replies.get().min(self.queued());
        if unread < MAX_UNREAD_REPLIES {
            self.unread_replies.set(unread + bytes.len());
            self.write(bytes);
        }
    }

    /// The `icat` of kitty 0.26 asks first, and then turns the echo off and discards its input.
    /// It would lose an answer that came at once.
    pub(super) fn hold_replies_while_echoing(self: &Rc<Self>) {
        if self.held_replies.borrow().is_some()
            || self.with_pty(|pty| pty.is_echoing()) != Some(true)
        {
            return;
        }
        let release = |tty: &Rc<Self>| {
            if let Some((held, _)) = tty.held_replies.take() {
                tty.reply(&held);
            }
            Ok(())
        };
        let timer = self.context.life.after(ECHO_GRACE, self, release);
        self.held_replies.replace(Some((Vec::new(), timer)));
    }

    /// Answers with the number and the terminator of the question.
    pub(super) fn reply_to_osc(&self, question: &Osc, answer: &[u8]) {
        let head = format!("\x1b]{};", question.number);
        self.reply(&[head.as_bytes(), answer, question.terminator.bytes()].concat());
    }

    /// What may be sent back of text that output may have chosen: nothing unless the user allows it,
    /// and never a control character.
    pub(super) fn echoable(&self, text: &[u8]) -> Vec<u8> {
        if !self.context.flag(Flag::Insecure) {
            return Vec::new();
        }
        let printable = text.iter().filter(|byte| !byte.is_ascii_control());
        printable.take(MAX_ECHOED).copied().collect()
    }

    /// Sends more of what the pty had no room for.
    pub(super) fn flush(&self) {
        self.with_pty(Pty::flush);
        self.update_interest();
    }

    fn queued(&self) -> usize {
        self.with_pty(|pty| pty.queued()).unwrap_or(0)
    }

    /// What was sent to the program since the last call. Nothing is kept before the first.
    pub fn take_transcript(&self) -> Vec<u8> {
        let transcript = self.transcript.replace(Some(Vec::new()));
        transcript.unwrap_or_default()
    }

    fn send(&self, bytes: &[u8]) {
        if let Some(transcript) = &mut *self.transcript.borrow_mut()
            && transcript.len() < MAX_TRANSCRIPT
        {
            transcript.extend_from_slice(bytes);
        }
        self.context.hooks.note_response();
        self.with_pty(|pty| pty.write(bytes));
        self.update_interest();
    }
}
