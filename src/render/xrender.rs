//! Paints cells with the RENDER extension: a request or two for each colour in the frame.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use x11rb::NONE;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::render::{
    self, ConnectionExt as _, CreatePictureAux, PictOp, PictType, Pictformat, Picture, PictureWrapper,
};
use x11rb::protocol::xproto::{ConnectionExt as _, Pixmap, Rectangle, VisualClass};

use super::canvas::Canvas;
use super::glyph_sets::{GlyphSet, GlyphSets};
use super::ink::SEE_THROUGH;
use super::layout::Cell;
use super::palette::{Argb, unpack};
use super::{Look, Scene, Span};
use crate::font::{Blend, TileId};
use crate::report::Result;
use crate::x11::Display;

const WHITE: Argb = u32::MAX;
/// Keeps each request within the size that every server takes.
const REQUEST_BYTES: usize = 128 << 10;

pub struct RenderPainter {
    display: Rc<Display>,
    format: Pictformat,
    window: Picture,
    buffer: Option<Buffer>,
    glyph_sets: GlyphSets,
}

impl RenderPainter {
    /// `None` if the server is too old, or if the visual would make RENDER approximate colours.
    pub fn new(canvas: &Canvas) -> Result<Option<Self>> {
        let (display, conn) = (&canvas.display, &canvas.display.conn);
        let is_true_color = canvas.visual.kind.class == VisualClass::TRUE_COLOR;
        if !is_true_color || conn.extension_information(render::X11_EXTENSION_NAME)?.is_none() {
            return Ok(None);
        }
        let (version, formats) = (conn.render_query_version(0, 11)?, conn.render_query_pict_formats()?);
        let (version, formats) = (version.reply()?, formats.reply()?);
        let mut visuals =
            formats.screens.iter().flat_map(|screen| &screen.depths).flat_map(|depth| &depth.visuals);
        let standard = |depth, alpha_shift, red_shift| {
            let mut direct = formats.formats.iter().filter(|format| format.type_ == PictType::DIRECT);
            direct.find(|format| {
                let channels = (format.direct.alpha_mask, format.direct.alpha_shift, format.direct.red_shift);
                format.depth == depth && channels == (0xff, alpha_shift, red_shift)
            })
        };
        let own = visuals.find(|visual| visual.visual == canvas.visual.kind.visual_id);
        let has_solid_fills = (version.major_version, version.minor_version) >= (0, 10);
        let (Some(own), Some(alpha), Some(channels), true) =
            (own, standard(8, 0, 0), standard(32, 24, 16), has_solid_fills)
        else {
            return Ok(None);
        };
        let window = conn.generate_id()?;
        conn.render_create_picture(window, canvas.window, own.format, &CreatePictureAux::new())?;
        let glyph_sets = GlyphSets::new(display, alpha.id, channels.id)?;
        Ok(Some(Self { display: display.clone(), format: own.format, window, buffer: None, glyph_sets }))
    }

    /// Frees the server's glyphs, whose numbers are about to be reused.
    pub fn forget_tiles(&mut self) -> Result<()> {
        self.glyph_sets.clear()
    }

    pub(super) fn paint(&mut self, scene: &Scene, canvas: &Canvas, look: &Look) -> Result<()> {
        let batches = self.gather_glyphs(scene)?;
        // Only the window itself knows its background image. Plain fills cannot flicker.
        let is_buffered = look.buffered && !look.has_background_image && !batches.is_empty();
        let target = if is_buffered { self.buffer_for(scene, canvas)? } else { self.window };
        let conn = &self.display.conn;

        for (color, areas) in gather_backgrounds(scene) {
            let is_over_image = look.has_background_image && !is_opaque(color);
            for area in areas.iter().filter(|_| is_over_image) {
                conn.clear_area(false, canvas.window, area.x, area.y, area.width, area.height)?;
            }
            if is_over_image && color == SEE_THROUGH {
                continue;
            }
            let operation = if is_over_image { PictOp::OVER } else { PictOp::SRC };
            for areas in areas.chunks(REQUEST_BYTES / size_of::<Rectangle>()) {
                conn.render_fill_rectangles(operation, target, render_color(color), areas)?;
            }
        }
        batches.iter().try_for_each(|batch| self.draw_glyphs(batch, target))?;

        if let Some(buffer) = self.buffer.as_ref().filter(|_| is_buffered) {
            for Rectangle { x, y, width, height } in scene.damage.iter().map(|span| scene.area_of(span)) {
                conn.copy_area(buffer.pixmap, canvas.window, canvas.gc, x, y, x, y, width, height)?;
            }
        }
        Ok(())
    }

    /// The damaged cells' tiles, in batches that are in drawing order.
    fn gather_glyphs(&mut self, scene: &Scene) -> Result<Vec<Batch>> {
        let mut batches = Batches::default();
        for span in scene.damage {
            let (cells, origin) = (scene.cells_of(span), scene.area_of(span));
            let overlapping_row = cells.iter().any(Cell::has_overhang).then_some(origin.y);
            let width = scene.metrics.width;
            for (index, cell) in cells.iter().enumerate() {
                let position = (origin.x + (index as u16 * width) as i16, origin.y);
                let mut add = |layer, tile: TileId, color| -> Result<()> {
                    if tile.is_some() {
                        let blend = match self.glyph_sets.blend(tile) {
                            Some(blend) => blend,
                            None => self.glyph_sets.send(
                                tile,
                                &scene.tiles.get(tile),
                                scene.tiles.stride(),
                                width,
                            )?,
                        };
                        let overlapping_row =
                            overlapping_row.filter(|_| layer == Layer::Text && blend != Blend::Color);
                        batches
                            .get(Brush { layer, color, blend, overlapping_row })
                            .push(tile, position, width);
                    }
                    Ok(())
                };
                add(Layer::Text, cell.glyph, cell.fg)?;
                if cell.has_overhang() || cell.has_lines() {
                    cell.overhangs.iter().try_for_each(|&overhang| add(Layer::Text, overhang, cell.fg))?;
                    add(Layer::Underline, cell.underline, cell.underline_color)?;
                    add(Layer::Marks, cell.marks, cell.fg)?;
                }
            }
        }
        batches.all.sort_by_key(|batch| batch.brush.layer);
        Ok(batches.all)
    }

    fn draw_glyphs(&self, batch: &Batch, target: Picture) -> Result<()> {
        let conn = &self.display.conn;
        let (alpha, channels) = (self.glyph_sets.alpha, self.glyph_sets.channels);
        let pass = |operation, color, set: GlyphSet| -> Result<()> {
            let source = PictureWrapper::create_solid_fill(conn, render_color(color))?;
            let mask = if batch.brush.overlapping_row.is_some() { set.format } else { NONE };
            conn.render_composite_glyphs32(
                operation,
                source.picture(),
                target,
                mask,
                set.id,
                0,
                0,
                &batch.elements,
            )?;
            Ok(())
        };
        let Brush { color, blend, .. } = batch.brush;
        // Some glyphs first cut their shape out of what is there.
        if blend == Blend::Color || (blend == Blend::Replace && !is_opaque(color)) {
            pass(PictOp::OUT_REVERSE, WHITE, alpha)?;
        }
        match blend {
            Blend::Replace | Blend::Gray => pass(PictOp::OVER, color, alpha),
            Blend::Subpixel => pass(PictOp::OVER, color, channels),
            Blend::Color => pass(PictOp::ADD, WHITE, channels),
        }
    }

    /// An off-screen picture that reaches as far as the damage does.
    fn buffer_for(&mut self, scene: &Scene, canvas: &Canvas) -> Result<Picture> {
        let Rectangle { width, height, .. } =
            scene.area(0..scene.cells.len() / scene.columns, 0..scene.columns);
        if let Some(buffer) = self.buffer.as_ref().filter(|buffer| buffer.size == (width, height)) {
            return Ok(buffer.picture);
        }
        let conn = &self.display.conn;
        let (pixmap, picture) = (conn.generate_id()?, conn.generate_id()?);
        conn.create_pixmap(canvas.visual.depth, pixmap, canvas.window, width, height)?;
        conn.render_create_picture(picture, pixmap, self.format, &CreatePictureAux::new())?;
        self.buffer = Some(Buffer { display: self.display.clone(), pixmap, picture, size: (width, height) });
        Ok(picture)
    }
}

impl Drop for RenderPainter {
    fn drop(&mut self) {
        // The picture is gone already if its window is.
        let _ = self.display.conn.render_free_picture(self.window).map(|cookie| cookie.ignore_error());
    }
}

struct Buffer {
    display: Rc<Display>,
    pixmap: Pixmap,
    picture: Picture,
    size: (u16, u16),
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let _ = self.display.conn.render_free_picture(self.picture);
        let _ = self.display.conn.free_pixmap(self.pixmap);
    }
}

fn gather_backgrounds(scene: &Scene) -> FxHashMap<Argb, Vec<Rectangle>> {
    let mut areas = FxHashMap::<_, Vec<_>>::default();
    for span in scene.damage {
        let mut start = span.columns.start;
        for run in scene.cells_of(span).chunk_by(|a, b| a.bg == b.bg) {
            let columns = start..start + run.len();
            start = columns.end;
            areas.entry(run[0].bg).or_default().push(scene.area_of(&Span { row: span.row, columns }));
        }
    }
    areas
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Layer {
    Text,
    Underline,
    Marks,
}

/// What the glyphs of one request share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Brush {
    layer: Layer,
    color: Argb,
    blend: Blend,
    /// Glyphs that may overlap are added up in a mask first. The server makes that mask as large
    /// as the request's extent, so each such row gets requests of its own.
    overlapping_row: Option<i16>,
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
        if !self.all.get(self.latest).is_some_and(|batch| batch.brush == brush && has_room(batch)) {
            let index = self.open.entry(brush).or_insert(usize::MAX);
            if !self.all.get(*index).is_some_and(has_room) {
                *index = self.all.len();
                self.all.push(Batch { brush, elements: Vec::with_capacity(256), header: 0, pen: (0, 0) });
            }
            self.latest = *index;
        }
        &mut self.all[self.latest]
    }
}

/// The glyph list of a `CompositeGlyphs32` request: runs of glyphs, each after a move of the pen.
struct Batch {
    brush: Brush,
    elements: Vec<u8>,
    /// Where the last run starts, with its count of glyphs.
    header: usize,
    pen: (i16, i16),
}

impl Batch {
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

fn is_opaque(color: Argb) -> bool {
    color >> 24 == 0xff
}

fn render_color(color: Argb) -> render::Color {
    let color = unpack(color);
    render::Color { red: color.r, green: color.g, blue: color.b, alpha: color.a }
}
