//! Draws glyphs with fontdue, in builds without FreeType: outline fonts only, and unhinted.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use fontdue::{Font, FontSettings};
use rustc_hash::FxHashMap;

use super::files::{self, Name};
use super::opentype::{FontFile, GlyphId};
use super::request::Request;
use crate::font::bitmap::{Bitmap, Blend, CLEAR, COVERED};
use crate::font::metrics::{FontMetrics, FontStyle, LARGEST_CELL};

const DEFAULT_POINTS: f64 = 12.0;
const LARGEST_FILE: u64 = 64 << 20;

/// A font file at one size.
pub struct Rasterizer {
    pub file: FontFile,
    font: Rc<Font>,
    pixels: f32,
    is_smooth: bool,
    style: FontStyle,
}

impl Rasterizer {
    pub(super) fn open(
        Request {
            pattern,
            target,
            defaults,
        }: &Request,
    ) -> Option<(Self, String)> {
        let name = Name::parse(pattern);
        let style = match (name.style(), target) {
            (Some(own), target) if !target.is_some_and(|target| target.forces_style) => own,
            (_, target) => target.map_or(FontStyle::REGULAR, |target| target.style),
        };
        let path = name
            .file(style)
            .or_else(|| files::substitute(style).filter(|_| target.is_none()))?;

        let setting = |key| name.number(key).or_else(|| defaults.number(key));
        let from_points = |points| {
            points * setting("dpi").unwrap_or(96.0) * setting("scale").unwrap_or(1.0) / 72.0
        };
        let stated = name
            .number("pixelsize")
            .or(name.number("size").map(from_points));
        let pixels = stated
            .or(target.map(|target| target.metrics.height.into()))
            .unwrap_or(from_points(DEFAULT_POINTS));
        if !(1.0..=f64::from(LARGEST_CELL)).contains(&pixels) {
            return None;
        }
        let is_smooth = name
            .flag("antialias")
            .or(defaults.flag("antialias"))
            .unwrap_or(true);
        let style = files::style_of(&files::stem(&path));
        Some((
            Self {
                file: FontFile {
                    path: path.clone(),
                    features: name.values("fontfeatures").map(String::from).collect(),
                    ..FontFile::default()
                },
                font: load(&path)?,
                pixels: pixels as f32,
                is_smooth,
                style,
            },
            path.display().to_string(),
        ))
    }

    pub(super) fn resize(&mut self, pixels: i32) -> bool {
        self.pixels = pixels as f32;
        true
    }

    pub(super) fn size(&self) -> f64 {
        self.pixels.into()
    }

    pub(super) fn style(&self) -> FontStyle {
        self.style
    }

    pub(super) fn can_shape(&self) -> bool {
        true
    }

    pub(super) fn may_have_color_layers(&self) -> bool {
        true
    }

    /// The measurements that the font states.
    pub(super) fn metrics(&self) -> FontMetrics {
        let line = self.font.horizontal_line_metrics(self.pixels);
        let stated = line.map_or([self.pixels, 0.0, 0.0], |line| {
            [line.ascent, -line.descent, line.new_line_size]
        });
        let [ascent, descent, spacing] = stated.map(|distance| distance.ceil() as i32);
        let width = self.font.metrics('M', self.pixels).advance_width.round() as i32;
        FontMetrics {
            width,
            height: spacing.max(ascent + descent),
            ascent,
            descent,
        }
    }

    pub(super) fn glyph_id(&self, ch: char) -> Option<GlyphId> {
        let id = GlyphId(self.font.lookup_glyph_index(ch).into());
        (id != GlyphId::MISSING).then_some(id)
    }

    pub(super) fn draw(&self, id: GlyphId) -> Option<Bitmap> {
        let index = u16::try_from(id.0)
            .ok()
            .filter(|&index| index < self.font.glyph_count())?;
        let (metrics, coverage) = self.font.rasterize_indexed(index, self.pixels);
        let width = metrics.width as i32;
        let height = metrics.height as i32;
        let bitmap = Bitmap::from_fn(width, height, Blend::Gray, |x, y| {
            match coverage[(y * width + x) as usize] {
                level if self.is_smooth => [level; 4],
                // Without hinting, a thin stroke often covers less than half of each of two pixels.
                100.. => COVERED,
                _ => CLEAR,
            }
        });
        let advance = metrics.advance_width.round() as i32;
        Some(Bitmap {
            advance,
            ..bitmap.moved(metrics.xmin, -metrics.ymin - height)
        })
    }
}

/// Parses a file, unless it is open at another size: fontdue reads every outline up front.
fn load(path: &Path) -> Option<Rc<Font>> {
    thread_local! {
        static OPEN: RefCell<FxHashMap<PathBuf, Weak<Font>>> = RefCell::default();
    }
    OPEN.with_borrow_mut(|open| {
        open.retain(|_, font| font.strong_count() > 0);
        if let Some(shared) = open.get(path) {
            return shared.upgrade();
        }
        path.metadata()
            .ok()
            .filter(|file| file.is_file() && file.len() <= LARGEST_FILE)?;
        let settings = FontSettings::default();
        let font = Rc::new(Font::from_bytes(std::fs::read(path).ok()?, settings).ok()?);
        open.insert(path.to_owned(), Rc::downgrade(&font));
        Some(font)
    })
}
