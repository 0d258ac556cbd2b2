//! The cursor, and the state that travels with it.

use super::pen::Pen;
use super::position::{Column, Point, RowNumber};

/// Each screen has its own cursor, and with it its own wrapping, origin and insert modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub row: RowNumber,
    pub col: Column,
    /// The last column was written, and the next character starts a new row.
    pub wrap_pending: bool,
    pub autowrap: bool,
    /// Rows count from the top of the scrolling region.
    pub origin: bool,
    pub insert: bool,
    pub visible: bool,
    /// Which of G0 to G3 is in use.
    pub charset: usize,
}

impl Default for Cursor {
    fn default() -> Self {
        Self {
            row: RowNumber::TOP,
            col: Column::FIRST,
            wrap_pending: false,
            autowrap: true,
            origin: false,
            insert: false,
            visible: true,
            charset: 0,
        }
    }
}

impl Cursor {
    pub fn point(&self) -> Point {
        Point::new(self.row, self.col)
    }
}

/// The final bytes that designated G0 to G3.
#[derive(Clone, Copy)]
pub(super) struct Charsets(pub [u8; 4]);

const ASCII: u8 = b'B';

impl Default for Charsets {
    fn default() -> Self {
        Self([ASCII; 4])
    }
}

#[derive(Clone, Copy)]
pub(super) struct SavedCursor {
    pub row: RowNumber,
    pub col: Column,
    pub pen: Pen,
    pub charset: usize,
    pub designation: u8,
}

impl Default for SavedCursor {
    fn default() -> Self {
        Self {
            row: RowNumber::TOP,
            col: Column::FIRST,
            pen: Pen::default(),
            charset: 0,
            designation: ASCII,
        }
    }
}

pub(super) fn default_tab_stops(cols: usize) -> Vec<bool> {
    (0..cols).map(|col| col % 8 == 0).collect()
}
