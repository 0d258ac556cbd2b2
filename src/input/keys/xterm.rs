//! xterm's encodings of keys with modifiers.

use xkeysym::Keysym;

use super::dec::{arrow_letter, distance, function_number, keysym_in_keypad_mode};
use super::event::Keystroke;
use super::settings::KeySettings;
use crate::input::Modifiers;

/// What the key sends, if the user or the program has asked for xterm's way with it.
pub fn encode(key: &Keystroke, settings: &KeySettings) -> Option<Vec<u8>> {
    let held = key.modifiers;
    if held.chord().is_empty() {
        return None;
    }
    let parameter =
        1 + u8::from(held.shift()) + 2 * u8::from(held.meta()) + 4 * u8::from(held.control());
    let keysym = keysym_in_keypad_mode(key, settings);
    if let Some((number, last)) = function_key(keysym).filter(|_| settings.xterm_keys) {
        return Some(format!("\x1b[{number};{parameter}{}", char::from(last)).into());
    }
    let character = other_key(keysym)?;
    let is_reported = is_reported(character, key, settings.modify_other_keys);
    is_reported.then(|| format!("\x1b[27;{parameter};{}~", u32::from(character)).into())
}

/// The number and the final byte of a cursor, editing or function key.
fn function_key(keysym: Keysym) -> Option<(u8, u8)> {
    if let Some(letter) = arrow_letter(keysym) {
        return Some((1, letter));
    }
    Some(match keysym {
        Keysym::Home => (1, b'H'),
        Keysym::End => (1, b'F'),
        Keysym::Begin => (1, b'E'),
        Keysym::Delete => (3, b'~'),
        Keysym::F1 | Keysym::F2 | Keysym::F3 | Keysym::F4 => {
            (1, b'P' + distance(Keysym::F1, keysym))
        }
        _ => (function_number(keysym)?, b'~'),
    })
}

/// The character by which `modifyOtherKeys` names a key.
fn other_key(keysym: Keysym) -> Option<char> {
    match keysym {
        Keysym::BackSpace => Some('\x7f'),
        Keysym::ISO_Left_Tab => Some('\t'),
        Keysym::Delete => None,
        _ if keysym.is_keypad_key() => None,
        _ => keysym.key_char().filter(|&character| character != '\0'),
    }
}

/// Level 1 reports the chords that have no encoding of their own, and level 2 all of them.
fn is_reported(character: char, key: &Keystroke, level: u8) -> bool {
    let chord = key.modifiers.chord();
    let types_control = matches!(key.text.as_bytes(), [byte] if byte.is_ascii_control());
    match (level, character) {
        (0, _) => false,
        (_, '\t') if chord == Modifiers::SHIFT => false,
        (1, '\t' | '\r') => chord != Modifiers::META,
        (1, '\x7f' | '\x1b' | '-') => false,
        (1, _) => chord.control() && !types_control,
        _ => chord != Modifiers::SHIFT || !character.is_ascii_graphic() && character.is_ascii(),
    }
}
