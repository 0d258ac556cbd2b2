//! From a cell's text to pictures: font lists, fallback, shaping, and the glyphs that we draw ourselves.
//!
//! Every glyph, even a core font's, becomes a [`bitmap::Bitmap`] on our side and is then cut into
//! [`Tiles`]. The renderer knows nothing else about fonts.

mod bitmap;
mod builtin;
mod cache;
pub mod characters;
mod charset;
mod context;
mod fallback;
mod fitting;
mod metrics;
mod open_font;
mod reshape;
mod runs;
mod set;
mod spec;
mod sprite;
mod tiles;
mod typesetter;
mod xcore;
mod xft;
mod xft_defaults;

use std::rc::Rc;

pub use bitmap::{Blend, Pixel, multiply};
pub use builtin::Rule;
use cache::SpriteCache;
use charset::Charset;
use context::FontContext;
use fitting::Target;
pub use metrics::{CellMetrics, FontStyle};
use metrics::{FontMetrics, LARGEST_CELL};
use open_font::OpenFont;
pub use runs::RunKind;
use set::FontSet;
use spec::{FontSpec, Source};
pub use sprite::{Leeway, Sprite, SpriteKey};
pub use tiles::{LANES, Tile, TileId, Tiles};
use typesetter::Typesetter;
pub use xft::while_preparing;
pub use xft_defaults::XftDefaults;

use crate::locale::Locale;
use crate::report::Result;
use crate::screen::cluster::Clusters;
use crate::screen::style::Style;
use crate::x11::Display;

const DEFAULT_FONT: &str = "fixed";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FontConfig {
    /// The `font`, `boldFont`, `italicFont` and `boldItalicFont` resources.
    pub names: [Option<String>; FontStyle::COUNT],
    pub letter_space: i32,
    pub line_space: i32,
    pub builtin_glyphs: bool,
    pub ligatures: bool,
    pub xft: XftDefaults,
}

/// A terminal's four styles of font, and the glyphs made from them so far.
pub struct Fonts {
    typesetter: Typesetter,
    cache: SpriteCache,
    locale: Rc<Locale>,
    ligatures: bool,
}

impl Fonts {
    /// Opens the first font, which sets the cell size. The others wait until a character needs them.
    pub fn load(display: &Rc<Display>, locale: &Rc<Locale>, config: &FontConfig) -> Result<Self> {
        let context = Rc::new(FontContext::new(display, locale, &config.xft));
        let mut specs = FontSpec::parse_list(config.names[0].as_deref().unwrap_or_default());
        if specs.is_empty() {
            specs.push(FontSpec::new(DEFAULT_FONT, Charset::ALL));
        }
        let name = specs[0].to_string();
        let first = OpenFont::open(&specs[0], None, &context)
            .ok_or_else(|| error!("cannot load font {name:?}"))?;
        let metrics = cell_metrics(first.metrics(), config).ok_or_else(|| {
            error!("cannot use font {name:?}: its cells would exceed {LARGEST_CELL} pixels")
        })?;

        let target = Target {
            metrics: FontMetrics {
                width: metrics.width.into(),
                ..first.metrics()
            },
            style: first.style(),
            forces_style: false,
        };
        let styled = [1, 2, 3].map(|index| match config.names[index].as_deref() {
            Some("") => None,
            Some(list) => Some(FontSet::new(
                FontSpec::parse_list(list),
                None,
                target,
                &context,
            )),
            None => {
                let restyled = Target {
                    style: target.style.union(FontStyle::from_index(index)),
                    forces_style: true,
                    ..target
                };
                Some(FontSet::new(specs.clone(), None, restyled, &context))
            }
        });
        let has_outlines = |list: &String| list.contains("xft:");
        Ok(Self {
            typesetter: Typesetter {
                metrics,
                builtin_glyphs: config.builtin_glyphs,
                regular: FontSet::new(specs, Some(first), target, &context),
                styled,
            },
            cache: SpriteCache::new(metrics),
            locale: locale.clone(),
            ligatures: config.ligatures && config.names.iter().flatten().any(has_outlines),
        })
    }

    pub fn metrics(&self) -> CellMetrics {
        self.typesetter.metrics
    }

    /// Whether words of ASCII should be drawn as runs.
    pub fn wants_ligatures(&self) -> bool {
        self.ligatures
    }

    /// The name of the font that draws a character.
    pub fn name_for(&mut self, ch: char, style: Style) -> String {
        let cells = self.locale.width(ch.into()).max(1) as u8;
        self.typesetter.font_name(ch, cells, style.into())
    }

    /// The picture of one cell's code.
    #[inline]
    pub fn sprite(&mut self, code: u32, key: SpriteKey, clusters: &Clusters) -> Sprite {
        self.cache.sprite(code, key, clusters, &mut self.typesetter)
    }

    /// The usual picture of an ASCII character in one cell, if it has been drawn before.
    #[inline]
    pub fn known_ascii(&self, code: u32, style: FontStyle) -> Option<&Sprite> {
        self.cache.known_ascii(code, style)
    }

    /// The pictures of cells that are shaped together, a column at a time. Where there is none, or
    /// after the list's end, a cell looks as it does alone.
    pub fn run(
        &mut self,
        codes: &[u32],
        kind: RunKind,
        style: FontStyle,
        clusters: &Clusters,
    ) -> Rc<[Option<Sprite>]> {
        self.cache
            .run(codes, kind, style, clusters, &mut self.typesetter)
    }

    /// The tile for a line under, through or over a cell.
    pub fn rule(&mut self, rule: Rule) -> TileId {
        self.cache.rule(rule)
    }

    /// How many pictures the cache holds. It tells a caller whether a call had to draw one.
    #[inline]
    pub fn known_pictures(&self) -> usize {
        self.cache.pictures()
    }

    pub fn tiles(&self) -> &Tiles {
        &self.cache.tiles
    }

    /// Empties the cache if it has grown too big for a screen of so many cells. Returns a token
    /// that stays the same, by address, for as long as tile ids do.
    pub fn trim(&mut self, cells: usize) -> &Rc<()> {
        if self.cache.is_full(cells) {
            self.cache = SpriteCache::new(self.metrics());
        }
        &self.cache.identity
    }
}

/// The cell for a first font, unless it would be too large.
fn cell_metrics(font: FontMetrics, config: &FontConfig) -> Option<CellMetrics> {
    let width = font.width.saturating_add(config.letter_space).max(1);
    let height = font.height.saturating_add(config.line_space.max(0)).max(1);
    (width.max(height) <= LARGEST_CELL).then_some(CellMetrics {
        width: width as u16,
        height: height as u16,
        baseline: font.ascent.max(0) as u16,
    })
}

/// The fonts of a list that are not installed, each with the family that is drawn in its place.
/// Core fonts can be checked only with a display.
pub fn missing(list: &str, display: Option<&Display>) -> Vec<(String, Option<String>)> {
    let check = |spec: FontSpec| {
        let substitute = match spec.source {
            Source::Core => (!xcore::exists(&spec.name, display?)).then_some(None)?,
            Source::Xft => xft::check(&spec.name).err()?,
        };
        Some((spec.to_string(), substitute))
    };
    FontSpec::parse_list(list)
        .into_iter()
        .filter_map(check)
        .collect()
}

/// Reads arbitrary bytes as a font list, and each name in it as its kind of font would.
#[cfg(feature = "internals")]
pub fn fuzz(bytes: &[u8]) {
    let list = String::from_utf8_lossy(bytes);
    let (specs, _) = crate::report::capture(|| FontSpec::parse_list(&list));
    assert!(specs.len() <= list.split(',').count());
    for spec in specs {
        assert!(!spec.name.contains(',') && list.contains(&spec.name));
        assert!(
            list.chars()
                .take(16)
                .all(|ch| spec.charset.has(ch) || spec.charset.encode(ch).is_none())
        );
        xcore::fuzz(&spec.name);
        xft::fuzz(&spec.name);
        xft_defaults::fuzz(&spec.name);
    }
}
