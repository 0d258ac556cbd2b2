//! Reading the program's output, in turns short enough to leave room for keys and frames.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::context::Context;
use super::emulator::Emulator;
use super::frames::Frames;
use super::tty::Tty;
use crate::pty::{Backlog, FloodGauge, Output};
use crate::reactor::Watch;
use crate::report::Result;
use crate::shared::Shared;
use crate::vt::Parser;

/// How long the memory that reading ahead took is kept once the pty has run dry, which in a flood it
/// does between any two frames.
const MEMORY_KEPT_FOR: Duration = Duration::from_millis(300);

/// The state of the line after a turn of reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineState {
    Open,
    /// Nobody has the other end any more, and all output has been read.
    Closed,
}

/// The output that has been read but not yet acted on.
#[derive(Default)]
struct Stream {
    parser: Parser,
    backlog: Backlog,
    flow: FloodGauge,
}

pub struct Reader {
    context: Rc<Context>,
    frames: Rc<Frames>,
    tty: Rc<Tty>,
    emulator: Rc<Emulator>,
    /// Taken out while it is in use, so that no hook can have output parsed out of order.
    stream: Cell<Option<Box<Stream>>>,
    shrink_timer: Shared<Option<Watch>>,
}

impl Reader {
    pub(super) fn new(
        context: &Rc<Context>,
        frames: &Rc<Frames>,
        tty: &Rc<Tty>,
        emulator: &Rc<Emulator>,
    ) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            tty: tty.clone(),
            emulator: emulator.clone(),
            stream: Cell::new(Some(Box::default())),
            shrink_timer: Shared::default(),
        })
    }

    /// Does nothing while reading is stopped, or under way further up the stack.
    fn with_stream<T>(&self, work: impl FnOnce(&mut Stream) -> T) -> Option<T> {
        if !self.tty.is_reading() {
            return None;
        }
        let mut stream = self.stream.take()?;
        let result = work(&mut stream);
        self.stream.set(Some(stream));
        Some(result)
    }

    /// Whether output from an earlier turn is waiting to be acted on.
    pub(super) fn has_backlog(&self) -> bool {
        self.with_stream(|stream| !stream.backlog.is_empty()) == Some(true)
    }

    /// Takes output in without acting on it, so that the program need not wait for a frame.
    pub fn read_ahead(&self) {
        self.with_stream(|stream| self.fill(&mut stream.backlog));
    }

    fn fill(&self, backlog: &mut Backlog) {
        self.tty
            .with_pty(|pty| backlog.read_ahead(pty, Instant::now));
    }

    fn gather(&self, flow: &FloodGauge) {
        // Gathering gives the processor away, and the prompt after Control-C would wait until it came back.
        if !self.frames.awaits_reaction() {
            self.tty
                .with_pty(|pty| flow.gather(|| pty.unread(), Instant::now));
        }
    }

    fn shrink_later(self: &Rc<Self>) {
        let start = || self.context.life.after(MEMORY_KEPT_FOR, self, Self::shrink);
        self.shrink_timer.borrow_mut().get_or_insert_with(start);
    }

    fn shrink(self: &Rc<Self>) -> Result<()> {
        self.shrink_timer.take();
        self.with_stream(|stream| stream.backlog.shrink());
        Ok(())
    }

    /// Acts on output until there is no more, or until `deadline`.
    pub(super) fn read(self: &Rc<Self>, deadline: Instant) -> LineState {
        let state = self.with_stream(|stream| self.read_from(stream, deadline));
        state.unwrap_or(LineState::Open)
    }

    fn read_from(self: &Rc<Self>, stream: &mut Stream, deadline: Instant) -> LineState {
        let Stream {
            parser,
            backlog,
            flow,
        } = stream;
        while self.tty.is_reading() && !self.context.life.is_closing() {
            if backlog.is_empty() {
                self.gather(flow);
                match self.tty.with_pty(|pty| backlog.read(pty)) {
                    Some(Output::Bytes(_)) => {}
                    Some(Output::Closed) => return LineState::Closed,
                    Some(Output::Pending) | None => {
                        if backlog.has_grown() {
                            self.shrink_later();
                        }
                        break;
                    }
                }
            }
            self.tty.note_output();
            let start = Instant::now();
            let taken = self.emulator.parse(parser, backlog.front(), Some(deadline));
            // Counted from here, so that the time spent parsing does not pass for a pause.
            let now = Instant::now();
            self.frames.note_output(&backlog.front()[..taken], now);
            flow.note(taken, now);
            backlog.consume(taken, now - start);
            if !backlog.is_empty() {
                self.fill(backlog);
            }
            if now >= deadline {
                break;
            }
        }
        LineState::Open
    }
}
