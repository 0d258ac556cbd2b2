//! Erasing, inserting and deleting at the cursor. Each function names an area, for `area.rs` to change.

use super::Screen;
use super::area;
use super::directions::{Erase, Sideways};
use super::position::Area;
use super::position::{Column, RowNumber, RowRange};
use super::style::Effects;

impl Screen {
    /// The part of the cursor's row that is erased. Erasing knows no margins.
    #[inline]
    fn part_of_row(&self, part: Erase) -> Area {
        let cursor = self.cursor();
        let cols = match part {
            Erase::ToEnd => cursor.col..self.end_col(),
            Erase::ToStart => Column::FIRST..cursor.col + 1,
            Erase::All => Column::FIRST..self.end_col(),
        };
        Area::in_row(cursor.row, cols)
    }

    /// The rows of a part of the screen, without one that the cursor divides.
    fn whole_rows_of(&self, part: Erase) -> RowRange {
        let row = self.cursor().row;
        match part {
            Erase::ToEnd => (row + 1).through(self.last_row()),
            Erase::ToStart => RowNumber::TOP.until(row),
            Erase::All => self.page_rows(),
        }
    }

    /// EL.
    pub fn erase_in_row(&mut self, part: Erase) {
        let area = self.part_of_row(part);
        if self.has_guarded_cells {
            return self.erase_area(&area, Effects::GUARDED);
        }
        self.prepare_edit(&area);
        let blank = self.blank_style();
        let row = self.page.cursor_row();
        row.blank(area.cells(), blank);
        row.end_line();
        if part != Erase::ToStart {
            row.len = row.len.min(area.cols.start.0);
        }
    }

    /// ED.
    pub fn erase_in_screen(&mut self, part: Erase) {
        if self.has_guarded_cells {
            return self.erase_in_screen_sparing(part, Effects::GUARDED);
        }
        if part != Erase::All {
            self.erase_in_row(part);
        }
        let rows = self.whole_rows_of(part);
        self.prepare_edit(&Area::new(rows, Column::FIRST..self.end_col()));
        self.erased_rows = self.erased_rows.hull(rows);
        let blank = self.blank_style();
        for row in rows.iter() {
            match part {
                Erase::All => self.page[row].clear(blank),
                // Only erasing everything reaches the pictures that float over the text.
                _ => self.page[row].clear_text(blank),
            }
        }
    }

    /// DECSEL, which leaves the cells that have one of the effects in `spared`.
    pub fn erase_in_row_sparing(&mut self, part: Erase, spared: Effects) {
        self.erase_area(&self.part_of_row(part), spared);
    }

    /// DECSED.
    pub fn erase_in_screen_sparing(&mut self, part: Erase, spared: Effects) {
        self.erase_in_row_sparing(part, spared);
        let rows = Area::new(self.whole_rows_of(part), Column::FIRST..self.end_col());
        self.erase_area(&rows, spared);
    }

    /// SPA and EPA: whether the text that follows is safe from ED, EL and ECH.
    pub fn guard_text(&mut self, on: bool) {
        self.pen.paint.effects.set(Effects::GUARDED, on);
        self.has_guarded_cells |= on;
    }

    /// Ends the cursor's line at its row, which is all that an unknown kind of erasing does.
    pub fn end_line(&mut self) {
        self.page.cursor_row().end_line();
    }

    /// ECH. The row keeps its length.
    pub fn erase_chars(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        self.settle_wrap();
        let mut area = self.part_of_row(Erase::ToEnd);
        area.cols.end = area.cols.end.min(area.cols.start + count);
        if self.has_guarded_cells {
            return self.erase_area(&area, Effects::GUARDED);
        }
        self.prepare_edit(&area);
        let blank = self.blank_style();
        let row = self.page.cursor_row();
        area::blank_characters(row, area.cells(), blank, &mut self.tables.styles);
        row.end_line();
    }

    /// ICH.
    pub fn insert_chars(&mut self, count: usize) {
        self.shift_rest_of_row(Sideways::Right, count);
    }

    /// DCH.
    pub fn delete_chars(&mut self, count: usize) {
        self.shift_rest_of_row(Sideways::Left, count);
    }

    fn shift_rest_of_row(&mut self, direction: Sideways, count: usize) {
        if count == 0 || !self.is_between_margins() {
            return;
        }
        self.settle_wrap();
        let at = self.cursor().point();
        let area = Area::in_row(at.row, at.col..self.margins.end);
        if self.has_side_margins() {
            return self.shift_area(&area, direction, count);
        }
        // A selection further along the row goes with its text, as when typing at a prompt.
        let distance = count.min(area.cells().len()) as i32;
        self.prepare_edit(&Area::in_row(at.row, at.col..at.col + 1));
        match direction {
            Sideways::Left => self.slide_selection(at, -distance),
            Sideways::Right => self.slide_selection(at, distance),
        }
        self.shift_cells(&area, direction, count);
    }

    /// DECIC and DECDC: shifts the columns from the cursor's on, in all rows of the region.
    pub fn shift_columns(&mut self, direction: Sideways, count: usize) {
        let mut area = self.scrolling_area();
        if area.contains(self.cursor().point()) {
            area.cols.start = self.cursor().col;
            self.shift_area(&area, direction, count);
        }
    }

    /// SL and SR: shifts all that is within the margins.
    pub fn scroll_sideways(&mut self, direction: Sideways, count: usize) {
        let area = self.scrolling_area();
        if area.contains(self.cursor().point()) {
            self.shift_area(&area, direction, count);
        }
    }

    /// DECBI: a step left, or at the margin a scroll to the right.
    pub fn back_index(&mut self) {
        if self.cursor().col == self.margins.start {
            self.scroll_sideways(Sideways::Right, 1);
        } else {
            self.move_by(0, -1);
        }
    }

    /// DECFI: a step right, or at the margin a scroll to the left.
    pub fn forward_index(&mut self) {
        if self.cursor().col + 1 == self.margins.end {
            self.scroll_sideways(Sideways::Left, 1);
        } else {
            self.move_by(0, 1);
        }
    }

    /// DECALN: fills the screen with the letter E, without margins and with the cursor at home.
    pub fn fill_for_alignment(&mut self) {
        self.remove_margins();
        self.go_home();
        self.erase_in_screen(Erase::All);
        self.fill_area(&self.whole_area(), 'E');
    }
}
