//! DEC private modes: setting, saving and reporting them.

use super::event::Event;
use super::mode_table::{PRIVATE_MODES, PrivateMode, Reset};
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

const INTENSITY_STYLES: u16 = 1021;
const SAVE_CURSOR: u16 = 1048;

impl Vt {
    pub(super) fn change_modes(&mut self, numbers: &[u16], change: Change) {
        for &number in numbers {
            match (PrivateMode::numbered(number), change) {
                (Some(mode), Change::To(on)) => self.set_mode(mode, on),
                (Some(mode), Change::Toggle) => {
                    self.set_mode(mode, !self.modes.contains(mode.flag))
                }
                (Some(mode), Change::Restore) => {
                    self.set_mode(mode, self.saved_modes.contains(mode.flag))
                }
                (Some(mode), Change::Save) => self
                    .saved_modes
                    .set(mode.flag, self.modes.contains(mode.flag)),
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

    fn set_mode(&mut self, mode: &PrivateMode, on: bool) {
        if on {
            self.modes -= mode.replaces;
        }
        // urxvt enters VT52 mode either way. Only `ESC <` leaves it.
        self.modes.set(mode.flag, on || mode.flag == Modes::VT52);
        match mode.flag {
            Modes::ORIGIN => self.screen.set_origin_mode(on),
            Modes::AUTOWRAP => self.screen.set_autowrap(on),
            Modes::CURSOR_VISIBLE => self.screen.show_cursor(on),
            Modes::ALTERNATE_SCREEN => self.switch_screen(mode.number, on),
            Modes::COLUMNS_132 if !self.modes.contains(Modes::ALLOW_132) => return,
            _ => {}
        }
        if mode.is_announced {
            self.raise(Event::Mode(mode.flag, on));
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
        let state = PrivateMode::numbered(number)
            .map_or(0, |mode| if self.modes.contains(mode.flag) { 1 } else { 2 });
        self.reply(format!("\x1b[?{number};{state}$y"));
    }

    /// Turns off the modes that a reset of this strength ends.
    fn reset_modes(&mut self, reset: Reset) {
        self.modes -= Modes::ORIGIN | Modes::ALTERNATE_SCREEN;
        self.modes |= Modes::AUTOWRAP | Modes::CURSOR_VISIBLE;
        self.modify_other_keys = 0;
        for mode in PRIVATE_MODES {
            if mode.is_ended_by(reset) && self.modes.contains(mode.flag) {
                self.set_mode(mode, false);
            }
        }
    }

    /// DECSTR. terminfo's `is2` relies on it to end mouse reporting and the alternate screen too.
    pub(super) fn soft_reset(&mut self) {
        if self.screen.on_alternate() {
            self.switch_screen(1049, false);
        }
        self.screen.soft_reset();
        self.reset_modes(Reset::Soft);
    }

    /// RIS.
    pub(super) fn full_reset(&mut self) {
        self.screen.reset();
        self.pictures.borrow_mut().reset();
        self.modes |= Modes::SIXEL_PRIVATE_COLORS;
        self.reset_modes(Reset::Full);
        self.raise(Event::Reset);
    }
}
