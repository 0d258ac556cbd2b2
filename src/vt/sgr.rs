//! SGR: colours and attributes for the text that follows.

use super::sequence::Sequence;
use crate::config::color::slot;
use crate::screen::Pen;
use crate::screen::style::{Color, Effects, Style};

// What follows 38, 48 or 58: the form of a colour.
const EXACT: u16 = 2;
const NUMBERED: u16 = 5;
/// The bright colours come after the basic ones in the palette.
const FIRST_BRIGHT: u16 = slot::PALETTE + 8;

#[inline]
pub(super) fn select(pen: &mut Pen, sequence: &Sequence) {
    let values = sequence.values();
    let mut index = 0;
    while let Some(&code) = values.get(index) {
        let rest = &values[index + 1..];
        let attached = &rest[..sequence.attached_to(index)];
        index += 1 + attached.len();
        let (color, default) = match code {
            38 => (&mut pen.paint.fg, Color::FOREGROUND),
            48 => (&mut pen.paint.bg, Color::BACKGROUND),
            58 => (&mut pen.paint.underline, Color::FOREGROUND),
            _ => {
                apply(pen, code, attached);
                continue;
            }
        };
        // After semicolons, a colour uses up the parameters that follow. With colons, a colour
        // space may come before the channels.
        let (chosen, used) = match (attached, rest) {
            ([], &[NUMBERED, number, ..]) => (numbered(number), 2),
            ([], &[EXACT, r, g, b, ..]) => (Some(exact(r, g, b)), 4),
            (&[NUMBERED, number, ..], _) => (numbered(number), 0),
            (&[EXACT, r, g, b] | &[EXACT, _, r, g, b, ..], _) => (Some(exact(r, g, b)), 0),
            _ => continue,
        };
        *color = chosen.unwrap_or(default);
        index += used;
    }
}

#[inline]
pub(super) fn numbered(number: u16) -> Option<Color> {
    (number < 256).then(|| Color::slot(slot::PALETTE + number))
}

#[inline]
pub(super) fn exact(r: u16, g: u16, b: u16) -> Color {
    Color::rgb([r as u8, g as u8, b as u8])
}

#[inline]
fn apply(pen: &mut Pen, code: u16, attached: &[u16]) {
    let Pen { attributes, paint } = pen;
    match code {
        0 => pen.reset(),
        1 => *attributes |= Style::BOLD,
        2 => paint.effects |= Effects::DIM,
        3 => *attributes |= Style::ITALIC,
        4 => underline(pen, attached.first().copied().unwrap_or(1)),
        5 | 6 => *attributes |= Style::BLINK,
        7 => *attributes |= Style::REVERSE,
        8 => paint.effects |= Effects::CONCEALED,
        9 => paint.effects |= Effects::STRUCK,
        21 => *attributes &= !Style::BOLD,
        22 => {
            *attributes &= !Style::BOLD;
            paint.effects -= Effects::DIM;
        }
        23 => *attributes &= !Style::ITALIC,
        24 => underline(pen, 0),
        25 | 26 => *attributes &= !Style::BLINK,
        27 => *attributes &= !Style::REVERSE,
        28 => paint.effects -= Effects::CONCEALED,
        29 => paint.effects -= Effects::STRUCK,
        30..=37 => paint.fg = Color::slot(slot::PALETTE + code - 30),
        39 => paint.fg = Color::FOREGROUND,
        40..=47 => paint.bg = Color::slot(slot::PALETTE + code - 40),
        49 => paint.bg = Color::BACKGROUND,
        53 => paint.effects |= Effects::OVERLINED,
        55 => paint.effects -= Effects::OVERLINED,
        59 => paint.underline = Color::FOREGROUND,
        90..=97 => paint.fg = Color::slot(FIRST_BRIGHT + code - 90),
        100..=107 => paint.bg = Color::slot(FIRST_BRIGHT + code - 100),
        _ => {}
    }
}

fn underline(pen: &mut Pen, shape: u16) {
    if shape == 0 {
        pen.attributes &= !Style::UNDERLINE;
    } else {
        pen.attributes |= Style::UNDERLINE;
    }
    pen.paint.effects -= Effects::UNDERLINE_SHAPES;
    pen.paint.effects |= match shape {
        2 => Effects::DOUBLE_UNDERLINE,
        3 => Effects::CURLY_UNDERLINE,
        4 => Effects::DOTTED_UNDERLINE,
        5 => Effects::DASHED_UNDERLINE,
        _ => Effects::empty(),
    };
}
