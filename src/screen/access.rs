//! Reading and changing cells as extensions do: as strings of codes, and as renditions.

use std::ops::Range;

use super::Screen;
use super::cluster::text_of;
use super::position::{Column, Point, RowNumber, RowRange};
use super::rendition::{TAG, export, flip, flip_block};
use super::style::{Paint, Style};

impl Screen {
    /// The codes of a row's cells as bytes, if it is a row of history that is all ASCII. That needs no unpacking.
    #[inline]
    pub fn packed_ascii(&self, number: RowNumber) -> Option<Vec<u8>> {
        if !number.is_in_history() || !self.has_row(number) {
            return None;
        }
        let ascii = self.history.get(self.history.index(number)).ascii()?;
        let mut codes = Vec::with_capacity(self.cols);
        codes.extend_from_slice(ascii);
        codes.resize(self.cols, b' ');
        Some(codes)
    }

    /// The codes of the used cells of `rows`, with a newline wherever a line ends.
    pub fn lines_as_text(&mut self, rows: RowRange) -> String {
        let mut text = String::new();
        for number in rows.iter() {
            let Some((len, wraps)) = self.row_shape(number) else {
                continue;
            };
            let len = if wraps { self.cols } else { len };
            let packed = number
                .is_in_history()
                .then(|| self.history.get(self.history.index(number)));
            let ascii = packed.and_then(|packed| packed.ascii()?.get(..len));
            match ascii.and_then(|ascii| str::from_utf8(ascii).ok()) {
                Some(ascii) => text.push_str(ascii),
                None => text.push_str(&text_of(&self.row(number).0.text()[..len])),
            }
            if !wraps {
                text.push('\n');
            }
        }
        text
    }

    /// The renditions of a row.
    pub fn renditions(&mut self, number: RowNumber) -> Vec<u32> {
        let (row, tables) = self.row(number);
        if !row.styles().iter().any(|style| style.has(Style::RICH)) {
            return row.styles().iter().map(|style| style.0).collect();
        }
        let paints: Vec<Paint> = row
            .styles()
            .iter()
            .map(|&style| tables.styles.paint(style))
            .collect();
        let styles = row.styles().iter().zip(&paints);
        let renditions = styles
            .map(|(style, paint)| style.0 & Style::ATTRIBUTES | export(paint))
            .collect();
        self.lent.remember(number, paints);
        renditions
    }

    /// Replaces renditions from `start` on. Those beyond the row are dropped.
    pub fn set_renditions(&mut self, start: Point, renditions: &[u32]) {
        self.tidy();
        let cols = self.clip(start.col..start.col + renditions.len());
        let lent = std::mem::take(&mut self.lent);
        self.edit_row(start.row, |row, tables| {
            for ((col, style), &rendition) in
                cols.clone().zip(row.cells_mut(cols).1).zip(renditions)
            {
                let paint = lent.find(
                    rendition,
                    Point::new(start.row, Column(col)),
                    tables.styles.paint(*style),
                );
                *style = tables.styles.intern(rendition & Style::ATTRIBUTES, &paint);
            }
        });
        self.lent = lent;
    }

    /// Replaces cell codes from `start` on. Those beyond the row are dropped.
    pub fn set_codes(&mut self, start: Point, codes: &[u32]) {
        let cols = self.clip(start.col..start.col + codes.len());
        self.edit_row(start.row, |row, _| {
            for (cell, &code) in row.cells_mut(cols).0.iter_mut().zip(codes) {
                *cell = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER) as u32;
            }
        });
    }

    /// The rendition that new text gets.
    pub fn pen_rendition(&mut self) -> u32 {
        self.lent.pen = Some(self.pen.paint);
        self.pen.attributes | export(&self.pen.paint)
    }

    pub fn set_pen_rendition(&mut self, rendition: u32) {
        let lent = self
            .lent
            .pen
            .filter(|paint| export(paint) & TAG == rendition & TAG);
        self.pen.paint = self.lent.find(
            rendition,
            self.cursor().point(),
            lent.unwrap_or(self.pen.paint),
        );
        self.pen.attributes = rendition & Style::ATTRIBUTES;
    }

    /// Flips the bits of `mask` in the visible cells from `start` up to `end`.
    pub fn flip_span(&mut self, start: Point, end: Point, mask: u32) {
        for number in self.view().intersection(start.row.through(end.row)).iter() {
            let cols = start.until(end).cols_in(number, self.cols);
            self.edit_row(number, |row, _| flip(row.cells_mut(cols).1, mask));
        }
    }

    /// Flips a visible rectangle by `inner`, and the blanks that end its rows by `blanks` as well.
    pub fn flip_rectangle(&mut self, start: Point, end: Point, inner: u32, blanks: u32) {
        for number in self.view().intersection(start.row.through(end.row)).iter() {
            let cols = self.clip(start.col..end.col);
            self.edit_row(number, |row, _| {
                let (text, styles) = row.cells_mut(cols);
                flip_block(text, styles, inner, blanks);
            });
        }
    }

    fn clip(&self, cols: Range<Column>) -> Range<usize> {
        let end = cols.end.0.min(self.cols);
        cols.start.0.min(end)..end
    }
}
