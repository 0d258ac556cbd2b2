//! The soft reset and the full one.

use super::event::Event;
use super::mode_table::{PRIVATE_MODES, Reset};
use super::modes::ALTERNATE_CLEARED_BEFORE;
use super::state::{HIGHEST_LEVEL, Vt};
use crate::screen::modes::Modes;

impl Vt {
    /// DECSTR. terminfo's `is1` relies on it to end mouse reporting and the alternate screen too.
    pub(super) fn soft_reset(&mut self) {
        if self.screen.on_alternate() {
            self.switch_screen(ALTERNATE_CLEARED_BEFORE, false);
        }
        self.screen.soft_reset();
        self.reset_modes(Reset::Soft);
    }

    /// RIS.
    pub(super) fn full_reset(&mut self) {
        self.screen.reset();
        self.pictures.borrow_mut().reset();
        self.modes -= Modes::NEWLINE;
        self.attributes_fill_rectangle = false;
        self.conformance_level = HIGHEST_LEVEL;
        self.reset_modes(Reset::Full);
        self.raise(Event::Reset);
    }

    /// DECSCL: 61 asks for a VT100, 62 for a VT220, and so on.
    pub(super) fn set_conformance_level(&mut self, parameter: u16) {
        if let 61..=65 = parameter {
            self.soft_reset();
            self.conformance_level = HIGHEST_LEVEL.min(parameter as u8 - 60);
        }
    }

    /// Puts the modes that a reset of this strength reaches back as the user had them.
    fn reset_modes(&mut self, reset: Reset) {
        // The screen has seen to these itself, without moving the cursor.
        self.modes -= Modes::ORIGIN | Modes::ALTERNATE_SCREEN;
        self.modes |= Modes::AUTOWRAP | Modes::CURSOR_VISIBLE;
        self.modify_other_keys = 0;
        self.kitty_stacks = Default::default();
        self.pointer_shapes = Default::default();
        for mode in PRIVATE_MODES.iter().filter(|mode| mode.is_ended_by(reset)) {
            let initially = mode.is_set_in(self.preferences.modes);
            if mode.is_set_in(self.modes) != initially {
                self.set_mode(mode, initially);
            }
        }
        if self.chosen_cursor_style.is_some() {
            self.set_cursor_style(0);
        }
    }
}
