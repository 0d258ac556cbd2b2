//! Cells as Perl sees them: strings of codes, and urxvt's 32-bit renditions.
//!
//! A rendition cannot hold an exact colour, a curly underline or a link. A rich style is exported
//! with the nearest colour slots and a tag in the bits where urxvt keeps its font number, which
//! extensions carry along unread. When a tagged rendition comes back, its paint is found again: in
//! the cell itself, or among the rows that were lent out most recently.

use std::collections::VecDeque;
use std::ops::Range;

use super::cluster::SPACER;
use super::style::{Color, Paint, Style};
use super::{Column, Point, RowNumber, Screen};

const TAG_SHIFT: u32 = 18;
const TAG: u32 = 0xf << TAG_SHIFT;
/// How many cells' paints are remembered after Perl has read them.
const LENT_CELLS: usize = 32_768;

/// The style of a rendition, ignoring whatever its tag refers to.
pub fn plain(rendition: u32) -> Style {
    Style(rendition & !TAG)
}

/// The low bits of the rendition for a paint.
fn export(paint: &Paint) -> u32 {
    let tag = if paint.is_plain() {
        0
    } else {
        paint.hash_below(15) as u32 + 1
    };
    Style::plain(paint.fg.nearest_slot(), paint.bg.nearest_slot()).0 | tag << TAG_SHIFT
}

/// The paint of a rendition that was exported for `original`, keeping whichever colours were not changed.
fn import(rendition: u32, original: &Paint) -> Paint {
    let (fg, bg) = Style(rendition).slots();
    let keep = |old: Color, slot: u16| {
        if old.nearest_slot() == slot {
            old
        } else {
            Color::slot(slot)
        }
    };
    Paint {
        fg: keep(original.fg, fg),
        bg: keep(original.bg, bg),
        ..*original
    }
}

/// The paints of the rows that Perl read last, newest first. Only rows with rich styles are kept.
#[derive(Default)]
pub(super) struct Lent {
    rows: VecDeque<(RowNumber, Vec<Paint>)>,
    pen: Option<Paint>,
}

impl Lent {
    fn remember(&mut self, row: RowNumber, paints: Vec<Paint>) {
        self.rows.truncate(LENT_CELLS / paints.len());
        self.rows.push_front((row, paints));
    }

    /// The paint that `rendition` was most likely exported for, given where it is being written.
    fn find(&self, rendition: u32, at: Point, present: Paint) -> Paint {
        if rendition & TAG == 0 {
            return import(rendition, &Paint::DEFAULT);
        }
        let same_cell = self
            .rows
            .iter()
            .filter(|(row, _)| *row == at.row)
            .filter_map(|(_, paints)| paints.get(at.col.0));
        let same_column = self
            .rows
            .iter()
            .filter_map(|(_, paints)| paints.get(at.col.0));
        let anywhere = self
            .pen
            .iter()
            .chain(self.rows.iter().take(8).flat_map(|(_, paints)| paints));
        let here = std::iter::once(&present).chain(same_cell);
        let unchanged = |paint: &&Paint| export(paint) == rendition & !Style::ATTRIBUTES;
        let recoloured = |paint: &&Paint| export(paint) & TAG == rendition & TAG;
        let found = (here.clone().find(unchanged))
            .or_else(|| {
                here.clone()
                    .find(recoloured)
                    .filter(|paint| shares_a_color(paint, rendition))
            })
            .or_else(|| same_column.chain(anywhere).find(unchanged))
            .or_else(|| here.clone().find(recoloured));
        import(rendition, found.unwrap_or(&Paint::DEFAULT))
    }
}

fn shares_a_color(paint: &Paint, rendition: u32) -> bool {
    let (fg, bg) = Style(rendition).slots();
    paint.fg.exact().is_some() && paint.fg.nearest_slot() == fg
        || paint.bg.exact().is_some() && paint.bg.nearest_slot() == bg
}

/// Flips the bits of `mask`. A rich style has no colour bits to flip.
pub(super) fn flip(styles: &mut [Style], mask: u32) {
    for style in styles {
        style.0 ^= if style.has(Style::RICH) {
            mask & Style::ATTRIBUTES
        } else {
            mask & !TAG
        };
    }
}

/// Flips one row of a rectangle: all of it by `inner`, and its trailing blanks by `blanks` as well.
pub(super) fn flip_block(text: &[u32], styles: &mut [Style], inner: u32, blanks: u32) {
    let text_end = text
        .iter()
        .rposition(|&code| code != SPACER && !super::selection::is_space(code))
        .map_or(0, |last| last + 1);
    flip(styles, inner);
    // The first blank stays as the text is, to show where the line break will be.
    flip(styles.get_mut(text_end + 1..).unwrap_or_default(), blanks);
}

impl Screen {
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
        let (cols, lent) = (
            self.clip(start.col..start.col + renditions.len()),
            std::mem::take(&mut self.lent),
        );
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

    /// Text as the codes of the cells that it would take. `None` if it starts with a combining mark.
    pub fn encode_cells(&mut self, text: &str) -> Option<Vec<u32>> {
        self.tidy();
        let mut codes = Vec::with_capacity(text.len());
        for ch in text.chars() {
            match self.locale.width(ch as u32) {
                0 => {
                    let base = codes.iter_mut().rfind(|code| **code != SPACER)?;
                    *base = self.tables.clusters.combine(*base, ch);
                }
                1 => codes.push(self.tables.clusters.code_of(ch)),
                _ => codes.extend([self.tables.clusters.code_of(ch), SPACER]),
            }
        }
        Some(codes)
    }

    /// Flips the bits of `mask` in the visible cells from `start` up to `end`.
    pub fn flip_span(&mut self, start: Point, end: Point, mask: u32) {
        for number in self.view().intersection(start.row.through(end.row)).iter() {
            let cols = self.clip(super::selection::span_in_row(start, end, number));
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
