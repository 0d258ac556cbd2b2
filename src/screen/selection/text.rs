//! The selection as text.

use crate::screen::Screen;
use crate::screen::position::{Column, RowNumber, Span};

impl Screen {
    /// The selected text, with a line break after each line that is selected to its end.
    pub fn selected_text(&mut self) -> String {
        let span = self.selection.span();
        let mut text = String::new();
        for row in span.rows().intersection(self.all_rows()).iter() {
            if self.selection.rectangular {
                self.append_row_of_rectangle(span, row, &mut text);
            } else {
                self.append_row_of_span(span, row, &mut text);
            }
        }
        text
    }

    fn append_row_of_rectangle(&mut self, span: Span, row: RowNumber, text: &mut String) {
        let row_start = text.len();
        self.append_text(row, span.start.col..span.end.col.min(self.end_col()), text);
        text.truncate(row_start + text[row_start..].trim_end().len());
        text.push('\n');
    }

    fn append_row_of_span(&mut self, span: Span, row: RowNumber, text: &mut String) {
        let (len, wrapped) = self.row_shape(row).unwrap_or_default();
        let cols = span.cols_in(row, self.cols);
        self.append_text(row, Column(cols.start)..Column(cols.end.min(len)), text);
        let passes_line_end = row < span.end.row || cols.end > len;
        if passes_line_end && !wrapped && cols.start < self.cols {
            text.push('\n');
        }
    }
}
