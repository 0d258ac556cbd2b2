//! What keys send in urxvt, which is what its terminfo entry says.

use xkeysym::Keysym;

use super::dec::{arrow_letter, distance, function_number, keysym_in_keypad_mode};
use super::event::Keystroke;
use super::settings::KeySettings;
use crate::input::Modifiers;
use crate::screen::modes::Modes;

const ESC: u8 = 0x1b;
const BS: u8 = 0x08;
const DEL: u8 = 0x7f;
const EIGHTH_BIT: u8 = 0x80;
/// Shift turns F1 to F10 into F11 to F20.
const SHIFTED_FUNCTION_KEYS: u32 = 10;

pub fn encode(key: &Keystroke, settings: &KeySettings) -> Vec<u8> {
    let mut keysym = keysym_in_keypad_mode(key, settings);
    let mut modifiers = key.modifiers;
    if modifiers.shift() && (Keysym::F1..=Keysym::F10).contains(&keysym) {
        keysym = Keysym::new(keysym.raw() + SHIFTED_FUNCTION_KEYS);
        modifiers.remove(Modifiers::SHIFT);
    }
    let special = special_key(keysym, modifiers, settings);
    let is_text = special.is_none();
    let mut bytes = special.unwrap_or_else(|| settings.encode_text(&key.text));
    if let [ESC, b'[', .., last @ b'~'] = &mut bytes[..] {
        *last = match (modifiers.control(), modifiers.shift()) {
            (false, false) => b'~',
            (false, true) => b'$',
            (true, false) => b'^',
            (true, true) => b'@',
        };
    }
    if !modifiers.meta() || bytes.is_empty() {
        return bytes;
    }
    if settings.meta8 {
        let first = if is_text { 0 } else { bytes.len() - 1 };
        for byte in &mut bytes[first..] {
            *byte |= EIGHTH_BIT;
        }
    } else {
        bytes.insert(0, ESC);
    }
    bytes
}

/// What a key sends if that is not the text on it.
fn special_key(keysym: Keysym, modifiers: Modifiers, settings: &KeySettings) -> Option<Vec<u8>> {
    let modes = settings.modes;
    let is_application_keypad = settings.keypad_is_application(modifiers);
    if let Some(letter) = arrow_letter(keysym) {
        return Some(arrow(letter, modifiers, modes).into());
    }
    Some(match keysym {
        Keysym::BackSpace if modes.contains(Modes::BACKSPACE_SWITCHABLE) => {
            let sends_bs = modes.contains(Modes::BACKSPACE_SENDS_BS) != modifiers.control();
            vec![if sends_bs { BS } else { DEL }]
        }
        Keysym::BackSpace => settings.backspace.into(),
        Keysym::Delete => settings.delete.into(),
        Keysym::Tab if modifiers.shift() => b"\x1b[Z".into(),
        Keysym::ISO_Left_Tab => b"\x1b[Z".into(),
        Keysym::minus if modifiers.control() => b"\x1f".into(),
        Keysym::KP_Enter if is_application_keypad => b"\x1bOM".into(),
        Keysym::KP_Enter | Keysym::Return if modes.contains(Modes::NEWLINE) => b"\r\n".into(),
        Keysym::KP_Enter | Keysym::Return => b"\r".into(),
        _ if (Keysym::KP_Multiply..=Keysym::KP_9).contains(&keysym) => {
            let place = distance(Keysym::KP_Multiply, keysym);
            if is_application_keypad {
                vec![ESC, b'O', b'j' + place]
            } else {
                vec![b'*' + place]
            }
        }
        _ if keysym.is_pf_key() => vec![ESC, b'O', b'P' + distance(Keysym::KP_F1, keysym)],
        _ => format!("\x1b[{}~", function_number(keysym)?).into(),
    })
}

fn arrow(letter: u8, modifiers: Modifiers, modes: Modes) -> [u8; 3] {
    if modifiers.shift() {
        [ESC, b'[', letter.to_ascii_lowercase()]
    } else if modifiers.control() {
        [ESC, b'O', letter.to_ascii_lowercase()]
    } else if modes.contains(Modes::APPLICATION_CURSOR) {
        [ESC, b'O', letter]
    } else {
        [ESC, b'[', letter]
    }
}
