//! What the encodings share from DEC's keyboards: the keypad, the arrows and the numbered keys.

use std::ops::RangeInclusive;

use xkeysym::Keysym;

use super::event::Keystroke;
use super::settings::KeySettings;

/// The numbers that F1 to F35 send in `CSI n ~`. The gaps are those between the groups of keys.
const FUNCTION_NUMBERS: [RangeInclusive<u8>; 5] = [11..=15, 17..=21, 23..=26, 28..=29, 31..=49];

/// The keypad's two-faced keys: as X names them, as editing keys, and as digits.
const KEYPAD: [(Keysym, Keysym, Keysym); 11] = [
    (Keysym::KP_Insert, Keysym::Insert, Keysym::KP_0),
    (Keysym::KP_End, Keysym::End, Keysym::KP_1),
    (Keysym::KP_Down, Keysym::Down, Keysym::KP_2),
    (Keysym::KP_Next, Keysym::Next, Keysym::KP_3),
    (Keysym::KP_Left, Keysym::Left, Keysym::KP_4),
    (Keysym::KP_Begin, Keysym::Begin, Keysym::KP_5),
    (Keysym::KP_Right, Keysym::Right, Keysym::KP_6),
    (Keysym::KP_Home, Keysym::Home, Keysym::KP_7),
    (Keysym::KP_Up, Keysym::Up, Keysym::KP_8),
    (Keysym::KP_Prior, Keysym::Prior, Keysym::KP_9),
    (Keysym::KP_Delete, Keysym::Delete, Keysym::KP_Decimal),
];

/// The event's keysym, once the keypad's mode has decided what its two-faced keys are.
pub fn keysym_in_keypad_mode(key: &Keystroke, settings: &KeySettings) -> Keysym {
    if settings.keypad_is_application(key.modifiers) {
        as_digit(key.keysym)
    } else {
        as_editing_key(key.keysym)
    }
}

/// The editing key that a keypad key doubles, or else the key itself.
pub fn as_editing_key(keysym: Keysym) -> Keysym {
    let key = KEYPAD.into_iter().find(|&(name, ..)| name == keysym);
    key.map_or(keysym, |(_, editing_key, _)| editing_key)
}

fn as_digit(keysym: Keysym) -> Keysym {
    let key = KEYPAD.into_iter().find(|&(name, ..)| name == keysym);
    key.map_or(keysym, |(.., digit)| digit)
}

/// How far `keysym` is into a run of keys such as F1 to F35.
pub fn distance(first: Keysym, keysym: Keysym) -> u8 {
    (keysym.raw() - first.raw()) as u8
}

pub fn arrow_letter(keysym: Keysym) -> Option<u8> {
    match keysym {
        Keysym::Up => Some(b'A'),
        Keysym::Down => Some(b'B'),
        Keysym::Right => Some(b'C'),
        Keysym::Left => Some(b'D'),
        _ => None,
    }
}

/// The `n` of a key that sends `CSI n ~`.
pub fn function_number(keysym: Keysym) -> Option<u8> {
    Some(match keysym {
        Keysym::Find => 1,
        Keysym::Insert => 2,
        Keysym::Execute => 3,
        Keysym::Select => 4,
        Keysym::Prior => 5,
        Keysym::Next => 6,
        Keysym::Home => 7,
        Keysym::End => 8,
        Keysym::Help => 28,
        Keysym::Menu => 29,
        _ if keysym.is_function_key() => {
            let mut numbers = FUNCTION_NUMBERS.into_iter().flatten();
            numbers.nth(distance(Keysym::F1, keysym).into())?
        }
        _ => return None,
    })
}
