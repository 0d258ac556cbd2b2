//! What pictures ask of the screen.

use super::position::Area;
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

    /// Takes the slices in an area off their rows, for a move that copies cells and not rows.
    pub(super) fn lift_slices(&mut self, area: &Area) -> Vec<(RowNumber, Slice)> {
        let mut lifted = Vec::new();
        for row in area.rows.iter() {
            if !self.slices(row).is_empty() {
                let pictures = &mut self.page[row].annotations_mut().pictures;
                let slices = pictures.take_within(area.cols.clone());
                lifted.extend(slices.into_iter().map(|slice| (row, slice)));
            }
        }
        lifted
    }

    /// The rows of the scrolling region.
    pub fn scrolling_rows(&self) -> RowRange {
        self.region
    }
}
