//! An open font of either kind.

use std::rc::Rc;

use super::bitmap::Bitmap;
use super::context::FontContext;
use super::fitting::{self, Target};
use super::metrics::{FontMetrics, FontStyle};
use super::spec::{FontSpec, Source};
use super::xcore::CoreFont;
use super::xft::XftFont;

pub enum OpenFont {
    Core(Box<CoreFont>),
    Xft(Rc<XftFont>),
}

impl OpenFont {
    /// Opens a font to suit `target`, or, for the font that sets the cell size, just as it is named.
    pub fn open(spec: &FontSpec, target: Option<&Target>, context: &FontContext) -> Option<Self> {
        Some(match spec.source {
            Source::Core => Self::Core(CoreFont::open(&spec.name, target, context)?.into()),
            Source::Xft => Self::Xft(XftFont::open(spec, target, context)?),
        })
    }

    pub fn metrics(&self) -> FontMetrics {
        match self {
            Self::Core(font) => font.metrics,
            Self::Xft(font) => font.metrics(),
        }
    }

    pub fn style(&self) -> FontStyle {
        match self {
            Self::Core(font) => font.style,
            Self::Xft(font) => font.style(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Core(font) => &font.name,
            Self::Xft(font) => &font.name,
        }
    }

    /// A character's glyph, with its origin on the baseline.
    pub fn glyph(&mut self, ch: char) -> Option<Bitmap> {
        match self {
            Self::Core(font) => font.glyph(ch),
            Self::Xft(font) => font.glyph(ch),
        }
    }

    /// How far right of a cell's edge the pen goes to draw `glyph` in cells that are `room` wide.
    pub fn indent(&self, glyph: &Bitmap, room: i32) -> i32 {
        match self {
            Self::Core(_) => 0,
            Self::Xft(_) => fitting::centring(glyph.advance, room),
        }
    }

    /// Whether the glyph of `ch` is narrow enough for so many cells.
    pub fn fits(&self, ch: char, glyph: &Bitmap, cells: i32, target: &Target) -> bool {
        match self {
            Self::Core(font) => font.is_within(ch, target.widest_glyph(cells)),
            Self::Xft(_) => target.takes(glyph, cells),
        }
    }

    /// The font, if it has the tables and outlines that shaping takes.
    pub fn shapeable(&self) -> Option<&Rc<XftFont>> {
        match self {
            Self::Xft(font) if font.can_shape() => Some(font),
            _ => None,
        }
    }
}
