//! Runs `--check-config`, lending the checker what only the keyboard and font code know.

use std::io::Write;
use std::path::Path;

use xkbcommon::xkb;
use xkeysym::Keysym;

use crate::config::check::{self, Fault, Inspector, Report};
use crate::config::spelling::nearest;
use crate::config::{Env, Resource, Settings};
use crate::input::bindings::{Chord, ChordError, MODIFIER_NAMES, keysym_name};
use crate::report::{self, Result};
use crate::x11::Display;
use crate::{font, pty};

/// What other programs call keys and modifiers, and what X does.
#[rustfmt::skip]
const NICKNAMES: [(&str, &str); 13] = [
    ("Ctrl", "Control"), ("Alt", "Meta"), ("Super", "Mod4"), ("Win", "Mod4"), ("AltGr", "ISOLevel3"),
    ("Enter", "Return"), ("Esc", "Escape"), ("Del", "Delete"), ("Ins", "Insert"), ("PgUp", "Prior"),
    ("PgDn", "Next"), ("PgDown", "Next"), ("dash", "minus"),
];

const NO_FINDINGS: u8 = 0;
const SOME_FINDINGS: u8 = 1;
const UNREADABLE: u8 = 2;

/// Prints the report, and returns the exit status.
pub fn run(settings: &Settings, file: Option<&Path>) -> u8 {
    let report = match examine(settings, file) {
        Ok(report) => report,
        Err(error) => {
            warn!("{error}");
            return UNREADABLE;
        }
    };
    // The status tells the result even if the reader has gone.
    drop(write!(std::io::stdout(), "{report}"));
    if report.findings.is_empty() {
        NO_FINDINGS
    } else {
        SOME_FINDINGS
    }
}

fn examine(settings: &Settings, file: Option<&Path>) -> Result<Report> {
    let name = settings
        .text(Resource::DisplayName)
        .filter(|name| !name.is_empty());
    let display = name
        .ok_or_else(|| error!("DISPLAY is not set"))
        .and_then(|name| Display::open(&name));
    let machine = Machine {
        display: display.as_ref().ok(),
        env: settings.env().clone(),
    };
    if let Some(file) = file {
        return check::file(file, settings, &machine);
    }
    if let Err(error) = &display {
        warn!("{error}; checking only the files");
    }
    let server = machine.display.map(Display::resources).transpose()?;
    check::startup(server.as_ref(), settings, &machine)
}

#[derive(Default)]
struct Machine<'a> {
    display: Option<&'a Display>,
    env: Env,
}

impl Inspector for Machine<'_> {
    fn key(&self, chord: &str) -> std::result::Result<u64, Fault> {
        let error = match chord.parse::<Chord>() {
            Ok(chord) => {
                return Ok(u64::from(chord.modifiers.bits()) << 32 | u64::from(chord.keysym.raw()));
            }
            Err(error) => error,
        };
        let meant = match &error {
            ChordError::MissingKey => None,
            ChordError::UnknownKey(name) => nickname(name).or_else(|| similar_key(name)),
            ChordError::UnknownModifier(name) => nickname(name)
                .or_else(|| nearest(name, MODIFIER_NAMES.map(|(name, _)| name.to_owned()))),
        };
        let fix = meant.map_or(
            "write MODIFIER-KEY, as in C-S-Left; xev shows the names of keys".into(),
            |name| format!("write {name}"),
        );
        Err(Fault::new(format!("keysym.{chord}: {error}"), fix))
    }

    fn fonts(&self, list: &str) -> Vec<Fault> {
        let (missing, mistakes) = report::capture(|| font::missing(list, self.display));
        let mistakes = String::from_utf8_lossy(&mistakes);
        let malformed = mistakes.lines().map(|message| {
            Fault::new(
                message.trim_start_matches("urxvt: "),
                "see FONT LISTS in urxvt(1)",
            )
        });
        malformed
            .chain(
                missing
                    .into_iter()
                    .map(|(name, substitute)| missing_font(&name, substitute)),
            )
            .collect()
    }

    fn has_terminfo(&self, name: &str) -> bool {
        pty::has_terminfo(&self.env, name)
    }
}

fn missing_font(name: &str, substitute: Option<String>) -> Fault {
    let outcome = substitute.map_or("it cannot be used".into(), |family| {
        format!("{family} is used instead")
    });
    let fix = if name.contains("xft:") {
        "install it, or choose from those that \"fc-list : family\" lists"
    } else {
        "install it, choose from those that xlsfonts lists, or put xft: before a family's name"
    };
    Fault::new(
        format!("the font {name} is not installed, so {outcome}"),
        fix,
    )
}

fn nickname(name: &str) -> Option<String> {
    NICKNAMES
        .iter()
        .find(|(nickname, _)| nickname.eq_ignore_ascii_case(name))
        .map(|(_, real)| (*real).into())
}

/// The name of the key that types `name`, or that is spelt nearly so.
fn similar_key(name: &str) -> Option<String> {
    if let Ok(ch) = name.parse::<char>() {
        return keysym_name(Keysym::from_char(ch));
    }
    let ignoring_case =
        (!name.contains('\0')).then(|| xkb::keysym_from_name(name, xkb::KEYSYM_CASE_INSENSITIVE));
    let everyday = (0x20..0x7f)
        .chain(0xff00..=0xffff)
        .map(Keysym::new)
        .chain([Keysym::ISO_Left_Tab]);
    let names = everyday
        .filter_map(keysym_name)
        .chain(["Page_Up", "Page_Down"].map(String::from));
    ignoring_case
        .filter(|keysym| *keysym != Keysym::NoSymbol)
        .and_then(keysym_name)
        .or_else(|| nearest(name, names))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_key_or_modifier_gets_the_right_name() {
        let cases = [
            ("Ctrl-a", "Control"),
            ("shift-a", "Shift"),
            ("C-+", "plus"),
            ("C-left", "Left"),
            ("Retrun", "Return"),
            ("S-PageUp", "Page_Up"),
        ];
        for (chord, meant) in cases {
            let fault = Machine::default().key(chord).unwrap_err();
            assert!(
                format!("{fault:?}").contains(&format!("write {meant}\"")),
                "{fault:?}"
            );
        }
    }

    #[test]
    fn spellings_of_one_key_are_the_same_key() {
        let key = |chord| Machine::default().key(chord).unwrap();
        assert_eq!(key("C-M-Left"), key("Meta-Control-0xff51"));
        assert_ne!(key("C-M-Left"), key("C-Left"));
    }
}
