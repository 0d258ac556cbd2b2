//! The cursor, and the state that travels with it.

use super::pen::Pen;
use super::position::{Column, Point, RowNumber};

/// Where the next character goes, and the modes that say how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub row: RowNumber,
    pub col: Column,
    /// The last column was written, and the next character starts a new row.
    pub wrap_pending: bool,
    pub autowrap: bool,
    /// Positions count from the margins.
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

/// What DECSC saves.
#[derive(Clone, Copy, Default)]
pub(super) struct SavedCursor {
    pub row: RowNumber,
    pub col: Column,
    pub origin: bool,
    pub pen: Pen,
    pub charset: usize,
    pub charsets: Charsets,
}

/// How far apart tab stops are until a program moves them.
const TAB_WIDTH: usize = 8;

pub(super) fn default_tab_stops(cols: usize) -> Vec<bool> {
    (0..cols).map(|col| col % TAB_WIDTH == 0).collect()
}
