//! The modes, a row each.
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
    /// The flag is on when the mode is reset.
    pub is_inverted: bool,
    /// The weakest reset that puts it back as the user had it.
    ended_by: Option<Reset>,
}

#[rustfmt::skip]
pub const PRIVATE_MODES: &[PrivateMode] = {
    use Reset::{Full, Soft};
    &[
        mode(1, Modes::APPLICATION_CURSOR).until(Soft),
        mode(2, Modes::VT52).inverted(),
        mode(3, Modes::COLUMNS_132).until(Soft).announced(),
        mode(4, Modes::SMOOTH_SCROLL).until(Soft).announced(),
        mode(5, Modes::REVERSE_VIDEO).until(Soft).announced(),
        mode(6, Modes::ORIGIN),
        mode(7, Modes::AUTOWRAP),
        mouse_reports(9, Modes::MOUSE_PRESSES),
        mode(12, Modes::CURSOR_BLINKS).until(Soft).announced(),
        mode(25, Modes::CURSOR_VISIBLE),
        mode(30, Modes::SCROLLBAR).announced(),
        mode(35, Modes::SHIFT_KEYS),
        mode(40, Modes::ALLOW_132),
        mode(41, Modes::TAB_WRAPS).until(Full),
        mode(45, Modes::REVERSE_WRAP).until(Soft),
        mode(47, Modes::ALTERNATE_SCREEN),
        mode(66, Modes::APPLICATION_KEYPAD).until(Soft),
        mode(67, Modes::BACKSPACE_SENDS_BS).until(Full),
        mode(69, Modes::SIDE_MARGINS).until(Soft),
        mode(80, Modes::SIXEL_DISPLAY).until(Full),
        mouse_reports(1000, Modes::MOUSE_BUTTONS),
        mouse_reports(1002, Modes::MOUSE_DRAGS),
        mouse_reports(1003, Modes::MOUSE_MOTION),
        mode(1004, Modes::FOCUS_REPORTS).until(Full),
        mode(1005, Modes::MOUSE_UTF8).until(Soft).replacing(Modes::MOUSE_PIXELS),
        mode(1006, Modes::MOUSE_SGR).until(Soft).replacing(Modes::MOUSE_PIXELS),
        mode(1007, Modes::ALTERNATE_SCROLL),
        mode(1010, Modes::STAY_ON_OUTPUT).announced(),
        mode(1011, Modes::SCROLL_ON_KEY).announced(),
        mode(1015, Modes::MOUSE_URXVT).until(Soft).replacing(Modes::MOUSE_PIXELS),
        mode(1016, Modes::MOUSE_PIXELS).until(Soft),
        mode(1021, Modes::INTENSITY_STYLES),
        mode(1047, Modes::ALTERNATE_SCREEN),
        mode(1048, Modes::CURSOR_SAVED),
        mode(1049, Modes::ALTERNATE_SCREEN),
        mode(1070, Modes::SIXEL_PRIVATE_COLORS).until(Full),
        mode(2004, Modes::BRACKETED_PASTE).until(Full),
        mode(2026, Modes::SYNCHRONIZED).until(Soft).announced(),
        mode(2027, Modes::GRAPHEME_CLUSTERS).until(Full),
        mode(8452, Modes::SIXEL_CURSOR_RIGHT).until(Full),
        mode(2031, Modes::COLOR_SCHEME_REPORTS).until(Full),
        mode(2048, Modes::SIZE_REPORTS).until(Full).announced(),
    ]
};

/// The private modes that cannot be switched, and whether each is set.
pub const FIXED_PRIVATE_MODES: &[(u16, bool)] = &[
    (8, true),   // DECARM: keys repeat
    (18, false), // DECPFF: a form feed follows a printed screen
    (19, true),  // DECPEX: printing takes the whole screen, and not just the region
    (42, false), // DECNRCM: national character sets
    (60, false), // DECHCCM: the view pans sideways after the cursor
];

/// The same for ANSI's modes. Most are for terminals that send forms a block at a time.
pub const FIXED_ANSI_MODES: &[(u16, bool)] = &[
    (1, false),  // GATM
    (2, false),  // KAM: output may not lock the keyboard
    (3, false),  // CRM
    (5, false),  // SRTM
    (7, false),  // VEM
    (10, false), // HEM
    (11, false), // PUM
    (12, true),  // SRM: keys are never echoed locally, which would show passwords
    (13, false), // FEAM
    (14, false), // FETM
    (15, false), // MATM
    (16, false), // TTM
    (17, false), // SATM
    (18, false), // TSM
    (19, false), // EBM
];

const fn mode(number: u16, flag: Modes) -> PrivateMode {
    PrivateMode {
        number,
        flag,
        replaces: Modes::empty(),
        is_announced: false,
        is_inverted: false,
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

    pub fn is_set_in(&self, modes: Modes) -> bool {
        modes.contains(self.flag) != self.is_inverted
    }

    pub fn is_ended_by(&self, reset: Reset) -> bool {
        self.ended_by.is_some_and(|weakest| weakest <= reset)
    }

    const fn until(mut self, reset: Reset) -> Self {
        self.ended_by = Some(reset);
        self
    }

    const fn inverted(mut self) -> Self {
        self.is_inverted = true;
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
