//! The operating system commands that set, report and reset colours.

use super::colors::Colors;
use super::tty::Tty;
use crate::config::color::{Rgba, slot};
use crate::report::Result;
use crate::vt::Osc;

const PALETTE: u32 = 4;
const SPECIAL: u32 = 5;
/// xterm's dynamic colours. One command may go on from its own number to the following ones.
const DYNAMIC: std::ops::RangeInclusive<u32> = 10..=19;
/// The command that resets a colour has this much more than the one that sets it.
const RESET_OFFSET: u32 = 100;

const PALETTE_SIZE: u16 = 256;
/// The colours that stand for bold, underlined, blinking, reversed and italic text, in xterm's order.
const SPECIAL_SLOTS: [Option<u16>; 5] = [
    Some(slot::BOLD),
    Some(slot::UNDERLINED),
    None,
    Some(slot::REVERSE),
    Some(slot::ITALIC),
];

/// Carries out a command if it is about colours.
pub fn run(osc: &Osc, colors: &Colors, tty: &Tty) -> Result<()> {
    let command = Command { osc, colors, tty };
    let undone = osc.number.wrapping_sub(RESET_OFFSET);
    if matches!(osc.number, PALETTE | SPECIAL) {
        command.run_pairs();
    } else if DYNAMIC.contains(&osc.number) {
        command.run_chain();
    } else if let Some(slot) = slot_by_number(osc.number) {
        command.set_or_report(slot, &osc.text, &osc.number.to_string());
    } else if matches!(undone, PALETTE | SPECIAL) {
        command.reset_listed(undone);
    } else if let Some(slot) = slot_by_number(undone) {
        colors.reset(slot);
    } else {
        return Ok(());
    }
    colors.announce()
}

struct Command<'a> {
    osc: &'a Osc,
    colors: &'a Colors,
    tty: &'a Tty,
}

impl Command<'_> {
    /// Pairs of an index, and a colour or a question mark.
    fn run_pairs(&self) {
        let number = self.osc.number;
        let mut fields = self.osc.text.split(';');
        while let Some(index) = fields.next().and_then(parse_index)
            && let Some(value) = fields.next()
        {
            if let Some(slot) = slot_by_index(number, index) {
                self.set_or_report(slot, value, &format!("{number};{index}"));
            }
        }
    }

    fn run_chain(&self) {
        let numbers = self.osc.number..=*DYNAMIC.end();
        for (number, value) in numbers.zip(self.osc.text.split(';')) {
            if let Some(slot) = slot_by_number(number) {
                self.set_or_report(slot, value, &number.to_string());
            }
        }
    }

    /// Resets the listed colours of the table that `number` sets, or all of them.
    fn reset_listed(&self, number: u32) {
        let indexes: Vec<u16> = match self.osc.text.as_str() {
            "" => (0..PALETTE_SIZE).collect(),
            list => list.split(';').filter_map(parse_index).collect(),
        };
        for index in indexes {
            if let Some(slot) = slot_by_index(number, index) {
                self.colors.reset(slot);
            }
        }
    }

    /// An answer is the command that would set the colour, and `head` is how that begins.
    fn set_or_report(&self, slot: u16, value: &str, head: &str) {
        if value != "?" {
            return self.colors.set(slot, value);
        }
        let color = specification(self.colors.effective(slot));
        let mut answer = format!("\x1b]{head};{color}").into_bytes();
        answer.extend(self.osc.terminator.bytes());
        self.tty.reply(&answer);
    }
}

/// For the commands that name one colour. xterm's 15, 16 and 18 are for its Tektronix window.
fn slot_by_number(number: u32) -> Option<u16> {
    Some(match number {
        10 | 39 => slot::FOREGROUND,
        11 | 49 => slot::BACKGROUND,
        12 => slot::CURSOR,
        13 => slot::POINTER,
        14 => slot::POINTER_BACKGROUND,
        17 => slot::HIGHLIGHT,
        19 => slot::HIGHLIGHT_TEXT,
        704 => slot::ITALIC,
        706 => slot::BOLD,
        707 => slot::UNDERLINED,
        708 => slot::BORDER,
        _ => return None,
    })
}

/// For the commands that name a table. The special colours also follow on from the palette's.
fn slot_by_index(number: u32, index: u16) -> Option<u16> {
    let special_index = match number {
        PALETTE if index < PALETTE_SIZE => return Some(slot::PALETTE + index),
        PALETTE => index - PALETTE_SIZE,
        _ => index,
    };
    *SPECIAL_SLOTS.get(usize::from(special_index))?
}

fn parse_index(text: &str) -> Option<u16> {
    text.trim().parse().ok()
}

/// A colour in the form that programs expect in an answer.
fn specification(Rgba { r, g, b, a }: Rgba) -> String {
    if a == u16::MAX {
        format!("rgb:{r:04x}/{g:04x}/{b:04x}")
    } else {
        format!("rgba:{r:04x}/{g:04x}/{b:04x}/{a:04x}")
    }
}
