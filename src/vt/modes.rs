//! DEC private modes: setting, saving and reporting them.

use super::{Event, Vt};
use crate::screen::Erase;
use crate::screen::modes::Modes;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    To(bool),
    Toggle,
    Save,
    Restore,
}

const INTENSITY_STYLES: u16 = 1021;
const SAVE_CURSOR: u16 = 1048;

/// The modes whose changes the terminal has to act on.
const OUTWARD: Modes = Modes::SMOOTH_SCROLL
    .union(Modes::REVERSE_VIDEO)
    .union(Modes::CURSOR_BLINKS)
    .union(Modes::SCROLLBAR)
    .union(Modes::MOUSE_REPORTING)
    .union(Modes::STAY_ON_OUTPUT)
    .union(Modes::SCROLL_ON_KEY)
    .union(Modes::SYNCHRONIZED);

fn mode_numbered(number: u16) -> Option<Modes> {
    Some(match number {
        1 => Modes::APPLICATION_CURSOR,
        2 => Modes::VT52,
        3 => Modes::COLUMNS_132,
        4 => Modes::SMOOTH_SCROLL,
        5 => Modes::REVERSE_VIDEO,
        6 => Modes::ORIGIN,
        7 => Modes::AUTOWRAP,
        9 => Modes::MOUSE_PRESSES,
        12 => Modes::CURSOR_BLINKS,
        25 => Modes::CURSOR_VISIBLE,
        30 => Modes::SCROLLBAR,
        35 => Modes::SHIFT_KEYS,
        40 => Modes::ALLOW_132,
        47 | 1047 | 1049 => Modes::ALTERNATE_SCREEN,
        66 => Modes::APPLICATION_KEYPAD,
        67 => Modes::BACKSPACE_SENDS_BS,
        1000 => Modes::MOUSE_BUTTONS,
        1002 => Modes::MOUSE_DRAGS,
        1003 => Modes::MOUSE_MOTION,
        1004 => Modes::FOCUS_REPORTS,
        1005 => Modes::MOUSE_UTF8,
        1006 => Modes::MOUSE_SGR,
        1007 => Modes::ALTERNATE_SCROLL,
        1010 => Modes::STAY_ON_OUTPUT,
        1011 => Modes::SCROLL_ON_KEY,
        1015 => Modes::MOUSE_URXVT,
        2004 => Modes::BRACKETED_PASTE,
        2026 => Modes::SYNCHRONIZED,
        _ => return None,
    })
}

impl Vt {
    pub(super) fn change_modes(&mut self, numbers: &[u16], change: Change) {
        for &number in numbers {
            match (mode_numbered(number), change) {
                (Some(mode), Change::To(on)) => self.set_mode(number, mode, on),
                (Some(mode), Change::Toggle) => {
                    self.set_mode(number, mode, !self.modes.contains(mode))
                }
                (Some(mode), Change::Restore) => {
                    self.set_mode(number, mode, self.saved_modes.contains(mode))
                }
                (Some(mode), Change::Save) => self.saved_modes.set(mode, self.modes.contains(mode)),
                (None, Change::To(on)) if number == INTENSITY_STYLES => {
                    self.raise(Event::IntensityStyles(on))
                }
                (None, Change::To(on))
                    if number == SAVE_CURSOR && self.screen.options.alternate_screen =>
                {
                    if on {
                        self.screen.save_cursor()
                    } else {
                        self.screen.restore_cursor()
                    }
                }
                (None, _) => {}
            }
        }
    }

    fn set_mode(&mut self, number: u16, mode: Modes, on: bool) {
        if on && Modes::MOUSE_REPORTING.contains(mode) {
            self.modes -= Modes::MOUSE_REPORTING;
        }
        // urxvt enters VT52 mode either way. Only `ESC <` leaves it.
        self.modes.set(mode, on || mode == Modes::VT52);
        match mode {
            Modes::ORIGIN => self.screen.set_origin_mode(on),
            Modes::AUTOWRAP => self.screen.set_autowrap(on),
            Modes::CURSOR_VISIBLE => self.screen.show_cursor(on),
            Modes::ALTERNATE_SCREEN => self.switch_screen(number, on),
            Modes::COLUMNS_132 if self.modes.contains(Modes::ALLOW_132) => {
                self.raise(Event::Mode(mode, on))
            }
            _ if OUTWARD.contains(mode) => self.raise(Event::Mode(mode, on)),
            _ => {}
        }
    }

    /// Mode 47 only switches, 1047 clears on the way out, and 1049 saves the cursor and clears on the way in.
    fn switch_screen(&mut self, number: u16, alternate: bool) {
        let screen = &mut self.screen;
        let variant = if screen.options.alternate_screen {
            number
        } else {
            47
        };
        match (variant, alternate) {
            (1047, false) => screen.erase_in_screen(Erase::All),
            (1049, true) => screen.save_cursor(),
            _ => {}
        }
        screen.switch_screen(alternate);
        match (variant, alternate) {
            (1049, true) => screen.erase_in_screen(Erase::All),
            (1049, false) => screen.restore_cursor(),
            _ => {}
        }
    }

    pub(super) fn report_mode(&mut self, number: u16) {
        let state =
            mode_numbered(number).map_or(0, |mode| if self.modes.contains(mode) { 1 } else { 2 });
        self.reply(format!("\x1b[?{number};{state}$y"));
    }

    /// Resets those of `modes` that are set. None of them may be a mode that the screen keeps.
    pub(super) fn clear_modes(&mut self, modes: Modes) {
        for mode in (self.modes & modes).iter() {
            self.set_mode(0, mode, false);
        }
    }

    /// DECSTR. terminfo's `is2` relies on it to end mouse reporting and the alternate screen too.
    pub(super) fn soft_reset(&mut self) {
        if self.screen.on_alternate() {
            self.switch_screen(1049, false);
        }
        self.screen.soft_reset();
        self.modes -= Modes::ORIGIN | Modes::ALTERNATE_SCREEN;
        self.modes |= Modes::AUTOWRAP | Modes::CURSOR_VISIBLE;
        self.modify_other_keys = 0;
        let keys = Modes::APPLICATION_CURSOR | Modes::APPLICATION_KEYPAD;
        let mouse =
            Modes::MOUSE_REPORTING | Modes::MOUSE_UTF8 | Modes::MOUSE_SGR | Modes::MOUSE_URXVT;
        let window =
            Modes::COLUMNS_132 | Modes::SMOOTH_SCROLL | Modes::REVERSE_VIDEO | Modes::SYNCHRONIZED;
        self.clear_modes(keys | mouse | window);
    }
}
