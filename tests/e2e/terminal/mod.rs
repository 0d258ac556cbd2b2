//! The terminal as a program inside it sees it. The parser's own tests cover what lands in the cells.

mod child;
mod colours;
mod drawing;
mod headless;
mod hostile;
mod reload;
mod secrets;
mod window_ops;

use crate::rig::*;

/// The colour of the first cell, which is a blank in the colours of `sgr`.
fn background_of(term: &Term, sgr: &str) -> u32 {
    term.print(format!("\x1b[H\x1b[{sgr}m \x1b[m\r\n"));
    term.drawn().cell(0, 0).pixel(1, 1)
}
