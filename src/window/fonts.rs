//! The fonts that a terminal's settings name.

use std::rc::Rc;

use crate::config::{Flag, Resource};
use crate::font::{FontConfig, Fonts, XftDefaults};
use crate::report::Result;
use crate::terminal::Context;
use crate::x11::Display;

/// The resources of the four font sets, in the order that `FontConfig` wants.
const NAMES: [Resource; 4] = [
    Resource::Font,
    Resource::BoldFont,
    Resource::ItalicFont,
    Resource::BoldItalicFont,
];
/// Far beyond any use, and small enough that no sum overflows.
const MAX_LETTER_SPACE: i64 = 1000;

pub fn load(display: &Rc<Display>, context: &Context) -> Result<Fonts> {
    let settings = context.settings.borrow();
    let letter_space = settings.number(Resource::LetterSpace).unwrap_or(0);
    let config = FontConfig {
        names: NAMES.map(|resource| settings.text(resource).map(String::from)),
        letter_space: letter_space.clamp(-MAX_LETTER_SPACE, MAX_LETTER_SPACE) as i32,
        line_space: context.pixels(Resource::LineSpace).unwrap_or(0).into(),
        builtin_glyphs: !settings.flag(Flag::SkipBuiltinGlyphs),
        ligatures: settings.flag(Flag::Ligatures),
        xft: XftDefaults::from(|name| settings.xft(name).map(String::from)),
    };
    Fonts::load(display, &context.locale(), &config)
}
