//! An open `xft:` font, shared by all the terminals of a process.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::color_glyph;
#[cfg(not(feature = "freetype"))]
use super::fontdue::Rasterizer;
#[cfg(feature = "freetype")]
use super::freetype::Rasterizer;
use super::opentype::{GlyphId, OpenTypeFont, ShapedGlyph, Subpixels, TextInCells};
use super::request::Request;
use crate::font::bitmap::{Bitmap, Blend};
use crate::font::context::FontContext;
use crate::font::fitting::{self, Target};
use crate::font::metrics::{FontMetrics, FontStyle, LARGEST_CELL};
use crate::font::spec::{FontSpec, Role};
use crate::locale::Locale;

/// How much a font keeps of its first glyphs, for other terminals to start with.
const SHARED_GLYPH_BYTES: usize = 256 << 10;
/// X has no coordinates beyond this, so no picture of shaped glyphs needs to be wider.
const WIDEST_PICTURE: i32 = i16::MAX as i32;

thread_local! {
    static OPEN: RefCell<FxHashMap<(Request, Role), Weak<XftFont>>> = RefCell::default();
}

pub struct XftFont {
    pub name: String,
    spec: FontSpec,
    target: Option<Target>,
    locale: Rc<Locale>,
    rasterizer: RefCell<Rasterizer>,
    /// Measuring is slow, and most fallback fonts are only ever asked for characters that they lack.
    metrics: OnceCell<FontMetrics>,
    /// Not read until something has to be shaped or painted in colour.
    opentype: OnceCell<Option<OpenTypeFont>>,
    ascii_ids: [OnceCell<Option<GlyphId>>; 128],
    glyphs: RefCell<FxHashMap<GlyphId, Bitmap>>,
    glyph_bytes: Cell<usize>,
}

impl XftFont {
    pub fn open(
        spec: &FontSpec,
        target: Option<&Target>,
        context: &FontContext,
    ) -> Option<Rc<Self>> {
        let request = Request {
            pattern: spec.name.clone(),
            target: target.copied(),
            defaults: context.xft_defaults().clone(),
        };
        let key = (request, spec.role);
        OPEN.with_borrow_mut(|open| {
            open.retain(|_, font| font.strong_count() > 0);
            if let Some(shared) = open.get(&key) {
                return shared.upgrade();
            }
            let font = Rc::new(Self::load(&key.0, spec, &context.locale)?);
            open.insert(key, Rc::downgrade(&font));
            Some(font)
        })
    }

    fn load(request: &Request, spec: &FontSpec, locale: &Rc<Locale>) -> Option<Self> {
        let (rasterizer, name) = Rasterizer::open(request)?;
        Some(Self {
            name,
            spec: spec.clone(),
            target: request.target,
            locale: locale.clone(),
            rasterizer: rasterizer.into(),
            metrics: OnceCell::new(),
            opentype: OnceCell::new(),
            ascii_ids: [const { OnceCell::new() }; 128],
            glyphs: RefCell::default(),
            glyph_bytes: Cell::new(0),
        })
    }

    /// The font's measurements, once it has shrunk to suit its target.
    pub fn metrics(&self) -> FontMetrics {
        *self.metrics.get_or_init(|| self.settle_size())
    }

    pub fn style(&self) -> FontStyle {
        self.rasterizer.borrow().style()
    }

    /// A character's glyph, with its origin on the baseline.
    pub fn glyph(&self, ch: char) -> Option<Bitmap> {
        self.draw(self.glyph_id(ch)?)
    }

    /// The glyph of a character that stands alone. Only features in the font's name take the shaper.
    pub fn glyph_id(&self, ch: char) -> Option<GlyphId> {
        let look_up = || {
            let nominal = self.rasterizer.borrow().glyph_id(ch)?;
            if self.rasterizer.borrow().file.features.is_empty() {
                return Some(nominal);
            }
            match self
                .shape(&TextInCells::one_cell(ch.encode_utf8(&mut [0; 4])))
                .as_deref()
            {
                Some([only]) => Some(only.id),
                _ => Some(nominal),
            }
        };
        match self.ascii_ids.get(ch as usize) {
            Some(known) => *known.get_or_init(look_up),
            None => look_up(),
        }
    }

    pub fn can_shape(&self) -> bool {
        self.rasterizer.borrow().can_shape() && self.opentype().is_some()
    }

    /// `None` if the font lacks any of the text.
    pub fn shape(&self, text: &TextInCells) -> Option<Vec<ShapedGlyph>> {
        self.metrics();
        self.opentype()?
            .shape(text, self.rasterizer.borrow().size())
    }

    pub fn draw(&self, id: GlyphId) -> Option<Bitmap> {
        if let Some(glyph) = self.glyphs.borrow().get(&id) {
            return Some(glyph.clone());
        }
        // Its size must be final before its first glyph.
        self.metrics();
        let glyph = self.draw_at_present_size(id)?;
        if self.glyph_bytes.get() + glyph.bytes() <= SHARED_GLYPH_BYTES {
            self.glyph_bytes.update(|bytes| bytes + glyph.bytes());
            self.glyphs.borrow_mut().insert(id, glyph.clone());
        }
        Some(glyph)
    }

    /// One picture of shaped glyphs, with its origin where the pen started.
    pub fn draw_together(&self, glyphs: &[ShapedGlyph]) -> Option<Bitmap> {
        let mut layers = Vec::with_capacity(glyphs.len());
        // The pen stops on whole pixels, as it does for hinted text that is not shaped.
        let mut pen = 0;
        // Marks are placed against the exact end of their base, which is this far from the pen.
        let mut rounding = 0;
        let mut spacing_advances = Vec::new();
        for glyph in glyphs {
            let picture = self.draw(glyph.id)?;
            let is_mark = glyph.advance.0 == 0;
            let x = match glyph.x_offset {
                // Monospaced fonts give a mark a cell of its own, to be printed over the letter's.
                Subpixels(0) if is_mark && picture.x + picture.right() > 0 => {
                    pen - picture.advance.min(pen)
                }
                Subpixels(offset) if is_mark => {
                    pen + Subpixels(offset.saturating_add(rounding)).round()
                }
                offset => pen + offset.round(),
            };
            let y = -glyph.y_offset.round();
            if x.abs() > WIDEST_PICTURE || y.abs() > LARGEST_CELL {
                return None;
            }
            if !is_mark {
                pen += glyph.advance.round();
                rounding = glyph.advance.0 - glyph.advance.round() * Subpixels::PER_PIXEL;
                spacing_advances.push(picture.advance);
            }
            layers.push(picture.moved(x, y));
        }
        // A letter with marks is centred just as the bare letter is.
        let advance = match spacing_advances[..] {
            [only] => only,
            _ => pen,
        };
        Some(Bitmap {
            advance,
            ..Bitmap::layered(&layers)
        })
    }

    fn opentype(&self) -> Option<&OpenTypeFont> {
        let open = || OpenTypeFont::open(&self.rasterizer.borrow().file);
        self.opentype.get_or_init(open).as_ref()
    }

    fn draw_at_present_size(&self, id: GlyphId) -> Option<Bitmap> {
        let rasterizer = self.rasterizer.borrow();
        if rasterizer.may_have_color_layers()
            && let Some(opentype) = self.opentype()
            && let Some(glyph) = color_glyph::paint(&opentype.font, id, rasterizer.size())
        {
            return Some(glyph);
        }
        rasterizer.draw(id)
    }

    /// A font that is taller than the first takes the largest size at which it is not.
    fn settle_size(&self) -> FontMetrics {
        let stated = || self.rasterizer.borrow().metrics();
        let measured = self.measure();
        let may_shrink = match self.spec.role {
            // With no samples it is a font of symbols, whose line height means little.
            Role::Listed => measured.is_some(),
            Role::Fallback => true,
            Role::Unshrunk => false,
        };
        let mut metrics = measured.unwrap_or_else(stated);
        if let Some(target) = self.target.filter(|_| may_shrink) {
            let tallest = target.metrics.height;
            for size in (1..tallest).rev() {
                if metrics.height <= tallest || !self.rasterizer.borrow_mut().resize(size) {
                    break;
                }
                metrics = stated();
                if metrics.height <= tallest {
                    metrics = self.measure().unwrap_or(metrics);
                }
            }
        }
        metrics
    }

    /// The font's stated size, corrected by the ink of the samples that it would be used for.
    fn measure(&self) -> Option<FontMetrics> {
        let mut metrics = FontMetrics {
            width: 0,
            ..self.rasterizer.borrow().metrics()
        };
        let is_latin_1 = |ch| ch <= '\u{ff}';
        for ch in fitting::samples().filter(|&ch| is_latin_1(ch) || self.spec.charset.has(ch)) {
            let cells = self.locale.width(ch as u32).max(1) as i32;
            let id = self.rasterizer.borrow().glyph_id(ch);
            let Some(glyph) = id.and_then(|id| self.draw_at_present_size(id)) else {
                continue;
            };
            if glyph.blend == Blend::Color
                || self
                    .target
                    .is_some_and(|target| !target.takes(&glyph, cells))
            {
                continue;
            }
            metrics.width = metrics.width.max((glyph.right() + cells - 1) / cells);
            metrics.height = metrics.height.max(glyph.height);
            // It is about to shrink, and will be measured again then.
            if self
                .target
                .is_some_and(|target| metrics.height > target.metrics.height)
            {
                break;
            }
        }
        (metrics.width > 0).then_some(metrics)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::charset::Charset;

    fn load(pattern: &str, target: Option<Target>) -> XftFont {
        let request = Request {
            pattern: pattern.into(),
            target,
            ..Request::default()
        };
        let spec = FontSpec::new(pattern, Charset::ALL);
        XftFont::load(&request, &spec, &Locale::open("C.UTF-8").unwrap()).unwrap()
    }

    #[test]
    fn a_later_font_shrinks_for_its_first_glyph_and_no_sooner() {
        let target = Target {
            metrics: FontMetrics {
                width: 10,
                height: 17,
                ..FontMetrics::default()
            },
            style: FontStyle::REGULAR,
            forces_style: false,
        };
        let font = load("DejaVu Sans Mono:pixelsize=20", Some(target));
        assert_eq!((font.glyph('日'), font.metrics.get()), (None, None));
        assert!(font.glyph('M').unwrap().advance <= 9);
        assert_eq!(font.metrics().height, 17);
    }

    #[test]
    #[cfg(feature = "freetype")]
    fn single_characters_never_load_the_shaper() {
        let font = load("DejaVu Sans Mono:pixelsize=20", None);
        assert!(
            (' '..='~')
                .chain(['é', 'ж'])
                .all(|ch| font.glyph(ch).is_some())
        );
        assert!(font.opentype.get().is_none());
    }
}
