//! Scrolling the text, and scrolling the view over it.

use super::Screen;
use super::position::Area;
use super::position::{Point, RowNumber, RowRange};
use super::style::{Effects, Paint, Style};

/// The most blank rows that one oversized scroll adds to history.
const MAX_BLANK_ROWS: usize = 1000;

impl Screen {
    #[inline(always)]
    pub(super) fn blank_style(&mut self) -> Style {
        let paint = Paint::colors(self.pen.paint.fg, self.pen.paint.bg);
        match paint.as_plain(self.pen.attributes & Style::CUSTOM) {
            Some(style) => style,
            None => self.rich_blank_style(),
        }
    }

    #[inline(never)]
    fn rich_blank_style(&mut self) -> Style {
        self.tidy();
        self.tables
            .styles
            .blank(self.pen.attributes, &self.pen.paint)
    }

    /// Moves down a row, scrolling at the bottom of the region.
    #[inline]
    pub fn index(&mut self) {
        self.reveal_output();
        self.page.cursor.wrap_pending = false;
        self.next_row();
    }

    #[inline]
    pub(super) fn next_row(&mut self) {
        let below = self.page.cursor.row + 1;
        if below == self.region.end {
            if !self.has_side_margins() {
                self.scroll_up(self.region, 1);
            } else if self.is_between_margins() {
                self.scroll_between_margins(self.region, 1);
            }
        } else if below <= self.last_row() {
            self.page.cursor.row = below;
        }
    }

    /// Moves up a row, scrolling at the top of the region.
    pub fn reverse_index(&mut self) {
        self.reveal_output();
        self.page.cursor.wrap_pending = false;
        if self.page.cursor.row != self.region.start {
            self.page.cursor.row = (self.page.cursor.row - 1).max(RowNumber::TOP);
        } else if self.is_between_margins() {
            self.scroll(self.region, -1);
        }
    }

    pub fn scroll_region_up(&mut self, count: usize) {
        self.scroll(self.region, count as i32);
    }

    pub fn scroll_region_down(&mut self, count: usize) {
        self.scroll(self.region, -(count as i32));
    }

    pub fn insert_lines(&mut self, count: usize) {
        self.scroll_from_cursor(-(count as i32));
    }

    pub fn delete_lines(&mut self, count: usize) {
        self.scroll_from_cursor(count as i32);
    }

    /// Scrolls the rows from the cursor's to the bottom margin.
    fn scroll_from_cursor(&mut self, up: i32) {
        self.reveal_output();
        let at = self.page.cursor.point();
        let is_possible = if self.has_side_margins() {
            self.scrolling_area().contains(at)
        } else {
            // As in urxvt, this works above the region too, and deletes all that is asked or nothing.
            up.max(1) <= self.region.end - at.row
        };
        if is_possible {
            self.deselect_at(at);
            self.settle_wrap();
            self.scroll(self.page.cursor.row.until(self.region.end), up);
        }
    }

    /// Moves the text of `rows` up, or down if `up` is negative.
    fn scroll(&mut self, rows: RowRange, up: i32) {
        match up {
            0 => {}
            _ if self.has_side_margins() => self.scroll_between_margins(rows, up),
            1.. => self.scroll_up(rows, up as usize),
            _ => self.rotate(rows, up.max(-(rows.len() as i32))),
        }
    }

    /// Parts of rows cannot change places as whole ones do, so they are copied. None enters history.
    fn scroll_between_margins(&mut self, rows: RowRange, up: i32) {
        let count = up.abs().min(rows.len() as i32);
        let (staying, emptied) = if up > 0 {
            (
                (rows.start + count).until(rows.end),
                (rows.end - count).until(rows.end),
            )
        } else {
            (
                rows.start.until(rows.end - count),
                rows.start.until(rows.start + count),
            )
        };
        let part = |rows| Area::new(rows, self.margins.clone());
        let [whole, staying, emptied] = [rows, staying, emptied].map(part);
        let corner = Point::new(staying.rows.start - up, self.margins.start);
        let slices = self.lift_slices(&whole);
        self.copy_area(&staying, corner, &whole);
        self.erase_area(&emptied, Effects::empty());
        for (row, slice) in slices {
            if staying.rows.contains(row) {
                self.add_slice(row - up, slice);
            }
        }
    }

    /// Whether rows that scroll off the top of `rows` are kept.
    #[inline]
    pub(super) fn feeds_history(&self, rows: RowRange) -> bool {
        rows.start == RowNumber::TOP && (!self.on_alternate || self.options.alternate_history)
    }

    pub(super) fn scroll_up(&mut self, rows: RowRange, count: usize) {
        if count == 0 {
            return;
        }
        if !self.feeds_history(rows) {
            return self.rotate(rows, count.min(rows.len()) as i32);
        }
        let count = count.min(rows.len() + self.history.capacity.min(MAX_BLANK_ROWS));
        let blank = self.blank_style();
        let bottom = rows.last().index();
        self.page.rows[bottom].end_line();
        for _ in 0..count.min(rows.len()) {
            let Some(mut row) = self.page.rows.pop_front() else {
                break;
            };
            self.history.push(&row, &self.tables);
            row.clear(blank);
            if bottom == self.page.rows.len() {
                self.page.rows.push_back(row)
            } else {
                self.page.rows.insert(bottom, row)
            }
        }
        if count > rows.len() {
            self.history
                .push_copies(&self.page.rows[0], &self.tables, count - rows.len());
        }
        self.scrolled_off += count;
        if self.selection_is_showing() && self.selection.start.row < rows.end {
            self.shift_selection(count as i32);
        }
        if self.view_start.is_in_history() && self.options.view_follows_text {
            self.scroll_view_to(self.view_start - count as i32);
        }
    }

    /// Moves the text of `rows` up, or down if `distance` is negative, and loses what leaves them.
    fn rotate(&mut self, rows: RowRange, distance: i32) {
        let top = rows.start.index();
        let bottom = rows.last().index();
        let blank = self.blank_style();
        if self.selection_is_showing() {
            self.scroll_selection(rows.start, rows.last(), distance);
        }
        let moved = &mut self.page.rows.make_contiguous()[top..=bottom];
        let count = moved.len().min(distance.unsigned_abs() as usize);
        let emptied = if distance > 0 {
            moved.rotate_left(count);
            moved.len() - count..moved.len()
        } else {
            moved.rotate_right(count);
            0..count
        };
        moved[emptied].iter_mut().for_each(|row| row.clear(blank));
        self.page.rows[bottom].end_line();
        if let Some(above) = top.checked_sub(1) {
            self.page.rows[above].end_line();
        }
    }

    /// Moves the rows that are in use into history, if the user wants a cleared screen kept there.
    pub fn save_before_clearing(&mut self) {
        if !self.options.save_on_clear || self.on_alternate || self.has_guarded_cells {
            return;
        }
        if let Some(last) = self.page.rows.iter().rposition(|row| !row.is_empty()) {
            self.scroll_up(self.page_rows(), last + 1);
        }
    }

    pub fn clear_history(&mut self) {
        self.forget_history_above(RowNumber::TOP);
    }

    /// Makes `row` the oldest row.
    pub fn forget_history_above(&mut self, row: RowNumber) {
        self.history
            .keep_newest(row.0.min(0).unsigned_abs() as usize);
        self.view_start = self.view_start.max(self.top_row());
        self.shift_selection(0);
    }

    pub fn set_history_capacity(&mut self, rows: usize) {
        self.history.capacity = rows;
        self.forget_history_above(RowNumber(-RowNumber::from_index(rows).0));
    }

    /// The row at the top of the window.
    pub fn view_start(&self) -> RowNumber {
        self.view_start
    }

    /// The rows in the window.
    pub fn view(&self) -> RowRange {
        self.view_start.until(self.view_start + self.rows() as i32)
    }

    /// Shows the rows from `start` on, as far as possible. Returns whether the view moved.
    pub fn scroll_view_to(&mut self, start: RowNumber) -> bool {
        let start = start.clamp(self.top_row(), RowNumber::TOP);
        let moved = start != std::mem::replace(&mut self.view_start, start);
        self.view_moved |= moved;
        moved
    }

    /// Returns to the bottom without it counting as a move of the view, as output and typing do.
    pub fn snap_view(&mut self) {
        self.view_start = RowNumber::TOP;
    }

    #[inline]
    pub(super) fn reveal_output(&mut self) {
        if self.options.follow_output {
            self.view_start = RowNumber::TOP;
        }
    }

    pub fn has_scrolled_off(&self) -> bool {
        self.scrolled_off > 0
    }

    /// How many rows have scrolled into history since this was last asked.
    pub fn take_scrolled_off(&mut self) -> usize {
        std::mem::take(&mut self.scrolled_off)
    }

    /// Whether the view has moved since this was last asked.
    pub fn take_view_moved(&mut self) -> bool {
        std::mem::take(&mut self.view_moved)
    }
}
