//! Paints the glyphs of a COLR table: layers of outlines, with gradients and blending in version 1.
//!
//! FreeType reads version 1 but leaves the painting to its caller.

use read_fonts::model::Font;
use read_fonts::model::glyph::color::{Brush, Color, ColorStop, CompositeMode, Extend, PaintSink};
use read_fonts::model::glyph::outline::{DrawMemory, DrawOptions, PathSink};
use read_fonts::types::{self, BoundingBox, Matrix};
use tiny_skia::{
    BlendMode, FillRule, GradientStop, LinearGradient, Mask, Paint, Path, PathBuilder, Pixmap,
    PixmapPaint, Point, RadialGradient, Rect, Shader, SpreadMode, SweepGradient, Transform,
};

use super::opentype::GlyphId;
use crate::font::bitmap::{Bitmap, Blend};
use crate::font::metrics::LARGEST_CELL;

/// Stands for the colour of the text, which a tile cannot follow. It shows on light and on dark.
const TEXT_COLOR: [u8; 4] = [0x80, 0x80, 0x80, 0xff];

/// A glyph at a size in pixels, if the font has it in colour.
pub fn paint(font: &Font, id: GlyphId, size: f64) -> Option<Bitmap> {
    let glyph = font.color_glyphs().get(id.0.into())?;
    let scale = size as f32 / f32::from(font.units_per_em());
    let extents = glyph.extents().ok()?;
    let left = (extents.x_bearing * scale).floor();
    let top = (-extents.y_bearing * scale).floor();
    let width = ((extents.x_bearing + extents.width) * scale - left).ceil();
    let height = ((extents.height - extents.y_bearing) * scale - top).ceil();
    // Emoji are somewhat larger than their font's size.
    if width.max(height).max(left.abs()).max(top.abs()) > 2.0 * LARGEST_CELL as f32 {
        return None;
    }
    let palette = font.palettes().get(0);
    let mut painter = LayerPainter {
        font,
        palette: palette.map_or(&[], |palette| palette.colors()),
        transform: Transform::from_row(scale, 0.0, 0.0, -scale, -left, -top),
        outer_transforms: Vec::new(),
        clips: Vec::new(),
        layer: Pixmap::new(width as u32, height as u32)?,
        outer_layers: Vec::new(),
    };
    glyph.paint(&mut painter).ok()?;

    let pixels = painter.layer.pixels();
    let picture = Bitmap::from_fn(width as i32, height as i32, Blend::Color, |x, y| {
        let pixel = pixels[(y * width as i32 + x) as usize];
        [pixel.blue(), pixel.green(), pixel.red(), pixel.alpha()]
    });
    Some(Bitmap {
        advance: width as i32,
        ..picture.moved(left as i32, top as i32)
    })
}

struct LayerPainter<'a> {
    font: &'a Font,
    palette: &'a [Color],
    /// From the font's units to pixels.
    transform: Transform,
    outer_transforms: Vec<Transform>,
    /// Each is already cut down to the one before it.
    clips: Vec<Mask>,
    layer: Pixmap,
    /// The layers under `layer`, each with the way in which the next is to be merged into it.
    outer_layers: Vec<(Pixmap, BlendMode)>,
}

impl LayerPainter<'_> {
    /// With no path, nothing is left to paint on.
    fn clip_to(&mut self, path: Option<Path>) {
        let Some(mut mask) = Mask::new(self.layer.width(), self.layer.height()) else {
            return;
        };
        match (path, self.clips.last()) {
            (Some(path), Some(outer)) => {
                mask.clone_from(outer);
                mask.intersect_path(&path, FillRule::Winding, true, self.transform);
            }
            (Some(path), None) => mask.fill_path(&path, FillRule::Winding, true, self.transform),
            (None, _) => {}
        }
        self.clips.push(mask);
    }

    fn outline(&self, glyph: types::GlyphId) -> Option<Path> {
        let mut pen = Pen(PathBuilder::new());
        let outline = self.font.outline_glyphs().get(glyph)?;
        outline
            .draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen)
            .ok()?;
        pen.0.finish()
    }

    fn color(&self, index: u16, opacity: f32) -> tiny_skia::Color {
        let entry = self.palette.get(usize::from(index));
        let [red, green, blue, alpha] = entry.map_or(TEXT_COLOR, |color| {
            [color.red, color.green, color.blue, color.alpha]
        });
        let mut color = tiny_skia::Color::from_rgba8(red, green, blue, alpha);
        color.apply_opacity(opacity);
        color
    }

    fn shader(&self, brush: Brush) -> Option<Shader<'static>> {
        let point = |point: types::Point<f32>| Point::from_xy(point.x, point.y);
        let stops = |stops: &[ColorStop]| {
            let convert = |stop: &ColorStop| {
                GradientStop::new(stop.offset, self.color(stop.palette_index, stop.alpha))
            };
            stops.iter().map(convert).collect()
        };
        let transform = self.transform;
        match brush {
            Brush::Solid {
                palette_index,
                alpha,
            } => Some(Shader::SolidColor(self.color(palette_index, alpha))),
            Brush::LinearGradient {
                p0,
                p1,
                color_stops,
                extend,
            } => LinearGradient::new(
                point(p0),
                point(p1),
                stops(color_stops),
                spread_mode(extend),
                transform,
            ),
            Brush::RadialGradient {
                c0,
                r0,
                c1,
                r1,
                color_stops,
                extend,
            } => RadialGradient::new(
                point(c0),
                r0.max(0.0),
                point(c1),
                r1.max(0.0),
                stops(color_stops),
                spread_mode(extend),
                transform,
            ),
            Brush::SweepGradient {
                c0,
                start_angle,
                end_angle,
                color_stops,
                extend,
            } => {
                // Its angles run clockwise, which they do only with the y axis pointing down.
                let flipped = transform.pre_translate(c0.x, c0.y).pre_scale(1.0, -1.0);
                SweepGradient::new(
                    Point::zero(),
                    start_angle,
                    end_angle,
                    stops(color_stops),
                    spread_mode(extend),
                    flipped,
                )
            }
        }
    }
}

impl PaintSink for LayerPainter<'_> {
    fn push_transform(&mut self, by: Matrix<f32>) {
        self.outer_transforms.push(self.transform);
        let by = Transform::from_row(by.xx, by.yx, by.xy, by.yy, by.dx, by.dy);
        self.transform = self.transform.pre_concat(by);
    }

    fn pop_transform(&mut self) {
        self.transform = self.outer_transforms.pop().unwrap_or(self.transform);
    }

    fn push_clip_glyph(&mut self, glyph: types::GlyphId) {
        self.clip_to(self.outline(glyph));
    }

    fn push_clip_box(&mut self, clip: BoundingBox<f32>) {
        let area = Rect::from_ltrb(clip.x_min, clip.y_min, clip.x_max, clip.y_max);
        self.clip_to(area.map(PathBuilder::from_rect));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn fill(&mut self, brush: Brush<'_>) {
        let whole = Rect::from_xywh(
            0.0,
            0.0,
            self.layer.width() as f32,
            self.layer.height() as f32,
        );
        if let Some((shader, whole)) = self.shader(brush).zip(whole) {
            let paint = Paint {
                shader,
                ..Paint::default()
            };
            self.layer
                .fill_rect(whole, &paint, Transform::identity(), self.clips.last());
        }
    }

    fn push_layer(&mut self, mode: CompositeMode) {
        let mut fresh = self.layer.clone();
        fresh.fill(tiny_skia::Color::TRANSPARENT);
        let below = std::mem::replace(&mut self.layer, fresh);
        self.outer_layers.push((below, blend_mode(mode)));
    }

    fn pop_layer(&mut self) {
        if let Some((below, blend_mode)) = self.outer_layers.pop() {
            let above = std::mem::replace(&mut self.layer, below);
            let paint = PixmapPaint {
                blend_mode,
                ..PixmapPaint::default()
            };
            self.layer
                .draw_pixmap(0, 0, above.as_ref(), &paint, Transform::identity(), None);
        }
    }
}

struct Pen(PathBuilder);

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

fn spread_mode(extend: Extend) -> SpreadMode {
    match extend {
        Extend::Repeat => SpreadMode::Repeat,
        Extend::Reflect => SpreadMode::Reflect,
        _ => SpreadMode::Pad,
    }
}

fn blend_mode(mode: CompositeMode) -> BlendMode {
    match mode {
        CompositeMode::Clear => BlendMode::Clear,
        CompositeMode::Src => BlendMode::Source,
        CompositeMode::Dest => BlendMode::Destination,
        CompositeMode::DestOver => BlendMode::DestinationOver,
        CompositeMode::SrcIn => BlendMode::SourceIn,
        CompositeMode::DestIn => BlendMode::DestinationIn,
        CompositeMode::SrcOut => BlendMode::SourceOut,
        CompositeMode::DestOut => BlendMode::DestinationOut,
        CompositeMode::SrcAtop => BlendMode::SourceAtop,
        CompositeMode::DestAtop => BlendMode::DestinationAtop,
        CompositeMode::Xor => BlendMode::Xor,
        CompositeMode::Plus => BlendMode::Plus,
        CompositeMode::Screen => BlendMode::Screen,
        CompositeMode::Overlay => BlendMode::Overlay,
        CompositeMode::Darken => BlendMode::Darken,
        CompositeMode::Lighten => BlendMode::Lighten,
        CompositeMode::ColorDodge => BlendMode::ColorDodge,
        CompositeMode::ColorBurn => BlendMode::ColorBurn,
        CompositeMode::HardLight => BlendMode::HardLight,
        CompositeMode::SoftLight => BlendMode::SoftLight,
        CompositeMode::Difference => BlendMode::Difference,
        CompositeMode::Exclusion => BlendMode::Exclusion,
        CompositeMode::Multiply => BlendMode::Multiply,
        CompositeMode::HslHue => BlendMode::Hue,
        CompositeMode::HslSaturation => BlendMode::Saturation,
        CompositeMode::HslColor => BlendMode::Color,
        CompositeMode::HslLuminosity => BlendMode::Luminosity,
        _ => BlendMode::SourceOver,
    }
}
