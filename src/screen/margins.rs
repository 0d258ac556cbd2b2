//! The four margins, and origin mode, in which positions count from them.

use std::ops::Range;

use super::Screen;
use super::position::Area;
use super::position::{Column, Point, RowNumber, RowRange};

impl Screen {
    /// What lies within the margins.
    pub fn scrolling_area(&self) -> Area {
        Area::new(self.region, self.margins.clone())
    }

    /// Sets the top and bottom margins and homes the cursor, unless no row is between them.
    pub fn set_region(&mut self, rows: RowRange) {
        let rows = rows.intersection(self.page_rows());
        if !rows.is_empty() {
            self.region = rows;
            self.go_home();
        }
    }

    /// Sets the left and right margins and homes the cursor, unless a wide character would not fit.
    pub fn set_side_margins(&mut self, cols: Range<Column>) {
        let end = cols.end.min(self.end_col());
        if cols.start + 2 <= end {
            self.margins = cols.start..end;
            self.update_takes_runs();
            self.go_home();
        }
    }

    pub fn remove_side_margins(&mut self) {
        self.margins = Column::FIRST..self.end_col();
        self.update_takes_runs();
    }

    pub fn remove_margins(&mut self) {
        self.region = self.page_rows();
        self.remove_side_margins();
    }

    #[inline]
    pub(super) fn has_side_margins(&self) -> bool {
        self.margins != (Column::FIRST..self.end_col())
    }

    #[inline]
    pub(super) fn is_between_margins(&self) -> bool {
        self.margins.contains(&self.cursor().col)
    }

    /// The columns that the cursor can reach by moving sideways: a margin holds only from within.
    #[inline]
    pub(super) fn reachable_cols(&self) -> Range<Column> {
        let col = self.cursor().col;
        let Range { start, end } = self.margins;
        let start = if col >= start { start } else { Column::FIRST };
        let end = if col < end { end } else { self.end_col() };
        start..end
    }

    /// The same for moving up and down.
    #[inline]
    pub(super) fn reachable_rows(&self) -> RowRange {
        let row = self.cursor().row;
        let RowRange { start, end } = self.region;
        let start = if row >= start { start } else { RowNumber::TOP };
        let end = if row < end { end } else { self.page_rows().end };
        start.until(end)
    }

    /// What a program can address. Its positions count from the corner of this.
    #[inline]
    pub fn addressable_area(&self) -> Area {
        if self.cursor().origin {
            self.scrolling_area()
        } else {
            self.whole_area()
        }
    }

    /// The cell that a program means by a position, or the nearest one that it can address.
    #[inline]
    pub fn addressed_cell(&self, position: Point) -> Point {
        let area = self.addressable_area();
        let row = area.rows.start + position.row.0;
        let col = area.cols.start + position.col.0;
        Point::new(row.min(area.rows.last()), col.min(area.cols.end - 1))
    }

    /// Where the cursor is, as a program would address it.
    pub fn cursor_position(&self) -> Point {
        let corner = self.addressable_area().top_left();
        let cursor = self.cursor();
        let row = RowNumber(cursor.row - corner.row).max(RowNumber::TOP);
        Point::new(row, Column(cursor.col.0.saturating_sub(corner.col.0)))
    }
}
