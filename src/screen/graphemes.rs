//! Writing text that is measured by grapheme cluster, as in mode 2027.
//!
//! A cluster may arrive a character at a time, so each character is first offered to the cell before
//! the cursor. If that changes the cluster's width, the cluster is taken up and written again.

use std::ops::Range;

use super::cluster::SPACER;
use super::position::Column;
use super::{Screen, segment};

impl Screen {
    /// Chooses between measuring by grapheme cluster, and by libc's width of each character.
    pub fn set_grapheme_clusters(&mut self, on: bool) {
        self.segmenter = on.then(|| self.segmenter.take().unwrap_or_default());
    }

    /// The cells that a character takes if it does not join a cluster.
    #[inline]
    pub(super) fn char_width(&mut self, ch: char) -> usize {
        match &mut self.segmenter {
            Some(segmenter) => segmenter.char_width(ch),
            None => self.locale.width(ch.into()),
        }
    }

    /// Adds a character to the cluster before the cursor, if it belongs there. Returns whether it did.
    pub(super) fn continue_cluster(&mut self, ch: char) -> bool {
        let Some(cols) = self.cluster_before_cursor() else {
            return false;
        };
        let row = self.page.cursor_row();
        let old = row.text()[cols.start.0];
        let clusters = &mut self.tables.clusters;
        let segmenter = self.segmenter.as_mut();
        let Some((code, width)) = segmenter.and_then(|it| it.join(old, ch, clusters)) else {
            return false;
        };
        if width == cols.end - cols.start || old == u32::from(b'\t') {
            let (text, _) = row.cells_mut(cols.start.0..cols.end.0);
            text[0] = code;
            row.seen = false;
        } else {
            self.take_up(cols);
            self.put_character(code, width);
        }
        true
    }

    /// The cells of the character that ends where the next one would be written.
    fn cluster_before_cursor(&self) -> Option<Range<Column>> {
        let cursor = self.page.cursor;
        let end = cursor.col + usize::from(cursor.wrap_pending || self.is_stuck_on_last_char());
        let cols = self.page[cursor.row].character_at(end.0.checked_sub(1)?);
        (cols.end == end.0).then_some(Column(cols.start)..end)
    }

    /// Without autowrap, the cursor stays on a character that it has written at the right margin.
    fn is_stuck_on_last_char(&self) -> bool {
        let cursor = self.page.cursor;
        if cursor.autowrap || cursor.col + 1 != self.reachable_cols().end {
            return false;
        }
        let row = &self.page[cursor.row];
        let code = row.text()[row.character_at(cursor.col.0).start];
        self.last_char == self.tables.clusters.base(code)
    }

    /// Undoes the writing of the character in some cells of the cursor's row.
    fn take_up(&mut self, cols: Range<Column>) {
        self.page.cursor.col = cols.start;
        self.page.cursor.wrap_pending = false;
        if self.page.cursor.insert {
            return self.delete_chars(cols.end - cols.start);
        }
        let blank = self.blank_style();
        let row = self.page.cursor_row();
        row.blank(cols.start.0..cols.end.0, blank);
        if row.len == cols.end.0 {
            row.len = cols.start.0;
        }
    }

    /// Text as the codes of the cells that it would take. `None` if it starts with a combining mark.
    pub fn encode_cells(&mut self, text: &str) -> Option<Vec<u32>> {
        self.tidy();
        let mut codes = Vec::with_capacity(text.len());
        let mut last: Option<usize> = None;
        for ch in text.chars() {
            let joined = last.and_then(|last| self.joined(codes[last], codes.len() - last, ch));
            let (start, (code, width)) = match (last, joined) {
                (Some(last), Some(joined)) => (last, joined),
                _ => (
                    codes.len(),
                    (self.tables.clusters.code_of(ch), self.char_width(ch)),
                ),
            };
            if width == 0 {
                return None;
            }
            codes.truncate(start);
            codes.extend_from_slice(&[code, SPACER][..width]);
            last = Some(start);
        }
        Some(codes)
    }

    /// The code and width of a character of `width` cells with `ch` added, if that belongs to it.
    fn joined(&mut self, code: u32, width: usize, ch: char) -> Option<(u32, usize)> {
        let clusters = &mut self.tables.clusters;
        match &mut self.segmenter {
            Some(segmenter) => segmenter.join(code, ch, clusters),
            None if self.locale.width(ch.into()) == 0 => Some((clusters.combine(code, ch), width)),
            None => None,
        }
    }

    /// How many cells some text would take.
    pub fn text_width(&mut self, text: &str) -> usize {
        if self.segmenter.is_none() {
            return text.chars().map(|ch| self.locale.width(ch.into())).sum();
        }
        let text = text.trim_start_matches(|ch| segment::char_width(ch) == 0);
        self.encode_cells(text).map_or(0, |codes| codes.len())
    }
}
