//! How a cell looks, in 32 bits.
//!
//! A style that urxvt could express *is* its rendition, and needs no table. Any other keeps its
//! attribute bits, sets [`Style::RICH`], and holds an index into [`Styles`] in place of its colours.

use crate::config::color::slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Style(pub u32);

impl Style {
    pub const RICH: u32 = 1 << 21;
    pub const SELECTED: u32 = 1 << 22;
    /// Four bits that belong to extensions.
    pub const CUSTOM: u32 = 0xf << 23;
    pub const BOLD: u32 = 1 << 27;
    pub const ITALIC: u32 = 1 << 28;
    pub const BLINK: u32 = 1 << 29;
    pub const REVERSE: u32 = 1 << 30;
    pub const UNDERLINE: u32 = 1 << 31;
    /// The attributes that SGR sets and that blanks do not inherit.
    pub const EMPHASIS: u32 =
        Self::BOLD | Self::ITALIC | Self::BLINK | Self::REVERSE | Self::UNDERLINE;
    /// The bits that mean the same in plain and rich styles.
    pub const ATTRIBUTES: u32 = Self::EMPHASIS | Self::CUSTOM | Self::SELECTED;

    pub const DEFAULT: Self = Self::plain(slot::FOREGROUND, slot::BACKGROUND);
    /// Black on yellow.
    pub const OVERLAY: Self = Self::plain(slot::PALETTE, slot::PALETTE + 11);

    const SLOT_BITS: u32 = 9;
    const SLOT_MASK: u32 = (1 << Self::SLOT_BITS) - 1;

    pub const fn plain(fg: u16, bg: u16) -> Self {
        Self((fg as u32 & Self::SLOT_MASK) << Self::SLOT_BITS | (bg as u32 & Self::SLOT_MASK))
    }

    #[inline]
    pub const fn has(self, bits: u32) -> bool {
        self.0 & bits != 0
    }

    /// The foreground and background slots of a plain style or a rendition.
    #[inline]
    pub const fn slots(self) -> (u16, u16) {
        (
            (self.0 >> Self::SLOT_BITS & Self::SLOT_MASK) as u16,
            (self.0 & Self::SLOT_MASK) as u16,
        )
    }

    /// The style without its place in the table, which changes while its look does not.
    #[inline]
    pub fn without_index(self) -> Self {
        if self.has(Self::RICH) {
            Self(self.0 & !(Self::RICH - 1))
        } else {
            self
        }
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 & (Self::RICH - 1)) as usize
    }
}

/// A colour slot or an exact 24-bit colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color(pub(super) u32);

impl Color {
    const EXACT: u32 = 1 << 24;
    pub const FOREGROUND: Self = Self::slot(slot::FOREGROUND);
    pub const BACKGROUND: Self = Self::slot(slot::BACKGROUND);

    pub const fn slot(slot: u16) -> Self {
        Self(slot as u32)
    }

    pub const fn rgb([r, g, b]: [u8; 3]) -> Self {
        Self(Self::EXACT | u32::from_be_bytes([0, r, g, b]))
    }

    /// The channels of an exact colour.
    #[inline]
    pub fn exact(self) -> Option<[u8; 3]> {
        let [is_exact, r, g, b] = self.0.to_be_bytes();
        (is_exact != 0).then_some([r, g, b])
    }

    /// The slot, or the nearest one for an exact colour.
    #[inline]
    pub fn nearest_slot(self) -> u16 {
        self.exact().map_or(self.0 as u16, slot::nearest_in_cube)
    }
}

bitflags::bitflags! {
    /// What SGR can ask for beyond urxvt's attributes. The shapes apply where `Style::UNDERLINE` is set.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Effects: u32 {
        const DIM = 1 << 0;
        const CONCEALED = 1 << 1;
        const STRUCK = 1 << 2;
        const OVERLINED = 1 << 3;
        const DOUBLE_UNDERLINE = 1 << 4;
        const CURLY_UNDERLINE = 1 << 5;
        const DOTTED_UNDERLINE = 1 << 6;
        const DASHED_UNDERLINE = 1 << 7;
        const UNDERLINE_SHAPES = 0xf << 4;
        /// Safe from selective erasing (DECSCA). It does not show, and SGR leaves it alone.
        const PROTECTED = 1 << 8;
        /// The same for ordinary erasing (SPA).
        const GUARDED = 1 << 9;
    }
}

/// Everything about a style but its attribute bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Paint {
    pub fg: Color,
    pub bg: Color,
    /// `Color::FOREGROUND` leaves the underline its usual colour.
    pub underline: Color,
    pub effects: Effects,
    /// The id of an OSC 8 link, or 0.
    pub link: u32,
}

impl Paint {
    pub const DEFAULT: Self = Self::colors(Color::FOREGROUND, Color::BACKGROUND);

    pub const fn colors(fg: Color, bg: Color) -> Self {
        Self {
            fg,
            bg,
            underline: Color::FOREGROUND,
            effects: Effects::empty(),
            link: 0,
        }
    }

    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        (self.fg.0 | self.bg.0) & Color::EXACT | self.underline.0 | self.effects.bits() | self.link
            == 0
    }

    /// The style with these attribute bits, if it needs no table.
    #[inline(always)]
    pub(super) fn as_plain(&self, attributes: u32) -> Option<Style> {
        let colors = Style::plain(self.fg.0 as u16, self.bg.0 as u16);
        self.is_plain().then_some(Style(attributes | colors.0))
    }

    #[inline]
    fn hash(&self) -> u32 {
        let colors = u64::from(self.fg.0) << 32 | u64::from(self.bg.0);
        let rest =
            u64::from(self.underline.0 ^ self.effects.bits() << 24) << 32 | u64::from(self.link);
        let mixed = (colors ^ rest.rotate_left(17)).wrapping_mul(GOLDEN_RATIO);
        (mixed >> 32) as u32
    }

    pub(super) fn hash_below(&self, limit: usize) -> usize {
        ((u64::from(self.hash()) * limit as u64) >> 32) as usize
    }
}

/// The golden ratio in 64 bits: multiplying by it spreads similar numbers far apart.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// How many recent paints are remembered for sharing.
const RECENT: usize = 1024;

/// The paints of the rich styles in use.
///
/// Interning is by a direct-mapped cache, so it takes constant time whatever the input. Equal
/// paints may therefore get different indexes, and only [`Styles::paint`] tells them apart.
pub struct Styles {
    paints: Vec<Paint>,
    recent: Box<[Recent; RECENT]>,
}

#[derive(Clone, Copy, Default)]
struct Recent {
    /// Tells most other paints from this one, without a slow look far back into the table.
    hash: u32,
    index: u32,
}

impl Default for Styles {
    fn default() -> Self {
        Self {
            paints: Vec::new(),
            recent: Box::new([Recent::default(); RECENT]),
        }
    }
}

impl Styles {
    /// Becomes `other`, but in its own memory, which is about to fill again and is slow to get anew.
    pub(super) fn replace_with(&mut self, other: Self) {
        self.paints.clone_from(&other.paints);
        self.recent = other.recent;
    }

    /// The style with these attribute bits and this paint.
    #[inline(always)]
    pub fn intern(&mut self, attributes: u32, paint: &Paint) -> Style {
        match paint.as_plain(attributes) {
            Some(style) => style,
            None => self.intern_rich(attributes, paint),
        }
    }

    /// The style of the blanks that erasing leaves: the colours and the extensions' bits, and no more.
    #[inline]
    pub(super) fn blank(&mut self, attributes: u32, paint: &Paint) -> Style {
        self.intern(
            attributes & Style::CUSTOM,
            &Paint::colors(paint.fg, paint.bg),
        )
    }

    #[inline(always)]
    fn intern_rich(&mut self, attributes: u32, paint: &Paint) -> Style {
        let hash = paint.hash();
        let recent = &mut self.recent[(hash >> (u32::BITS - RECENT.ilog2())) as usize];
        if recent.hash != hash || self.paints.get(recent.index as usize) != Some(paint) {
            if self.paints.len() >= Style::RICH as usize {
                return nearest_plain(attributes, paint);
            }
            let index = self.paints.len() as u32;
            *recent = Recent { hash, index };
            self.paints.push(*paint);
        }
        Style(attributes | Style::RICH | recent.index)
    }

    #[inline]
    pub fn paint(&self, style: Style) -> Paint {
        if style.has(Style::RICH) {
            return *self.paints.get(style.index()).unwrap_or(&Paint::DEFAULT);
        }
        let (fg, bg) = style.slots();
        Paint::colors(Color::slot(fg), Color::slot(bg))
    }

    /// How many paints are held, used or not.
    pub fn len(&self) -> usize {
        self.paints.len()
    }

    /// Moves `styles` from the table `old` to this one, which is how unused paints are left behind.
    pub(super) fn adopt(&mut self, old: &Self, styles: &mut [Style]) {
        for style in styles.iter_mut().filter(|style| style.has(Style::RICH)) {
            *style = self.intern_rich(style.0 & Style::ATTRIBUTES, &old.paint(*style));
        }
    }
}

/// What a paint comes to when the table has no room for it.
#[cold]
fn nearest_plain(attributes: u32, paint: &Paint) -> Style {
    Style(attributes | Style::plain(paint.fg.nearest_slot(), paint.bg.nearest_slot()).0)
}
