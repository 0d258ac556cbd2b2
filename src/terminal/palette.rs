//! A terminal's colours: as they were set, and as they show after fading and reverse video.
//! All of them are multiplied by their alpha, as X wants them.

use crate::config::color::{self, Rgba, slot};
use crate::screen::style::Color;

/// A colour as it is drawn: eight bits a channel.
pub type Argb = u32;

const SLOTS: usize = slot::COUNT as usize;
const BLACK: Rgba = Rgba::rgb8(0, 0, 0);

pub struct Palette {
    chosen: Box<[Option<Rgba>; SLOTS]>,
    shown: Box<[Argb; SLOTS]>,
    fade_percent: u8,
    focused: bool,
    reversed: bool,
}

impl Palette {
    /// The default colours, focused.
    pub fn new() -> Self {
        let mut palette = Self {
            chosen: Box::new(std::array::from_fn(|slot| default_color(slot as u16))),
            shown: Box::new([0; SLOTS]),
            fade_percent: 0,
            focused: true,
            reversed: false,
        };
        palette.refresh(0..slot::COUNT);
        palette
    }

    pub fn set(&mut self, slot: u16, color: Rgba) {
        self.choose(slot, Some(color));
    }

    /// Puts a slot back to its default, which for many is to have no colour of its own.
    pub fn unset(&mut self, slot: u16) {
        self.choose(slot, default_color(slot));
    }

    /// The slot's own colour, unfaded.
    #[inline]
    pub fn get(&self, slot: u16) -> Option<Rgba> {
        *self.chosen.get(usize::from(slot))?
    }

    /// The colour that a slot shows now.
    pub fn color(&self, slot: u16) -> Rgba {
        self.faded(slot)
            .filter(|_| !self.focused)
            .unwrap_or_else(|| self.unfaded(slot))
    }

    /// How far colours move towards the fade colour while the window lacks the focus.
    pub fn set_fade(&mut self, percent: i32) {
        self.fade_percent = percent.clamp(0, 100) as u8;
        self.refresh(0..slot::COUNT);
    }

    pub fn set_focused(&mut self, focused: bool) {
        self.focused = focused;
        self.refresh(0..slot::COUNT);
    }

    /// Swaps the default foreground and background.
    pub fn set_reversed(&mut self, reversed: bool) {
        self.reversed = reversed;
        self.refresh(0..slot::COUNT);
    }

    /// What a cell's colour shows as now.
    #[inline]
    pub fn argb(&self, color: Color) -> Argb {
        match color.exact() {
            Some([r, g, b]) if self.is_faded() => pack(self.fade(Rgba::rgb8(r, g, b))),
            Some([r, g, b]) => u32::from_be_bytes([u8::MAX, r, g, b]),
            None => self.shown[usize::from(color.nearest_slot()).min(SLOTS - 1)],
        }
    }

    fn choose(&mut self, slot: u16, color: Option<Rgba>) {
        let Some(chosen) = self.chosen.get_mut(usize::from(slot)) else {
            return;
        };
        *chosen = color;
        let stands_alone = (slot::PALETTE..slot::CURSOR).contains(&slot);
        self.refresh(if stands_alone {
            slot..slot + 1
        } else {
            0..slot::COUNT
        });
    }

    fn refresh(&mut self, slots: std::ops::Range<u16>) {
        for slot in slots {
            self.shown[usize::from(slot)] = pack(self.color(slot));
        }
    }

    /// What a slot shows without the focus, if fading is on.
    pub fn faded(&self, slot: u16) -> Option<Rgba> {
        (self.fade_percent > 0).then(|| self.fade(self.unfaded(slot)))
    }

    /// What a slot shows with the focus.
    pub fn unfaded(&self, slot: u16) -> Rgba {
        let own = |slot| self.get(slot).unwrap_or(BLACK);
        match (slot, self.get(slot)) {
            (slot::FOREGROUND, _) if self.reversed => own(slot::BACKGROUND),
            (slot::BACKGROUND, _) if self.reversed => own(slot::FOREGROUND),
            (_, Some(color)) => color,
            (slot::TOP_SHADOW, _) => scaled(own(slot::SCROLLBAR), 7, 5),
            (slot::BOTTOM_SHADOW, _) => mix(own(slot::SCROLLBAR), BLACK, 50),
            (slot::BORDER | slot::POINTER_BACKGROUND, _) => own(slot::BACKGROUND),
            (slot::POINTER, _) => own(slot::FOREGROUND),
            (slot::CURSOR_TEXT, _) => self.unfaded(slot::BACKGROUND),
            _ => self.unfaded(slot::FOREGROUND),
        }
    }

    #[inline]
    fn is_faded(&self) -> bool {
        !self.focused && self.fade_percent > 0
    }

    fn fade(&self, color: Rgba) -> Rgba {
        mix(
            color,
            self.get(slot::FADE).unwrap_or(BLACK),
            self.fade_percent,
        )
    }
}

fn default_color(slot: u16) -> Option<Rgba> {
    let is_in_cube = (slot::CUBE..slot::CURSOR).contains(&slot);
    if is_in_cube {
        Some(slot::cube_color(slot))
    } else {
        color::default_color(slot)
    }
}

/// A colour's channels as they were before being multiplied by its alpha.
pub fn unmultiplied(color: Rgba) -> Rgba {
    scaled(color, 0xffff, color.a.max(1).into())
}

fn scaled(color: Rgba, numerator: u32, denominator: u32) -> Rgba {
    let channel = |value: u16| (u32::from(value) * numerator / denominator).min(0xffff) as u16;
    Rgba {
        r: channel(color.r),
        g: channel(color.g),
        b: channel(color.b),
        a: color.a,
    }
}

fn mix(from: Rgba, to: Rgba, percent: u8) -> Rgba {
    let from = unmultiplied(from);
    let to = unmultiplied(to);
    let share = u32::from(percent);
    let channel =
        |from, to| ((u32::from(from) * (100 - share) + u32::from(to) * share + 50) / 100) as u16;
    let a = channel(from.a, to.a);
    let mixed = Rgba {
        r: channel(from.r, to.r),
        g: channel(from.g, to.g),
        b: channel(from.b, to.b),
        a,
    };
    scaled(mixed, a.into(), 0xffff)
}

fn pack(color: Rgba) -> Argb {
    u32::from_be_bytes([color.a, color.r, color.g, color.b].map(|value| (value >> 8) as u8))
}

#[inline]
pub fn is_opaque(color: Argb) -> bool {
    color >> 24 == 0xff
}

pub fn unpack(color: Argb) -> Rgba {
    let [a, r, g, b] = color.to_be_bytes().map(|value| u16::from(value) * 0x101);
    Rgba { r, g, b, a }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(palette: &Palette, slot: u16) -> Argb {
        palette.argb(Color::slot(slot))
    }

    #[test]
    fn fading_applies_to_slots_and_exact_colours_while_unfocused() {
        let mut palette = Palette::new();
        palette.set_fade(40);
        assert_eq!(shown(&palette, slot::BACKGROUND), 0xffff_ffff);
        palette.set_focused(false);
        assert_eq!(shown(&palette, slot::BACKGROUND), 0xff99_9999);
        assert_eq!(palette.argb(Color::rgb([0xff, 0, 0])), 0xff99_0000);
        assert_eq!(
            palette.get(slot::BACKGROUND),
            Some(Rgba::rgb8(0xff, 0xff, 0xff))
        );
    }

    #[test]
    fn reverse_video_swaps_the_defaults_but_not_the_border() {
        let mut palette = Palette::new();
        palette.set_reversed(true);
        let colors = [
            slot::FOREGROUND,
            slot::BACKGROUND,
            slot::CURSOR,
            slot::BORDER,
        ];
        assert_eq!(
            colors.map(|slot| shown(&palette, slot) & 0xff),
            [0xff, 0, 0xff, 0xff]
        );
    }

    #[test]
    fn a_translucent_colour_fades_in_hue_and_alpha_alike() {
        let mut palette = Palette::new();
        palette.set(slot::BACKGROUND, color::parse("[50]red").unwrap());
        assert_eq!(shown(&palette, slot::BACKGROUND), 0x8080_0000);
        palette.set_fade(50);
        palette.set_focused(false);
        assert_eq!(shown(&palette, slot::BACKGROUND), 0xc060_0000);
    }

    #[test]
    fn shadows_follow_the_scrollbar_and_unsetting_restores_the_default() {
        let mut palette = Palette::new();
        palette.set(slot::SCROLLBAR, Rgba::rgb8(200, 100, 0));
        assert_eq!(shown(&palette, slot::TOP_SHADOW), 0xffff_8c00);
        assert_eq!(shown(&palette, slot::BOTTOM_SHADOW), 0xff64_3200);
        palette.unset(slot::SCROLLBAR);
        assert_eq!(shown(&palette, slot::SCROLLBAR), 0xffb2_b2b2);
    }
}
