//! Core X fonts. The server draws their glyphs once, a sheet at a time, and we keep the pictures.

mod sheet;
mod xlfd;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sheet::GlyphSheet;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{Charinfo, ConnectionExt, Font, QueryFontReply};
#[cfg(feature = "internals")]
pub use xlfd::fuzz;
use xlfd::{Traits, Xlfd};

use super::bitmap::Bitmap;
use super::charset::Charset;
use super::context::FontContext;
use super::fitting::{self, Target};
use super::metrics::{FontMetrics, FontStyle, LARGEST_CELL};
use crate::x11::Display;

/// How many names the server is asked for. A wide pattern matches a few hundred on a desktop.
const MOST_CANDIDATES: u16 = 4000;
/// How much a font keeps of the sheets that it has read back.
const SHEET_CACHE_BYTES: usize = 1 << 20;

pub struct CoreFont {
    pub name: String,
    pub metrics: FontMetrics,
    pub style: FontStyle,
    handle: Handle,
    charset: Charset,
    /// How wide the server says each code's glyph is, or 0 if it has none.
    widths: Vec<u8>,
    /// A box that holds every glyph, as the metrics of an imaginary one.
    bounds: Charinfo,
    sheets: FxHashMap<u16, GlyphSheet>,
}

impl CoreFont {
    /// Opens the font that suits `target` best among those whose names match `pattern`.
    pub fn open(pattern: &str, target: Option<&Target>, context: &FontContext) -> Option<Self> {
        let display = &context.display;
        let pattern = match target {
            Some(target) if target.forces_style => restyled(pattern, target, display)?,
            _ => pattern.to_owned(),
        };
        let listed = display
            .conn
            .list_fonts(MOST_CANDIDATES, pattern.as_bytes())
            .ok()?
            .reply()
            .ok()?;
        let names = listed
            .names
            .iter()
            .map(|name| String::from_utf8_lossy(&name.name).into_owned());
        let measure = |name: &str| Some(Opened::new(name, display)?.traits());
        // A name's pixel size can be less than the font's real height.
        let is_short_enough = |font: &Opened| {
            target.is_none_or(|target| font.traits().height <= target.metrics.height)
        };
        let ranked = xlfd::rank(names, target, measure);
        let opened = ranked
            .iter()
            .filter_map(|name| Opened::new(name, display))
            .find(is_short_enough)?;
        Self::adopt(opened, context)
    }

    fn adopt(opened: Opened, context: &FontContext) -> Option<Self> {
        let Some(charset) = opened.charset() else {
            warn!("cannot use font {:?}: its encoding is unknown", opened.name);
            return None;
        };
        let cell_width = |ch| {
            let cells = context.locale.width(ch as u32).max(1) as i32;
            Some(
                (i32::from(opened.metrics(charset.encode(ch)?)?.character_width) + cells - 1)
                    / cells,
            )
        };
        let width = fitting::samples().filter_map(cell_width).fold(1, i32::max);
        let Traits { height, style } = opened.traits();
        let info = &opened.info;
        let ascent = info.font_ascent.into();
        let descent = info.font_descent.into();

        let stated_width = |glyph| sheet::extent(glyph).0.min(u8::MAX.into()) as u8;
        let last_code = u16::from(info.max_byte1) << 8 | info.max_char_or_byte2;
        let widths = (0..=last_code)
            .map(|code| opened.metrics(code).map_or(0, stated_width))
            .collect();
        let bounds = Charinfo {
            left_side_bearing: info.min_bounds.left_side_bearing,
            ..info.max_bounds
        };
        let (glyph_width, glyph_height) = sheet::extent(&bounds);
        (glyph_width.max(glyph_height) <= LARGEST_CELL).then(|| Self {
            name: opened.name,
            metrics: FontMetrics {
                width,
                height,
                ascent,
                descent,
            },
            style,
            handle: opened.handle,
            charset,
            widths,
            bounds,
            sheets: FxHashMap::default(),
        })
    }

    pub fn glyph(&mut self, ch: char) -> Option<Bitmap> {
        let (code, _) = self.look_up(ch)?;
        let number = code / GlyphSheet::GLYPHS;
        let index = code % GlyphSheet::GLYPHS;
        if !self.sheets.contains_key(&number) {
            let sheet =
                GlyphSheet::fetch(&self.handle.display, self.handle.id, &self.bounds, number)
                    .ok()?;
            if self.sheets.len() * sheet.bytes() > SHEET_CACHE_BYTES {
                self.sheets.clear();
            }
            self.sheets.insert(number, sheet);
        }
        Some(self.sheets[&number].glyph(index))
    }

    pub fn is_within(&self, ch: char, most: i32) -> bool {
        self.look_up(ch)
            .is_some_and(|(_, width)| i32::from(width) <= most)
    }

    /// The code and the width of a character's glyph.
    fn look_up(&self, ch: char) -> Option<(u16, u8)> {
        let code = self.charset.encode(ch)?;
        self.widths
            .get(usize::from(code))
            .filter(|&&width| width > 0)
            .map(|&width| (code, width))
    }
}

pub fn exists(pattern: &str, display: &Display) -> bool {
    let listed = display
        .conn
        .list_fonts(1, pattern.as_bytes())
        .ok()
        .and_then(|cookie| cookie.reply().ok());
    listed.is_some_and(|listed| !listed.names.is_empty())
}

/// The pattern for a font's bold or italic relative. An alias is first resolved to its full name.
fn restyled(pattern: &str, target: &Target, display: &Rc<Display>) -> Option<String> {
    let name = match pattern.starts_with('-') {
        true => pattern.to_owned(),
        false => Opened::new(pattern, display)?
            .full_name
            .unwrap_or_else(|| pattern.to_owned()),
    };
    Some(Xlfd::parse(&name).map_or_else(|| name.clone(), |xlfd| xlfd.restyled(target)))
}

/// A font id, closed when dropped.
struct Handle {
    display: Rc<Display>,
    id: Font,
}

impl Drop for Handle {
    fn drop(&mut self) {
        let _ = self
            .display
            .conn
            .close_font(self.id)
            .map(|cookie| cookie.ignore_error());
    }
}

/// An open font with all that the server says about it, which for a Unicode font is most of a megabyte.
struct Opened {
    handle: Handle,
    name: String,
    info: QueryFontReply,
    full_name: Option<String>,
    weight: Option<String>,
    slant: Option<String>,
    encoding: Option<String>,
}

impl Opened {
    fn new(name: &str, display: &Rc<Display>) -> Option<Self> {
        let conn = &display.conn;
        let handle = Handle {
            display: display.clone(),
            id: conn.generate_id().ok()?,
        };
        conn.open_font(handle.id, name.as_bytes())
            .ok()?
            .ignore_error();
        let properties = [
            "FONT",
            "WEIGHT_NAME",
            "SLANT",
            "CHARSET_REGISTRY",
            "CHARSET_ENCODING",
        ];
        let atoms = properties.map(|property| conn.intern_atom(true, property.as_bytes()));
        let info = conn.query_font(handle.id).ok()?.reply().ok()?;
        let values = atoms.map(|atom| {
            let atom = atom.ok()?.reply().ok()?.atom;
            conn.get_atom_name(
                info.properties
                    .iter()
                    .find(|property| property.name == atom)?
                    .value,
            )
            .ok()
        });
        let [full_name, weight, slant, registry, encoding] =
            values.map(|value| String::from_utf8(value?.reply().ok()?.name).ok());
        let encoding = registry
            .zip(encoding)
            .map(|(registry, encoding)| format!("{registry}-{encoding}"));
        Some(Self {
            handle,
            name: name.to_owned(),
            info,
            full_name,
            weight,
            slant,
            encoding,
        })
    }

    fn traits(&self) -> Traits {
        let height = i32::from(self.info.font_ascent) + i32::from(self.info.font_descent);
        Traits::new(
            height,
            self.weight.as_deref().unwrap_or("medium"),
            self.slant.as_deref().unwrap_or("r"),
        )
    }

    fn charset(&self) -> Option<Charset> {
        let from_name = || Xlfd::parse(self.full_name.as_ref().unwrap_or(&self.name))?.charset();
        self.encoding
            .as_deref()
            .and_then(Charset::from_name)
            .or_else(from_name)
    }

    /// The metrics of a glyph, if the font has it.
    fn metrics(&self, code: u16) -> Option<&Charinfo> {
        let info = &self.info;
        let (row, column) = if info.max_byte1 == 0 {
            (0, code)
        } else {
            (code >> 8, code & 0xff)
        };
        let rows = u16::from(info.min_byte1)..=u16::from(info.max_byte1);
        let columns = info.min_char_or_byte2..=info.max_char_or_byte2;
        if !rows.contains(&row) || !columns.contains(&column) {
            return None;
        }
        let index =
            usize::from(row - rows.start()) * columns.len() + usize::from(column - columns.start());
        let glyph = if info.char_infos.is_empty() {
            &info.max_bounds
        } else {
            info.char_infos.get(index)?
        };
        let sizes = glyph.character_width | glyph.left_side_bearing | glyph.right_side_bearing;
        (sizes | glyph.ascent | glyph.descent != 0).then_some(glyph)
    }
}
