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
    /// Those rows, each [`Tiles::stride`] long.
    pub pixels: &'a [Pixel],
}

struct Entry {
    blend: Blend,
    rows: Range<u16>,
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
        let Entry { blend, rows, start } = &self.entries[id.0 as usize];
        let pixels = &self.pixels[*start..][..rows.len() * self.stride()];
        Tile {
            blend: *blend,
            rows: rows.start.into()..rows.end.into(),
            pixels,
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
            start,
        });
        TileId(self.entries.len() as u32 - 1)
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
}
