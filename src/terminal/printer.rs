//! Piping text to the `print-pipe` command, one job after another and without waiting for it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use super::Terminal;
use crate::config::Resource;
use crate::pty;
use crate::reactor::{self, Watch};
use crate::report::Result;
use crate::screen::Column;

/// With this many jobs or bytes waiting, further jobs are refused.
const MAX_WAITING: (usize, usize) = (64, 16 << 20);

#[derive(Default)]
pub(super) struct Printer {
    waiting: RefCell<VecDeque<Vec<u8>>>,
    running: RefCell<Option<Watch>>,
}

impl Terminal {
    /// Prints what is in view, or all of history and the screen.
    pub(super) fn print_screen(&self, with_history: bool) -> Result<()> {
        self.check_print_queue()?;
        let mut text = String::new();
        let mut screen = self.screen();
        for row in if with_history {
            screen.all_rows().iter()
        } else {
            screen.view().iter()
        } {
            let (len, _) = screen.row_shape(row).unwrap_or_default();
            screen.append_text(row, Column::FIRST..Column(len), &mut text);
            text.push('\n');
        }
        let job = screen.locale.encode(&text);
        drop(screen);
        self.print(job)
    }

    pub(super) fn print(&self, job: Vec<u8>) -> Result<()> {
        self.check_print_queue()?;
        self.printer.waiting.borrow_mut().push_back(job);
        if self.printer.running.borrow().is_none() {
            self.print_next()
        } else {
            Ok(())
        }
    }

    fn check_print_queue(&self) -> Result<()> {
        let waiting = self.printer.waiting.borrow();
        let is_full = waiting.len() >= MAX_WAITING.0
            || waiting.iter().map(Vec::len).sum::<usize>() >= MAX_WAITING.1;
        if is_full {
            Err(error!(
                "not printing: too much is waiting for the print-pipe command"
            ))
        } else {
            Ok(())
        }
    }

    fn print_next(&self) -> Result<()> {
        self.printer.running.take();
        let Some(job) = self.printer.waiting.borrow_mut().pop_front() else {
            return Ok(());
        };
        let on_exit = self.callback(|terminal, ()| terminal.print_next());
        let pid = self
            .start_print_job(&job)
            .inspect_err(|_| self.report(self.print_next()))?;
        self.printer
            .running
            .replace(Some(reactor::child(pid, move |_, _| on_exit(()))));
        Ok(())
    }

    fn start_print_job(&self, job: &[u8]) -> Result<i32> {
        let settings = self.settings.borrow();
        pty::pipe_to_shell(
            OsStr::from_bytes(settings.get(Resource::PrintPipe).unwrap_or(b"lpr")),
            job,
            settings.env(),
        )
    }

    /// Starts every job that is still waiting, as a closing terminal cannot wait its turn.
    pub(super) fn finish_printing(&self) {
        self.printer
            .waiting
            .take()
            .iter()
            .for_each(|job| self.report(self.start_print_job(job).map(drop)));
    }
}
