//! Control characters, escape sequences, and their VT52 forms.

use super::{DEVICE_ATTRIBUTES, Event, Vt};
use crate::screen::Erase;
use crate::screen::modes::Modes;
use crate::screen::{Column, RowNumber};

impl Vt {
    /// CR, LF and tab only come here from inside a control sequence; elsewhere they are text.
    pub(super) fn control(&mut self, ch: char) {
        match ch {
            '\x05' => self.raise(Event::Enquiry),
            '\x07' => self.raise(Event::Bell),
            '\x08' => self.screen.backspace(),
            '\t' => self.screen.move_by_tabs(1),
            '\n' | '\x0b' | '\x0c' => self.screen.index(),
            '\r' => self.screen.go_to_column(Column::FIRST),
            '\x0e' => self.screen.invoke_charset(1),
            '\x0f' => self.screen.invoke_charset(0),
            _ => {}
        }
    }

    pub(super) fn escape(&mut self, ch: char) {
        match ch {
            '6' => self.screen.back_index(),
            '7' => self.screen.save_cursor(),
            '8' => self.screen.restore_cursor(),
            '9' => self.screen.forward_index(),
            '=' | '>' => self.modes.set(Modes::APPLICATION_KEYPAD, ch == '='),
            'D' => self.screen.index(),
            'E' => self.screen.write_text("\n\r"),
            'H' => self.screen.set_tab_stop(true),
            'M' => self.screen.reverse_index(),
            'Z' => self.reply(DEVICE_ATTRIBUTES),
            'c' => self.full_reset(),
            'n' => self.screen.invoke_charset(2),
            'o' => self.screen.invoke_charset(3),
            _ => {}
        }
    }

    pub(super) fn escape_with_argument(&mut self, first: char, argument: char) {
        match (first, argument) {
            ('#', '8') => self.screen.fill_for_alignment(),
            ('('..='+', _) => self
                .screen
                .designate_charset(first as usize - '(' as usize, argument as u8),
            _ => {}
        }
    }

    pub(super) fn vt52_escape(&mut self, ch: char) {
        match ch {
            'A' => self.screen.move_by(-1, 0),
            'B' => self.screen.move_by(1, 0),
            'C' => self.screen.move_by(0, 1),
            'D' => self.screen.move_by(0, -1),
            'H' => self.screen.go_to(RowNumber::TOP, Column::FIRST),
            'I' => self.screen.reverse_index(),
            'J' => self.screen.erase_in_screen(Erase::ToEnd),
            'K' => self.screen.erase_in_row(Erase::ToEnd),
            'Z' => self.reply("\x1b/Z"),
            '<' => self.modes.remove(Modes::VT52),
            _ => {}
        }
    }

    /// RIS. As in urxvt, the modes of the keyboard and the mouse stay as they are.
    fn full_reset(&mut self) {
        self.screen.reset();
        self.modes -= Modes::ORIGIN | Modes::ALTERNATE_SCREEN;
        self.modes |= Modes::AUTOWRAP | Modes::CURSOR_VISIBLE;
        self.modify_other_keys = 0;
        self.clear_modes(Modes::REVERSE_VIDEO | Modes::SYNCHRONIZED);
        self.raise(Event::Reset);
    }
}
