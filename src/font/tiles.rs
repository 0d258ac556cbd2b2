//! Glyphs cut into cell-sized pieces, so that drawing a cell never touches its neighbours.

use std::ops::Range;

use super::bitmap::{Bitmap, Blend, CLEAR, Pixel};

/// Rows are padded to a multiple of this many pixels, to be blended a vector at a time.
pub const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TileId(pub u32);

impl TileId {
    /// The tile with nothing on it.
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn is_some(self) -> bool {
        self != Self::NONE
    }
}

/// What a glyph puts into one cell.
pub struct Tile<'a> {
    pub blend: Blend,
    /// The rows of the cell that have any ink.
    pub rows: Range<usize>,
    /// The columns that have any, widened to a multiple of [`LANES`].
    pub columns: Range<usize>,
    /// The rows with ink, each [`Tiles::stride`] long.
    pub pixels: &'a [Pixel],
}

struct Entry {
    blend: Blend,
    rows: Range<u16>,
    columns: Range<u16>,
    start: usize,
}

pub struct Tiles {
    width: i32,
    height: i32,
    entries: Vec<Entry>,
    pixels: Vec<Pixel>,
}

impl Tiles {
    pub fn new(width: u16, height: u16) -> Self {
        let none = Entry {
            blend: Blend::Replace,
            rows: 0..0,
            columns: 0..0,
            start: 0,
        };
        Self {
            width: width.into(),
            height: height.into(),
            entries: vec![none],
            pixels: Vec::new(),
        }
    }

    #[inline]
    pub fn stride(&self) -> usize {
        (self.width as usize).next_multiple_of(LANES)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.pixels.as_slice()) + size_of_val(self.entries.as_slice())
    }

    /// What a tile takes that has ink in every row.
    pub fn largest_tile_bytes(&self) -> usize {
        self.stride() * self.height as usize * size_of::<Pixel>()
    }

    #[inline]
    pub fn get(&self, id: TileId) -> Tile<'_> {
        let entry = &self.entries[id.0 as usize];
        Tile {
            blend: entry.blend,
            rows: entry.rows.start.into()..entry.rows.end.into(),
            columns: entry.columns.start.into()..entry.columns.end.into(),
            pixels: &self.pixels[entry.start..][..entry.rows.len() * self.stride()],
        }
    }

    /// Keeps the part of `bitmap` that falls in the cell `column` places right of its origin.
    pub(super) fn cut(&mut self, bitmap: &Bitmap, column: i32) -> TileId {
        let left = column * self.width;
        let columns = left.max(bitmap.x)..(left + self.width).min(bitmap.right());
        let rows = bitmap.y.max(0)..bitmap.bottom().min(self.height);
        let mut inked = rows.filter(|&y| columns.clone().any(|x| bitmap.at(x, y) != CLEAR));
        let Some(top) = inked.next() else {
            return TileId::NONE;
        };
        let bottom = inked.next_back().unwrap_or(top) + 1;

        let start = self.pixels.len();
        let padded = left..left + self.stride() as i32;
        for y in top..bottom {
            let pixel = |x| {
                if columns.contains(&x) {
                    bitmap.at(x, y)
                } else {
                    CLEAR
                }
            };
            self.pixels.extend(padded.clone().map(pixel));
        }
        self.entries.push(Entry {
            blend: bitmap.blend,
            rows: top as u16..bottom as u16,
            columns: self.inked_lanes(&self.pixels[start..]),
            start,
        });
        TileId(self.entries.len() as u32 - 1)
    }

    /// The fewest whole vectors that cover a tile's ink. Most letters in a cell of nine or ten pixels need one.
    fn inked_lanes(&self, pixels: &[Pixel]) -> Range<u16> {
        let stride = self.stride();
        let has_ink = |&x: &usize| pixels.chunks_exact(stride).any(|row| row[x] != CLEAR);
        let first = (0..stride).find(has_ink).unwrap_or(0);
        let last = (0..stride).rfind(has_ink).unwrap_or(0);
        let width = (last + 1 - first).next_multiple_of(LANES);
        let left = first.min(stride - width);
        left as u16..(left + width) as u16
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::bitmap::COVERED;

    #[test]
    fn a_glyph_is_cut_at_the_edges_of_cells() {
        let mut tiles = Tiles::new(3, 4);
        let bar = Bitmap::stencil(5, 9, |_, _| true).moved(-1, 3);
        let [before, own, after, beyond] = [-1, 0, 1, 2].map(|column| tiles.cut(&bar, column));
        assert_eq!(
            tiles.get(before).pixels[..4],
            [CLEAR, CLEAR, COVERED, CLEAR]
        );
        assert_eq!(
            tiles.get(own).pixels[..4],
            [COVERED, COVERED, COVERED, CLEAR]
        );
        assert_eq!(tiles.get(after).pixels[..4], [COVERED, CLEAR, CLEAR, CLEAR]);
        assert_eq!(tiles.get(own).pixels[4..], [CLEAR; LANES - 4]);
        assert_eq!(tiles.get(own).rows, 3..4);
        assert_eq!(beyond, TileId::NONE);
    }

    #[test]
    fn a_tile_names_the_fewest_vectors_that_hold_its_ink() {
        let mut tiles = Tiles::new(12, 4);
        let mut columns = |left, width| {
            let bar = Bitmap::stencil(width, 2, |_, _| true).moved(left, 0);
            let id = tiles.cut(&bar, 0);
            tiles.get(id).columns
        };
        assert_eq!(columns(0, 3), 0..8);
        assert_eq!(columns(1, 8), 1..9);
        assert_eq!(columns(10, 2), 8..16);
        assert_eq!(columns(2, 9), 0..16);
    }
}
