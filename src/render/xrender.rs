//! Paints cells with the RENDER extension: a request or two for each colour in the frame.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use x11rb::NONE;
use x11rb::connection::Connection;
use x11rb::protocol::render::{
    self, ConnectionExt as _, CreatePictureAux, PictOp, PictType, Pictformat, Picture,
    PictureWrapper,
};
use x11rb::protocol::xproto::{ConnectionExt as _, Pixmap, Rectangle, VisualClass};

use super::batches::{self, Batch, Brush, REQUEST_BYTES};
use super::canvas::Canvas;
use super::colors::SEE_THROUGH;
use super::glyph_sets::{GlyphSet, GlyphSets};
use super::image::strips::StripPainter;
use super::scene::{Scene, Span};
use super::settings::DrawSettings;
use crate::font::Blend;
use crate::picture::view::Layer;
use crate::report::Result;
use crate::terminal::palette::{Argb, is_opaque, unpack};
use crate::x11::Display;

const WHITE: Argb = u32::MAX;
/// Rows are drawn out of sight a few at a time, so that a software server works within its processor's cache.
const BAND_PIXELS: usize = 64 << 10;

pub struct RenderPainter {
    display: Rc<Display>,
    format: Pictformat,
    window: Picture,
    buffer: Option<Buffer>,
    glyph_sets: GlyphSets,
    pub(super) pictures: StripPainter,
}

impl RenderPainter {
    /// `None` if the server is too old, or if the visual would make RENDER approximate colours.
    pub fn new(canvas: &Canvas) -> Result<Option<Self>> {
        let display = &canvas.display;
        let conn = &display.conn;
        let is_true_color = canvas.visual.kind.class == VisualClass::TRUE_COLOR;
        if !is_true_color || !display.has_extension(render::X11_EXTENSION_NAME) {
            return Ok(None);
        }
        let version = conn.render_query_version(0, 11)?;
        let formats = conn.render_query_pict_formats()?.reply()?;
        let version = version.reply()?;
        let mut visuals = formats
            .screens
            .iter()
            .flat_map(|screen| &screen.depths)
            .flat_map(|depth| &depth.visuals);
        let standard = |depth, alpha_shift, red_shift| {
            let mut direct = formats
                .formats
                .iter()
                .filter(|format| format.type_ == PictType::DIRECT);
            direct.find(|format| {
                let channels = (
                    format.direct.alpha_mask,
                    format.direct.alpha_shift,
                    format.direct.red_shift,
                );
                format.depth == depth && channels == (0xff, alpha_shift, red_shift)
            })
        };
        let own = visuals.find(|visual| visual.visual == canvas.visual.kind.visual_id);
        let has_solid_fills = (version.major_version, version.minor_version) >= (0, 10);
        let Some(own) = own.filter(|_| has_solid_fills) else {
            return Ok(None);
        };
        let Some((alpha, channels)) = standard(8, 0, 0).zip(standard(32, 24, 16)) else {
            return Ok(None);
        };
        let window = conn.generate_id()?;
        conn.render_create_picture(window, canvas.window, own.format, &CreatePictureAux::new())?;
        let glyph_sets = GlyphSets::new(display, alpha.id, channels.id)?;
        Ok(Some(Self {
            display: display.clone(),
            format: own.format,
            window,
            buffer: None,
            glyph_sets,
            pictures: StripPainter::new(display, channels.id),
        }))
    }

    /// Frees the server's glyphs, whose numbers are about to be reused.
    pub fn forget_tiles(&mut self) -> Result<()> {
        self.glyph_sets.clear()
    }

    pub(super) fn paint(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        settings: &DrawSettings,
    ) -> Result<()> {
        // Only the window itself knows its background image. Plain fills cannot flicker.
        let has_layers = || self.pictures.touches(scene.damage) || scene.has_ink();
        if !settings.buffered || settings.has_background_image || !has_layers() {
            return self.paint_on(self.window, scene, 0, canvas, settings);
        }
        let one_row = scene.area(0..1, 0..scene.columns);
        let row_pixels = usize::from(one_row.width) * usize::from(one_row.height);
        let band_rows = (BAND_PIXELS / row_pixels).clamp(1, scene.rows());
        let (pixmap, picture) =
            self.buffer_for(scene.area(0..band_rows, 0..scene.columns), canvas)?;
        for spans in scene
            .damage
            .chunk_by(|a, b| a.row / band_rows == b.row / band_rows)
        {
            let top = spans[0].row;
            let damage: Vec<_> = spans
                .iter()
                .map(|span| Span {
                    row: span.row - top,
                    ..span.clone()
                })
                .collect();
            let band = Scene {
                cells: &scene.cells[top * scene.columns..],
                damage: &damage,
                ..*scene
            };
            self.paint_on(picture, &band, top, canvas, settings)?;
            for (in_band, in_window) in damage.iter().zip(spans) {
                let from = band.area_of(in_band);
                let Rectangle {
                    x,
                    y,
                    width,
                    height,
                } = scene.area_of(in_window);
                self.display.conn.copy_area(
                    pixmap,
                    canvas.window,
                    canvas.gc,
                    x,
                    from.y,
                    x,
                    y,
                    width,
                    height,
                )?;
            }
        }
        Ok(())
    }

    /// Paints the layers from the bottom up. `top` is the window's row that the scene starts with.
    fn paint_on(
        &mut self,
        target: Picture,
        scene: &Scene,
        top: usize,
        canvas: &Canvas,
        settings: &DrawSettings,
    ) -> Result<()> {
        let unhidden = self.pictures.unhidden(scene, top);
        let text = Scene {
            damage: &unhidden,
            ..*scene
        };
        let batches = batches::gather(&text, &mut self.glyph_sets)?;
        self.paint_backgrounds(target, &text, canvas, settings)?;
        self.pictures.paint(Layer::UnderText, &text, top, target)?;
        for batch in &batches {
            self.draw_glyphs(batch, target)?;
        }
        self.pictures.paint(Layer::OverText, scene, top, target)
    }

    fn paint_backgrounds(
        &self,
        target: Picture,
        scene: &Scene,
        canvas: &Canvas,
        settings: &DrawSettings,
    ) -> Result<()> {
        let conn = &self.display.conn;
        for (color, areas) in gather_backgrounds(scene) {
            let is_over_image = settings.has_background_image && !is_opaque(color);
            for area in areas.iter().filter(|_| is_over_image) {
                conn.clear_area(
                    false,
                    canvas.window,
                    area.x,
                    area.y,
                    area.width,
                    area.height,
                )?;
            }
            if is_over_image && color == SEE_THROUGH {
                continue;
            }
            let operation = if is_over_image {
                PictOp::OVER
            } else {
                PictOp::SRC
            };
            for areas in areas.chunks(REQUEST_BYTES / size_of::<Rectangle>()) {
                conn.render_fill_rectangles(operation, target, render_color(color), areas)?;
            }
        }
        Ok(())
    }

    fn draw_glyphs(&self, batch: &Batch, target: Picture) -> Result<()> {
        let conn = &self.display.conn;
        let GlyphSets {
            alpha, channels, ..
        } = self.glyph_sets;
        let pass = |operation, color, set: GlyphSet| -> Result<()> {
            let source = PictureWrapper::create_solid_fill(conn, render_color(color))?;
            let mask = if batch.brush.overlapping_row.is_some() {
                set.format
            } else {
                NONE
            };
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

    /// An off-screen picture of the size of `band`.
    fn buffer_for(&mut self, band: Rectangle, canvas: &Canvas) -> Result<(Pixmap, Picture)> {
        let Rectangle { width, height, .. } = band;
        if let Some(buffer) = self
            .buffer
            .as_ref()
            .filter(|buffer| buffer.size == (width, height))
        {
            return Ok((buffer.pixmap, buffer.picture));
        }
        let conn = &self.display.conn;
        let pixmap = conn.generate_id()?;
        let picture = conn.generate_id()?;
        conn.create_pixmap(canvas.visual.depth, pixmap, canvas.window, width, height)?;
        conn.render_create_picture(picture, pixmap, self.format, &CreatePictureAux::new())?;
        self.buffer = Some(Buffer {
            display: self.display.clone(),
            pixmap,
            picture,
            size: (width, height),
        });
        Ok((pixmap, picture))
    }
}

impl Drop for RenderPainter {
    fn drop(&mut self) {
        // The picture is gone already if its window is.
        let _ = self
            .display
            .conn
            .render_free_picture(self.window)
            .map(|cookie| cookie.ignore_error());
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
            areas
                .entry(run[0].bg)
                .or_default()
                .push(scene.area_of(&Span {
                    row: span.row,
                    columns,
                }));
        }
    }
    areas
}

fn render_color(color: Argb) -> render::Color {
    let color = unpack(color);
    render::Color {
        red: color.r,
        green: color.g,
        blue: color.b,
        alpha: color.a,
    }
}
