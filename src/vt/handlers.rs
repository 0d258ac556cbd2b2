//! Which handler each kind of control string gets.

use super::event::{Event, Osc};
use super::sequence::Sequence;
use super::settings;
use super::state::Vt;
use super::string::{self, Controls, OpenString, StringHandler};

/// The longest OSC string, in bytes of UTF-8.
const MAX_OSC: usize = 64 << 10;
/// The longest OSC 52 string: the base64 of 9 MiB, and room to name the selections.
const MAX_CLIPBOARD_OSC: usize = (12 << 20) + 16;
/// The longest list of names in XTGETTCAP, which has room for all of an entry.
const MAX_CAPABILITY_NAMES: usize = 4 << 10;

impl Vt {
    /// The text of a DCS string starts after the final byte of its header.
    pub(super) fn start_dcs(&mut self, header: &Sequence) -> OpenString {
        match header.name() {
            (0, 0, b'q') if self.shows_pictures() => self.start_sixel(header),
            (0, b'+', b'q') => OpenString::new(Some(capability_question()), Controls::Kept),
            (0, b'$', b'q') => OpenString::new(Some(settings::handler()), Controls::Kept),
            _ => OpenString::default(),
        }
    }

    /// An APC string is told by its first character, and its text starts after that.
    pub(super) fn start_apc(&mut self, first: char) -> OpenString {
        match first {
            'G' if self.shows_pictures() => self.start_kitty_graphics(),
            _ => OpenString::default(),
        }
    }

    /// The text of an OSC string starts after its number and a semicolon.
    pub(super) fn start_osc(&mut self, number: u32) -> OpenString {
        let (handler, controls) = match number {
            52 => (
                osc_event(number, MAX_CLIPBOARD_OSC),
                Controls::AbandonButForLineBreaks,
            ),
            1337 if self.shows_pictures() => (
                self.iterm2_string(osc_event(number, MAX_OSC)),
                Controls::AbandonButForLineBreaks,
            ),
            _ => (osc_event(number, MAX_OSC), Controls::Abandon),
        };
        OpenString::new(Some(handler), controls)
    }
}

/// A handler that hands the whole command to the terminal, which shows it to extensions first.
fn osc_event(number: u32, limit: usize) -> Box<dyn StringHandler> {
    string::collect(limit, move |vt, bytes, terminator| {
        let text = String::from_utf8(bytes).unwrap_or_default();
        vt.raise(Event::Osc(Osc {
            number,
            text,
            terminator,
        }));
    })
}

fn capability_question() -> Box<dyn StringHandler> {
    string::collect(MAX_CAPABILITY_NAMES, |vt, names, _| {
        let names = String::from_utf8(names).unwrap_or_default();
        vt.raise(Event::ReportCapabilities(names));
    })
}
