//! Erasing, inserting and deleting cells.

use std::ops::Range;

use super::{Column, Point, RowNumber, Screen};

/// Which part of a row, or of the screen, is erased. The cursor's cell is in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erase {
    ToEnd,
    ToStart,
    All,
}

impl Screen {
    pub fn erase_in_row(&mut self, part: Erase) {
        self.reveal_output();
        let (at, blank) = (self.page.cursor.point(), self.blank_style());
        self.deselect_at(at);
        let row = self.page.cursor_row();
        let cols = match part {
            Erase::ToEnd => at.col.0..self.cols,
            Erase::ToStart => 0..at.col.0 + 1,
            Erase::All => 0..self.cols,
        };
        if part != Erase::ToStart {
            row.len = row.len.min(cols.start);
        }
        row.end_line();
        row.blank(cols, blank);
        self.selection.collapse_if(|start, end| match part {
            Erase::ToEnd => [start, end]
                .iter()
                .any(|edge| edge.row == at.row && edge.col >= at.col),
            Erase::ToStart => [start, end]
                .iter()
                .any(|edge| edge.row == at.row && edge.col <= at.col),
            Erase::All => (start.row..=end.row).contains(&at.row),
        });
    }

    /// Ends the cursor's line at its row, which is all that an unknown kind of erasing does.
    pub fn end_line(&mut self) {
        self.page.cursor_row().end_line();
    }

    pub fn erase_in_screen(&mut self, part: Erase) {
        self.reveal_output();
        let rows = match part {
            Erase::ToEnd => (self.page.cursor.row + 1).through(self.last_row()),
            Erase::ToStart => RowNumber::TOP.until(self.page.cursor.row),
            Erase::All => self.page_rows(),
        };
        if part != Erase::All {
            self.erase_in_row(part);
        }
        if self.selection_is_showing() {
            let touched = rows.start..=rows.end;
            self.selection.collapse_if(|start, end| {
                touched.contains(&start.row) || touched.contains(&end.row)
            });
        }
        self.erased_rows = self.erased_rows.hull(rows);
        let blank = self.blank_style();
        self.page
            .rows
            .range_mut(rows.start.index()..rows.end.index())
            .for_each(|row| match part {
                Erase::All => row.clear(blank),
                _ => row.clear_text(blank),
            });
    }

    /// Readies the cursor's row for an edit of `count` cells, and returns those that exist.
    fn begin_edit(&mut self, count: usize) -> Option<Range<usize>> {
        self.reveal_output();
        if count == 0 {
            return None;
        }
        self.settle_wrap();
        let at = self.page.cursor.point();
        self.deselect_at(at);
        let row = self.page.cursor_row();
        row.end_line();
        row.split_at(at.col.0, &mut self.tables.styles);
        Some(at.col.0..self.cols.min(at.col.0 + count))
    }

    pub fn insert_chars(&mut self, count: usize) {
        let Some(gap) = self.begin_edit(count) else {
            return;
        };
        let (at, blank) = (self.page.cursor.point(), self.blank_style());
        let row = self.page.cursor_row();
        row.len = self.cols.min(row.len + gap.len());
        row.shift(gap.start..self.cols - gap.len(), gap.end);
        row.blank(gap.clone(), blank);
        self.slide_selection(at, gap.len() as i32);
    }

    pub fn delete_chars(&mut self, count: usize) {
        let Some(gone) = self.begin_edit(count) else {
            return;
        };
        let (at, blank) = (self.page.cursor.point(), self.blank_style());
        let row = self.page.cursor_row();
        row.len = row.len.saturating_sub(gone.len());
        row.split_at(gone.end, &mut self.tables.styles);
        row.shift(gone.end..self.cols, gone.start);
        row.blank(self.cols - gone.len()..self.cols, blank);
        self.slide_selection(at, -(gone.len() as i32));
    }

    pub fn erase_chars(&mut self, count: usize) {
        let Some(cols) = self.begin_edit(count) else {
            return;
        };
        self.deselect_at(Point {
            col: Column(cols.end),
            ..self.page.cursor.point()
        });
        let blank = self.blank_style();
        let row = self.page.cursor_row();
        row.split_at(cols.end, &mut self.tables.styles);
        row.blank(cols, blank);
    }

    /// DECBI: a step left, or at the margin a shift of the row to the right.
    pub fn back_index(&mut self) {
        if self.page.cursor.col > Column::FIRST {
            self.move_by(0, -1)
        } else {
            self.insert_chars(1)
        }
    }

    /// DECFI: a step right, or at the margin a shift of the row to the left.
    pub fn forward_index(&mut self) {
        let next = self.page.cursor.col + 1;
        if next == self.end_col() {
            self.go_to_column(Column::FIRST);
            self.delete_chars(1);
        }
        self.go_to_column(next);
    }

    /// DECALN: fills the screen with the letter E.
    pub fn fill_for_alignment(&mut self) {
        self.reveal_output();
        self.selection.collapse_if(|_, end| end > Point::default());
        let style = self.pen_style();
        for row in &mut self.page.rows {
            let (text, styles) = row.cells_mut(0..self.cols);
            text.fill(u32::from(b'E'));
            styles.fill(style);
            row.len = self.cols;
            row.end_line();
        }
    }
}
