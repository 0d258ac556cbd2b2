//! The fonts of one style, and the search among them for a character's glyph.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bitmap::{Bitmap, Blend};
use super::spec::{FontSpec, Source};
use super::xcore::CoreFont;
use super::xft::{self, XftDefaults, XftFont};
use super::{Shape, Target, fallback};
use crate::locale::Locale;
use crate::x11::Display;

/// How many fonts one style may open in its search among all that are installed.
const MOST_DISCOVERED: usize = 64;
/// How many searches one style remembers the outcome of.
const MOST_REMEMBERED: usize = 3000;

/// What opening a font takes, apart from its name.
pub struct Context {
    pub display: Rc<Display>,
    pub locale: Rc<Locale>,
    pub xft: XftDefaults,
    /// `xft`, completed from the screen when the first `xft:` font is opened.
    pub screen_defaults: OnceCell<XftDefaults>,
}

pub enum Font {
    Core(Box<CoreFont>),
    Xft(Rc<XftFont>),
}

impl Font {
    /// Opens a font to suit `target`, or, for the font that sets the cell size, just as it is named.
    pub fn open(spec: &FontSpec, target: Option<&Target>, context: &Context) -> Option<Self> {
        match spec.source {
            Source::Core => {
                CoreFont::open(&spec.name, target, context).map(|font| Self::Core(font.into()))
            }
            Source::Xft => XftFont::open(spec, target, context).map(Self::Xft),
        }
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Core(font) => font.shape,
            Self::Xft(font) => font.shape(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Core(font) => &font.name,
            Self::Xft(font) => &font.name,
        }
    }

    /// A character's glyph, with its origin on the baseline.
    fn glyph(&mut self, ch: char) -> Option<Bitmap> {
        match self {
            Self::Core(font) => font.glyph(ch),
            Self::Xft(font) => font.glyph(ch),
        }
    }

    /// How far right of a cell's edge the pen goes to draw `glyph` in cells that are `room` wide.
    fn indent(&self, glyph: &Bitmap, room: i32) -> i32 {
        match self {
            Self::Core(_) => 0,
            Self::Xft(_) => xft::indent(glyph, room),
        }
    }

    fn fits(&self, ch: char, glyph: &Bitmap, cells: i32, target: &Target) -> bool {
        match self {
            Self::Core(font) => font.is_within(ch, target.widest(cells)),
            Self::Xft(_) => xft::fits(glyph, cells, target),
        }
    }
}

/// A glyph, and the font of the set that it came from.
pub struct Found {
    pub font: usize,
    pub bitmap: Bitmap,
    /// Whether it can be drawn as it is, at worst reaching a little into its neighbours.
    pub fits: bool,
}

struct Member {
    spec: FontSpec,
    tried: bool,
    font: Option<Font>,
}

impl From<FontSpec> for Member {
    fn from(spec: FontSpec) -> Self {
        Self {
            spec,
            tried: false,
            font: None,
        }
    }
}

pub struct FontSet {
    pub target: Target,
    /// The user's fonts, the emoji font, the standard fallbacks, then any that were discovered.
    members: Vec<Member>,
    listed: usize,
    discovered: usize,
    /// Which member each character was found in. Marks come up again in cluster after cluster.
    found_in: FxHashMap<(char, bool), Option<usize>>,
}

impl FontSet {
    /// A set of `specs`, whose first font may be open already.
    pub fn new(specs: Vec<FontSpec>, first: Option<Font>, target: Target) -> Self {
        let mut members: Vec<_> = specs.into_iter().map(Member::from).collect();
        if let Some(member) = members.first_mut() {
            (member.tried, member.font) = (first.is_some(), first);
        }
        Self {
            target,
            listed: members.len(),
            members,
            discovered: 0,
            found_in: FxHashMap::default(),
        }
    }

    pub fn font(&self, index: usize) -> Option<&Font> {
        self.members.get(index)?.font.as_ref()
    }

    /// The first glyph for `ch` that fits, or failing that the first there is.
    pub fn find(&mut self, ch: char, as_emoji: bool, context: &Context) -> Option<Found> {
        if let Some(&known) = self.found_in.get(&(ch, as_emoji)) {
            return self.ask(known?, ch, context);
        }
        let found = self.find_anew(ch, as_emoji, context);
        if self.found_in.len() == MOST_REMEMBERED {
            self.found_in.clear();
        }
        self.found_in
            .insert((ch, as_emoji), found.as_ref().map(|found| found.font));
        found
    }

    fn find_anew(&mut self, ch: char, as_emoji: bool, context: &Context) -> Option<Found> {
        if as_emoji && let Some(found) = self.emoji(ch, context) {
            return Some(found);
        }
        let listed = self.search(0..self.listed, ch, context);
        // A private-use character means what the user's font says, whatever other fonts have there.
        if listed
            .as_ref()
            .is_some_and(|found| found.fits || is_private(ch))
        {
            return listed;
        }
        if is_emoji(ch, &context.locale)
            && let Some(found) = self.emoji(ch, context)
        {
            return Some(found);
        }
        self.add_fallbacks();
        match self.search(self.listed + 1..self.members.len(), ch, context) {
            Some(found) if found.fits => Some(found),
            too_wide => listed.or(too_wide).or_else(|| self.discover(ch, context)),
        }
    }

    /// A combining mark, from the font of its base character if that has it.
    pub fn find_mark(&mut self, mark: char, base_font: usize, context: &Context) -> Option<Found> {
        self.ask(base_font, mark, context)
            .or_else(|| self.find(mark, false, context))
    }

    /// The distance from the top of a cell to a font's baseline.
    pub fn baseline(&self, font: usize) -> i32 {
        self.font(font)
            .map_or(0, |font| font.shape().ascent)
            .max(self.target.shape.ascent)
    }

    /// Moves a glyph's origin to the top left corner of its cells, which are `room` wide.
    pub fn place(&self, found: Found, room: i32) -> Bitmap {
        let indent = self
            .font(found.font)
            .map_or(0, |font| font.indent(&found.bitmap, room));
        found.bitmap.moved(indent, self.baseline(found.font))
    }

    fn add_fallbacks(&mut self) {
        if self.members.len() == self.listed {
            let specs = std::iter::once(fallback::emoji_font()).chain(fallback::standard_fonts());
            self.members.extend(specs.map(Member::from));
        }
    }

    fn emoji(&mut self, ch: char, context: &Context) -> Option<Found> {
        let is_colored = |found: &Found| found.bitmap.blend == Blend::Color;
        self.add_fallbacks();
        (0..=self.listed).find_map(|index| self.ask(index, ch, context).filter(is_colored))
    }

    fn discover(&mut self, ch: char, context: &Context) -> Option<Found> {
        if self.discovered == MOST_DISCOVERED || !xft::is_installed(ch) {
            return None;
        }
        self.discovered += 1;
        self.members.push(fallback::font_with(ch).into());
        self.ask(self.members.len() - 1, ch, context)
    }

    fn search(
        &mut self,
        fonts: std::ops::Range<usize>,
        ch: char,
        context: &Context,
    ) -> Option<Found> {
        let mut too_wide = None;
        for index in fonts {
            match self.ask(index, ch, context) {
                Some(found) if found.fits || is_private(ch) => return Some(found),
                found => too_wide = too_wide.or(found),
            }
        }
        too_wide
    }

    fn ask(&mut self, index: usize, ch: char, context: &Context) -> Option<Found> {
        let member = self.members.get_mut(index)?;
        if !member.tried && member.spec.charset.has(ch) {
            member.tried = true;
            member.font = Font::open(&member.spec, Some(&self.target), context);
        }
        let font = member.font.as_mut()?;
        let bitmap = font.glyph(ch)?;
        let cells = context.locale.width(ch as u32).max(1) as i32;
        // An icon that merely overhangs would be cut off where the font changes.
        let is_wide_icon = is_private(ch) && bitmap.width > self.target.shape.width * cells + 2;
        let is_colored = bitmap.blend == Blend::Color;
        let fits = is_colored || (!is_wide_icon && font.fits(ch, &bitmap, cells, &self.target));
        Some(Found {
            font: index,
            bitmap,
            fits,
        })
    }
}

fn is_private(ch: char) -> bool {
    matches!(ch, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}

/// Unicode makes a symbol two cells wide exactly when it is shown as an emoji by default.
fn is_emoji(ch: char, locale: &Locale) -> bool {
    matches!(ch, '\u{231a}'..='\u{2b55}' | '\u{1f000}'..='\u{1faff}')
        && locale.width(ch as u32) == 2
}
