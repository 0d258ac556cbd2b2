//! Copying the view into a frame.

use super::Screen;
use super::frame::Frame;
use super::position::RowNumber;
use super::style::Style;

impl Screen {
    /// Fills `frame` with the view. Its styles and codes hold until the screen is next used.
    pub fn snapshot(&mut self, frame: &mut Frame) {
        self.tidy();
        frame.cols = self.cols;
        frame.rows = self.rows();
        frame.text.clear();
        frame.styles.clear();
        for number in self.view().iter() {
            self.fetch(number);
            let row = self.fetched(number);
            let start = frame.styles.len();
            frame.text.extend_from_slice(row.text());
            frame.styles.extend_from_slice(row.styles());
            self.highlight(number, row.text(), &mut frame.styles[start..]);
        }
        if self.hovered_link != 0 {
            self.underline_hovered_link(&mut frame.styles);
        }
        let cursor = self.shown_cursor();
        let is_showing = self.page.cursor.visible
            && self.view().contains(cursor.row)
            && cursor.col <= self.last_col();
        frame.cursor = is_showing.then(|| (self.row_in_frame(cursor.row), cursor.col.0));
        let erased = std::mem::take(&mut self.erased_rows);
        frame.erased_rows = self.row_in_frame(erased.start)..self.row_in_frame(erased.end);
        self.overlays.cover(frame);
    }

    fn row_in_frame(&self, row: RowNumber) -> usize {
        self.view_start.until(row).len()
    }

    fn underline_hovered_link(&self, styles: &mut [Style]) {
        for style in styles {
            if self.tables.styles.paint(*style).link == self.hovered_link {
                style.0 |= Style::UNDERLINE;
            }
        }
    }
}
