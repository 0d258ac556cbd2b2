//! The rows of the primary or the alternate screen.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use super::cursor::Cursor;
use super::position::RowNumber;
use super::row::Row;

/// The rows of one screen, with the cursor that belongs to it. DEC's manuals call this a page.
pub(super) struct Page {
    /// A ring of pointers, so that scrolling moves no cells.
    pub rows: VecDeque<Box<Row>>,
    pub cursor: Cursor,
}

impl Page {
    pub fn new(cols: usize, rows: usize) -> Self {
        Self {
            rows: (0..rows).map(|_| Box::new(Row::new(cols))).collect(),
            cursor: Cursor::default(),
        }
    }

    #[inline]
    pub fn cursor_row(&mut self) -> &mut Row {
        &mut self.rows[self.cursor.row.index()]
    }
}

impl Index<RowNumber> for Page {
    type Output = Row;

    #[inline]
    fn index(&self, row: RowNumber) -> &Row {
        &self.rows[row.index()]
    }
}

impl IndexMut<RowNumber> for Page {
    #[inline]
    fn index_mut(&mut self, row: RowNumber) -> &mut Row {
        &mut self.rows[row.index()]
    }
}
