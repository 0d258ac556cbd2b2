//! The DEC private modes, a row each.
//!
//! A row is all that a mode needs to be set, reset, toggled, saved, restored and reported.

use crate::screen::modes::Modes;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reset {
    /// DECSTR.
    Soft,
    /// RIS, which does all that DECSTR does.
    Full,
}

pub struct PrivateMode {
    pub number: u16,
    pub flag: Modes,
    /// The modes that setting this one turns off.
    pub replaces: Modes,
    /// Setting or resetting it raises `Event::Mode`, for the terminal to act on.
    pub is_announced: bool,
    /// The weakest reset that ends it.
    ended_by: Option<Reset>,
}

#[rustfmt::skip]
pub const PRIVATE_MODES: &[PrivateMode] = {
    use Reset::{Full, Soft};
    &[
        mode(1, Modes::APPLICATION_CURSOR).until(Soft),
        mode(2, Modes::VT52),
        mode(3, Modes::COLUMNS_132).until(Soft).announced(),
        mode(4, Modes::SMOOTH_SCROLL).until(Soft).announced(),
        mode(5, Modes::REVERSE_VIDEO).until(Soft).announced(),
        mode(6, Modes::ORIGIN),
        mode(7, Modes::AUTOWRAP),
        mouse_reports(9, Modes::MOUSE_PRESSES),
        mode(12, Modes::CURSOR_BLINKS).until(Full).announced(),
        mode(25, Modes::CURSOR_VISIBLE),
        mode(30, Modes::SCROLLBAR).announced(),
        mode(35, Modes::SHIFT_KEYS),
        mode(40, Modes::ALLOW_132),
        mode(47, Modes::ALTERNATE_SCREEN),
        mode(66, Modes::APPLICATION_KEYPAD).until(Soft),
        mode(67, Modes::BACKSPACE_SENDS_BS),
        mode(80, Modes::SIXEL_DISPLAY).until(Full),
        mouse_reports(1000, Modes::MOUSE_BUTTONS),
        mouse_reports(1002, Modes::MOUSE_DRAGS),
        mouse_reports(1003, Modes::MOUSE_MOTION),
        mode(1004, Modes::FOCUS_REPORTS).until(Full),
        mode(1005, Modes::MOUSE_UTF8).until(Soft),
        mode(1006, Modes::MOUSE_SGR).until(Soft),
        mode(1007, Modes::ALTERNATE_SCROLL),
        mode(1010, Modes::STAY_ON_OUTPUT).announced(),
        mode(1011, Modes::SCROLL_ON_KEY).announced(),
        mode(1015, Modes::MOUSE_URXVT).until(Soft),
        mode(1047, Modes::ALTERNATE_SCREEN),
        mode(1049, Modes::ALTERNATE_SCREEN),
        mode(1070, Modes::SIXEL_PRIVATE_COLORS),
        mode(2004, Modes::BRACKETED_PASTE).until(Full),
        mode(2026, Modes::SYNCHRONIZED).until(Soft).announced(),
        mode(8452, Modes::SIXEL_CURSOR_RIGHT).until(Full),
    ]
};

const fn mode(number: u16, flag: Modes) -> PrivateMode {
    PrivateMode {
        number,
        flag,
        replaces: Modes::empty(),
        is_announced: false,
        ended_by: None,
    }
}

/// One of the modes that say which mouse events are reported, of which one holds at a time.
const fn mouse_reports(number: u16, flag: Modes) -> PrivateMode {
    mode(number, flag)
        .replacing(Modes::MOUSE_REPORTING)
        .until(Reset::Soft)
        .announced()
}

impl PrivateMode {
    pub fn numbered(number: u16) -> Option<&'static Self> {
        PRIVATE_MODES.iter().find(|mode| mode.number == number)
    }

    pub fn is_ended_by(&self, reset: Reset) -> bool {
        self.ended_by.is_some_and(|weakest| weakest <= reset)
    }

    const fn until(mut self, reset: Reset) -> Self {
        self.ended_by = Some(reset);
        self
    }

    const fn announced(mut self) -> Self {
        self.is_announced = true;
        self
    }

    const fn replacing(mut self, others: Modes) -> Self {
        self.replaces = others;
        self
    }
}
