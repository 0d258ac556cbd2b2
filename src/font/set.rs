//! The fonts of one style, and the search among them for a character's glyph or a word's font.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bitmap::{Bitmap, Blend};
use super::characters::{self, Presentation};
use super::context::FontContext;
use super::fallback;
use super::fitting::Target;
use super::open_font::OpenFont;
use super::spec::{FontSpec, Role};
use super::xft::{ShapedGlyph, TextInCells, XftFont};

/// How many fallback fonts one style may open: more than Noto has scripts.
const MOST_FALLBACKS: usize = 256;
/// How many searches one style remembers the outcome of.
const MOST_REMEMBERED: usize = 3000;

/// A font's place in its set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FontIndex(usize);

/// A character, and what its glyph has to be like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wanted {
    pub ch: char,
    pub cells: u8,
    pub presentation: Presentation,
}

impl Wanted {
    pub fn narrow(ch: char) -> Self {
        Self {
            ch,
            cells: 1,
            presentation: Presentation::Default,
        }
    }
}

/// A glyph, and the font of the set that it came from.
pub struct Found {
    pub font: FontIndex,
    pub bitmap: Bitmap,
    /// Whether it can be drawn as it is, at worst reaching a little into its neighbours.
    pub fits: bool,
}

/// Text as the glyphs of one font.
pub struct Shaped {
    pub index: FontIndex,
    pub font: Rc<XftFont>,
    pub glyphs: Vec<ShapedGlyph>,
}

/// How a font's glyphs sit in their cells.
#[derive(Clone, Copy)]
pub struct Seating {
    /// The distance from the top of a cell to the font's baseline.
    pub baseline: i32,
    /// For [`Sprite::underline`](super::sprite::Sprite::underline).
    pub underline: u16,
    /// For [`Sprite::font`](super::sprite::Sprite::font).
    pub font: u16,
}

struct Member {
    spec: FontSpec,
    was_tried: bool,
    font: Option<OpenFont>,
}

impl From<FontSpec> for Member {
    fn from(spec: FontSpec) -> Self {
        Self {
            spec,
            was_tried: false,
            font: None,
        }
    }
}

pub struct FontSet {
    target: Target,
    context: Rc<FontContext>,
    /// The user's fonts, then the fallbacks in the order in which they were first needed.
    members: Vec<Member>,
    listed: usize,
    /// Empty until the user's fonts first lack a character.
    familiar: Vec<FontIndex>,
    /// Which member each character was found in. Marks come up again in cluster after cluster.
    found_in: FxHashMap<Wanted, Option<FontIndex>>,
}

impl FontSet {
    /// A set of `specs`, whose first font may be open already.
    pub fn new(
        specs: Vec<FontSpec>,
        first: Option<OpenFont>,
        target: Target,
        context: &Rc<FontContext>,
    ) -> Self {
        let mut members: Vec<_> = specs.into_iter().map(Member::from).collect();
        if let Some(member) = members.first_mut() {
            member.was_tried = first.is_some();
            member.font = first;
        }
        Self {
            target,
            context: context.clone(),
            listed: members.len(),
            members,
            familiar: Vec::new(),
            found_in: FxHashMap::default(),
        }
    }

    pub fn font(&self, index: FontIndex) -> Option<&OpenFont> {
        self.members[index.0].font.as_ref()
    }

    /// The first glyph that fits, or failing that the first there is.
    pub fn find(&mut self, wanted: Wanted) -> Option<Found> {
        if let Some(&known) = self.found_in.get(&wanted) {
            return self.ask(known?, wanted);
        }
        let found = self.search(wanted);
        if self.found_in.len() == MOST_REMEMBERED {
            self.found_in.clear();
        }
        self.found_in
            .insert(wanted, found.as_ref().map(|found| found.font));
        found
    }

    /// The font that [`Self::find`] takes a glyph from.
    pub fn font_of(&mut self, wanted: Wanted) -> Option<FontIndex> {
        match self.found_in.get(&wanted) {
            Some(&known) => known,
            None => Some(self.find(wanted)?.font),
        }
    }

    /// A combining mark, from the font of its base character if that has it.
    pub fn find_mark(&mut self, mark: char, base_font: FontIndex) -> Option<Found> {
        let wanted = Wanted::narrow(mark);
        self.ask(base_font, wanted).or_else(|| self.find(wanted))
    }

    /// Shapes text in one of the set's fonts, if that can and has all of it.
    pub fn shape_in(&self, index: FontIndex, text: &TextInCells) -> Option<Shaped> {
        let font = self.font(index)?.shapeable()?.clone();
        let glyphs = font.shape(text)?;
        Some(Shaped {
            index,
            font,
            glyphs,
        })
    }

    /// Shapes a word in the first font that has all of it. A bitmap font that the user has listed
    /// keeps its letters, though it cannot shape them.
    pub fn shape_word(&mut self, text: &TextInCells) -> Option<Shaped> {
        let chars = text.visible();
        let first = Wanted::narrow(*chars.first()?);
        for index in self.listed() {
            if self.ask(index, first).is_some() {
                self.font(index)?.shapeable()?;
                if let Some(shaped) = self.shape_in(index, text) {
                    return Some(shaped);
                }
            }
        }
        fallback::for_word(&chars, &self.target).find_map(|spec| {
            let index = self.admit(spec)?;
            self.ask(index, first)?;
            self.shape_in(index, text)
        })
    }

    /// Shapes a sequence of emoji in the first font that has it in colour.
    pub fn shape_emoji(&mut self, text: &TextInCells) -> Option<Shaped> {
        let chars = text.visible();
        let first = *chars.first()?;
        self.try_colored_fonts(&chars, |set, index| {
            set.open_for(index, first)?;
            let shaped = set.shape_in(index, text)?;
            let picture = shaped.font.draw(shaped.glyphs.first()?.id)?;
            (picture.blend == Blend::Color && picture.has_ink()).then_some(shaped)
        })
    }

    /// Only the user's fonts overhang their cells and choose where they are underlined.
    pub fn seating(&self, index: FontIndex) -> Seating {
        let first = self.target.metrics;
        let role = self.members[index.0].spec.role;
        let own = self.font(index).map_or(first, OpenFont::metrics);
        let baseline = match role {
            Role::Listed | Role::Fallback => own.ascent.max(first.ascent),
            Role::Unshrunk => first.ascent,
        };
        let underline_below =
            |baseline: i32, descent| if descent > 1 { baseline as u16 + 1 } else { 0 };
        Seating {
            baseline,
            underline: match role {
                Role::Listed => underline_below(baseline, own.descent),
                Role::Fallback | Role::Unshrunk => underline_below(first.ascent, first.descent),
            },
            font: match role {
                Role::Listed | Role::Unshrunk => index.0 as u16 + 1,
                Role::Fallback => 0,
            },
        }
    }

    /// Moves a glyph's origin to the top left corner of its cells, which are `room` wide.
    pub fn place(&self, font: FontIndex, glyph: Bitmap, room: i32) -> Bitmap {
        let indent = self.font(font).map_or(0, |font| font.indent(&glyph, room));
        glyph.moved(indent, self.seating(font).baseline)
    }

    fn search(&mut self, wanted: Wanted) -> Option<Found> {
        let Wanted {
            ch,
            cells,
            presentation,
        } = wanted;
        if presentation == Presentation::Emoji
            && let Some(found) = self.find_colored(wanted)
        {
            return Some(found);
        }
        let mut too_wide = None;
        let mut consider = |found: Found| {
            // A private-use character means what the first font says, whatever others have there.
            if found.fits || characters::is_private_use(ch) {
                return Some(found);
            }
            too_wide.get_or_insert(found);
            None
        };
        // Unicode makes a symbol two cells wide exactly when it is shown as an emoji by default.
        let is_emoji = cells == 2 && characters::may_be_emoji(ch);
        self.listed()
            .find_map(|index| consider(self.ask(index, wanted)?))
            .or_else(|| is_emoji.then(|| self.find_colored(wanted))?)
            .or_else(|| {
                self.familiar()
                    .find_map(|index| consider(self.ask(index, wanted)?))
            })
            .or(too_wide)
            .or_else(|| {
                fallback::installed(ch).find_map(|spec| {
                    let index = self.admit(spec)?;
                    self.ask(index, wanted)
                })
            })
    }

    fn find_colored(&mut self, wanted: Wanted) -> Option<Found> {
        self.try_colored_fonts(&[wanted.ch], |set, index| {
            set.ask(index, wanted)
                .filter(|found| found.bitmap.blend == Blend::Color)
        })
    }

    /// Tries the user's fonts, and then the installed colour fonts that have `chars`.
    fn try_colored_fonts<T>(
        &mut self,
        chars: &[char],
        attempt: impl Fn(&mut Self, FontIndex) -> Option<T>,
    ) -> Option<T> {
        self.listed()
            .find_map(|index| attempt(self, index))
            .or_else(|| {
                fallback::colored(chars).find_map(|spec| {
                    let index = self.admit(spec)?;
                    attempt(self, index)
                })
            })
    }

    fn listed(&self) -> impl Iterator<Item = FontIndex> + use<> {
        (0..self.listed).map(FontIndex)
    }

    fn familiar(&mut self) -> impl Iterator<Item = FontIndex> + use<> {
        if self.familiar.is_empty() {
            self.familiar = fallback::familiar()
                .filter_map(|spec| self.admit(spec))
                .collect();
        }
        self.familiar.clone().into_iter()
    }

    /// Makes a fallback font a member, unless it is one already or the set is full.
    fn admit(&mut self, spec: FontSpec) -> Option<FontIndex> {
        if let Some(index) = self.members.iter().position(|member| member.spec == spec) {
            return Some(FontIndex(index));
        }
        if self.members.len() - self.listed == MOST_FALLBACKS {
            return None;
        }
        self.members.push(spec.into());
        Some(FontIndex(self.members.len() - 1))
    }

    /// A member's font. It stays closed until a character of its set comes.
    fn open_for(&mut self, index: FontIndex, ch: char) -> Option<&mut OpenFont> {
        let member = &mut self.members[index.0];
        if !member.was_tried && member.spec.charset.has(ch) {
            member.was_tried = true;
            member.font = OpenFont::open(&member.spec, Some(&self.target), &self.context);
        }
        member.font.as_mut()
    }

    /// One font's glyph. A glyph that cannot be drawn, or comes out empty, counts as missing.
    fn ask(&mut self, index: FontIndex, wanted: Wanted) -> Option<Found> {
        let Wanted {
            ch,
            cells,
            presentation,
        } = wanted;
        let cells = i32::from(cells);
        let target = self.target;
        let font = self.open_for(index, ch)?;
        let bitmap = font.glyph(ch)?;
        let is_colored = bitmap.blend == Blend::Color;
        let is_lost = !bitmap.has_ink() && !characters::may_be_blank(ch);
        if is_lost || (is_colored && presentation == Presentation::Text) {
            return None;
        }
        let is_wide_icon =
            characters::is_private_use(ch) && bitmap.width > target.widest_icon(cells);
        let fits = is_colored || (!is_wide_icon && font.fits(ch, &bitmap, cells, &target));
        Some(Found {
            font: index,
            bitmap,
            fits,
        })
    }
}
