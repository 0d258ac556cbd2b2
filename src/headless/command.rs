//! `urxvt --headless`: runs a program to its end, and prints the screen that it leaves.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{ExitCode, ExitStatus};
use std::rc::Rc;

use super::frontend::{self, Headless};
use crate::config::Flag;
use crate::reactor::Loop;
use crate::report::Result;
use crate::terminal::{self, Host, Request};

/// Shells report a death by a signal as this plus the signal's number.
const SIGNALLED: i32 = 128;

pub fn run(request: Request, host: Rc<dyn Host>) -> Result<ExitCode> {
    let headless = frontend::open(request, host)?;
    let terminal = headless.terminal();
    // The end of the child counts, even if it closes its line long before. Without one, the line does.
    let has_child = terminal.tty.has_child();
    terminal.preferences.set_flag(Flag::Hold, has_child)?;
    let has_ended = || terminal.child.status().is_some() || terminal.life.is_closing();
    Loop::default().run_until(has_ended);

    if terminal.life.is_closing() {
        // It may have been closed between frames, and its hooks are gone.
        terminal.frontend().paint(false)?;
    } else {
        terminal.life.guard(|| terminal.frames.draw());
        terminal.life.close();
    }
    print_screen(&headless)?;
    if terminal.life.has_failed() || terminal::any_failed() {
        return Ok(ExitCode::FAILURE);
    }
    Ok(terminal.child.status().map_or(ExitCode::SUCCESS, exit_code))
}

/// Prints the rows down to the last that is not blank.
fn print_screen(headless: &Headless) -> Result<()> {
    let mut rows = headless.shown();
    while rows.last().is_some_and(String::is_empty) {
        rows.pop();
    }
    let text: String = rows.iter().flat_map(|row| [row, "\n"]).collect();
    let bytes = headless.terminal().locale().encode(&text);
    let mut output = std::io::stdout();
    let written = output.write_all(&bytes).and_then(|()| output.flush());
    written.map_err(|reason| error!("cannot print the screen: {reason}"))
}

fn exit_code(wait_status: i32) -> ExitCode {
    let status = ExitStatus::from_raw(wait_status);
    let by_signal = || status.signal().map(|signal| SIGNALLED + signal);
    let code = status.code().or_else(by_signal);
    code.map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8))
}
