//! The primary and the alternate screen.
//!
//! Each has its own text, its own place for the cursor, and its own saved cursor. Modes, margins, the
//! pen and history are shared.

use super::Screen;
use super::cursor::Cursor;
use super::page::Page;
use super::position::{Point, RowNumber};

impl Screen {
    /// Shows the alternate screen or the primary one.
    pub fn switch_screen(&mut self, alternate: bool) {
        if alternate == self.on_alternate {
            return;
        }
        self.on_alternate = alternate;
        self.view_start = RowNumber::TOP;
        self.drop_selection_across_history();
        match (
            self.options.alternate_screen,
            self.options.alternate_history,
        ) {
            (true, _) => self.show_hidden_page(),
            // With only one page, a fresh one is made by scrolling the text away.
            (false, true) => self.scroll_up(self.page_rows(), self.rows()),
            (false, false) => {}
        }
    }

    /// History stays and the screen goes, which tears a selection that is in both.
    fn drop_selection_across_history(&mut self) {
        let home = Point::default();
        self.selection
            .collapse_if(|start, end| start < home && home < end);
    }

    fn show_hidden_page(&mut self) {
        let hidden = self.hidden_page.take();
        let mut shown = hidden.unwrap_or_else(|| Page::new(self.cols, self.rows()));
        let modes = self.page.cursor;
        shown.cursor = Cursor {
            row: shown.cursor.row,
            col: shown.cursor.col,
            wrap_pending: shown.cursor.wrap_pending && modes.autowrap,
            ..modes
        };
        self.hidden_page = Some(std::mem::replace(&mut self.page, shown));
    }
}
