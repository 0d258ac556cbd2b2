//! Putting the slices of a placement on the rows of the screen.

use super::geometry::CellCount;
use crate::screen::slices::{Anchor, Slice};
use crate::screen::{Column, Point, RowNumber, Screen};

/// Where the cursor goes after a picture. Unless it stays, the text scrolls to make room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorAfter {
    Stays,
    /// On the picture's last row, in the column that it was in.
    LastRow,
    /// Right of the last row, or at the start of the next if the margin is in the way.
    NextCell,
    /// Right of the last row, or as far right as there is.
    Beside,
}

/// A placement on its way to the screen.
pub struct Laying {
    pub anchor: Anchor,
    pub cells: CellCount,
    pub is_like_text: bool,
}

impl Laying {
    pub fn at_cursor(&self, screen: &mut Screen, after: CursorAfter) {
        let corner = screen.cursor().point();
        if after == CursorAfter::Stays {
            return self.at(screen, corner);
        }
        for index in 0..self.cells.rows {
            if index > 0 {
                screen.index();
            }
            let row = screen.cursor().row;
            // Below a scrolling region, the cursor stops at the bottom and nothing scrolls.
            if row == screen.last_row() && !screen.scrolling_rows().contains(row) {
                self.lay_last(screen, Point::new(row, corner.col), index);
                break;
            }
            screen.add_slice(row, self.slice(corner.col, index));
        }
        let beside = corner.col + self.cells.cols as usize;
        match after {
            CursorAfter::Stays | CursorAfter::LastRow => screen.go_to_column(corner.col),
            CursorAfter::NextCell if beside > screen.last_col() => {
                screen.go_to_column(Column::FIRST);
                screen.index();
            }
            CursorAfter::NextCell | CursorAfter::Beside => screen.go_to_column(beside),
        }
    }

    /// Lays it anywhere in history or on the screen, without scrolling.
    pub fn at(&self, screen: &mut Screen, corner: Point) {
        for index in 0..self.cells.rows {
            let row: RowNumber = corner.row + index as i32;
            if row == screen.last_row() {
                return self.lay_last(screen, Point::new(row, corner.col), index);
            }
            screen.add_slice(row, self.slice(corner.col, index));
        }
    }

    /// What is like text is cut off at the bottom. Anything else comes into view as the text scrolls.
    fn lay_last(&self, screen: &mut Screen, start: Point, index: u32) {
        let mut slice = self.slice(start.col, index);
        if !self.is_like_text {
            slice.rows.end = self.cells.rows;
        }
        screen.add_slice(start.row, slice);
    }

    fn slice(&self, left: Column, index: u32) -> Slice {
        Slice {
            anchor: self.anchor.clone(),
            rows: index..index + 1,
            left: left.0 as i32,
            columns: left..left + self.cells.cols as usize,
            is_like_text: self.is_like_text,
        }
    }
}
