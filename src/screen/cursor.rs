//! The cursor and what travels with it: moves, tab stops, character sets, saving, and the two screens.

use super::cluster::{BLANK, SPACER};
use super::style::{Paint, Style};
use super::{Page, Pen, Point, Screen};

/// Each screen has its own cursor, and with it its own wrapping, origin and insert modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    pub col: usize,
    /// The last column was written, and the next character starts a new row.
    pub wrap_pending: bool,
    pub autowrap: bool,
    /// Rows count from the top of the scrolling region.
    pub origin: bool,
    pub insert: bool,
    pub visible: bool,
    /// Which of G0 to G3 is in use.
    pub charset: usize,
}

impl Default for Cursor {
    fn default() -> Self {
        Self {
            row: 0,
            col: 0,
            wrap_pending: false,
            autowrap: true,
            origin: false,
            insert: false,
            visible: true,
            charset: 0,
        }
    }
}

impl Cursor {
    pub fn point(&self) -> Point {
        Point {
            row: self.row as i32,
            col: self.col,
        }
    }
}

/// The final bytes that designated G0 to G3.
#[derive(Clone, Copy)]
pub(super) struct Charsets([u8; 4]);

const ASCII: u8 = b'B';

impl Default for Charsets {
    fn default() -> Self {
        Self([ASCII; 4])
    }
}

#[derive(Clone, Copy)]
pub(super) struct SavedCursor {
    pub row: usize,
    col: usize,
    pen: Pen,
    charset: usize,
    designation: u8,
}

impl Default for SavedCursor {
    fn default() -> Self {
        Self {
            row: 0,
            col: 0,
            pen: Pen::default(),
            charset: 0,
            designation: ASCII,
        }
    }
}

pub(super) fn default_tab_stops(cols: usize) -> Vec<bool> {
    (0..cols).map(|col| col % 8 == 0).collect()
}

impl Screen {
    #[inline]
    pub fn cursor(&self) -> &Cursor {
        &self.page.cursor
    }

    /// Where extensions see the cursor, and where it is drawn.
    pub fn shown_cursor(&self) -> Point {
        self.lent_cursor
            .filter(|point| self.has_row(point.row))
            .unwrap_or(self.page.cursor.point())
    }

    /// Puts the cursor anywhere, history included, as extensions for selecting by keyboard do.
    pub fn lend_cursor(&mut self, point: Point) {
        let point = self.nearest(point, self.cols);
        self.place_cursor(point);
        self.lent_cursor = (point != self.page.cursor.point()).then_some(point);
    }

    /// Brings a cursor that was lent back to the nearest cell of the screen, ready for output.
    #[inline]
    pub fn reclaim_cursor(&mut self) {
        self.lent_cursor = None;
    }

    /// Puts the cursor on the nearest cell to `point`, whatever the modes.
    fn place_cursor(&mut self, point: Point) {
        self.page.cursor.row = point.row.clamp(0, self.last_row()) as usize;
        self.page.cursor.col = point.col.min(self.cols - 1);
    }

    #[inline]
    fn land(&mut self, row: i32, col: i32) {
        self.reveal_output();
        self.page.cursor.wrap_pending = false;
        self.place_cursor(Point {
            row,
            col: col.max(0) as usize,
        });
    }

    /// Moves to a position, which in origin mode counts from the scrolling region.
    pub fn go_to(&mut self, row: i32, col: i32) {
        let Self { region, page, .. } = self;
        let row = if page.cursor.origin {
            (row + region.start as i32).min(region.end as i32 - 1)
        } else {
            row
        };
        self.land(row, col);
    }

    pub fn go_to_column(&mut self, col: i32) {
        self.land(self.page.cursor.row as i32, col);
    }

    /// Moves by a distance, stopping at a margin of the scrolling region that lies on the way.
    pub fn move_by(&mut self, rows: i32, cols: i32) {
        let (top, bottom) = (self.region.start as i32, self.region.end as i32 - 1);
        let row = self.page.cursor.row as i32;
        let (lowest, highest) = (
            if row >= top { top } else { 0 },
            if row <= bottom { bottom } else { i32::MAX },
        );
        self.land(
            (row + rows).clamp(lowest, highest),
            self.page.cursor.col as i32 + cols,
        );
    }

    /// Steps left, to the end of the row above if need be.
    pub fn backspace(&mut self) {
        let cursor = &mut self.page.cursor;
        match (cursor.row, cursor.col) {
            (0, 0) => {}
            (row, 0) => (cursor.row, cursor.col) = (row - 1, self.cols - 1),
            _ if cursor.wrap_pending => cursor.wrap_pending = false,
            _ => self.move_by(0, -1),
        }
    }

    /// The column `count` tab stops away, or the edge of the screen.
    fn tab_target(&self, count: i32) -> usize {
        let col = self.page.cursor.col;
        let is_stop = |col: &usize| self.tab_stops[*col];
        match count.unsigned_abs().checked_sub(1) {
            None => col,
            Some(skip) if count > 0 => (col + 1..self.cols)
                .filter(is_stop)
                .nth(skip as usize)
                .unwrap_or(self.cols - 1),
            Some(skip) => (0..col)
                .rev()
                .filter(is_stop)
                .nth(skip as usize)
                .unwrap_or(0),
        }
    }

    /// Moves by tab stops; backwards if `count` is negative.
    pub fn move_by_tabs(&mut self, count: i32) {
        let target = self.tab_target(count);
        if target != self.page.cursor.col {
            self.go_to_column(target as i32);
        }
    }

    /// A tab in text. Over blank cells of one style it is stored, so that it is copied as a tab.
    pub fn tab(&mut self) {
        self.reveal_output();
        let (start, target) = (self.page.cursor.col, self.tab_target(1));
        // A tab that runs into the margin also looks at the cell that it lands on.
        let passed = start..if target > start && self.tab_stops[target] {
            target
        } else {
            self.cols
        };
        let (row, table) = (
            &mut self.page.rows[self.page.cursor.row],
            &self.tables.styles,
        );
        let look = |style: Style| (style.0 & Style::ATTRIBUTES, table.paint(style));
        let first = row.styles()[start];
        if self.options.keep_tabs
            && row.text()[passed.clone()].iter().all(|&code| code == BLANK)
            && row.styles()[passed]
                .iter()
                .all(|&style| style == first || look(style) == look(first))
        {
            let (text, _) = row.cells_mut(start..target.max(start + 1));
            text.fill(SPACER);
            text[0] = u32::from(b'\t');
            row.seen = false;
        }
        self.move_by_tabs(1);
        self.extend_row_to_cursor();
    }

    pub fn set_tab_stop(&mut self, on: bool) {
        self.tab_stops[self.page.cursor.col] = on;
    }

    pub fn clear_tab_stops(&mut self) {
        self.tab_stops.fill(false);
    }

    pub fn set_autowrap(&mut self, on: bool) {
        self.page.cursor.autowrap = on;
        self.page.cursor.wrap_pending &= on;
    }

    pub fn set_origin_mode(&mut self, on: bool) {
        self.page.cursor.origin = on;
        self.go_to(0, 0);
    }

    pub fn set_insert_mode(&mut self, on: bool) {
        self.page.cursor.insert = on;
    }

    pub fn show_cursor(&mut self, on: bool) {
        self.page.cursor.visible = on;
    }

    /// Makes one of G0 to G3 the set that the final byte `designation` names.
    pub fn designate_charset(&mut self, set: usize, designation: u8) {
        self.charsets.0[set] = designation;
    }

    pub fn invoke_charset(&mut self, set: usize) {
        self.page.cursor.charset = set;
    }

    /// The final byte that designated the character set in use.
    #[inline]
    pub fn charset(&self) -> u8 {
        self.charsets.0[self.page.cursor.charset % 4]
    }

    pub fn save_cursor(&mut self) {
        let Cursor {
            row, col, charset, ..
        } = self.page.cursor;
        let saved = SavedCursor {
            row,
            col,
            pen: self.pen,
            charset,
            designation: self.charset(),
        };
        self.saved[usize::from(self.on_alternate)] = saved;
    }

    pub fn restore_cursor(&mut self) {
        let saved = self.saved[usize::from(self.on_alternate)];
        self.place_cursor(Point {
            row: saved.row as i32,
            col: saved.col,
        });
        self.page.cursor.wrap_pending = false;
        self.pen = Pen {
            paint: Paint {
                link: self.pen.paint.link,
                ..saved.pen.paint
            },
            ..saved.pen
        };
        self.invoke_charset(saved.charset);
        self.designate_charset(saved.charset, saved.designation);
    }

    /// The screen's part of DECSTR. The cursor and the text stay where they are.
    pub fn soft_reset(&mut self) {
        self.region = 0..self.rows();
        (self.pen, self.charsets) = Default::default();
        self.saved[usize::from(self.on_alternate)] = SavedCursor::default();
        let Cursor { row, col, .. } = self.page.cursor;
        self.page.cursor = Cursor {
            row,
            col,
            ..Cursor::default()
        };
    }

    /// Shows the alternate screen or the primary one.
    pub fn switch_screen(&mut self, alternate: bool) {
        if alternate == self.on_alternate {
            return;
        }
        (self.on_alternate, self.view_start) = (alternate, 0);
        let home = Point::default();
        self.selection
            .collapse_if(|start, end| start < home && end > home);
        let (cols, rows) = (self.cols, self.rows());
        if self.options.alternate_screen {
            std::mem::swap(
                &mut self.page,
                self.hidden_page
                    .get_or_insert_with(|| Page::new(cols, rows)),
            );
            self.page.cursor.visible = true;
        } else if self.options.alternate_history {
            self.scroll_up(0..rows, rows);
        }
    }
}
