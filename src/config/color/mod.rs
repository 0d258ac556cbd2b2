//! Colour values, and the numbered slots that hold a terminal's colours.

mod cie;
mod rgba;
pub mod slot;
mod spec;

pub use rgba::Rgba;
pub use spec::{alias, names, parse, parse_or_pink};

/// The colour that a slot starts with, unless it follows another slot's.
pub fn default_color(slot: u16) -> Option<Rgba> {
    default_channels(slot).map(|[r, g, b]| Rgba::rgb8(r, g, b))
}

/// [`default_color`] as a resource value.
pub fn default_name(slot: u16) -> Option<String> {
    default_channels(slot).map(|[r, g, b]| format!("rgb:{r:02x}/{g:02x}/{b:02x}"))
}

fn default_channels(slot: u16) -> Option<[u8; 3]> {
    match slot {
        slot::FOREGROUND | slot::FADE => Some([0; 3]),
        slot::BACKGROUND => Some([0xff; 3]),
        slot::PALETTE..slot::CUBE => Some(palette_channels((slot - slot::PALETTE) as u8)),
        slot::SCROLLBAR => Some([0xb2; 3]),
        slot::TROUGH => Some([0x96; 3]),
        _ => None,
    }
}

/// Sixteen ANSI colours as urxvt has them, and the 6x6x6 cube and 24 greys of xterm.
fn palette_channels(index: u8) -> [u8; 3] {
    // The low three bits of an ANSI colour switch on red, green and blue.
    let ansi = |level: u8| [1, 2, 4].map(|bit| if index & bit == 0 { 0 } else { level });
    let cube_level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index {
        7 => [0xe5; 3],
        8 => [0x4d; 3],
        0..7 => ansi(0xcd),
        9..16 => ansi(0xff),
        16..232 => [36, 6, 1].map(|stride| cube_level((index - 16) / stride % 6)),
        232.. => [8 + 10 * (index - 232); 3],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_palette_is_urxvts() {
        let names =
            [1, 7, 8, 12, 16, 67, 231, 232, 255].map(|n| default_name(slot::PALETTE + n).unwrap());
        let expected =
            "cd/00/00 e5/e5/e5 4d/4d/4d 00/00/ff 00/00/00 5f/87/af ff/ff/ff 08/08/08 ee/ee/ee";
        assert_eq!(names.join(" ").replace("rgb:", ""), expected);
    }

    #[test]
    fn the_cursor_has_no_colour_of_its_own() {
        assert_eq!(default_color(slot::CURSOR), None);
    }
}
