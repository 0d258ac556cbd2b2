//! Changing the size of the screen, and rewrapping its lines to the new width.

use super::history::History;
use super::packed::{self, PackedRow};
use super::style::Style;
use super::{Column, Page, Row, RowNumber, Screen, Tables, cursor};

/// When long lines are wrapped anew, as opposed to being cut or padded row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrap {
    /// Once there is history, or when cutting would lose text.
    Auto,
    Always,
    Never,
}

impl Screen {
    pub fn resize(&mut self, cols: usize, rows: usize) {
        self.view_start = RowNumber::TOP;
        self.reclaim_cursor();
        if (cols, rows) == (self.cols, self.rows()) {
            return;
        }
        // History continues in the primary screen, so that is the one to rewrap, showing or not.
        let hidden = self.hidden_page.take();
        let (is_swapped, mut other) = (self.on_alternate && hidden.is_some(), hidden);
        if let Some(primary) = other.as_mut().filter(|_| is_swapped) {
            std::mem::swap(&mut self.page, primary);
        }
        let cursor_row = self.page.cursor.row;
        self.resize_primary(cols, rows);
        if self.saved[0].row == cursor_row && is_swapped {
            self.saved[0].row = self.page.cursor.row;
        }
        if let Some(alternate) = &mut other {
            alternate.crop(cols, rows);
            if is_swapped {
                std::mem::swap(&mut self.page, alternate);
            }
        }
        self.hidden_page = other;
        (self.cols, self.region, self.unpacked) = (cols, self.page_rows(), Row::new(cols));
        self.tab_stops = cursor::default_tab_stops(cols);
        self.selection.forget();
    }

    fn resize_primary(&mut self, cols: usize, rows: usize) {
        let has_history = self.history.len() > 0;
        let last_written = self.page.rows.iter().rposition(|row| row.extent() > 0);
        let in_use = last_written.unwrap_or(0).max(self.page.cursor.row.index()) + 1;
        let would_cut = in_use > rows || self.page.rows.iter().any(|row| row.extent() > cols);
        match self.options.rewrap {
            Rewrap::Always => self.rewrap(cols, rows, true),
            Rewrap::Auto if has_history => self.rewrap(cols, rows, true),
            Rewrap::Auto if would_cut => {
                self.page.rows.truncate(in_use);
                self.rewrap(cols, rows, false);
            }
            Rewrap::Auto | Rewrap::Never => {}
        }
        self.page.crop(cols, rows);
    }

    /// Runs history and the screen together, wraps that anew, and shows the end of it.
    fn rewrap(&mut self, cols: usize, rows: usize, keep_at_bottom: bool) {
        let capacity = self.history.capacity;
        let cursor_index = self.history.len() + self.page.cursor.row.index();
        let mut old = std::mem::take(&mut self.history);
        old.capacity = usize::MAX;
        if let Some(last) = self.page.rows.back_mut() {
            last.wrapped = false;
        }
        self.page
            .rows
            .iter()
            .for_each(|row| old.push(row, &self.tables));

        let mut flow = Flow::new(self.cols, cols, capacity + rows);
        // The cursor goes to the first row of its line, which is where shells start redrawing.
        let (mut index, mut cursor_line) = (0, 0);
        old.drain(|row| {
            if index <= cursor_index && !flow.is_mid_line {
                cursor_line = flow.produced;
            }
            flow.add(row);
            index += 1;
        });

        self.history = flow.output;
        let shown = self.history.len().saturating_sub(rows)..self.history.len();
        let padding = if keep_at_bottom {
            rows - shown.len()
        } else {
            0
        };
        self.page.cursor.row = RowNumber::from_index(
            (cursor_line + shown.len() + padding).saturating_sub(flow.produced),
        );
        self.page.rows = Page::new(cols, padding + shown.len()).rows;
        for (row, index) in self.page.rows.iter_mut().skip(padding).zip(shown.clone()) {
            self.history.get(index).unpack(row, &mut self.tables);
        }
        self.history.keep_oldest(shown.start);
        self.history.capacity = capacity;
    }
}

impl Page {
    /// Cuts or pads each row, and the page itself.
    fn crop(&mut self, cols: usize, rows: usize) {
        self.rows.resize_with(rows, || Box::new(Row::new(cols)));
        for row in &mut self.rows {
            **row = row.with_width(cols);
        }
        self.cursor.row = self.cursor.row.min(RowNumber::from_index(rows - 1));
        self.cursor.col = self.cursor.col.min(Column(cols - 1));
    }
}

/// Turns a stream of rows of one width into rows of another.
struct Flow {
    input: Row,
    pending: Row,
    /// Private tables, which can be emptied as often as history's size demands.
    tables: Tables,
    output: History,
    produced: usize,
    is_mid_line: bool,
}

impl Flow {
    const TABLE_LIMIT: usize = 16_384;

    fn new(old_cols: usize, cols: usize, capacity: usize) -> Self {
        let (input, pending, output) = (Row::new(old_cols), Row::new(cols), History::new(capacity));
        Self {
            input,
            pending,
            tables: Tables::default(),
            output,
            produced: 0,
            is_mid_line: false,
        }
    }

    fn add(&mut self, packed: PackedRow) {
        let (old_cols, cols) = (self.input.text().len(), self.pending.text().len());
        let was_mid_line = std::mem::replace(&mut self.is_mid_line, packed.shape.wrapped);
        let is_full =
            packed.shape.wrapped && old_cols == cols && usize::from(packed.shape.len) == cols;
        if is_full && self.pending.len == 0 || !was_mid_line && packed.fits(cols) {
            self.produced += 1;
            return self.output.push_packed(packed);
        }
        self.empty_crowded_tables();
        packed.unpack(&mut self.input, &mut self.tables);
        let (mut start, end) = (0, self.input.extent());
        while start < end {
            if self.pending.len == cols {
                self.emit(true);
            }
            let (at, count) = (self.pending.len, (end - start).min(cols - self.pending.len));
            let (text, styles) = self.pending.cells_mut(at..at + count);
            text.copy_from_slice(&self.input.text()[start..start + count]);
            styles.copy_from_slice(&self.input.styles()[start..start + count]);
            self.pending.len += count;
            start += count;
        }
        if !packed.shape.wrapped {
            self.emit(false);
        }
    }

    fn emit(&mut self, wrapped: bool) {
        self.pending.wrapped = wrapped;
        self.output.push(&self.pending, &self.tables);
        self.pending.clear(Style::DEFAULT);
        self.produced += 1;
    }

    fn empty_crowded_tables(&mut self) {
        if self.tables.styles.len().max(self.tables.clusters.demand()) > Self::TABLE_LIMIT {
            let mut bytes = Vec::new();
            let shape = packed::pack(&self.pending, &self.tables, &mut bytes);
            self.tables = Tables::default();
            PackedRow {
                shape,
                bytes: &bytes,
            }
            .unpack(&mut self.pending, &mut self.tables);
        }
    }
}
