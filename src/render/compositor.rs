//! Paints cells into memory, with the same arithmetic as RENDER.

use std::array::from_fn;

use x11rb::protocol::xproto::Rectangle;

use super::scene::{PaintedCell, Scene, Span};
use crate::font::{Blend, LANES, Pixel, Tile, TileId, Tiles, multiply};
use crate::screen::simd;
use crate::terminal::palette::{Argb, is_opaque};

/// The pixels that are blended together, as one vector.
type Lanes = [Pixel; LANES];
/// The same as pairs of channels. Processors multiply no smaller numbers than these.
type Pairs = [u16; 2 * LANES];

/// The place of alpha among a pixel's bytes.
const ALPHA: usize = 3;

/// The pixels in a line of the processor's cache. Lines of an image that start alike are quicker to copy.
const CACHE_LINE: usize = 16;

/// The pixels from one line of an image to the next. Cells are drawn whole lanes at a time, so the
/// last one needs some slack.
pub fn stride(width: u16) -> usize {
    (usize::from(width) + LANES).next_multiple_of(CACHE_LINE)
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
    let width = usize::from(scene.metrics.width);
    let stride = stride(scene.area_of(span).width);
    let cells = scene.cells_of(span);

    // Every line has the same backgrounds, and memory is quickest to write from end to end.
    let (first, others) = image.split_at_mut(stride);
    for (index, cell) in cells.iter().enumerate() {
        let (lanes, _) = first[index * width..][..scene.tiles.stride()].as_chunks_mut();
        lanes.fill(repeated(cell.bg));
    }
    for line in others.chunks_exact_mut(stride) {
        line.copy_from_slice(first);
    }

    let tiles = scene.tiles;
    for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.has_ink()) {
        let left = index * width;
        let glyph = tiles.get(cell.glyph);
        let is_plain_text = glyph.blend != Blend::Color
            && is_opaque(cell.fg)
            && !cell.has_overhang()
            && !cell.has_decorations();
        let mut place = CellImage {
            image,
            left,
            stride,
            tiles,
        };
        if is_plain_text {
            place.stamp_opaque(&glyph, cell.fg);
        } else {
            place.draw_apart(cell);
        }
    }
}

/// One cell's place in an image.
struct CellImage<'a> {
    image: &'a mut [Pixel],
    left: usize,
    stride: usize,
    tiles: &'a Tiles,
}

impl CellImage<'_> {
    /// Draws any cell. Inlined, it would crowd the loop over plain text out of the processor's registers.
    #[inline(never)]
    fn draw_apart(mut self, cell: &PaintedCell) {
        simd::with_widest_vectors(
            #[inline(always)]
            || self.draw(cell),
        );
    }

    #[inline(always)]
    fn draw(&mut self, cell: &PaintedCell) {
        if cell.has_overhang() {
            self.stamp_sum([cell.glyph, cell.overhangs[0], cell.overhangs[1]], cell.fg);
        } else {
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
                columns: 0..self.tiles.stride(),
                pixels: &sum,
            },
            color,
        );
    }

    #[inline(always)]
    fn stamp(&mut self, tile: &Tile, color: Argb) {
        match tile.blend {
            Blend::Color => self.blend(tile, lay_over),
            Blend::Gray | Blend::Subpixel if !is_opaque(color) => self
                .blend(tile, |coverage, under| {
                    mix_translucent(color.to_le_bytes(), under, coverage)
                }),
            _ => self.stamp_opaque(tile, color),
        }
    }

    #[inline(always)]
    fn stamp_opaque(&mut self, tile: &Tile, color: Argb) {
        let source = repeated(color);
        self.blend(tile, |coverage, under| mix(&source, under, coverage));
    }

    /// Replaces the lanes under the tile by `combine(the tile's lanes, their old values)`.
    #[inline(always)]
    fn blend(&mut self, tile: &Tile, combine: impl Fn(&Lanes, &Lanes) -> Lanes) {
        let tile_stride = self.tiles.stride();
        for x in tile.columns.clone().step_by(LANES) {
            // Lines are split off, as `chunks` would divide for each cell and indexes be checked for each line.
            let mut tile_lines = tile.pixels;
            let mut image_lines = &mut self.image[tile.rows.start * self.stride..];
            while let Some(tile_line) = tile_lines.split_off(..tile_stride)
                && let Some(image_line) = image_lines.split_off_mut(..self.stride)
            {
                let (over, _) = tile_line[x..][..LANES].as_chunks();
                let (under, _) = image_line[self.left + x..][..LANES].as_chunks_mut();
                under[0] = combine(&over[0], &under[0]);
            }
        }
    }
}

#[inline(always)]
fn repeated(color: Argb) -> Lanes {
    bytemuck::cast([color.to_le(); LANES])
}

/// Each channel of `over` by as much as its coverage says, and of `under` for the rest.
///
/// This is most of the work of a frame, and is written so that the compiler makes it twenty instructions.
#[inline(always)]
fn mix(over: &Lanes, under: &Lanes, coverage: &Lanes) -> Lanes {
    // The same as `multiply`, in the form that processors have instructions for.
    let scale = |value: u16, by: u16| ((u32::from(value * by + 128) * 257) >> 16) as u16;
    let channel = |over, under, by: u16| scale(over, by) + scale(under, by ^ 0xff);
    let over: Pairs = bytemuck::cast(*over);
    let under: Pairs = bytemuck::cast(*under);
    let coverage: Pairs = bytemuck::cast(*coverage);
    let mut mixed = Pairs::default();
    for at in 0..mixed.len() {
        let low = channel(over[at] & 0xff, under[at] & 0xff, coverage[at] & 0xff);
        let high = channel(over[at] >> 8, under[at] >> 8, coverage[at] >> 8);
        mixed[at] = high << 8 | low;
    }
    bytemuck::cast(mixed)
}

/// As [`mix`], for a colour that hides only a part of what it covers.
#[inline(always)]
fn mix_translucent(color: Pixel, under: &Lanes, coverage: &Lanes) -> Lanes {
    each_channel(|pixel, channel| {
        let covered = coverage[pixel][channel];
        let opacity = multiply(covered, color[ALPHA]);
        multiply(color[channel], covered).saturating_add(multiply(under[pixel][channel], !opacity))
    })
}

/// Puts pixels that bring their own colours and alpha over others.
#[inline(always)]
fn lay_over(over: &Lanes, under: &Lanes) -> Lanes {
    each_channel(|pixel, channel| {
        let showing = multiply(under[pixel][channel], !over[pixel][ALPHA]);
        over[pixel][channel].saturating_add(showing)
    })
}

#[inline(always)]
fn each_channel(value: impl Fn(usize, usize) -> u8) -> Lanes {
    from_fn(|pixel| from_fn(|channel| value(pixel, channel)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mixing_rounds_as_multiplying_does() {
        for (value, by) in (0..=255).flat_map(|value| (0..=255).map(move |by| (value, by))) {
            let over = [value, 0, 255, !value];
            let under = [0, value, 255, by];
            let expected = from_fn(|at| multiply(over[at], by) + multiply(under[at], !by));
            let mixed = mix(&[over; LANES], &[under; LANES], &[[by; 4]; LANES]);
            assert_eq!(mixed, [expected; LANES]);
        }
    }
}
