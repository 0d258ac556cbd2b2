//! Control characters, escape sequences, and their VT52 forms.

use super::event::Event;
use super::sequence::Sequence;
use super::state::Vt;
use crate::screen::Erase;
use crate::screen::modes::Modes;

impl Vt {
    /// CR, LF and tab only come here from inside a control sequence; elsewhere they are text.
    pub(super) fn control(&mut self, ch: char) {
        match ch {
            '\x05' => self.raise(Event::Enquiry),
            '\x07' => self.raise(Event::Bell),
            '\x08' => self
                .screen
                .backspace(self.modes.contains(Modes::REVERSE_WRAP)),
            '\t' => self.screen.move_by_tabs(1),
            '\n' | '\x0b' | '\x0c' => self.screen.feed_row(),
            '\r' => self.screen.go_to_row_start(),
            '\x0e' => self.screen.invoke_charset(1),
            '\x0f' => self.screen.invoke_charset(0),
            _ => {}
        }
    }

    pub(super) fn escape_sequence(&mut self, sequence: &Sequence) {
        let screen = &mut self.screen;
        let (_, intermediate, final_byte) = sequence.name();
        match (intermediate, final_byte) {
            (0, b'6') => screen.back_index(),
            (0, b'7') => screen.save_cursor(),
            (0, b'8') => self.restore_cursor(),
            (0, b'9') => screen.forward_index(),
            (0, b'=') => self.modes.insert(Modes::APPLICATION_KEYPAD),
            (0, b'>') => self.modes.remove(Modes::APPLICATION_KEYPAD),
            (0, b'D') => screen.index(),
            (0, b'E') => screen.write_text("\n\r"),
            (0, b'H') => screen.set_tab_stop(true),
            (0, b'M') => screen.reverse_index(),
            (0, b'V') => screen.guard_text(true),
            (0, b'W') => screen.guard_text(false),
            (0, b'Z') => self.report_attributes(),
            (0, b'c') => self.full_reset(),
            (0, b'n') => screen.invoke_charset(2),
            (0, b'o') => screen.invoke_charset(3),
            (b'#', b'8') => screen.fill_for_alignment(),
            (set @ b'('..=b'+', charset) => screen.designate_charset((set - b'(').into(), charset),
            _ => {}
        }
    }

    pub(super) fn vt52_escape(&mut self, ch: char) {
        match ch {
            'A' => self.screen.move_by(-1, 0),
            'B' => self.screen.move_by(1, 0),
            'C' => self.screen.move_by(0, 1),
            'D' => self.screen.move_by(0, -1),
            'H' => self.screen.go_home(),
            'I' => self.screen.reverse_index(),
            'J' => self.screen.erase_in_screen(Erase::ToEnd),
            'K' => self.screen.erase_in_row(Erase::ToEnd),
            'Z' => self.reply("\x1b/Z"),
            '<' => self.modes.remove(Modes::VT52),
            _ => {}
        }
    }
}
