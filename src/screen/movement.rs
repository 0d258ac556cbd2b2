//! Moving the cursor: positions, tab stops, modes, character sets, and saving it.

use super::Screen;
use super::cluster::{BLANK, SPACER};
use super::cursor::{Charsets, Cursor, SavedCursor};
use super::pen::Pen;
use super::position::{Column, Point, RowNumber};
use super::style::Style;

impl Screen {
    #[inline]
    pub fn cursor(&self) -> &Cursor {
        &self.page.cursor
    }

    /// Where extensions see the cursor, and where it is drawn.
    pub fn shown_cursor(&self) -> Point {
        self.lent_cursor
            .filter(|point| self.has_row(point.row))
            .unwrap_or(self.page.cursor.point())
    }

    /// Puts the cursor anywhere, history included, as extensions for selecting by keyboard do.
    pub fn lend_cursor(&mut self, point: Point) {
        let point = self.nearest(point, self.end_col());
        self.place_cursor(point);
        self.lent_cursor = (point != self.page.cursor.point()).then_some(point);
    }

    /// Takes back a cursor that was lent, and a highlight that was put into the cells for extensions.
    #[inline]
    pub fn prepare_for_output(&mut self) {
        self.lift_highlight();
        self.lent_cursor = None;
    }

    /// Puts the cursor on the nearest cell to `point`, whatever the modes.
    fn place_cursor(&mut self, point: Point) {
        self.page.cursor.row = point.row.clamp(RowNumber::TOP, self.last_row());
        self.page.cursor.col = point.col.min(self.last_col());
    }

    #[inline]
    fn land(&mut self, row: RowNumber, col: Column) {
        self.reveal_output();
        self.page.cursor.wrap_pending = false;
        self.place_cursor(Point::new(row, col));
    }

    /// Moves to a position, which in origin mode counts from the margins.
    #[inline]
    pub fn go_to(&mut self, row: RowNumber, col: Column) {
        let mut cell = Point::new(row, col);
        if self.page.cursor.origin {
            cell = self.addressed_cell(cell);
        }
        self.land(cell.row, cell.col);
    }

    pub fn go_home(&mut self) {
        self.go_to(RowNumber::TOP, Column::FIRST);
    }

    /// `go_to` for the row alone.
    pub fn address_row(&mut self, row: RowNumber) {
        let cell = self.addressed_cell(Point::new(row, Column::FIRST));
        self.land(cell.row, self.page.cursor.col);
    }

    /// Moves to a column of the screen, whatever the modes.
    pub fn go_to_column(&mut self, col: Column) {
        self.land(self.page.cursor.row, col);
    }

    /// `go_to` for the column alone.
    pub fn address_column(&mut self, col: Column) {
        let cell = self.addressed_cell(Point::new(RowNumber::TOP, col));
        self.go_to_column(cell.col);
    }

    /// Moves by a distance, stopping at a margin that lies on the way.
    #[inline]
    pub fn move_by(&mut self, down: i32, right: i32) {
        let rows = self.reachable_rows();
        let cols = self.reachable_cols();
        let row = (self.page.cursor.row + down).clamp(rows.start, rows.last());
        let col = self.page.cursor.col.offset(right);
        self.land(row, col.clamp(cols.start, cols.end - 1));
    }

    /// Moves left as far as the margin or the edge.
    pub fn go_to_row_start(&mut self) {
        self.go_to_column(self.reachable_cols().start);
    }

    /// Steps left, and with `wraps` from the start of a row to the end of the one above.
    pub fn backspace(&mut self, wraps: bool) {
        let is_at_start = self.page.cursor.col == self.reachable_cols().start;
        let cursor = &mut self.page.cursor;
        if is_at_start && wraps && cursor.row > RowNumber::TOP {
            cursor.row -= 1;
            cursor.col = self.margins.end - 1;
        } else if cursor.wrap_pending && wraps {
            cursor.wrap_pending = false;
        } else {
            self.move_by(0, -1);
        }
    }

    /// The column `count` tab stops away, or the last one on the way.
    fn tab_target(&self, count: i32) -> Column {
        let col = self.page.cursor.col.0;
        let Some(skipped) = (count.unsigned_abs() as usize).checked_sub(1) else {
            return Column(col);
        };
        let is_stop = |col: &usize| self.tab_stops[*col];
        if count > 0 {
            let end = self.reachable_cols().end.0;
            let mut stops = (col + 1..end).filter(is_stop);
            Column(stops.nth(skipped).unwrap_or(end - 1))
        } else {
            let start = self.addressable_area().cols.start.0;
            let mut stops = (start..col).rev().filter(is_stop);
            Column(stops.nth(skipped).unwrap_or(start))
        }
    }

    /// Moves by tab stops; backwards if `count` is negative.
    pub fn move_by_tabs(&mut self, count: i32) {
        let target = self.tab_target(count);
        if target != self.page.cursor.col {
            self.go_to_column(target);
        }
    }

    /// A tab in text. Over blank cells of one style it is stored, so that it is copied as a tab.
    pub fn tab(&mut self) {
        self.reveal_output();
        if self.tab_wraps {
            self.settle_wrap();
        }
        let start = self.page.cursor.col.0;
        let target = self.tab_target(1).0;
        // A tab that runs into the margin also looks at the cell that it lands on.
        let finds_stop = target > start && self.tab_stops[target];
        let passed = start..if finds_stop { target } else { target + 1 };
        let row = self.page.cursor_row();
        let table = &self.tables.styles;
        let spelled_out = |style: Style| (style.0 & Style::ATTRIBUTES, table.paint(style));
        let first = row.styles()[start];
        if self.options.keep_tabs
            && row.text()[passed.clone()].iter().all(|&code| code == BLANK)
            && row.styles()[passed]
                .iter()
                .all(|&style| style == first || spelled_out(style) == spelled_out(first))
        {
            let (text, _) = row.cells_mut(start..target.max(start + 1));
            text.fill(SPACER);
            text[0] = u32::from(b'\t');
            row.seen = false;
        }
        self.move_by_tabs(1);
        self.extend_row_to_cursor();
    }

    pub fn set_tab_stop(&mut self, on: bool) {
        self.tab_stops[self.page.cursor.col.0] = on;
    }

    pub fn clear_tab_stops(&mut self) {
        self.tab_stops.fill(false);
    }

    pub fn set_autowrap(&mut self, on: bool) {
        self.page.cursor.autowrap = on;
        self.page.cursor.wrap_pending &= on;
        self.update_takes_runs();
    }

    pub fn set_origin_mode(&mut self, on: bool) {
        self.page.cursor.origin = on;
        self.go_home();
    }

    pub fn set_insert_mode(&mut self, on: bool) {
        self.page.cursor.insert = on;
        self.update_takes_runs();
    }

    pub fn set_tab_wraps(&mut self, on: bool) {
        self.tab_wraps = on;
    }

    pub fn set_newline_mode(&mut self, on: bool) {
        self.newline_mode = on;
    }

    pub fn show_cursor(&mut self, on: bool) {
        self.page.cursor.visible = on;
    }

    /// Makes one of G0 to G3 the set that the final byte `designation` names.
    pub fn designate_charset(&mut self, set: usize, designation: u8) {
        self.charsets.0[set] = designation;
        self.update_takes_runs();
    }

    pub fn invoke_charset(&mut self, set: usize) {
        self.page.cursor.charset = set;
        self.update_takes_runs();
    }

    /// The final byte that designated the character set in use.
    #[inline]
    pub fn charset(&self) -> u8 {
        self.charsets.0[self.page.cursor.charset % 4]
    }

    pub fn save_cursor(&mut self) {
        let cursor = &self.page.cursor;
        self.saved[usize::from(self.on_alternate)] = SavedCursor {
            row: cursor.row,
            col: cursor.col,
            origin: cursor.origin,
            pen: self.pen,
            charset: cursor.charset,
            charsets: self.charsets,
        };
    }

    /// A link that is open stays so, as it is no part of the style.
    pub fn restore_cursor(&mut self) {
        let saved = self.saved[usize::from(self.on_alternate)];
        self.place_cursor(Point::new(saved.row, saved.col));
        self.page.cursor.wrap_pending = false;
        self.page.cursor.origin = saved.origin;
        let link = self.pen.paint.link;
        self.pen = saved.pen;
        self.pen.paint.link = link;
        self.charsets = saved.charsets;
        self.invoke_charset(saved.charset);
    }

    /// The screen's part of DECSTR. The cursor and the text stay where they are.
    pub fn soft_reset(&mut self) {
        self.pen = Pen::default();
        self.charsets = Charsets::default();
        self.has_guarded_cells = false;
        self.saved[usize::from(self.on_alternate)] = SavedCursor::default();
        self.page.cursor = Cursor {
            row: self.page.cursor.row,
            col: self.page.cursor.col,
            ..Cursor::default()
        };
        self.remove_margins();
    }
}
