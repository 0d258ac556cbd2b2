//! Piping text to the `print-pipe` command, one job after another and without waiting for it.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::rc::Rc;

use super::context::Context;
use crate::config::Resource;
use crate::pty;
use crate::reactor::{self, Watch};
use crate::report::Result;
use crate::screen::{Column, RowRange};
use crate::shared::Shared;

/// With this many jobs waiting, or this many bytes in them, further jobs are refused.
const MAX_WAITING_JOBS: usize = 64;
const MAX_WAITING_BYTES: usize = 16 << 20;

pub struct Printer {
    context: Rc<Context>,
    waiting: Shared<VecDeque<Vec<u8>>>,
    running: Shared<Option<Watch>>,
}

impl Printer {
    pub fn new(context: &Rc<Context>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            waiting: Shared::default(),
            running: Shared::default(),
        })
    }

    pub fn print_view(self: &Rc<Self>) -> Result<()> {
        let rows = self.context.screen().view();
        self.print_rows(rows)
    }

    pub fn print_with_history(self: &Rc<Self>) -> Result<()> {
        let rows = self.context.screen().all_rows();
        self.print_rows(rows)
    }

    fn print_rows(self: &Rc<Self>, rows: RowRange) -> Result<()> {
        self.check_room()?;
        let mut text = String::new();
        let mut screen = self.context.screen();
        for row in rows.iter() {
            let (length, _) = screen.row_shape(row).unwrap_or_default();
            screen.append_text(row, Column::FIRST..Column(length), &mut text);
            text.push('\n');
        }
        let job = screen.locale.encode(&text);
        drop(screen);
        self.print(job)
    }

    pub fn print(self: &Rc<Self>, job: Vec<u8>) -> Result<()> {
        self.check_room()?;
        self.waiting.borrow_mut().push_back(job);
        if self.running.borrow().is_none() {
            self.start_next();
        }
        Ok(())
    }

    fn check_room(&self) -> Result<()> {
        let waiting = self.waiting.borrow();
        let bytes: usize = waiting.iter().map(Vec::len).sum();
        if waiting.len() >= MAX_WAITING_JOBS || bytes >= MAX_WAITING_BYTES {
            return Err(error!(
                "not printing: too much is waiting for the print-pipe command"
            ));
        }
        Ok(())
    }

    /// Starts the first waiting job that can be started.
    fn start_next(self: &Rc<Self>) {
        self.running.take();
        let next = || self.waiting.borrow_mut().pop_front();
        let Some(pid) = std::iter::from_fn(next).find_map(|job| self.start(&job)) else {
            return;
        };
        let on_exit = self.context.life.callback(self, |printer, ()| {
            printer.start_next();
            Ok(())
        });
        let watch = reactor::child(pid, move |_, _| on_exit(()));
        self.running.replace(Some(watch));
    }

    /// Returns the pid of the command, or reports why there is none.
    fn start(&self, job: &[u8]) -> Option<i32> {
        let settings = self.context.settings.borrow();
        let command = settings.get(Resource::PrintPipe).unwrap_or(b"lpr");
        let started = pty::pipe_to_shell(OsStr::from_bytes(command), job, settings.env());
        started.inspect_err(|error| warn!("{error}")).ok()
    }

    /// Starts every job that is still waiting, as a closing terminal cannot wait its turn.
    pub fn finish(&self) {
        for job in self.waiting.take() {
            self.start(&job);
        }
    }
}
