//! What each control sequence does.

use super::event::Event;
use super::modes::Change;
use super::sequence::Sequence;
use super::state::Vt;
use crate::screen::modes::Modes;
use crate::screen::style::Effects;
use crate::screen::{Erase, Sideways};

/// xterm's number for the modifyOtherKeys setting.
const OTHER_KEYS: u16 = 4;
/// The window operation that sets the size in rows and columns.
const RESIZE_IN_CELLS: u16 = 8;
const NOT_ERASED_SELECTIVELY: Effects = Effects::PROTECTED.union(Effects::GUARDED);

/// What the parameter of ED, EL and their selective forms means.
fn part_erased(parameter: u16) -> Option<Erase> {
    match parameter {
        0 => Some(Erase::ToEnd),
        1 => Some(Erase::ToStart),
        2 => Some(Erase::All),
        _ => None,
    }
}

impl Vt {
    /// Carries out any control sequence but SGR. One that is not listed does nothing.
    pub(super) fn control_sequence(&mut self, sequence: &Sequence) {
        if sequence.has_sub_parameters() {
            return;
        }
        let values = sequence.values();
        let value = sequence.value(0);
        match sequence.name() {
            (0, 0, final_byte) => self.standard_sequence(final_byte, sequence),
            (0, _, _) => self.sequence_with_intermediate(sequence),
            (b'?', 0, b'J') => self.erase_selectively_in_screen(value),
            (b'?', 0, b'K') => self.erase_selectively_in_row(value),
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
            (b'?', 0, b'n') => self.report_dec_status(sequence),
            (marker, 0, b'u') => self.keyboard_sequence(marker, sequence),
            (b'=', 0, b'c') if value == 0 => self.report_unit_id(),
            (b'>', 0, b'c') if value == 0 => self.report_model(),
            (b'>', 0, b'm') if matches!(values, [0] | [OTHER_KEYS, ..]) => {
                self.modify_other_keys = sequence.value(1).min(2) as u8
            }
            (b'>', 0, b'n') if value == OTHER_KEYS => self.modify_other_keys = 0,
            (b'>', 0, b'q') if value == 0 => self.report_version(),
            _ => {}
        }
    }

    /// The sequences with neither a marker nor an intermediate byte.
    #[inline]
    fn standard_sequence(&mut self, final_byte: u8, sequence: &Sequence) {
        let value = sequence.value(0);
        let count = sequence.count();
        let distance = count as i32;
        let screen = &mut self.screen;
        match final_byte {
            b'@' => screen.insert_chars(count),
            b'A' | b'k' => screen.move_by(-distance, 0),
            b'B' | b'e' => screen.move_by(distance, 0),
            b'C' | b'a' => screen.move_by(0, distance.max(1)),
            b'D' | b'j' => screen.move_by(0, -distance.max(1)),
            b'E' => screen.move_by(distance, -(screen.cols() as i32)),
            b'F' => screen.move_by(-distance, -(screen.cols() as i32)),
            b'G' | b'`' => screen.address_column(sequence.column(0)),
            b'H' | b'f' => screen.go_to(sequence.row(0), sequence.column(1)),
            b'I' => screen.move_by_tabs(distance),
            b'J' => self.erase_in_display(value),
            b'K' => self.erase_in_line(value),
            b'L' => screen.insert_lines(count),
            b'M' => screen.delete_lines(count),
            b'P' => screen.delete_chars(count),
            b'S' => screen.scroll_region_up(count),
            // With more parameters, this is xterm's highlight tracking.
            b'T' if sequence.values().len() == 1 => screen.scroll_region_down(count),
            b'W' if matches!(value, 0 | 2) => screen.set_tab_stop(value == 0),
            b'W' if value == 5 => screen.clear_tab_stops(),
            b'X' => screen.erase_chars(count),
            b'Z' => screen.move_by_tabs(-distance),
            b'b' => screen.repeat_char(count.max(1)),
            b'c' if value == 0 => self.report_attributes(),
            b'd' => screen.address_row(sequence.row(0)),
            b'g' if value == 0 => screen.set_tab_stop(false),
            b'g' if matches!(value, 3 | 5) => screen.clear_tab_stops(),
            b'h' => self.set_ansi_modes(sequence.values(), true),
            b'i' if value == 0 => self.raise(Event::PrintScreen),
            b'l' => self.set_ansi_modes(sequence.values(), false),
            b'n' => self.report_status(value),
            b'r' => self.set_top_and_bottom(sequence),
            b's' if self.modes.contains(Modes::SIDE_MARGINS) => {
                screen.set_side_margins(sequence.column(0)..sequence.end_column(1))
            }
            b's' => screen.save_cursor(),
            b't' => self.window_operation(sequence),
            b'u' => self.restore_cursor(),
            b'x' => self.report_line_parameters(value),
            _ => {}
        }
    }

    fn sequence_with_intermediate(&mut self, sequence: &Sequence) {
        let value = sequence.value(0);
        let count = usize::from(value.max(1));
        let screen = &mut self.screen;
        let (_, intermediate, final_byte) = sequence.name();
        match (intermediate, final_byte) {
            (b' ', b'@') => screen.scroll_sideways(Sideways::Left, count),
            (b' ', b'A') => screen.scroll_sideways(Sideways::Right, count),
            (b' ', b'q') => self.set_cursor_style(value),
            (b'!', b'p') => self.soft_reset(),
            (b'"', b'p') => self.set_conformance_level(value),
            (b'"', b'q') if value <= 2 => {
                screen.pen.paint.effects.set(Effects::PROTECTED, value == 1)
            }
            (b'$', b'p') => self.report_ansi_mode(value),
            (b'$', b'r') => self.set_attributes_in_rectangle(sequence),
            (b'$', b't') => self.reverse_attributes_in_rectangle(sequence),
            (b'$', b'v') => self.copy_rectangle(sequence),
            (b'$', b'x') => self.fill_rectangle(sequence),
            (b'$', b'z') => self.erase_rectangle(sequence, Effects::empty()),
            (b'$', b'{') => self.erase_rectangle(sequence, Effects::PROTECTED),
            (b'$', b'|') if value == 132 => self.request_size(None, Some(132)),
            (b'$', b'|') if matches!(value, 0 | 80) => self.request_size(None, Some(80)),
            (b'\'', b'}') => screen.shift_columns(Sideways::Right, count),
            (b'\'', b'~') => screen.shift_columns(Sideways::Left, count),
            (b'*', b'x') if value <= 2 => self.attributes_fill_rectangle = value == 2,
            (b'*', b'|') if value > 0 => self.request_size(Some(value), None),
            _ => {}
        }
    }

    fn erase_in_display(&mut self, kind: u16) {
        match part_erased(kind) {
            Some(Erase::All) => {
                self.screen.save_before_clearing();
                self.screen.erase_in_screen(Erase::All);
            }
            Some(part) => self.screen.erase_in_screen(part),
            None if kind == 3 => self.screen.clear_history(),
            None => {}
        }
    }

    fn erase_in_line(&mut self, kind: u16) {
        match part_erased(kind) {
            Some(part) => self.screen.erase_in_row(part),
            // urxvt's own 3 spares a character that has just been written in the last column.
            None if kind == 3 && !self.screen.cursor().wrap_pending => {
                self.screen.erase_in_row(Erase::ToEnd)
            }
            None => self.screen.end_line(),
        }
    }

    fn erase_selectively_in_screen(&mut self, kind: u16) {
        if let Some(part) = part_erased(kind) {
            self.screen
                .erase_in_screen_sparing(part, NOT_ERASED_SELECTIVELY);
        }
    }

    fn erase_selectively_in_row(&mut self, kind: u16) {
        if let Some(part) = part_erased(kind) {
            self.screen
                .erase_in_row_sparing(part, NOT_ERASED_SELECTIVELY);
        }
    }

    /// DECSTBM. As in urxvt, a bottom that is not below the top removes both margins.
    fn set_top_and_bottom(&mut self, sequence: &Sequence) {
        let rows = sequence.row(0).until(sequence.end_row(1));
        if rows.len() > 1 {
            self.screen.set_region(rows);
        } else {
            self.screen.set_region(self.screen.page_rows());
        }
    }

    fn window_operation(&mut self, sequence: &Sequence) {
        if sequence.value(0) == RESIZE_IN_CELLS {
            self.request_size(sequence.given(1), sequence.given(2));
        } else {
            self.raise(Event::Window([0, 1, 2].map(|index| sequence.value(index))));
        }
    }

    /// Asks for a size in cells. What is not given stays as it is.
    fn request_size(&mut self, rows: Option<u16>, cols: Option<u16>) {
        let rows = rows.unwrap_or(self.screen.rows() as u16);
        let cols = cols.unwrap_or(self.screen.cols() as u16);
        self.raise(Event::Window([RESIZE_IN_CELLS, rows, cols]));
    }
}
