//! What pictures ask of the screen.

use super::slices::Slice;
use super::{RowNumber, RowRange, Screen};

impl Screen {
    /// The slices on a row of the screen or of history, oldest first.
    pub fn slices(&self, row: RowNumber) -> &[Slice] {
        self.annotations(row)
            .map_or(&[], |annotations| annotations.pictures.as_slice())
    }

    pub fn add_slice(&mut self, row: RowNumber, slice: Slice) {
        self.edit_row(row, |row, _| row.add_slice(slice));
    }

    /// The rows of the scrolling region.
    pub fn scrolling_rows(&self) -> RowRange {
        self.region
    }
}
