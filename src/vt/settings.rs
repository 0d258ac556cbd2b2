//! DECRQSS: a program names a control function, and is told the parameters that would set things as they are.

use super::state::Vt;
use super::string::{self, StringHandler};
use crate::config::color::slot;
use crate::screen::Pen;
use crate::screen::style::{Color, Effects, Style};

/// Far more than the name of any function. A longer question gets no answer.
const MAX_QUESTION: usize = 256;

pub fn handler() -> Box<dyn StringHandler> {
    string::collect(MAX_QUESTION, |vt, name, _| {
        let answer = match vt.setting(&name) {
            Some(setting) => format!("\x1bP1$r{setting}\x1b\\"),
            None => "\x1bP0$r\x1b\\".into(),
        };
        vt.reply(answer);
    })
}

impl Vt {
    fn setting(&self, name: &[u8]) -> Option<String> {
        let screen = &self.screen;
        let margins = screen.scrolling_area();
        let is_protected = screen.pen.paint.effects.contains(Effects::PROTECTED);
        Some(match name {
            b"m" => format!("{}m", sgr_parameters(&screen.pen).join(";")),
            b"r" => format!("{};{}r", margins.rows.start.0 + 1, margins.rows.end.0),
            b"s" => format!("{};{}s", margins.cols.start.0 + 1, margins.cols.end.0),
            b"t" => format!("{}t", screen.rows()),
            b" q" => format!("{} q", self.cursor_style().number()),
            b"\"p" => format!("6{};1\"p", self.conformance_level),
            b"\"q" => format!("{}\"q", u8::from(is_protected)),
            b"$|" => format!("{}$|", screen.cols()),
            // Output goes to the main display, and there is no status line.
            b"$}" => "0$}".into(),
            b"$~" => "0$~".into(),
            b"*x" if self.attributes_fill_rectangle => "2*x".into(),
            b"*x" => "0*x".into(),
            b"*|" => format!("{}*|", screen.rows()),
            b">4m" => format!(">4;{}m", self.modify_other_keys),
            _ => return None,
        })
    }
}

/// The SGR parameters that make any pen into this one.
fn sgr_parameters(pen: &Pen) -> Vec<String> {
    let has = |bit: u32| pen.attributes & bit != 0;
    let shows = |effect: Effects| pen.paint.effects.contains(effect);
    let underline = match pen.paint.effects & Effects::UNDERLINE_SHAPES {
        Effects::DOUBLE_UNDERLINE => "4:2",
        Effects::CURLY_UNDERLINE => "4:3",
        Effects::DOTTED_UNDERLINE => "4:4",
        Effects::DASHED_UNDERLINE => "4:5",
        _ => "4",
    };
    let attributes = [
        (true, "0"),
        (has(Style::BOLD), "1"),
        (shows(Effects::DIM), "2"),
        (has(Style::ITALIC), "3"),
        (has(Style::UNDERLINE), underline),
        (has(Style::BLINK), "5"),
        (has(Style::REVERSE), "7"),
        (shows(Effects::CONCEALED), "8"),
        (shows(Effects::STRUCK), "9"),
        (shows(Effects::OVERLINED), "53"),
    ];
    let attributes = attributes.into_iter().filter(|(is_on, _)| *is_on);
    let colors = [
        color_parameter(FOREGROUND, pen.paint.fg),
        color_parameter(BACKGROUND, pen.paint.bg),
        color_parameter(UNDERLINE, pen.paint.underline),
    ];
    attributes
        .map(|(_, code)| code.to_owned())
        .chain(colors.into_iter().flatten())
        .collect()
}

// Where each kind of colour has its codes in SGR. The ninth code starts the long forms.
const FOREGROUND: u16 = 30;
const BACKGROUND: u16 = 40;
const UNDERLINE: u16 = 50;
/// From the code of a basic colour to that of its bright form.
const BRIGHT: u16 = 60;

/// `None` for a default colour.
fn color_parameter(base: u16, color: Color) -> Option<String> {
    let long_form = base + 8;
    if let Some([r, g, b]) = color.exact() {
        return Some(format!("{long_form}:2::{r}:{g}:{b}"));
    }
    let has_short_forms = base != UNDERLINE;
    match color.nearest_slot().checked_sub(slot::PALETTE)? {
        number @ 0..8 if has_short_forms => Some((base + number).to_string()),
        number @ 8..16 if has_short_forms => Some((base + BRIGHT + number - 8).to_string()),
        number @ 0..256 => Some(format!("{long_form}:5:{number}")),
        _ => None,
    }
}
