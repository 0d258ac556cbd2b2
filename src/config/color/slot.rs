//! Slot numbers. Perl sees them in renditions and as `resource("color+N")`, so they are API.

use super::rgba::Rgba;

pub const FOREGROUND: u16 = 0;
pub const BACKGROUND: u16 = 1;
/// The first of the 256 colours that programs select by number.
pub const PALETTE: u16 = 2;
/// The first of the 7x7x5 colours that stand in for 24-bit ones where only a slot fits.
pub const CUBE: u16 = 258;
pub const CURSOR: u16 = 503;
pub const CURSOR_TEXT: u16 = 504;
pub const POINTER: u16 = 505;
pub const POINTER_BACKGROUND: u16 = 506;
pub const BORDER: u16 = 507;
pub const BOLD: u16 = 508;
pub const ITALIC: u16 = 509;
pub const UNDERLINED: u16 = 510;
pub const REVERSE: u16 = 511;
pub const UNDERLINE: u16 = 512;
pub const HIGHLIGHT: u16 = 513;
pub const HIGHLIGHT_TEXT: u16 = 514;
pub const SCROLLBAR: u16 = 515;
pub const TROUGH: u16 = 516;
pub const FADE: u16 = 517;
pub const TOP_SHADOW: u16 = 518;
pub const BOTTOM_SHADOW: u16 = 519;
pub const COUNT: u16 = 520;

const CUBE_LEVELS: [u16; 3] = [7, 7, 5];

/// The cube slot nearest to a 24-bit colour.
pub fn nearest_in_cube(rgb: [u8; 3]) -> u16 {
    let step = |index: u16, (value, levels): (u8, u16)| {
        index * levels + (u16::from(value) * (levels - 1) + 127) / 255
    };
    CUBE + rgb.into_iter().zip(CUBE_LEVELS).fold(0, step)
}

/// The colour of a slot in `CUBE..CURSOR`.
pub fn cube_color(slot: u16) -> Rgba {
    let [red, green, blue] = CUBE_LEVELS;
    let level = |index: u16, levels: u16| (index % levels * 255 / (levels - 1)) as u8;
    let index = slot - CUBE;
    Rgba::rgb8(
        level(index / blue / green, red),
        level(index / blue, green),
        level(index, blue),
    )
}
