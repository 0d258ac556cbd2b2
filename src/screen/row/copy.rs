//! Making rows out of others, as a resize does.

use std::ops::Range;

use super::Row;
use crate::screen::cluster::SPACER;

impl Row {
    /// Copies some cells of another row to where this one's text ends.
    pub(in crate::screen) fn extend(&mut self, other: &Self, cols: Range<usize>) {
        let end = self.len + cols.len();
        let (text, styles) = self.cells_mut(self.len..end);
        text.copy_from_slice(&other.text[cols.clone()]);
        styles.copy_from_slice(&other.styles[cols]);
        self.len = end;
    }

    /// Gives the cell after the text, which a wide character does not fit in, to the character before it.
    pub(in crate::screen) fn extend_by_gap(&mut self) {
        let style = self.styles[self.len - 1];
        let (text, styles) = self.cells_mut(self.len..self.len + 1);
        text[0] = SPACER;
        styles[0] = style;
        self.len += 1;
        self.ends_in_gap = true;
    }

    /// A copy cut or padded to `cols`, without the colours beyond its text.
    pub(in crate::screen) fn with_width(&self, cols: usize) -> Self {
        let mut row = Self::new(cols);
        row.extend(self, 0..self.extent().min(cols));
        row.len = self.len.min(cols);
        row.wrapped = self.wrapped;
        row.ends_in_gap = self.ends_in_gap && self.len <= cols;
        if let Some(annotations) = self.annotations() {
            row.set_annotations(annotations.clone());
        }
        row
    }

    /// The row with all that was cut off it, and no wider than its text.
    pub(in crate::screen) fn into_text(self) -> Self {
        let whole = self.uncut().unwrap_or(self);
        whole.with_width(whole.extent())
    }

    /// Gives the blanks after the text the default style, and has extensions shown the row anew.
    pub(in crate::screen) fn drop_color_beyond_text(&mut self) {
        let plain = self.with_width(self.cols());
        let colored = std::mem::replace(self, plain);
        self.rare = colored.rare;
    }

    pub(in crate::screen) fn is_empty(&self) -> bool {
        self.extent() == 0 && self.annotations().is_none()
    }
}
