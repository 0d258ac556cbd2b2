//! The scrollbar's settings, and the widths and colours that follow from them.

use crate::config::color::{Rgba, slot};
use crate::terminal::palette::Palette;
use crate::x11::window::Gutter;

/// The limits of the `thickness` resource, in pixels. A smaller value is ignored.
const THINNEST: i32 = 5;
const THICKEST: i32 = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScrollbarStyle {
    #[default]
    Rxvt,
    Plain,
    Next,
    Xterm,
}

/// The part of the slider that the middle button brings to the pointer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    Top,
    #[default]
    Centre,
    Bottom,
}

impl ScrollbarStyle {
    pub fn from_name(name: &str) -> Self {
        by_prefix(
            name,
            &[
                ("plain", Self::Plain),
                ("next", Self::Next),
                ("xterm", Self::Xterm),
            ],
        )
    }
}

impl Align {
    pub fn from_name(name: &str) -> Self {
        by_prefix(name, &[("top", Self::Top), ("bottom", Self::Bottom)])
    }
}

fn by_prefix<T: Copy + Default>(name: &str, choices: &[(&str, T)]) -> T {
    let name = name.to_ascii_lowercase();
    choices
        .iter()
        .find(|(prefix, _)| name.starts_with(prefix))
        .map_or(T::default(), |&(_, choice)| choice)
}

/// The user's settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ScrollbarConfig {
    pub style: ScrollbarStyle,
    pub thickness: Option<i32>,
    /// Whether the rxvt style goes without a trough.
    pub floating: bool,
    pub on_right: bool,
    pub align: Align,
}

impl ScrollbarConfig {
    pub fn gutter(&self) -> Gutter {
        Gutter {
            width: (self.width() + 2 * self.rim()) as u16,
            on_right: self.on_right,
        }
    }

    /// The colour slot of the scrollbar window's background.
    pub fn background_slot(&self) -> u16 {
        if self.rim() > 0 {
            slot::TROUGH
        } else {
            slot::BORDER
        }
    }

    /// No style follows the focus. With fading on, the rxvt style is always faded, and has black edges.
    pub(super) fn color(&self, palette: &Palette, slot: u16) -> Rgba {
        match palette
            .faded(slot)
            .filter(|_| self.style == ScrollbarStyle::Rxvt)
        {
            Some(_) if slot != slot::SCROLLBAR => Rgba {
                r: 0,
                g: 0,
                b: 0,
                a: 0,
            },
            Some(faded) => faded,
            None => palette.unfaded(slot),
        }
    }

    /// The width inside the trough's rim.
    pub(super) fn width(&self) -> i32 {
        match (self.style, self.thickness) {
            // Its buttons are pictures of one size.
            (ScrollbarStyle::Next, _) => 19,
            (_, Some(chosen @ THINNEST..)) => chosen.min(THICKEST),
            (ScrollbarStyle::Rxvt, _) => 10,
            (ScrollbarStyle::Plain, _) => 7,
            (ScrollbarStyle::Xterm, _) => 15,
        }
    }

    /// The width of the raised edge around the trough.
    pub(super) fn rim(&self) -> i32 {
        i32::from(self.style == ScrollbarStyle::Rxvt && !self.floating)
    }
}
