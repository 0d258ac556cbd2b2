//! The screen's invariants, and its whole contents as values, for tests and fuzzing.

use super::cluster::BLANK;
use super::cursor::Cursor;
use super::style::{Paint, Style};
use super::{RowNumber, Screen};

/// A row, with everything that its cells refer to spelled out.
#[derive(Debug, PartialEq, Eq)]
pub struct RowContents {
    pub cells: Vec<(String, u32, Paint)>,
    pub len: usize,
    pub wrapped: bool,
}

impl Screen {
    /// Panics unless all that the rest of the module relies on holds.
    pub fn check_invariants(&self) {
        let cols = self.cols;
        let rows = self.rows();
        assert!(
            !self.region.is_empty() && self.region.intersection(self.page_rows()) == self.region,
            "the region is on the screen"
        );
        assert!(
            self.history.len() <= self.history.capacity,
            "history is bounded"
        );
        assert!(
            (self.top_row()..=RowNumber::TOP).contains(&self.view_start),
            "the view shows rows that exist"
        );
        assert!(
            !self.margins.is_empty() && self.margins.end <= self.end_col(),
            "the side margins are on the screen"
        );
        assert_eq!(self.takes_runs, self.modes_allow_runs());
        assert_eq!(self.tab_stops.len(), cols);
        for page in std::iter::once(&self.page).chain(&self.hidden_page) {
            assert_eq!(page.rows.len(), rows);
            assert!(
                self.page_rows().contains(page.cursor.row) && page.cursor.col <= self.last_col(),
                "the cursor is on a cell"
            );
            for row in &page.rows {
                let (used, fill) = row.used();
                let paint = |style: Style| self.tables.styles.paint(style);
                assert!(!row.is_ascii() || row.text().iter().all(|&code| code < 0x80));
                assert!(
                    !row.is_unstyled() || row.styles().iter().all(|&style| style == Style::DEFAULT)
                );
                assert!(row.text().len() == cols && row.len <= cols);
                assert!(
                    row.text()[used..].iter().all(|&code| code == BLANK),
                    "unused cells are blank"
                );
                assert!(
                    row.styles()[used..]
                        .iter()
                        .all(|&style| paint(style) == paint(fill))
                );
            }
        }
        for point in [self.selection.start, self.selection.end] {
            assert!(
                self.has_row(point.row) && point.col <= self.end_col(),
                "the selection is on rows that exist"
            );
        }
    }

    pub fn row_contents(&mut self, number: RowNumber) -> RowContents {
        let (row, tables) = self.row(number);
        let cell = |(&code, &style): (&u32, &Style)| {
            let mut text = String::new();
            tables.clusters.expand(code, &mut text);
            (
                text,
                style.0 & Style::ATTRIBUTES,
                tables.styles.paint(style),
            )
        };
        RowContents {
            cells: row.text().iter().zip(row.styles()).map(cell).collect(),
            len: row.len,
            wrapped: row.wrapped,
        }
    }

    /// Every row from the oldest on, and the cursor.
    pub fn contents(&mut self) -> (Vec<RowContents>, Cursor) {
        (
            self.all_rows()
                .iter()
                .map(|row| self.row_contents(row))
                .collect(),
            self.page.cursor,
        )
    }
}
