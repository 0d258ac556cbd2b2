//! Changing the size of the screen: which rows are rewrapped, and which of them show afterwards.
//!
//! A shell redraws its prompt after a resize, by going up as many rows as the prompt used to take.
//! Rows that may hold a prompt therefore stay one row each. They hide what no longer fits, and show
//! it again when there is room.

use super::history::History;
use super::page::Page;
use super::position::{Column, RowNumber};
use super::rewrap::Rewrapper;
use super::row::Row;
use super::settings::Rewrap;
use super::{Screen, cursor};

/// Where rows have gone, counted from the first row that rewrapping made.
#[derive(Default)]
struct Landmarks {
    /// The first row of the cursor's line, which is where shells start redrawing.
    cursor: usize,
    /// The row after the cursor's line.
    cursor_line_end: usize,
    /// The first row that was not rewrapped.
    first_unwrapped: usize,
    end: usize,
}

impl Screen {
    pub fn resize(&mut self, cols: usize, rows: usize) {
        self.view_start = RowNumber::TOP;
        self.prepare_for_output();
        if (cols, rows) == (self.cols, self.rows()) {
            return;
        }
        // History continues in the primary screen, so that is the one to rewrap, showing or not.
        let mut other = self.hidden_page.take();
        let is_swapped = self.on_alternate && other.is_some();
        if let Some(primary) = other.as_mut().filter(|_| is_swapped) {
            std::mem::swap(&mut self.page, primary);
        }
        let cursor_row = self.page.cursor.row;
        self.resize_primary(cols, rows);
        if self.saved[0].row == cursor_row && is_swapped {
            self.saved[0].row = self.page.cursor.row;
        }
        if let Some(alternate) = &mut other {
            crop(alternate, cols, rows);
            if is_swapped {
                std::mem::swap(&mut self.page, alternate);
            }
        }
        self.hidden_page = other;
        self.cols = cols;
        self.remove_margins();
        self.unpacked = Row::new(cols);
        self.tab_stops = cursor::default_tab_stops(cols);
        self.selection.forget();
    }

    fn resize_primary(&mut self, cols: usize, rows: usize) {
        if self.options.rewrap == Rewrap::Never {
            return crop(&mut self.page, cols, rows);
        }
        let has_scrolled = self.history.len() > self.history.displaced;
        let began_displaced = self.history.began_displaced || !has_scrolled;
        let prompt = self.waiting_prompt();
        let is_cursor_at_bottom = self.page.cursor.row == self.last_row();
        let rewrapped_rows = match prompt {
            _ if self.options.rewrap == Rewrap::Auto && !has_scrolled => 0,
            Some(prompt) => self.history.len() + prompt.index(),
            None => usize::MAX,
        };
        let capacity = self.history.capacity;
        let marks = self.move_page_to_history(cols, rows, rewrapped_rows);

        let top_for_end = marks.end.saturating_sub(rows);
        let top_for_cursor = marks.cursor_line_end.saturating_sub(rows).min(marks.cursor);
        let top = match prompt {
            _ if !has_scrolled => top_for_cursor,
            Some(prompt) if !is_cursor_at_bottom => {
                let top_for_prompt = marks.first_unwrapped.saturating_sub(prompt.index());
                top_for_prompt.max(top_for_cursor)
            }
            _ => top_for_end,
        };
        // As in urxvt, text that has scrolled keeps to the bottom even where history cannot fill the window.
        let keeps_to_bottom = !began_displaced && prompt.is_none();
        let blank_rows = if keeps_to_bottom {
            rows.saturating_sub(marks.end)
        } else {
            0
        };
        self.take_page_from_history(cols, rows, marks.end - top, blank_rows);
        self.history.capacity = capacity;
        self.history.keep_newest(capacity);
        self.history.displaced = if has_scrolled { 0 } else { self.history.len() };
        self.history.began_displaced = began_displaced && self.history.len() > 0;
        let cursor_row = (marks.cursor + blank_rows).saturating_sub(top);
        self.page.cursor.row = RowNumber::from_index(cursor_row);
        keep_cursor_inside(&mut self.page, cols);
    }

    /// Runs history and the screen together in history, with the first `rewrapped_rows` wrapped anew.
    fn move_page_to_history(
        &mut self,
        cols: usize,
        rows: usize,
        rewrapped_rows: usize,
    ) -> Landmarks {
        let page_start = self.history.len();
        let cursor_index = page_start + self.page.cursor.row.index();
        let mut rewrapper = Rewrapper::new(cols, self.history.capacity + rows);
        let mut old = std::mem::replace(&mut self.history, History::new(0));
        old.capacity = usize::MAX;
        let mut page: Vec<Row> = self.page.rows.drain(..).map(|row| *row).collect();
        let hidden_rows = page.last_mut().map(Row::take_rows_below);
        page.extend(hidden_rows.unwrap_or_default());
        if let Some(last) = page.last_mut() {
            last.wrapped = false;
        }
        for row in page {
            old.push(&row.into_text(), &self.tables);
        }

        let mut marks = Landmarks::default();
        let mut index = 0;
        old.drain(|row| {
            if index == page_start {
                // Any of the rows from here on may have to show.
                rewrapper.output.capacity = usize::MAX;
            }
            let is_on_cursor_line = index <= cursor_index || marks.cursor_line_end <= marks.cursor;
            if index < rewrapped_rows {
                if index <= cursor_index && !rewrapper.is_mid_line {
                    marks.cursor = rewrapper.produced;
                }
                rewrapper.add(row);
            } else {
                rewrapper.add_as_it_is(row);
                if index == rewrapped_rows {
                    marks.first_unwrapped = rewrapper.produced - 1;
                }
                if index == cursor_index {
                    marks.cursor = rewrapper.produced - 1;
                }
            }
            if is_on_cursor_line && !rewrapper.is_mid_line {
                marks.cursor_line_end = rewrapper.produced;
            }
            index += 1;
        });
        marks.end = rewrapper.produced;
        self.history = rewrapper.output;
        marks
    }

    /// Makes the screen of `blank_rows` and the last `count` rows of history, and hides those that do not fit.
    fn take_page_from_history(
        &mut self,
        cols: usize,
        rows: usize,
        count: usize,
        blank_rows: usize,
    ) {
        let first = self.history.len().saturating_sub(count);
        let mut page = vec![Row::new(cols); blank_rows + count - (self.history.len() - first)];
        for index in first..self.history.len() {
            let mut row = Row::new(cols);
            self.history.get(index).unpack(&mut row, &mut self.tables);
            row.drop_color_beyond_text();
            page.push(row);
        }
        self.history.keep_oldest(first);
        while page.len() > rows && page.last().is_some_and(Row::is_empty) {
            page.pop();
        }
        page.resize(page.len().max(rows), Row::new(cols));
        let below = page.split_off(rows);
        page[rows - 1].hide_rows_below(below);
        self.page.rows = page.into_iter().map(Box::new).collect();
    }
}

/// Cuts or pads each row, and the page itself, for good.
fn crop(page: &mut Page, cols: usize, rows: usize) {
    page.rows.resize_with(rows, || Box::new(Row::new(cols)));
    for row in &mut page.rows {
        **row = row.with_width(cols);
    }
    keep_cursor_inside(page, cols);
}

fn keep_cursor_inside(page: &mut Page, cols: usize) {
    let last_row = RowNumber::from_index(page.rows.len() - 1);
    page.cursor.row = page.cursor.row.min(last_row);
    page.cursor.col = page.cursor.col.min(Column(cols - 1));
}
