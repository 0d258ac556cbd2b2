//! Paints cells into memory, with the same arithmetic as RENDER.

use x11rb::protocol::xproto::Rectangle;

use super::scene::{PaintedCell, Scene, Span};
use crate::font::{Blend, LANES, Pixel, Tile, TileId, Tiles, multiply};
use crate::screen::simd;
use crate::terminal::palette::Argb;

/// The pixels that are blended together, as one vector.
type Lanes = [u8; LANES * size_of::<Pixel>()];

/// The pixels from one row of an image to the next. Cells are drawn whole lanes at a time, left
/// to right, so the last one needs some slack.
pub fn stride(width: u16) -> usize {
    usize::from(width) + LANES
}

/// How large an image of `area` is.
pub fn pixels_for(area: Rectangle) -> usize {
    stride(area.width) * usize::from(area.height)
}

/// Paints some cells of a row into an image of [`stride`] pixels a line.
pub(super) fn paint(scene: &Scene, span: &Span, image: &mut [Pixel]) {
    simd::with_widest_vectors(
        #[inline(always)]
        || paint_cells(scene, span, image),
    );
}

#[inline(always)]
fn paint_cells(scene: &Scene, span: &Span, image: &mut [Pixel]) {
    let cells = scene.cells_of(span);
    let width = usize::from(scene.metrics.width);
    let stride = stride(scene.area_of(span).width);
    let (first, rest) = image.split_at_mut(stride);
    for (cell, pixels) in cells.iter().zip(first.chunks_mut(width)) {
        pixels.fill(cell.bg.to_le_bytes());
    }
    rest.chunks_exact_mut(stride)
        .for_each(|line| line.copy_from_slice(first));
    for (index, cell) in cells.iter().enumerate() {
        CellImage {
            pixels: &mut image[index * width..],
            stride,
            tiles: scene.tiles,
        }
        .draw(cell);
    }
}

/// One cell's place in an image.
struct CellImage<'a> {
    pixels: &'a mut [Pixel],
    stride: usize,
    tiles: &'a Tiles,
}

impl CellImage<'_> {
    #[inline(always)]
    fn draw(&mut self, cell: &PaintedCell) {
        if cell.has_overhang() {
            self.stamp_sum([cell.glyph, cell.overhangs[0], cell.overhangs[1]], cell.fg);
        } else if cell.glyph.is_some() {
            self.stamp(&self.tiles.get(cell.glyph), cell.fg);
        }
        if cell.has_decorations() {
            self.stamp(&self.tiles.get(cell.underline), cell.underline_color);
            self.stamp(&self.tiles.get(cell.marks), cell.fg);
            self.stamp(&self.tiles.get(cell.accent), cell.accent_color);
        }
    }

    /// Stamps the tiles' total coverage, so that where they overlap the colour is applied once.
    fn stamp_sum(&mut self, ids: [TileId; 3], color: Argb) {
        let tiles = ids.map(|id| self.tiles.get(id));
        let inked = || tiles.iter().filter(|tile| !tile.rows.is_empty());
        let top = inked().map(|tile| tile.rows.start).min().unwrap_or(0);
        let bottom = inked().map(|tile| tile.rows.end).max().unwrap_or(0);
        let mut sum = vec![Pixel::default(); (bottom - top) * self.tiles.stride()];
        for tile in inked() {
            let totals = sum[(tile.rows.start - top) * self.tiles.stride()..].as_flattened_mut();
            for (total, part) in totals.iter_mut().zip(tile.pixels.as_flattened()) {
                *total = total.saturating_add(*part);
            }
        }
        let blend = inked().map(|tile| tile.blend).max().unwrap_or_default();
        self.stamp(
            &Tile {
                blend,
                rows: top..bottom,
                pixels: &sum,
            },
            color,
        );
    }

    #[inline(always)]
    fn stamp(&mut self, tile: &Tile, color: Argb) {
        let channels = color.to_le_bytes();
        let source: Lanes = std::array::from_fn(|index| channels[index % 4]);
        let alpha = channels[3];
        let over = |index: usize, coverage: u8, opacity: u8, under: u8| {
            multiply(source[index], coverage).saturating_add(multiply(under, !opacity))
        };
        match tile.blend {
            Blend::Color => self.blend(tile, |index, tile, under| {
                tile[index].saturating_add(multiply(under, !tile[index | 3]))
            }),
            Blend::Gray | Blend::Subpixel if alpha < u8::MAX => self
                .blend(tile, |index, tile, under| {
                    over(index, tile[index], multiply(tile[index], alpha), under)
                }),
            _ => self.blend(tile, |index, tile, under| {
                over(index, tile[index], tile[index], under)
            }),
        }
    }

    /// Replaces each byte under the tile by `byte(its index, the tile's lanes, its old value)`.
    #[inline(always)]
    fn blend(&mut self, tile: &Tile, byte: impl Fn(usize, &Lanes, u8) -> u8) {
        let width = self.tiles.stride();
        for (y, row) in tile.rows.clone().zip(tile.pixels.chunks_exact(width)) {
            let under = self.pixels[y * self.stride..][..width].as_flattened_mut();
            for (under, lanes) in under
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(row.as_flattened().as_chunks().0)
            {
                let old: Lanes = *under;
                *under = std::array::from_fn(|index| byte(index, lanes, old[index]));
            }
        }
    }
}
