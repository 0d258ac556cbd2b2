//! A frame as the painters see it: cells of final colours and tiles, and which of them to paint.

use std::ops::Range;

use x11rb::protocol::xproto::Rectangle;

use crate::font::{CellMetrics, TileId, Tiles};
use crate::screen::style::Style;
use crate::terminal::palette::Argb;

/// All that decides whether a cell has to be painted again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaintedCell {
    pub glyph: TileId,
    pub bg: Argb,
    pub fg: Argb,
    /// What the glyphs to the left and right hang into this cell. It adds to `glyph`'s coverage.
    pub overhangs: [TileId; 2],
    /// Strike-through and overline, in `fg`.
    pub marks: TileId,
    pub underline: TileId,
    pub underline_color: Argb,
    /// The top of an accent that rises from the cell below.
    pub accent: TileId,
    pub accent_color: Argb,
    /// No painter reads this. A blank in a new style is painted though it looks the same, as in
    /// urxvt, which wipes what another program has drawn there.
    pub style: Style,
}

impl PaintedCell {
    pub const BLANK: Self = Self {
        glyph: TileId::NONE,
        bg: 0,
        fg: 0,
        overhangs: [TileId::NONE; 2],
        marks: TileId::NONE,
        underline: TileId::NONE,
        underline_color: 0,
        accent: TileId::NONE,
        accent_color: 0,
        style: Style::DEFAULT,
    };

    /// Equal to no cell that can be drawn.
    pub const UNKNOWN: Self = Self {
        glyph: TileId(u32::MAX),
        ..Self::BLANK
    };

    #[inline]
    pub fn has_ink(&self) -> bool {
        self.glyph.is_some() || self.has_overhang() || self.has_decorations()
    }

    #[inline]
    pub fn has_overhang(&self) -> bool {
        self.overhangs != [TileId::NONE; 2]
    }

    /// Whether anything is drawn on top of the text.
    #[inline]
    pub fn has_decorations(&self) -> bool {
        self.marks.is_some() || self.underline.is_some() || self.accent.is_some()
    }

    /// Whether drawing the next cell takes a change of colour.
    #[inline]
    pub fn color_differs(&self, next: &Self) -> bool {
        let both_have_text = self.glyph.is_some() && next.glyph.is_some();
        self.bg != next.bg || (both_have_text && self.fg != next.fg)
    }
}

/// The cells of one row that need painting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub row: usize,
    pub columns: Range<usize>,
}

pub struct Scene<'a> {
    /// Every cell, row after row.
    pub cells: &'a [PaintedCell],
    pub columns: usize,
    /// From the top down.
    pub damage: &'a [Span],
    pub tiles: &'a Tiles,
    pub metrics: CellMetrics,
}

impl Scene<'_> {
    pub fn cells_of(&self, span: &Span) -> &[PaintedCell] {
        &self.cells[span.row * self.columns..][span.columns.clone()]
    }

    /// Whether there is more to paint than backgrounds.
    pub fn has_ink(&self) -> bool {
        let mut cells = self.damage.iter().flat_map(|span| self.cells_of(span));
        cells.any(PaintedCell::has_ink)
    }

    /// The pixels of a block of cells.
    #[inline]
    pub fn area(&self, rows: Range<usize>, columns: Range<usize>) -> Rectangle {
        let width = usize::from(self.metrics.width);
        let height = usize::from(self.metrics.height);
        Rectangle {
            x: (columns.start * width) as i16,
            y: (rows.start * height) as i16,
            width: (columns.len() * width) as u16,
            height: (rows.len() * height) as u16,
        }
    }

    pub fn area_of(&self, span: &Span) -> Rectangle {
        self.area(span.row..span.row + 1, span.columns.clone())
    }

    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }
}
