//! Setting, saving and reporting modes.

use super::cursor_style::CursorStyle;
use super::event::Event;
use super::mode_table::{self, PrivateMode};
use super::state::Vt;
use crate::screen::Erase;
use crate::screen::modes::Modes;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    To(bool),
    Toggle,
    Save,
    Restore,
}

/// ANSI's IRM.
const INSERT: u16 = 4;
/// ANSI's LNM.
const NEWLINE: u16 = 20;
/// The alternate screen, cleared on the way out.
const ALTERNATE_CLEARED_AFTER: u16 = 1047;
/// The alternate screen, cleared on the way in, with the cursor saved meanwhile.
pub(super) const ALTERNATE_CLEARED_BEFORE: u16 = 1049;
/// The conformance level that brought DECRQM, the VT320's.
const LEVEL_WITH_MODE_REPORTS: u8 = 3;
/// The conformance level that brought left and right margins, the VT420's.
const LEVEL_WITH_SIDE_MARGINS: u8 = 4;

/// What DECRQM says of a mode.
#[derive(Clone, Copy)]
enum Report {
    Unknown = 0,
    Set = 1,
    Reset = 2,
    AlwaysSet = 3,
    AlwaysReset = 4,
}

impl Report {
    fn of_switchable(is_set: bool) -> Self {
        if is_set { Self::Set } else { Self::Reset }
    }

    fn of_fixed(number: u16, modes: &[(u16, bool)]) -> Self {
        match modes.iter().find(|(known, _)| *known == number) {
            Some((_, true)) => Self::AlwaysSet,
            Some((_, false)) => Self::AlwaysReset,
            None => Self::Unknown,
        }
    }
}

impl Vt {
    pub(super) fn set_ansi_modes(&mut self, numbers: &[u16], on: bool) {
        for &number in numbers {
            match number {
                INSERT => self.screen.set_insert_mode(on),
                NEWLINE => {
                    self.modes.set(Modes::NEWLINE, on);
                    self.screen.set_newline_mode(on);
                }
                _ => {}
            }
        }
    }

    pub(super) fn change_modes(&mut self, numbers: &[u16], change: Change) {
        for mode in numbers.iter().copied().filter_map(PrivateMode::numbered) {
            match change {
                Change::To(on) => self.set_mode(mode, on),
                Change::Toggle => self.set_mode(mode, !mode.is_set_in(self.modes)),
                Change::Restore => self.set_mode(mode, mode.is_set_in(self.saved_modes)),
                Change::Save => {
                    let is_on = self.modes.contains(mode.flag);
                    self.saved_modes.set(mode.flag, is_on);
                }
            }
        }
    }

    pub(super) fn set_mode(&mut self, mode: &PrivateMode, on: bool) {
        if !self.allows(mode) {
            return;
        }
        if on {
            self.modes -= mode.replaces;
        }
        self.modes.set(mode.flag, on != mode.is_inverted);
        match mode.flag {
            Modes::ORIGIN => self.screen.set_origin_mode(on),
            Modes::AUTOWRAP => self.screen.set_autowrap(on),
            Modes::CURSOR_VISIBLE => self.screen.show_cursor(on),
            Modes::GRAPHEME_CLUSTERS => self.screen.set_grapheme_clusters(on),
            Modes::TAB_WRAPS => self.screen.set_tab_wraps(on),
            Modes::SIDE_MARGINS if !on => self.screen.remove_side_margins(),
            Modes::INTENSITY_STYLES => self.raise(Event::IntensityStyles(on)),
            Modes::ALTERNATE_SCREEN => self.switch_screen(mode.number, on),
            Modes::CURSOR_SAVED if on => self.screen.save_cursor(),
            Modes::CURSOR_SAVED => self.restore_cursor(),
            _ => {}
        }
        if mode.is_announced {
            self.raise(Event::Mode(mode.flag, on));
        }
    }

    /// Sets mode 2027, and makes that the state that a reset returns to.
    pub fn prefer_grapheme_clusters(&mut self, on: bool) {
        self.preferences.modes.set(Modes::GRAPHEME_CLUSTERS, on);
        self.modes.set(Modes::GRAPHEME_CLUSTERS, on);
        self.screen.set_grapheme_clusters(on);
    }

    fn allows(&self, mode: &PrivateMode) -> bool {
        match mode.flag {
            Modes::COLUMNS_132 => self.modes.contains(Modes::ALLOW_132),
            Modes::SIDE_MARGINS => self.conformance_level >= LEVEL_WITH_SIDE_MARGINS,
            Modes::CURSOR_SAVED => self.screen.options.alternate_screen,
            _ => true,
        }
    }

    /// Enters or leaves the alternate screen, with what the mode of this number does besides.
    pub(super) fn switch_screen(&mut self, number: u16, entering: bool) {
        // With only one page, clearing it or moving its cursor would spoil the shell's text.
        let has_two_pages = self.screen.options.alternate_screen;
        match (number, entering) {
            (ALTERNATE_CLEARED_BEFORE, true) if has_two_pages => {
                self.screen.save_cursor();
                self.screen.switch_screen(true);
                self.screen.erase_in_screen(Erase::All);
            }
            (ALTERNATE_CLEARED_BEFORE, false) if has_two_pages => {
                self.screen.switch_screen(false);
                self.restore_cursor();
            }
            (ALTERNATE_CLEARED_AFTER, false) if has_two_pages && self.screen.on_alternate() => {
                self.screen.erase_in_screen(Erase::All);
                self.screen.switch_screen(false);
            }
            _ => self.screen.switch_screen(entering),
        }
    }

    /// DECRC, which also brings back origin mode.
    pub(super) fn restore_cursor(&mut self) {
        self.screen.restore_cursor();
        self.modes.set(Modes::ORIGIN, self.screen.cursor().origin);
    }

    /// DECSCUSR. 0 asks for the user's own cursor.
    pub(super) fn set_cursor_style(&mut self, number: u16) {
        let style = CursorStyle::numbered(number);
        if style.is_some() || number == 0 {
            self.chosen_cursor_style = style;
            let CursorStyle { shape, blinks } = self.cursor_style();
            self.raise(Event::CursorStyle { shape, blinks });
        }
    }

    /// DECRQM for a private mode.
    pub(super) fn report_mode(&mut self, number: u16) {
        let report = match PrivateMode::numbered(number) {
            Some(mode) => Report::of_switchable(mode.is_set_in(self.modes)),
            None => Report::of_fixed(number, mode_table::FIXED_PRIVATE_MODES),
        };
        self.send_mode_report("?", number, report);
    }

    pub(super) fn report_ansi_mode(&mut self, number: u16) {
        let report = match number {
            INSERT => Report::of_switchable(self.screen.cursor().insert),
            NEWLINE => Report::of_switchable(self.modes.contains(Modes::NEWLINE)),
            _ => Report::of_fixed(number, mode_table::FIXED_ANSI_MODES),
        };
        self.send_mode_report("", number, report);
    }

    fn send_mode_report(&mut self, marker: &str, number: u16, report: Report) {
        if self.conformance_level >= LEVEL_WITH_MODE_REPORTS {
            self.reply(format!("\x1b[{marker}{number};{}$y", report as u8));
        }
    }
}
