//! Moving the cursor: tab stops, character sets, saving it, and the two screens.

use super::Screen;
use super::cluster::{BLANK, SPACER};
use super::cursor::{Cursor, SavedCursor};
use super::page::Page;
use super::pen::Pen;
use super::position::{Column, Point, RowNumber};
use super::style::{Paint, Style};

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
        let point = self.nearest(point, self.end_col());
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
        self.page.cursor.row = point.row.clamp(RowNumber::TOP, self.last_row());
        self.page.cursor.col = point.col.min(self.last_col());
    }

    #[inline]
    fn land(&mut self, row: RowNumber, col: Column) {
        self.reveal_output();
        self.page.cursor.wrap_pending = false;
        self.place_cursor(Point::new(row, col));
    }

    /// Moves to a position, which in origin mode counts from the scrolling region.
    pub fn go_to(&mut self, row: RowNumber, col: Column) {
        let Self { region, page, .. } = self;
        let row = if page.cursor.origin {
            (region.start + row.0).min(region.last())
        } else {
            row
        };
        self.land(row, col);
    }

    pub fn go_to_column(&mut self, col: Column) {
        self.land(self.page.cursor.row, col);
    }

    /// Moves by a distance, stopping at a margin of the scrolling region that lies on the way.
    pub fn move_by(&mut self, rows: i32, cols: i32) {
        let (top, bottom) = (self.region.start, self.region.last());
        let row = self.page.cursor.row;
        let (lowest, highest) = (
            if row >= top { top } else { RowNumber::TOP },
            if row <= bottom {
                bottom
            } else {
                self.last_row()
            },
        );
        self.land(
            (row + rows).clamp(lowest, highest),
            self.page.cursor.col.offset(cols),
        );
    }

    /// Steps left, to the end of the row above if need be.
    pub fn backspace(&mut self) {
        let cursor = &mut self.page.cursor;
        match (cursor.row, cursor.col) {
            (RowNumber::TOP, Column::FIRST) => {}
            (_, Column::FIRST) => {
                cursor.row -= 1;
                cursor.col = Column(self.cols - 1);
            }
            _ if cursor.wrap_pending => cursor.wrap_pending = false,
            _ => self.move_by(0, -1),
        }
    }

    /// The column `count` tab stops away, or the edge of the screen.
    fn tab_target(&self, count: i32) -> Column {
        let col = self.page.cursor.col.0;
        let is_stop = |col: &usize| self.tab_stops[*col];
        Column(match count.unsigned_abs().checked_sub(1) {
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
        })
    }

    /// Moves by tab stops; backwards if `count` is negative.
    pub fn move_by_tabs(&mut self, count: i32) {
        let target = self.tab_target(count);
        if target != self.page.cursor.col {
            self.go_to_column(target);
        }
    }

    /// A tab in text. Over blank cells of one style it is stored, so that it is copied as a tab.
    pub fn tab(&mut self) {
        self.reveal_output();
        let (start, target) = (self.page.cursor.col.0, self.tab_target(1).0);
        // A tab that runs into the margin also looks at the cell that it lands on.
        let passed = start..if target > start && self.tab_stops[target] {
            target
        } else {
            self.cols
        };
        let (row, table) = (self.page.cursor_row(), &self.tables.styles);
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
        self.tab_stops[self.page.cursor.col.0] = on;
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
        self.go_to(RowNumber::TOP, Column::FIRST);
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
        self.place_cursor(Point::new(saved.row, saved.col));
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
        self.region = self.page_rows();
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
        (self.on_alternate, self.view_start) = (alternate, RowNumber::TOP);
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
            self.scroll_up(self.page_rows(), rows);
        }
    }
}
