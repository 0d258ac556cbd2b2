//! What output does to a selection: it moves with its cells, and ends when they are changed or torn apart.

use super::state::Selection;
use crate::screen::Screen;
use crate::screen::position::{Point, RowNumber};

impl Selection {
    fn move_points(&mut self, to: impl Fn(Point) -> Point) {
        self.start = to(self.start);
        self.end = to(self.end);
        self.anchor = to(self.anchor);
    }
}

impl Screen {
    #[inline]
    pub(in crate::screen) fn selection_is_showing(&self) -> bool {
        self.selection.has_anchor && self.selection.on_alternate == self.on_alternate
    }

    /// Drops the selection if an edit at `point` is inside it.
    #[inline]
    pub(in crate::screen) fn deselect_at(&mut self, point: Point) {
        if self.selection_is_showing() && self.selection.span().contains(point) {
            self.selection.forget();
        }
    }

    /// Moves the selection up with its text, and drops it once part of that is gone.
    pub(in crate::screen) fn shift_selection(&mut self, rows: i32) {
        let existing = self.all_rows();
        let selection = &mut self.selection;
        selection.move_points(|point| Point::new(point.row - rows, point.col));
        let points = [selection.start, selection.end, selection.anchor];
        if !points.iter().all(|point| existing.contains(point.row)) {
            selection.forget();
        }
    }

    /// Follows rows `top..=bottom` moving up by `distance`.
    pub(in crate::screen) fn scroll_selection(
        &mut self,
        top: RowNumber,
        bottom: RowNumber,
        distance: i32,
    ) {
        let region = top.through(bottom);
        let surviving = region.intersection((top + distance).through(bottom + distance));
        let selected = self.selection.span().rows();
        if surviving.contains(selected.start) && surviving.contains(selected.last()) {
            self.shift_selection(distance);
        } else if !selected.intersection(region).is_empty() {
            self.selection.forget();
        }
    }

    /// Follows the cells from `at` to the end of its row moving right by `distance`.
    pub(in crate::screen) fn slide_selection(&mut self, at: Point, distance: i32) {
        let span = self.selection.span();
        if !self.selection_is_showing() || span.start.row != at.row || span.start < at {
            return;
        }
        let slide = |point: Point| Point::new(point.row, point.col.offset(distance));
        let line_break = Point::new(at.row, self.end_col());
        if slide(span.start) > at && slide(span.end).max(span.end) < line_break {
            self.selection.move_points(slide);
        } else {
            self.selection.collapse();
        }
    }
}
