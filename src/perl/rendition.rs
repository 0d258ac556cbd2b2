//! Renditions: the 32 bits in which Perl sees a cell's style.

use super::bridge::{Package, constant};
use crate::config::color::slot;
use crate::report::Result;
use crate::screen::style::Style;

/// A run of bits within a rendition.
#[derive(Clone, Copy)]
struct Field(u32);

const BACKGROUND: Field = Field(0x1ff);
const FOREGROUND: Field = Field(0x1ff << 9);
/// Private to the terminal. urxvt keeps a font's index here.
const FONT: Field = Field(0xf << 18);
const CUSTOM: Field = Field(Style::CUSTOM);

impl Field {
    fn shift(self) -> u32 {
        self.0.trailing_zeros()
    }

    fn get(self, rendition: u32) -> u32 {
        (rendition & self.0) >> self.shift()
    }

    fn with(self, rendition: u32, value: u32) -> u32 {
        rendition & !self.0 | value << self.shift() & self.0
    }

    fn with_color(self, rendition: u32, color: i32) -> u32 {
        self.with(rendition, color.clamp(0, i32::from(slot::COUNT) - 1) as u32)
    }
}

pub fn define() {
    define_constants();
    let urxvt = Package("urxvt");
    urxvt.define("GET_BASEFG", |rendition| FOREGROUND.get(rendition));
    urxvt.define("GET_BASEBG", |rendition| BACKGROUND.get(rendition));
    urxvt.define("GET_CUSTOM", |rendition| CUSTOM.get(rendition));
    // These are signed in urxvt, and an extension may have come to compare with such a number.
    urxvt.define("SET_FGCOLOR", |rendition, color| {
        FOREGROUND.with_color(rendition, color) as i32
    });
    urxvt.define("SET_BGCOLOR", |rendition, color| {
        BACKGROUND.with_color(rendition, color) as i32
    });
    urxvt.define("SET_COLOR", |rendition, fg, bg| {
        BACKGROUND.with_color(FOREGROUND.with_color(rendition, fg), bg) as i32
    });
    urxvt.define("SET_CUSTOM", set_custom);
}

fn set_custom(rendition: u32, value: u32) -> Result<i32> {
    let most = CUSTOM.get(u32::MAX);
    if value > most {
        return Err(error!("custom value out of range, must be 0..{most}"));
    }
    Ok(CUSTOM.with(rendition, value) as i32)
}

fn define_constants() {
    let constants = [
        ("DEFAULT_RSTYLE", Style::DEFAULT.0),
        ("OVERLAY_RSTYLE", Style::OVERLAY.0),
        ("Color_Bits", BACKGROUND.0.count_ones()),
        ("RS_bgMask", BACKGROUND.0),
        ("RS_bgShift", BACKGROUND.shift()),
        ("RS_fgMask", FOREGROUND.0),
        ("RS_fgShift", FOREGROUND.shift()),
        ("RS_fontMask", FONT.0),
        ("RS_fontShift", FONT.shift()),
        ("RS_fontCount", FONT.get(u32::MAX) >> 1),
        ("RS_Careful", FONT.with(0, 1)),
        ("RS_redraw", FONT.with(0, 2)),
        ("RS_Sel", Style::SELECTED),
        ("RS_Bold", Style::BOLD),
        ("RS_Italic", Style::ITALIC),
        ("RS_Blink", Style::BLINK),
        ("RS_RVid", Style::REVERSE),
        ("RS_Uline", Style::UNDERLINE),
        ("RS_baseattrMask", Style::EMPHASIS),
        ("RS_attrMask", Style::EMPHASIS | FONT.0),
    ];
    for (name, value) in constants {
        constant(name, value);
    }
}
