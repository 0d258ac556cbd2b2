//! Sorts a frame's glyphs into as few RENDER requests as can draw them.

use rustc_hash::FxHashMap;

use super::glyph_sets::GlyphSets;
use super::scene::{PaintedCell, Scene};
use crate::font::{Blend, TileId};
use crate::report::Result;
use crate::terminal::palette::Argb;

/// Keeps each request within the size that every server takes.
pub const REQUEST_BYTES: usize = 128 << 10;

/// The damaged cells' tiles, in batches that are in drawing order.
pub(super) fn gather(scene: &Scene, glyph_sets: &mut GlyphSets) -> Result<Vec<Batch>> {
    let mut batches = Batches::default();
    for span in scene.damage {
        let cells = scene.cells_of(span);
        let origin = scene.area_of(span);
        let overlapping_row = cells
            .iter()
            .any(PaintedCell::has_overhang)
            .then_some(origin.y);
        let width = scene.metrics.width;
        for (index, cell) in cells.iter().enumerate() {
            let position = (origin.x + (index as u16 * width) as i16, origin.y);
            let mut add = |layer, tile: TileId, color| -> Result<()> {
                if tile.is_some() {
                    let blend = match glyph_sets.blend(tile) {
                        Some(blend) => blend,
                        None => glyph_sets.send(
                            tile,
                            &scene.tiles.get(tile),
                            scene.tiles.stride(),
                            width,
                        )?,
                    };
                    let overlapping_row =
                        overlapping_row.filter(|_| layer == Layer::Text && blend != Blend::Color);
                    batches
                        .get(Brush {
                            layer,
                            color,
                            blend,
                            overlapping_row,
                        })
                        .push(tile, position, width);
                }
                Ok(())
            };
            add(Layer::Text, cell.glyph, cell.fg)?;
            if cell.has_overhang() || cell.has_decorations() {
                cell.overhangs
                    .iter()
                    .try_for_each(|&overhang| add(Layer::Text, overhang, cell.fg))?;
                add(Layer::Underline, cell.underline, cell.underline_color)?;
                add(Layer::Marks, cell.marks, cell.fg)?;
                add(Layer::Accent, cell.accent, cell.accent_color)?;
            }
        }
    }
    batches.all.sort_by_key(|batch| batch.brush.layer);
    Ok(batches.all)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Layer {
    Text,
    Underline,
    Marks,
    Accent,
}

/// What the glyphs of one request share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Brush {
    layer: Layer,
    pub color: Argb,
    pub blend: Blend,
    /// Glyphs that may overlap are added up in a mask first. The server makes that mask as large
    /// as the request's extent, so each such row gets requests of its own.
    pub overlapping_row: Option<i16>,
}

#[derive(Default)]
struct Batches {
    all: Vec<Batch>,
    open: FxHashMap<Brush, usize>,
    latest: usize,
}

impl Batches {
    #[inline]
    fn get(&mut self, brush: Brush) -> &mut Batch {
        let has_room = |batch: &Batch| batch.elements.len() < REQUEST_BYTES;
        if !self
            .all
            .get(self.latest)
            .is_some_and(|batch| batch.brush == brush && has_room(batch))
        {
            let index = self.open.entry(brush).or_insert(usize::MAX);
            if !self.all.get(*index).is_some_and(has_room) {
                *index = self.all.len();
                self.all.push(Batch {
                    brush,
                    elements: Vec::with_capacity(256),
                    header: 0,
                    pen: (0, 0),
                });
            }
            self.latest = *index;
        }
        &mut self.all[self.latest]
    }
}

/// The glyph list of a `CompositeGlyphs32` request: runs of glyphs, each after a move of the pen.
pub struct Batch {
    pub brush: Brush,
    pub elements: Vec<u8>,
    /// Where the last run starts, with its count of glyphs.
    header: usize,
    pen: (i16, i16),
}

impl Batch {
    /// A count of 255 would mean a change of glyph set.
    const LONGEST_RUN: u8 = 254;

    #[inline]
    fn push(&mut self, tile: TileId, (x, y): (i16, i16), advance: u16) {
        match self.elements.get_mut(self.header) {
            Some(count) if self.pen == (x, y) && *count < Self::LONGEST_RUN => *count += 1,
            _ => {
                self.header = self.elements.len();
                self.elements.extend([1, 0, 0, 0]);
                self.elements.extend((x - self.pen.0).to_ne_bytes());
                self.elements.extend((y - self.pen.1).to_ne_bytes());
            }
        }
        self.elements.extend(tile.0.to_ne_bytes());
        self.pen = (x + advance as i16, y);
    }
}
