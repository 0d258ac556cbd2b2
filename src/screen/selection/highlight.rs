//! Showing which cells are selected.

use super::state::Highlight;
use crate::screen::position::RowNumber;
use crate::screen::style::Style;
use crate::screen::{Screen, rendition};

const SELECTED: u32 = Style::SELECTED | Style::REVERSE;
/// The blanks that end a row of a rectangle are not copied, and show that by a mere underline.
const NOT_COPIED: u32 = SELECTED | Style::UNDERLINE;

impl Highlight {
    /// Highlights the cells of a row, or undoes that.
    fn flip(self, row: RowNumber, text: &[u32], styles: &mut [Style]) {
        if !self.span.rows().contains(row) {
            return;
        }
        if self.rectangular {
            let cols = self.span.rectangle_cols(text.len());
            rendition::flip_block(&text[cols.clone()], &mut styles[cols], SELECTED, NOT_COPIED);
        } else {
            rendition::flip(&mut styles[self.span.cols_in(row, text.len())], SELECTED);
        }
    }
}

impl Screen {
    /// The highlight that the cells still lack, if there is one.
    fn missing_highlight(&self) -> Option<Highlight> {
        let selection = &self.selection;
        let is_missing =
            self.selection_is_showing() && !selection.is_empty() && selection.in_cells.is_none();
        is_missing.then_some(Highlight {
            span: selection.span(),
            rectangular: selection.rectangular,
        })
    }

    /// Highlights the selection in a copy of a row.
    pub(in crate::screen) fn highlight(&self, row: RowNumber, text: &[u32], styles: &mut [Style]) {
        if let Some(highlight) = self.missing_highlight() {
            highlight.flip(row, text, styles);
        }
    }

    /// Puts the highlight into the visible cells themselves, until [`Self::lift_highlight`].
    ///
    /// An extension that rearranges cells for a frame, as bidi does, then moves the highlight with them.
    pub fn stamp_highlight(&mut self) {
        let Some(mut highlight) = self.missing_highlight() else {
            return;
        };
        let view = self.view();
        let span = &mut highlight.span;
        if highlight.rectangular {
            span.start.row = span.start.row.max(view.start);
            span.end.row = span.end.row.min(view.last());
        } else {
            *span = span.within(view, self.end_col());
        }
        self.flip_cells(highlight);
        self.selection.in_cells = Some(highlight);
    }

    /// Undoes [`Self::stamp_highlight`]. Whatever moves cells must call this first.
    #[inline]
    pub fn lift_highlight(&mut self) {
        if let Some(highlight) = self.selection.in_cells.take() {
            self.flip_cells(highlight);
        }
    }

    #[cold]
    fn flip_cells(&mut self, highlight: Highlight) {
        for number in highlight.span.rows().iter() {
            self.edit_row(number, |row, _| {
                let (text, styles) = row.cells_mut(0..row.cols());
                highlight.flip(number, text, styles);
            });
        }
    }
}
