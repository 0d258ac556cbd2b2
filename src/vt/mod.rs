//! Bytes to commands: decoding, text runs, escape sequences and control strings.
//!
//! A [`Parser`] feeds a [`Vt`] until something happens that needs the outside world. It then
//! stops, so that the [`Event`] is handled in order, and with nothing borrowed.

mod csi;
mod escape;
mod modes;
mod parser;
mod recent_sgr;
mod scan;
mod sequence;
mod sgr;
mod string;
#[cfg(test)]
pub mod tests;

use std::collections::VecDeque;

pub use parser::Parser;
use recent_sgr::RecentSgr;
pub use string::{Osc, Terminator};

use crate::screen::Screen;
use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;

/// Something that the screen alone cannot carry out.
#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    /// An answer for the program.
    Reply(String),
    /// Text that has not been written yet; see [`Vt::lines_per_batch`].
    Text(String),
    Bell,
    /// ENQ asks for the answerback string.
    Enquiry,
    ReportDisplay,
    ShowVersion,
    Osc(Osc),
    /// `CSI t`: an operation and its two arguments, with 0 for those left out.
    Window([u16; 3]),
    /// A mode that reaches beyond the screen was set or reset.
    Mode(Modes, bool),
    IntensityStyles(bool),
    CursorStyle {
        shape: CursorShape,
        blinks: bool,
    },
    /// RIS has cleared everything.
    Reset,
    PrintScreen,
    Print(Vec<u8>),
}

/// The state that a program's output acts on.
pub struct Vt {
    pub screen: Screen,
    pub modes: Modes,
    /// What `CSI ? r` restores.
    pub saved_modes: Modes,
    /// The level of xterm's modifyOtherKeys that the program asked for.
    pub modify_other_keys: u8,
    /// When set, text is handed out as [`Event::Text`], at most this many lines at a time.
    pub lines_per_batch: Option<usize>,
    recent_sgr: RecentSgr,
    events: VecDeque<Event>,
}

/// What the terminal claims to be: a VT100 with advanced video.
pub const DEVICE_ATTRIBUTES: &str = "\x1b[?1;2c";

impl Vt {
    pub fn new(screen: Screen) -> Self {
        let modes = Modes::default();
        Self {
            screen,
            modes,
            saved_modes: modes,
            modify_other_keys: 0,
            lines_per_batch: None,
            recent_sgr: RecentSgr::default(),
            events: VecDeque::new(),
        }
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn raise(&mut self, event: Event) {
        self.events.push_back(event);
    }

    fn reply(&mut self, text: impl Into<String>) {
        self.raise(Event::Reply(text.into()));
    }
}
