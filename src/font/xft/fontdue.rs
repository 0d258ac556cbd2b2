//! Draws glyphs with fontdue, in builds without FreeType: outline fonts only, and unhinted.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use fontdue::{Font, FontSettings};
use rustc_hash::FxHashMap;

use super::Request;
use super::files::{self, Name};
use crate::font::bitmap::{Bitmap, Blend, CLEAR, COVERED};
use crate::font::{LARGEST_CELL, Shape};

const DEFAULT_POINTS: f64 = 12.0;
const LARGEST_FILE: u64 = 64 << 20;

/// A font file at one size.
pub struct Rasterizer {
    font: Rc<Font>,
    pixels: f32,
    is_smooth: bool,
    /// Bold and italic.
    style: (bool, bool),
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
            (Some(own), target) if !target.is_some_and(|target| target.restyle) => own,
            (_, target) => target.map_or((false, false), |target| {
                (target.shape.bold, target.shape.italic)
            }),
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
            .or(target.map(|target| target.shape.height.into()))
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

    pub(super) fn shape(&self) -> Shape {
        let line = self.font.horizontal_line_metrics(self.pixels);
        let stated = line.map_or([self.pixels, 0.0, 0.0], |line| {
            [line.ascent, -line.descent, line.new_line_size]
        });
        let [ascent, descent, spacing] = stated.map(|distance| distance.ceil() as i32);
        let width = self.font.metrics('M', self.pixels).advance_width.round() as i32;
        let (bold, italic) = self.style;
        Shape {
            width,
            height: spacing.max(ascent + descent),
            ascent,
            descent,
            bold,
            italic,
        }
    }

    pub(super) fn covers(&self, ch: char) -> bool {
        self.font.has_glyph(ch)
    }

    pub(super) fn glyph(&self, ch: char) -> Option<Bitmap> {
        let index = Some(self.font.lookup_glyph_index(ch)).filter(|&index| index != 0)?;
        let (metrics, coverage) = self.font.rasterize_indexed(index, self.pixels);
        let (width, height) = (metrics.width as i32, metrics.height as i32);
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
        let settings = FontSettings {
            load_substitutions: false,
            ..FontSettings::default()
        };
        let font = Rc::new(Font::from_bytes(std::fs::read(path).ok()?, settings).ok()?);
        open.insert(path.to_owned(), Rc::downgrade(&font));
        Some(font)
    })
}
