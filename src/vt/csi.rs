//! What each control sequence does.

use super::event::Event;
use super::modes::Change;
use super::sequence::Sequence;
use super::state::{DEVICE_ATTRIBUTES, Vt};
use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;
use crate::screen::{Column, Erase, RowNumber};

/// xterm's number for the modifyOtherKeys setting.
const OTHER_KEYS: u16 = 4;

/// The row that a parameter names, counting from 1.
fn row(parameter: u16) -> RowNumber {
    RowNumber(i32::from(parameter.saturating_sub(1)))
}

/// The column that a parameter names, counting from 1.
fn column(parameter: u16) -> Column {
    Column(usize::from(parameter.saturating_sub(1)))
}

impl Vt {
    /// Carries out any control sequence but SGR. One that is not listed does nothing.
    pub(super) fn control_sequence(&mut self, sequence: &Sequence) {
        if sequence.has_sub_parameters() {
            return;
        }
        let (values, value) = (sequence.values(), sequence.value(0));
        match sequence.name() {
            (0, 0, _) => self.standard_sequence(sequence),
            (0, b' ', b'q') => self.set_cursor_style(value),
            (0, b'!', b'p') => self.soft_reset(),
            (b'?', 0, b'S') if self.shows_pictures() => self.graphics_attribute(sequence),
            (b'?', 0, b'h') => self.change_modes(values, Change::To(true)),
            (b'?', 0, b'l') => self.change_modes(values, Change::To(false)),
            (b'?', 0, b'r') => self.change_modes(values, Change::Restore),
            (b'?', 0, b's') => self.change_modes(values, Change::Save),
            (b'?', 0, b't') => self.change_modes(values, Change::Toggle),
            (b'?', b'$', b'p') if values.len() == 1 => self.report_mode(value),
            (b'?', 0, b'm') if value == OTHER_KEYS => {
                self.reply(format!("\x1b[>4;{}m", self.modify_other_keys))
            }
            // 85 is the letter U. Programs take the 95 for the xterm patch level that urxvt matches.
            (b'>', 0, b'c') => self.reply("\x1b[>85;95;0c"),
            (b'>', 0, b'm') if matches!(values, [0] | [OTHER_KEYS, ..]) => {
                self.modify_other_keys = sequence.value(1).min(2) as u8
            }
            (b'>', 0, b'n') if value == OTHER_KEYS => self.modify_other_keys = 0,
            (b'>', 0, b'q') if value == 0 => self.reply(concat!(
                "\x1bP>|urxvt-rs(",
                env!("CARGO_PKG_VERSION"),
                ")\x1b\\"
            )),
            _ => {}
        }
    }

    /// The sequences with neither a marker nor an intermediate byte.
    #[inline]
    fn standard_sequence(&mut self, sequence: &Sequence) {
        let last = sequence.final_byte;
        let value = sequence.value(0);
        let count = sequence.count();
        let distance = count as i32;
        let screen = &mut self.screen;
        match last {
            b'@' => screen.insert_chars(count),
            b'A' | b'k' => screen.move_by(-distance, 0),
            b'B' | b'e' => screen.move_by(distance, 0),
            b'C' | b'a' => screen.move_by(0, distance.max(1)),
            b'D' | b'j' => screen.move_by(0, -distance.max(1)),
            b'E' => screen.move_by(distance, -(screen.cols() as i32)),
            b'F' => screen.move_by(-distance, -(screen.cols() as i32)),
            b'G' | b'`' => screen.go_to_column(column(value)),
            b'H' | b'f' => screen.go_to(row(value), column(sequence.value(1))),
            b'I' => screen.move_by_tabs(distance),
            b'J' => self.erase_in_display(value),
            b'K' => self.erase_in_line(value),
            b'L' => screen.insert_lines(count),
            b'M' => screen.delete_lines(count),
            b'P' => screen.delete_chars(count),
            b'S' => screen.scroll_region_up(count),
            b'T' => screen.scroll_region_down(count),
            b'W' if matches!(value, 0 | 2) => screen.set_tab_stop(value == 0),
            b'W' if value == 5 => screen.clear_tab_stops(),
            b'X' => screen.erase_chars(count),
            b'Z' => screen.move_by_tabs(-distance),
            b'b' => screen.repeat_char(count.max(1)),
            b'c' => self.reply(DEVICE_ATTRIBUTES),
            b'd' => screen.go_to(row(value), screen.cursor().col),
            b'g' if value == 0 => screen.set_tab_stop(false),
            b'g' if matches!(value, 3 | 5) => screen.clear_tab_stops(),
            b'h' | b'l' if value == 4 => screen.set_insert_mode(last == b'h'),
            b'h' | b'l' if value == 20 => self.modes.set(Modes::NEWLINE, last == b'h'),
            b'i' if value == 0 => self.raise(Event::PrintScreen),
            b'n' => self.report_status(value),
            b'r' => self.set_margins(sequence),
            b's' => screen.save_cursor(),
            b't' => self.raise(Event::Window([0, 1, 2].map(|index| sequence.value(index)))),
            b'u' => screen.restore_cursor(),
            b'x' if value <= 1 => self.reply(format!("\x1b[{};1;1;128;128;1;0x", value + 2)),
            _ => {}
        }
    }

    fn erase_in_display(&mut self, kind: u16) {
        match kind {
            0 => self.screen.erase_in_screen(Erase::ToEnd),
            1 => self.screen.erase_in_screen(Erase::ToStart),
            2 => self.screen.erase_in_screen(Erase::All),
            3 => self.screen.clear_history(),
            _ => {}
        }
    }

    fn erase_in_line(&mut self, kind: u16) {
        match kind {
            // urxvt's own 3 spares a character that has just been written in the last column.
            3 if !self.screen.cursor().wrap_pending => self.screen.erase_in_row(Erase::ToEnd),
            0 => self.screen.erase_in_row(Erase::ToEnd),
            1 => self.screen.erase_in_row(Erase::ToStart),
            2 => self.screen.erase_in_row(Erase::All),
            _ => self.screen.end_line(),
        }
    }

    fn set_margins(&mut self, sequence: &Sequence) {
        self.screen.set_region(match *sequence.values() {
            [top] => row(top).through(self.screen.last_row()),
            [top, bottom, ..] if top < bottom => row(top).through(row(bottom)),
            _ => self.screen.page_rows(),
        });
    }

    fn report_status(&mut self, kind: u16) {
        let cursor = *self.screen.cursor();
        match kind {
            5 => self.reply("\x1b[0n"),
            6 => self.reply(format!("\x1b[{};{}R", cursor.row.0 + 1, cursor.col.0 + 1)),
            7 => self.raise(Event::ReportDisplay),
            8 => self.raise(Event::ShowVersion),
            _ => {}
        }
    }

    fn set_cursor_style(&mut self, style: u16) {
        let shape = match style {
            0..=2 => CursorShape::Block,
            3 | 4 => CursorShape::Underline,
            5 | 6 => CursorShape::Bar,
            _ => return,
        };
        self.raise(Event::CursorStyle {
            shape,
            blinks: style == 0 || style % 2 == 1,
        });
    }
}
