//! A snapshot of the visible cells, ready to be drawn.

use std::ops::Range;

use super::Screen;
use super::style::Style;

/// What the window should show, with the selection, overlays and link hover already applied.
#[derive(Default)]
pub struct Frame {
    pub cols: usize,
    pub rows: usize,
    /// Cell codes, row after row. A tab is `\t` followed by spacers.
    pub text: Vec<u32>,
    pub styles: Vec<Style>,
    /// The row and column of the cursor, unless it is hidden, covered or scrolled out of view.
    pub cursor: Option<(usize, usize)>,
    /// Rows that were cleared since the last frame. They must be painted even if their cells are
    /// the same, since programs such as w3mimgdisplay draw on the window and then clear it.
    pub erased_rows: Range<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CursorShape {
    #[default]
    Block,
    Underline,
    Bar,
}

impl Screen {
    /// Fills `frame` with the view. Its styles and codes hold until the screen is next used.
    pub fn snapshot(&mut self, frame: &mut Frame) {
        self.tidy();
        (frame.cols, frame.rows) = (self.cols, self.rows());
        frame.text.clear();
        frame.styles.clear();
        for number in self.view().iter() {
            self.fetch(number);
            let (row, start) = (self.fetched(number), frame.styles.len());
            frame.text.extend_from_slice(row.text());
            frame.styles.extend_from_slice(row.styles());
            self.highlight(number, row.text(), &mut frame.styles[start..]);
        }
        if self.hovered_link != 0 {
            let is_hovered =
                |style: Style| self.tables.styles.paint(style).link == self.hovered_link;
            frame
                .styles
                .iter_mut()
                .filter(|style| is_hovered(**style))
                .for_each(|style| style.0 |= Style::UNDERLINE);
        }
        let cursor = self.shown_cursor();
        let is_showing = self.page.cursor.visible
            && self.view().contains(cursor.row)
            && cursor.col <= self.last_col();
        frame.cursor = is_showing.then(|| ((cursor.row - self.view_start) as usize, cursor.col.0));
        let erased = std::mem::take(&mut self.erased_rows);
        let in_frame = |row| (row - self.view_start) as usize;
        frame.erased_rows = in_frame(erased.start)..in_frame(erased.end);
        self.overlays.cover(frame);
    }
}
