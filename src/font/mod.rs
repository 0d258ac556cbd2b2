//! From a cell's text to pictures: font lists, fallback, and the glyphs that we draw ourselves.
//!
//! Every glyph, even a core font's, becomes a [`bitmap::Bitmap`] on our side and is then cut into
//! [`Tiles`]. The renderer knows nothing else about fonts.

mod bitmap;
mod builtin;
mod charset;
mod fallback;
mod set;
mod spec;
mod sprite;
mod tiles;
mod xcore;
mod xft;

use std::cell::OnceCell;
use std::rc::Rc;

pub use bitmap::{Blend, Pixel, multiply};
pub use builtin::Rule;
use charset::Charset;
use rustc_hash::FxHashMap;
use set::{Context, Font, FontSet};
use spec::{FontSpec, Source};
pub use sprite::Sprite;
use sprite::{SpriteKey, Typesetter};
pub use tiles::{LANES, Tile, TileId, Tiles};
pub use xft::XftDefaults;

use crate::locale::Locale;
use crate::report::Result;
use crate::screen::cluster::{Clusters, is_cluster};
use crate::screen::style::Style;
use crate::x11::Display;

const DEFAULT_FONT: &str = "fixed";
/// The most pixels that a cell, or a glyph, may measure either way.
const LARGEST_CELL: i32 = 1024;
/// The glyph cache is emptied when it outgrows this, or what a few screenfuls need if that is more.
const CACHE_BYTES: usize = 8 << 20;

/// Fonts are measured by these characters, since few state their size truthfully.
const SAMPLES: &str = "018'WX_adgmxyÍÕĔŷكが本";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FontConfig {
    /// The `font`, `boldFont`, `italicFont` and `boldItalicFont` resources.
    pub names: [Option<String>; 4],
    pub letter_space: i32,
    pub line_space: i32,
    pub builtin_glyphs: bool,
    pub xft: XftDefaults,
}

/// The size of a cell in pixels, and the distance from its top to the baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metrics {
    pub width: u16,
    pub height: u16,
    pub baseline: u16,
}

pub type CellMetrics = Metrics;

/// Regular, bold, italic or both, numbered as in [`FontConfig::names`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Face(u8);

impl From<Style> for Face {
    #[inline]
    fn from(style: Style) -> Self {
        Self(u8::from(style.has(Style::BOLD)) | u8::from(style.has(Style::ITALIC)) << 1)
    }
}

/// The measurements and style of an open font.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Shape {
    width: i32,
    height: i32,
    ascent: i32,
    descent: i32,
    bold: bool,
    italic: bool,
}

/// What the other fonts should be like, to go with the first one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Target {
    /// The first font's shape, with the width of a cell and the style that is wanted.
    shape: Shape,
    /// The weight and slant apply even to a font whose name gives its own.
    restyle: bool,
}

impl Target {
    /// The widest glyph that passes for one of so many cells: it may overhang by a quarter or so.
    fn widest(&self, cells: i32) -> i32 {
        let eighths = if self.shape.italic { 11 } else { 10 };
        (self.shape.width * cells * eighths + 7) / 8
    }
}

/// A terminal's four styles of font, and the glyphs made from them so far.
pub struct Fonts {
    typesetter: Typesetter,
    cache: Cache,
}

struct Cache {
    /// Tile ids mean the same for as long as this does.
    identity: Rc<()>,
    tiles: Tiles,
    ascii: Box<[[Option<Sprite>; 128]; 4]>,
    characters: FxHashMap<(u32, SpriteKey), Sprite>,
    clusters: FxHashMap<SpriteKey, FxHashMap<Box<str>, Sprite>>,
    rules: FxHashMap<Rule, TileId>,
    sprites: usize,
}

impl Cache {
    /// A generous allowance for a sprite, its key and its share of a hash table.
    const SPRITE_BYTES: usize = 128;

    fn new(metrics: Metrics) -> Self {
        Self {
            identity: Rc::new(()),
            tiles: Tiles::new(metrics.width, metrics.height),
            ascii: Box::new([[None; 128]; 4]),
            characters: FxHashMap::default(),
            clusters: FxHashMap::default(),
            rules: FxHashMap::default(),
            sprites: 0,
        }
    }
}

impl Fonts {
    /// Opens the first font, which sets the cell size. The others wait until a character needs them.
    pub fn load(display: &Rc<Display>, locale: &Rc<Locale>, config: &FontConfig) -> Result<Self> {
        let context = Context {
            display: display.clone(),
            locale: locale.clone(),
            xft: config.xft.clone(),
            screen_defaults: OnceCell::new(),
        };
        let mut specs = FontSpec::parse_list(config.names[0].as_deref().unwrap_or_default());
        if specs.is_empty() {
            specs.push(FontSpec::new(DEFAULT_FONT, Charset::ALL));
        }
        let name = specs[0].to_string();
        let first = Font::open(&specs[0], None, &context)
            .ok_or_else(|| error!("cannot load font {name:?}"))?;

        let Shape {
            width,
            height,
            ascent,
            bold,
            italic,
            ..
        } = first.shape();
        let width = width.saturating_add(config.letter_space).max(1);
        let cell_height = height.saturating_add(config.line_space.max(0)).max(1);
        if width.max(cell_height) > LARGEST_CELL {
            return Err(error!(
                "cannot use font {name:?}: its cells would exceed {LARGEST_CELL} pixels"
            ));
        }
        let metrics = Metrics {
            width: width as u16,
            height: cell_height as u16,
            baseline: ascent.max(0) as u16,
        };

        let target = Target {
            shape: Shape {
                width,
                ..first.shape()
            },
            restyle: false,
        };
        let styled = [1, 2, 3].map(|face| match config.names[face].as_deref() {
            Some("") => None,
            Some(list) => Some(FontSet::new(FontSpec::parse_list(list), None, target)),
            None => {
                let shape = Shape {
                    bold: bold || face & 1 != 0,
                    italic: italic || face & 2 != 0,
                    ..target.shape
                };
                Some(FontSet::new(
                    specs.clone(),
                    None,
                    Target {
                        shape,
                        restyle: true,
                    },
                ))
            }
        });
        let regular = FontSet::new(specs, Some(first), target);
        let typesetter = Typesetter {
            context,
            metrics,
            builtin_glyphs: config.builtin_glyphs,
            regular,
            styled,
        };
        Ok(Self {
            typesetter,
            cache: Cache::new(metrics),
        })
    }

    pub fn metrics(&self) -> Metrics {
        self.typesetter.metrics
    }

    /// The name of the font that draws a character.
    pub fn name_for(&mut self, ch: char, style: Style) -> String {
        self.typesetter.font_name(ch, style.into())
    }

    /// The picture of a cell's code, one or two `cells` wide. With `may_spread`, a glyph that is
    /// too wide takes the next cell too instead of shrinking.
    #[inline]
    pub fn sprite(
        &mut self,
        code: u32,
        face: Face,
        cells: u8,
        may_spread: bool,
        clusters: &Clusters,
    ) -> Sprite {
        let is_plain = cells == 1 && !may_spread;
        match self.cache.ascii[usize::from(face.0 & 3)].get(code as usize) {
            Some(&Some(sprite)) if is_plain => sprite,
            _ => self.look_up(
                code,
                SpriteKey {
                    face,
                    cells,
                    may_spread,
                },
                clusters,
            ),
        }
    }

    fn look_up(&mut self, code: u32, key: SpriteKey, clusters: &Clusters) -> Sprite {
        let Self { typesetter, cache } = self;
        let mut typeset = |text: &str| {
            cache.sprites += 1;
            typesetter.sprite(text, key, &mut cache.tiles)
        };
        if is_cluster(code)
            && let Some(text) = clusters.get(code)
        {
            let known = cache.clusters.entry(key).or_default();
            return known
                .get(text)
                .copied()
                .unwrap_or_else(|| *known.entry(text.into()).or_insert(typeset(text)));
        }
        let ch = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        let make = || typeset(ch.encode_utf8(&mut [0; 4]));
        match cache.ascii[usize::from(key.face.0)].get_mut(code as usize) {
            Some(slot) if key.cells == 1 && !key.may_spread => *slot.get_or_insert_with(make),
            _ => *cache.characters.entry((code, key)).or_insert_with(make),
        }
    }

    /// The tile for a line under, through or over a cell.
    pub fn rule(&mut self, rule: Rule) -> TileId {
        let (metrics, Cache { rules, tiles, .. }) = (self.typesetter.metrics, &mut self.cache);
        *rules
            .entry(rule)
            .or_insert_with(|| tiles.cut(&rule.draw(metrics), 0))
    }

    /// How many sprites the cache holds.
    pub fn known_sprites(&self) -> usize {
        self.cache.sprites
    }

    pub fn tiles(&self) -> &Tiles {
        &self.cache.tiles
    }

    /// Empties the cache if it has grown too big for a screen of so many cells. Returns a token
    /// that stays the same, by address, for as long as tile ids do.
    pub fn trim(&mut self, cells: usize) -> &Rc<()> {
        let Cache { tiles, sprites, .. } = &self.cache;
        let tile_bytes = tiles.stride() * usize::from(self.metrics().height) * size_of::<Pixel>();
        let budget = CACHE_BYTES.max(2 * cells * (tile_bytes + Cache::SPRITE_BYTES));
        if tiles.bytes() + sprites * Cache::SPRITE_BYTES > budget {
            self.cache = Cache::new(self.metrics());
        }
        &self.cache.identity
    }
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
    }
}
