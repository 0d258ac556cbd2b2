//! Writing text at the cursor.
//!
//! [`Screen::write_one`] defines what writing means. [`Screen::write_cells`] and
//! [`Screen::write_ascii`] are fast paths for whole runs, and tests hold them to the same result.

use super::cluster::{SPACER, is_cluster};
use super::row::Code;
use super::simd::{self, BLOCK};
use super::style::Style;
use super::{Column, Pen, Point, RowNumber, Screen};

const DEC_GRAPHICS: u8 = b'0';
const BYTE_ORDER_MARK: char = '\u{feff}';

/// What a character shows as in the DEC Special Graphics set, with the arrows and blocks of terminfo's `acsc`.
fn dec_graphic(ch: char) -> Option<char> {
    let (first, glyphs) = match ch {
        'A'..='G' => ('A', "↑↓→←█▚☃"),
        '_'..='~' => ('_', " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·"),
        _ => return None,
    };
    glyphs.chars().nth(ch as usize - first as usize)
}

impl Screen {
    /// Writes text that may hold CR, LF and tabs, but no other control function.
    pub fn write_text(&mut self, text: &str) {
        self.prepare_for_output();
        let mut rest = text;
        while let Some(ch) = rest.chars().next() {
            let len = if matches!(ch, ' '..='\x7f') && self.takes_runs() {
                self.write_padded(rest.as_bytes())
            } else {
                self.write_one(ch);
                ch.len_utf8()
            };
            rest = &rest[len..];
        }
    }

    /// As [`Self::write_ascii`], whose quickest way needs a whole block even for a short word.
    #[inline(always)]
    fn write_padded(&mut self, bytes: &[u8]) -> usize {
        let mut block = [0; BLOCK];
        let padded = if bytes.len() < BLOCK {
            block[..bytes.len()].copy_from_slice(bytes);
            &block
        } else {
            bytes
        };
        self.write_ascii(padded, |_, _| 0)
    }

    /// Writes a character, CR, LF or a tab.
    pub fn write_one(&mut self, ch: char) {
        match ch {
            '\r' => self.carriage_return(),
            '\n' => self.line_feed(),
            '\t' => self.tab(),
            _ => self.write_char(ch),
        }
    }

    /// Writes some of the printable ASCII that `bytes` starts with. Needs `takes_runs`.
    ///
    /// Where the text ends, `change_pen` may take some bytes, and writing goes on after them without finding
    /// the row again. Both return how many bytes they took.
    #[inline(always)]
    pub fn write_ascii(
        &mut self,
        bytes: &[u8],
        change_pen: impl Fn(&mut Pen, &[u8]) -> usize,
    ) -> usize {
        // One character between sequences is common enough to spare it the work for a run.
        if let ([byte, 0x1b, ..], false) = (bytes, self.page.cursor.wrap_pending) {
            self.reveal_output();
            self.last_char = Some(char::from(*byte));
            self.put(&[*byte]);
            return 1;
        }
        if let appended @ 1.. = self.append_ascii(bytes, change_pen) {
            return appended;
        }
        let run = simd::printable_run(bytes);
        self.write_cells(&bytes[..run]);
        run
    }

    #[inline]
    pub fn carriage_return(&mut self) {
        self.reveal_output();
        self.extend_row_to_cursor();
        self.page.cursor.col = self.reachable_cols().start;
        self.page.cursor.wrap_pending = false;
    }

    #[inline]
    pub fn line_feed(&mut self) {
        if self.page.cursor.col == Column::FIRST {
            return self.index();
        }
        // tmux scrolls a pane from its last column. Counting the row as written up to there would
        // have blanks copied with the text.
        if self.has_side_margins() {
            return self.feed_row();
        }
        self.extend_row_to_cursor();
        self.feed_row();
        self.extend_row_to_cursor();
    }

    /// What LF, VT and FF all do to the cursor.
    #[inline]
    pub fn feed_row(&mut self) {
        self.index();
        if self.newline_mode {
            self.go_to_row_start();
        }
    }

    #[inline]
    pub(super) fn extend_row_to_cursor(&mut self) {
        let col = self.page.cursor.col;
        let row = self.page.cursor_row();
        row.len = row.len.max(col.0);
    }

    /// Whether text can go through `write_cells`, or some mode needs to see each character.
    #[inline]
    pub fn takes_runs(&self) -> bool {
        self.takes_runs
    }

    /// Must follow any change to what `modes_allow_runs` looks at.
    pub(super) fn update_takes_runs(&mut self) {
        self.takes_runs = self.modes_allow_runs();
    }

    pub(super) fn modes_allow_runs(&self) -> bool {
        self.page.cursor.autowrap
            && !self.page.cursor.insert
            && self.charset() != DEC_GRAPHICS
            && !self.has_side_margins()
    }

    /// The common case of `write_ascii`: adding to the end of a row. Returns 0 where it does not apply.
    #[inline(always)]
    fn append_ascii(
        &mut self,
        bytes: &[u8],
        change_pen: impl Fn(&mut Pen, &[u8]) -> usize,
    ) -> usize {
        // The last column is left to the code that knows about wrapping.
        let last_col = self.cols - 1;
        let mut col = self.page.cursor.col.0;
        if bytes.len().min(last_col - col) < BLOCK
            || self.page.cursor.wrap_pending
            || !self.selection.is_empty()
        {
            return 0;
        }
        if col < self.page.cursor_row().used().0 {
            return 0;
        }
        let mut style = self.pen_style();
        let row = self.page.cursor_row();
        let mut rest = bytes;
        while let written @ 1.. = row.append(col, &rest[..rest.len().min(last_col - col)], style) {
            col += written;
            self.last_char = Some(rest[written - 1].into());
            let taken = change_pen(&mut self.pen, &rest[written..]);
            rest = &rest[written + taken..];
            // A rich style may need the table tidied, which cannot be done while we hold a row.
            match self.pen.paint.as_plain(self.pen.attributes) {
                Some(plain) if taken > 0 => style = plain,
                _ => break,
            }
        }
        self.page.cursor.col = Column(col);
        self.reveal_output();
        bytes.len() - rest.len()
    }

    #[inline(always)]
    pub(super) fn pen_style(&mut self) -> Style {
        if let Some(style) = self.pen.paint.as_plain(self.pen.attributes) {
            return style;
        }
        self.tidy();
        self.tables
            .styles
            .intern(self.pen.attributes, &self.pen.paint)
    }

    /// Writes printable characters, each wide one followed by a spacer. Needs `takes_runs`.
    #[inline]
    pub fn write_cells<C: Code>(&mut self, mut codes: &[C]) {
        if !C::IS_ASCII && self.segmenter.is_some() {
            return self.write_cells_singly(codes);
        }
        let last = codes
            .iter()
            .rev()
            .map(|&code| code.into())
            .find(|&code| code != SPACER);
        self.last_char = last.and_then(char::from_u32);
        self.reveal_output();
        while !codes.is_empty() {
            if self.page.cursor.wrap_pending {
                self.wrap_line();
            }
            let mut fitting = codes.len().min(self.end_col() - self.page.cursor.col);
            if codes
                .get(fitting)
                .is_some_and(|&next| next.into() == SPACER)
            {
                fitting -= 1;
            }
            if fitting > 0 {
                self.put(&codes[..fitting]);
            } else {
                self.put_wide(codes[0].into());
                fitting = 2;
            }
            codes = &codes[fitting..];
        }
    }

    /// The run was measured by libc, which is not in charge while clusters are.
    #[inline(never)]
    fn write_cells_singly<C: Code>(&mut self, codes: &[C]) {
        let characters = codes
            .iter()
            .map(|&code| code.into())
            .filter(|&code| code != SPACER);
        for ch in characters.filter_map(char::from_u32) {
            self.write_char(ch);
        }
    }

    /// Writes one character of any width, in any mode.
    fn write_char(&mut self, ch: char) {
        self.reveal_output();
        self.tidy();
        if self.segmenter.is_some() && !ch.is_ascii() && self.continue_cluster(ch) {
            return;
        }
        if self.page.cursor.wrap_pending {
            self.wrap_line();
        }
        let graphic = match self.charset() {
            DEC_GRAPHICS => dec_graphic(ch),
            _ => None,
        };
        let width = graphic.map_or_else(|| self.char_width(ch), |_| 1);
        if width == 0 {
            let marks = if ch == BYTE_ORDER_MARK {
                &[][..]
            } else {
                &[ch]
            };
            return self.add_marks(marks);
        }
        self.last_char = Some(ch);
        let code = match self.tables.clusters.code_of(graphic.unwrap_or(ch)) {
            // The code of a spacer is a noncharacter, which output must not be able to forge.
            SPACER => char::REPLACEMENT_CHARACTER.into(),
            code => code,
        };
        self.put_character(code, width);
    }

    /// Stores a character that takes one or two cells, in any mode.
    #[inline]
    pub(super) fn put_character(&mut self, code: u32, width: usize) {
        self.make_room(width);
        if self.has_side_margins() {
            self.put_between_margins(code, width)
        } else if width == 1 {
            self.put(&[code])
        } else {
            self.put_wide(code)
        }
    }

    /// Stores a character where the right margin, and not the edge, may be what ends the row.
    #[cold]
    fn put_between_margins(&mut self, code: u32, width: usize) {
        let autowrap = self.page.cursor.autowrap;
        let mut end = self.reachable_cols().end;
        if self.page.cursor.col + width > end {
            if autowrap {
                self.page.cursor.wrap_pending = true;
                self.settle_wrap();
                self.make_room(width);
                end = self.margins.end;
            } else {
                self.page.cursor.col = end - width;
            }
        }
        let fills_row = self.page.cursor.col + width == end;
        self.put(&[code, SPACER][..width]);
        if fills_row {
            self.page.cursor.col = end - 1;
            self.page.cursor.wrap_pending = autowrap;
        }
    }

    /// Writes the last character again.
    pub fn repeat_char(&mut self, count: usize) {
        let Some(ch) = self.last_char else { return };
        // More than a screenful only scrolls more of the same into history.
        let count = count.min(self.cols * self.rows());
        if self.takes_runs()
            && self.locale.width(ch as u32) == 1
            && !is_cluster(ch as u32)
            && ch as u32 != SPACER
        {
            self.write_cells(&vec![ch as u32; count]);
        } else {
            (0..count).for_each(|_| self.write_char(ch));
        }
    }

    fn make_room(&mut self, width: usize) {
        if self.page.cursor.insert {
            self.insert_chars(width);
        }
    }

    fn put_wide(&mut self, code: u32) {
        if self.cols < 2 {
            return self.put(&[code]);
        }
        if self.page.cursor.col + 2 > self.end_col() {
            if self.page.cursor.autowrap {
                // The gap joins the character before it, so that no blank is copied with the line.
                self.put(&[SPACER]);
                self.page.cursor_row().ends_in_gap = true;
                self.wrap_line();
                self.make_room(2);
            } else {
                self.page.cursor.col = self.end_col() - 2;
            }
        }
        self.put(&[code, SPACER]);
    }

    /// Stores codes that fit in the cursor's row, and moves past them.
    #[inline(always)]
    fn put<C: Code>(&mut self, codes: &[C]) {
        let style = self.pen_style();
        let start = self.page.cursor.col;
        let end = start + codes.len();
        if !self.selection.is_empty() {
            self.deselect_overwritten(end);
        }
        self.page
            .cursor_row()
            .write(start.0, codes, style, &mut self.tables.styles);
        self.page.cursor.col = end.min(self.last_col());
        self.page.cursor.wrap_pending = end == self.end_col() && self.page.cursor.autowrap;
    }

    #[cold]
    fn deselect_overwritten(&mut self, end_col: Column) {
        let first = self.page.cursor.point();
        let after = Point::new(first.row, end_col);
        if self.selection_is_showing() {
            self.selection
                .collapse_if(|start, end| start < after && first < end);
        }
    }

    /// Carries out a pending wrap, without joining the rows.
    pub(super) fn settle_wrap(&mut self) {
        if self.page.cursor.wrap_pending {
            self.page.cursor.col = self.margins.start;
            self.page.cursor.wrap_pending = false;
            self.next_row();
        }
    }

    /// Carries out a pending wrap, and notes that the line goes on.
    fn wrap_line(&mut self) {
        if self.has_side_margins() {
            return self.settle_wrap();
        }
        let row = self.page.cursor.row;
        let cols = self.cols;
        let enters_history = row + 1 == self.region.end && self.feeds_history(self.region);
        self.settle_wrap();
        // When a region scrolls without feeding history, urxvt marks the new row, and so do we.
        self.edit_row(row - i32::from(enters_history), |row, _| {
            row.len = cols;
            row.wrapped = true;
        });
    }

    /// Whether a character is one for [`Self::write_marks`].
    #[inline]
    pub fn is_plain_mark(&self, ch: char) -> bool {
        self.segmenter.is_none() && ch != BYTE_ORDER_MARK && self.locale.width(ch.into()) == 0
    }

    /// Writes several combining marks at once.
    pub fn write_marks(&mut self, marks: &[char]) {
        self.reveal_output();
        self.tidy();
        if self.page.cursor.wrap_pending {
            self.wrap_line();
        }
        self.add_marks(marks);
    }

    /// Adds combining marks to the character before the cursor.
    fn add_marks(&mut self, marks: &[char]) {
        self.extend_row_to_cursor();
        let cursor = self.page.cursor;
        let (row, col) = match cursor.col.0 {
            _ if marks.is_empty() => return,
            0 if cursor.row > RowNumber::TOP && self.page[cursor.row - 1].wrapped => {
                (cursor.row - 1, self.cols - 1)
            }
            0 => return,
            col => (cursor.row, col - 1),
        };
        let row = &mut self.page[row];
        let col = row.character_at(col).start;
        let code = &mut row.cells_mut(col..col + 1).0[0];
        if *code != SPACER {
            *code = self.tables.clusters.combine_all(*code, marks);
        }
        row.seen = false;
    }
}
