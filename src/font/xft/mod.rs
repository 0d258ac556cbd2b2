//! `xft:` fonts: font files on this machine, shared by all the terminals of a process.

#[cfg(not(feature = "freetype"))]
mod files;
#[cfg(feature = "freetype")]
mod fontconfig;
#[cfg(not(feature = "freetype"))]
mod fontdue;
#[cfg(feature = "freetype")]
mod freetype;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

#[cfg(feature = "freetype")]
pub use fontconfig::{check, is_installed};
#[cfg(feature = "freetype")]
use freetype::Rasterizer;
use rustc_hash::FxHashMap;
use x11rb::protocol::render::{ConnectionExt, SubPixel};

#[cfg(not(feature = "freetype"))]
pub use self::files::{check, is_installed};
#[cfg(not(feature = "freetype"))]
use self::fontdue::Rasterizer;
use super::bitmap::{Bitmap, Blend};
use super::set::Context;
use super::spec::FontSpec;
use super::{SAMPLES, Shape, Target};
use crate::locale::Locale;
use crate::x11::Display;

/// How much a font keeps of its first glyphs, for other terminals to start with.
const SHARED_GLYPH_BYTES: usize = 256 << 10;

/// The `Xft.*` resources: values for the properties that a font's name leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct XftDefaults(Vec<(&'static str, String)>);

impl XftDefaults {
    const NAMES: [&str; 9] = [
        "antialias",
        "autohint",
        "dpi",
        "embolden",
        "hinting",
        "hintstyle",
        "lcdfilter",
        "rgba",
        "scale",
    ];

    /// `lookup("dpi")` gives the `Xft.dpi` resource, and so on.
    pub fn from(lookup: impl Fn(&str) -> Option<String>) -> Self {
        Self(
            Self::NAMES
                .iter()
                .filter_map(|&name| Some((name, lookup(name)?.trim().to_owned())))
                .collect(),
        )
    }

    /// Adds, as later and so weaker values, what the screen says about itself.
    fn for_screen(&self, display: &Display) -> Self {
        let mut values = self.0.clone();
        let screen = display.screen();
        if screen.height_in_millimeters > 0 {
            let dpi =
                f64::from(screen.height_in_pixels) * 25.4 / f64::from(screen.height_in_millimeters);
            values.push(("dpi", dpi.to_string()));
        }
        if self.values("rgba").next().is_none() {
            values.extend(subpixel_order(display).map(|order| ("rgba", order.to_owned())));
        }
        Self(values)
    }

    fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter(move |(held, _)| *held == name)
            .map(|(_, value)| value.as_str())
    }

    fn number(&self, name: &str) -> Option<f64> {
        self.values(name).find_map(|value| {
            value
                .split(|ch: char| ch != '.' && !ch.is_ascii_digit())
                .next()?
                .parse()
                .ok()
        })
    }

    fn flag(&self, name: &str) -> Option<bool> {
        self.values(name).find_map(parse_flag)
    }
}

fn parse_flag(value: &str) -> Option<bool> {
    match value.to_ascii_lowercase().as_bytes() {
        [b't' | b'y' | b'1', ..] | [b'o', b'n', ..] => Some(true),
        [b'f' | b'n' | b'0', ..] | [b'o', b'f', ..] => Some(false),
        _ => None,
    }
}

fn subpixel_order(display: &Display) -> Option<&'static str> {
    // The server tells only clients that have declared a recent enough version.
    drop(display.conn.render_query_version(0, 11).ok()?);
    let formats = display
        .conn
        .render_query_pict_formats()
        .ok()?
        .reply()
        .ok()?;
    match *formats.subpixels.get(display.screen_number)? {
        SubPixel::HORIZONTAL_RGB => Some("rgb"),
        SubPixel::HORIZONTAL_BGR => Some("bgr"),
        SubPixel::VERTICAL_RGB => Some("vrgb"),
        SubPixel::VERTICAL_BGR => Some("vbgr"),
        SubPixel::NONE => Some("none"),
        _ => None,
    }
}

/// A family or file name without the case, spaces and punctuation that do not tell fonts apart.
fn simplified(name: &str) -> String {
    name.chars()
        .filter(|ch| ch.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether a family stands for whichever font of its kind is installed.
fn is_generic(family: &str) -> bool {
    let kinds = [
        "mono",
        "monospace",
        "sans",
        "sansserif",
        "serif",
        "cursive",
        "fantasy",
        "systemui",
        "emoji",
        "math",
    ];
    kinds.contains(&simplified(family).as_str())
}

/// Everything that decides which font a name gives.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Request {
    pattern: String,
    target: Option<Target>,
    defaults: XftDefaults,
}

thread_local! {
    static OPEN: RefCell<FxHashMap<Request, Weak<XftFont>>> = RefCell::default();
}

pub struct XftFont {
    pub name: String,
    spec: FontSpec,
    target: Option<Target>,
    locale: Rc<Locale>,
    rasterizer: RefCell<Rasterizer>,
    /// Measuring is slow, and most fallback fonts are only ever asked for characters that they lack.
    shape: OnceCell<Shape>,
    glyphs: RefCell<FxHashMap<char, Bitmap>>,
    glyph_bytes: Cell<usize>,
}

impl XftFont {
    pub(super) fn open(
        spec: &FontSpec,
        target: Option<&Target>,
        context: &Context,
    ) -> Option<Rc<Self>> {
        let defaults = context
            .screen_defaults
            .get_or_init(|| context.xft.for_screen(&context.display));
        let request = Request {
            pattern: spec.name.clone(),
            target: target.copied(),
            defaults: defaults.clone(),
        };
        OPEN.with_borrow_mut(|open| {
            open.retain(|_, font| font.strong_count() > 0);
            if let Some(shared) = open.get(&request) {
                return shared.upgrade();
            }
            let font = Rc::new(Self::load(&request, spec, &context.locale)?);
            open.insert(request, Rc::downgrade(&font));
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
            shape: OnceCell::new(),
            glyphs: RefCell::default(),
            glyph_bytes: Cell::new(0),
        })
    }

    /// The font's shape, once it has shrunk to suit its target.
    pub(super) fn shape(&self) -> Shape {
        *self
            .shape
            .get_or_init(|| self.shrink_to_target(&mut self.rasterizer.borrow_mut()))
    }

    fn shrink_to_target(&self, rasterizer: &mut Rasterizer) -> Shape {
        let target = self.target.as_ref();
        let mut pixels = target.map_or(0, |target| target.shape.height);
        let mut is_resized = false;
        loop {
            let measured = measure(rasterizer, &self.spec, target, &self.locale);
            let shape = measured.unwrap_or_else(|| rasterizer.shape());
            let excess = target.map_or(0, |target| shape.height - target.shape.height.max(2));
            // Short steps near the end find the largest size that fits.
            pixels -= if is_resized { (excess - 3).max(1) } else { 1 };
            // A font of symbols has no samples. If the user named it, it keeps its size.
            let may_shrink = measured.is_some() || self.spec.is_discovered;
            is_resized = excess > 0 && may_shrink && pixels > 0 && rasterizer.resize(pixels);
            if !is_resized {
                return shape;
            }
        }
    }

    pub(super) fn glyph(&self, ch: char) -> Option<Bitmap> {
        let mut glyphs = self.glyphs.borrow_mut();
        if let Some(glyph) = glyphs.get(&ch) {
            return Some(glyph.clone());
        }
        if !self.rasterizer.borrow().covers(ch) {
            return None;
        }
        // Its size must be final before its first glyph.
        self.shape();
        let glyph = self.rasterizer.borrow().glyph(ch)?;
        if self.glyph_bytes.get() + glyph.bytes() <= SHARED_GLYPH_BYTES {
            self.glyph_bytes.update(|bytes| bytes + glyph.bytes());
            glyphs.insert(ch, glyph.clone());
        }
        Some(glyph)
    }
}

/// The font's stated shape, corrected by the ink of the sample characters that it would be used for.
fn measure(
    rasterizer: &Rasterizer,
    spec: &FontSpec,
    target: Option<&Target>,
    locale: &Locale,
) -> Option<Shape> {
    let mut shape = Shape {
        width: 0,
        ..rasterizer.shape()
    };
    for ch in SAMPLES
        .chars()
        .filter(|&ch| ch <= '\u{100}' || spec.charset.has(ch))
    {
        let cells = locale.width(ch as u32).max(1) as i32;
        let is_usable = |glyph: &Bitmap| {
            glyph.blend != Blend::Color && target.is_none_or(|target| fits(glyph, cells, target))
        };
        if let Some(glyph) = rasterizer.glyph(ch).filter(is_usable) {
            shape.width = shape.width.max((glyph.right() + cells - 1) / cells);
            shape.height = shape.height.max(glyph.height);
            // It will be measured again once it has shrunk.
            if target.is_some_and(|target| shape.height > target.shape.height) {
                break;
            }
        }
    }
    (shape.width > 0).then_some(shape)
}

/// Centres a glyph in its cells. A mark with no advance expects the pen to be past its base.
pub(super) fn indent(glyph: &Bitmap, room: i32) -> i32 {
    if glyph.advance == 0 {
        room
    } else {
        (room - glyph.advance) >> 1
    }
}

/// Whether a glyph is narrow enough for its cells, by urxvt's reckoning.
pub(super) fn fits(glyph: &Bitmap, cells: i32, target: &Target) -> bool {
    let reach = glyph.right() - indent(glyph, target.shape.width * cells);
    reach.max(glyph.advance) <= target.widest(cells)
}

/// Reads text as the value of every `Xft.*` resource, and as a name if it is we who parse names.
#[cfg(feature = "internals")]
pub fn fuzz(text: &str) {
    let defaults = XftDefaults::from(|_| Some(text.to_owned()));
    assert!(defaults.number("dpi").is_none_or(|dpi| dpi >= 0.0));
    assert_eq!(defaults.flag("antialias"), parse_flag(text.trim()));
    #[cfg(not(feature = "freetype"))]
    assert!(
        files::Name::parse(&format!("{text}:bold"))
            .style()
            .is_some_and(|(bold, _)| bold)
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::Charset;

    #[test]
    fn a_fallback_font_shrinks_for_its_first_glyph_and_no_sooner() {
        let target = Target {
            shape: Shape {
                width: 8,
                height: 17,
                ..Shape::default()
            },
            restyle: false,
        };
        let pattern = "DejaVu Sans Mono:pixelsize=20";
        let request = Request {
            pattern: pattern.into(),
            target: Some(target),
            ..Request::default()
        };
        let spec = FontSpec {
            is_discovered: true,
            ..FontSpec::new(pattern, Charset::ALL)
        };
        let font = XftFont::load(&request, &spec, &Locale::open("C.UTF-8").unwrap()).unwrap();
        assert_eq!((font.glyph('日'), font.shape.get()), (None, None));
        assert!(font.glyph('M').unwrap().advance <= 9 && font.shape().height <= 17);
    }

    #[test]
    fn resources_are_read_as_leniently_as_xft_reads_them() {
        let values = [
            ("dpi", "120 "),
            ("antialias", "Off"),
            ("hinting", "Full"),
            ("scale", "big"),
        ];
        let defaults = XftDefaults::from(|name| {
            values
                .iter()
                .find(|(held, _)| *held == name)
                .map(|(_, value)| (*value).into())
        });
        assert_eq!(
            (defaults.number("dpi"), defaults.number("scale")),
            (Some(120.0), None)
        );
        let flags = ["antialias", "hinting", "autohint"].map(|name| defaults.flag(name));
        assert_eq!(flags, [Some(false), Some(false), None]);
    }
}
