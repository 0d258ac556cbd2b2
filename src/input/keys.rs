//! The bytes that a key press sends.

use xkeysym::Keysym;

use super::Modifiers;
use crate::screen::modes::Modes;

const ESC: u8 = 0x1b;

/// The numbers that F1 to F35 send in `CSI n ~`. The gaps are those of DEC's keyboards.
const FUNCTION_NUMBERS: [std::ops::RangeInclusive<u8>; 5] =
    [11..=15, 17..=21, 23..=26, 28..=29, 31..=49];

/// A key press, after the keyboard layout has been applied.
#[derive(Clone, Copy, Debug)]
pub struct Key<'a> {
    pub keysym: Keysym,
    pub modifiers: Modifiers,
    /// What the layout types for it, in the locale's encoding.
    pub text: &'a [u8],
}

/// The modes and resources that decide what keys send.
#[derive(Clone, Copy, Debug)]
pub struct Encoder<'a> {
    pub modes: Modes,
    /// xterm's `modifyOtherKeys`, 0 to 2.
    pub modify_other_keys: u8,
    /// Modified cursor, editing and function keys send what they do in xterm.
    pub xterm_keys: bool,
    /// Meta sets the eighth bit instead of sending ESC first.
    pub meta8: bool,
    pub backspace: &'a [u8],
    pub delete: &'a [u8],
}

impl Encoder<'_> {
    pub fn encode(&self, key: Key) -> Vec<u8> {
        let keysym = if self.keypad_is_application(key.modifiers) {
            as_digit
        } else {
            as_editing_key
        };
        let key = Key {
            keysym: keysym(key.keysym),
            ..key
        };
        self.xterm_function_key(key)
            .or_else(|| self.xterm_other_key(key))
            .unwrap_or_else(|| self.rxvt_key(key))
    }

    /// Shift inverts the keypad's mode, and Num Lock overrides it.
    fn keypad_is_application(&self, modifiers: Modifiers) -> bool {
        self.modes.contains(Modes::APPLICATION_KEYPAD) != modifiers.shift()
            && !modifiers.contains(Modifiers::NUM_LOCK)
    }

    fn rxvt_key(&self, mut key: Key) -> Vec<u8> {
        if key.modifiers.shift() && (Keysym::F1..=Keysym::F10).contains(&key.keysym) {
            key.keysym = Keysym::new(key.keysym.raw() + 10);
            key.modifiers.remove(Modifiers::SHIFT);
        }
        let special = self.special_key(key);
        let is_text = special.is_none();
        let mut bytes = special.unwrap_or_else(|| key.text.to_vec());
        if let [ESC, b'[', .., last @ b'~'] = &mut bytes[..] {
            *last = b"~$^@"
                [usize::from(key.modifiers.shift()) + 2 * usize::from(key.modifiers.control())];
        }
        if key.modifiers.meta() && !bytes.is_empty() {
            if self.meta8 {
                let first = if is_text { 0 } else { bytes.len() - 1 };
                bytes[first..].iter_mut().for_each(|byte| *byte |= 0x80);
            } else {
                bytes.insert(0, ESC);
            }
        }
        bytes
    }

    /// What a key sends if that is not the text on it.
    fn special_key(
        &self,
        Key {
            keysym, modifiers, ..
        }: Key,
    ) -> Option<Vec<u8>> {
        let application_keypad = self.keypad_is_application(modifiers);
        // Keypad keysyms are laid out so that their low bits are the ASCII code of the key.
        let ascii = keysym.raw() as u8 & 0x7f;
        Some(match keysym {
            Keysym::BackSpace if self.modes.contains(Modes::BACKSPACE_SWITCHABLE) => {
                let sends_bs =
                    self.modes.contains(Modes::BACKSPACE_SENDS_BS) != modifiers.control();
                vec![if sends_bs { 0x08 } else { 0x7f }]
            }
            Keysym::BackSpace => self.backspace.to_vec(),
            Keysym::Delete => self.delete.to_vec(),
            Keysym::Tab if modifiers.shift() => b"\x1b[Z".to_vec(),
            Keysym::ISO_Left_Tab => b"\x1b[Z".to_vec(),
            Keysym::minus if modifiers.control() => vec![0x1f],
            Keysym::KP_Enter if application_keypad => b"\x1bOM".to_vec(),
            Keysym::KP_Enter | Keysym::Return if self.modes.contains(Modes::NEWLINE) => {
                b"\r\n".to_vec()
            }
            Keysym::KP_Enter | Keysym::Return => b"\r".to_vec(),
            _ if (Keysym::KP_Multiply..=Keysym::KP_9).contains(&keysym) => {
                if application_keypad {
                    vec![ESC, b'O', ascii + 0x40]
                } else {
                    vec![ascii]
                }
            }
            _ if keysym.is_pf_key() => vec![ESC, b'O', b'P' + distance(Keysym::KP_F1, keysym)],
            _ => match arrow_letter(keysym) {
                Some(letter) if modifiers.shift() => vec![ESC, b'[', letter.to_ascii_lowercase()],
                Some(letter) if modifiers.control() => vec![ESC, b'O', letter.to_ascii_lowercase()],
                Some(letter) if self.modes.contains(Modes::APPLICATION_CURSOR) => {
                    vec![ESC, b'O', letter]
                }
                Some(letter) => vec![ESC, b'[', letter],
                None => format!("\x1b[{}~", function_number(keysym)?).into(),
            },
        })
    }

    fn xterm_function_key(
        &self,
        Key {
            keysym, modifiers, ..
        }: Key,
    ) -> Option<Vec<u8>> {
        let parameter = xterm_parameter(modifiers).filter(|_| self.xterm_keys)?;
        let (number, last) = match keysym {
            Keysym::Home => (1, b'H'),
            Keysym::End => (1, b'F'),
            Keysym::Begin => (1, b'E'),
            Keysym::Delete => (3, b'~'),
            _ if (Keysym::F1..=Keysym::F4).contains(&keysym) => {
                (1, b'P' + distance(Keysym::F1, keysym))
            }
            _ => match arrow_letter(keysym) {
                Some(letter) => (1, letter),
                None => (function_number(keysym)?, b'~'),
            },
        };
        Some(format!("\x1b[{number};{parameter}{}", char::from(last)).into())
    }

    /// Level 1 reports the chords that have no encoding of their own, and level 2 all of them.
    fn xterm_other_key(
        &self,
        Key {
            keysym,
            modifiers,
            text,
        }: Key,
    ) -> Option<Vec<u8>> {
        let parameter = xterm_parameter(modifiers).filter(|_| self.modify_other_keys > 0)?;
        let ch = match keysym {
            Keysym::BackSpace => '\x7f',
            Keysym::ISO_Left_Tab => '\t',
            Keysym::Delete => return None,
            _ => keysym
                .key_char()
                .filter(|&ch| ch != '\0' && !keysym.is_keypad_key())?,
        };
        let only_shift = modifiers.chord() == Modifiers::SHIFT;
        let reported = match (self.modify_other_keys, ch) {
            (_, '\t') if only_shift => false,
            (1, '\t' | '\r') => modifiers.chord() != Modifiers::META,
            (1, '\x7f' | '\x1b' | '-') => false,
            (1, _) => modifiers.control() && !matches!(text, [..0x20 | 0x7f]),
            _ => !only_shift || ch <= ' ' || ch == '\x7f',
        };
        reported.then(|| format!("\x1b[27;{parameter};{}~", u32::from(ch)).into())
    }
}

/// xterm's number for a set of modifiers, unless the set is empty.
fn xterm_parameter(modifiers: Modifiers) -> Option<u8> {
    let bits = u8::from(modifiers.shift())
        | u8::from(modifiers.meta()) << 1
        | u8::from(modifiers.control()) << 2;
    (bits != 0).then_some(bits + 1)
}

fn distance(first: Keysym, keysym: Keysym) -> u8 {
    (keysym.raw() - first.raw()) as u8
}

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

/// The editing key that a keypad key doubles, or else the key itself.
pub(super) fn as_editing_key(keysym: Keysym) -> Keysym {
    KEYPAD
        .iter()
        .find(|key| key.0 == keysym)
        .map_or(keysym, |key| key.1)
}

fn as_digit(keysym: Keysym) -> Keysym {
    KEYPAD
        .iter()
        .find(|key| key.0 == keysym)
        .map_or(keysym, |key| key.2)
}

fn arrow_letter(keysym: Keysym) -> Option<u8> {
    let arrows = [Keysym::Up, Keysym::Down, Keysym::Right, Keysym::Left];
    arrows
        .into_iter()
        .zip(b'A'..)
        .find(|(arrow, _)| *arrow == keysym)
        .map(|(_, letter)| letter)
}

fn function_number(keysym: Keysym) -> Option<u8> {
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
        _ if keysym.is_function_key() => FUNCTION_NUMBERS
            .into_iter()
            .flatten()
            .nth(distance(Keysym::F1, keysym).into())?,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::bindings::Chord;

    const PLAIN: Encoder = Encoder {
        modes: Modes::BACKSPACE_SWITCHABLE,
        modify_other_keys: 0,
        xterm_keys: false,
        meta8: false,
        backspace: b"DEC",
        delete: b"\x1b[3~",
    };

    /// Checks rows of a chord, the text that the layout gives it, and the bytes sent.
    fn check(encoder: Encoder, rows: &[(&str, &str, &[u8])]) {
        for (name, text, expected) in rows {
            let Chord { keysym, modifiers } = name.parse().unwrap();
            let sent = encoder.encode(Key {
                keysym,
                modifiers,
                text: text.as_bytes(),
            });
            assert_eq!(
                sent.escape_ascii().to_string(),
                expected.escape_ascii().to_string(),
                "{name}"
            );
        }
    }

    #[test]
    fn cursor_keys_follow_their_mode_unless_modified() {
        check(
            PLAIN,
            &[
                ("Up", "", b"\x1b[A"),
                ("C-S-Left", "", b"\x1b[d"),
                ("M-Down", "", b"\x1b\x1b[B"),
            ],
        );
        let application = Encoder {
            modes: Modes::APPLICATION_CURSOR,
            ..PLAIN
        };
        check(
            application,
            &[("Right", "", b"\x1bOC"), ("C-Right", "", b"\x1bOc")],
        );
    }

    #[test]
    fn function_keys_end_in_their_modifiers() {
        check(
            PLAIN,
            &[
                ("F5", "", b"\x1b[15~"),
                ("F6", "", b"\x1b[17~"),
                ("F35", "", b"\x1b[49~"),
            ],
        );
        check(
            PLAIN,
            &[
                ("S-F1", "", b"\x1b[23~"),
                ("S-F11", "", b"\x1b[23$"),
                ("C-S-F10", "", b"\x1b[34^"),
            ],
        );
        check(
            PLAIN,
            &[
                ("C-S-Delete", "\x7f", b"\x1b[3@"),
                ("Shift_L", "", b""),
                ("M-Shift_L", "", b""),
            ],
        );
    }

    #[test]
    fn the_keypad_has_two_modes() {
        check(
            PLAIN,
            &[
                ("KP_Home", "", b"\x1b[7~"),
                ("KP_Add", "+", b"+"),
                ("S-KP_Add", "+", b"\x1bOk"),
            ],
        );
        let application = Encoder {
            modes: Modes::APPLICATION_KEYPAD,
            ..PLAIN
        };
        check(
            application,
            &[
                ("KP_Home", "", b"\x1bOw"),
                ("KP_Enter", "\r", b"\x1bOM"),
                ("N-KP_7", "7", b"7"),
            ],
        );
    }

    #[test]
    fn backspace_and_return_can_be_switched() {
        check(
            PLAIN,
            &[
                ("BackSpace", "\x08", b"\x7f"),
                ("C-BackSpace", "\x08", b"\x08"),
            ],
        );
        let changed = Encoder {
            modes: Modes::NEWLINE,
            backspace: b"bs",
            ..PLAIN
        };
        check(
            changed,
            &[("BackSpace", "\x08", b"bs"), ("Return", "\r", b"\r\n")],
        );
    }

    #[test]
    fn meta8_sets_the_high_bit() {
        check(
            Encoder {
                meta8: true,
                ..PLAIN
            },
            &[("M-a", "a", b"\xe1"), ("M-Up", "", b"\x1b[\xc1")],
        );
    }

    #[test]
    fn xterm_keys_change_only_modified_keys() {
        let xterm = Encoder {
            xterm_keys: true,
            ..PLAIN
        };
        check(
            xterm,
            &[
                ("Home", "", b"\x1b[7~"),
                ("C-Home", "", b"\x1b[1;5H"),
                ("M-Up", "", b"\x1b[1;3A"),
            ],
        );
        check(
            xterm,
            &[
                ("S-F1", "", b"\x1b[1;2P"),
                ("C-S-F5", "", b"\x1b[15;6~"),
                ("M-a", "a", b"\x1ba"),
            ],
        );
    }

    #[test]
    fn modify_other_keys_level_1_keeps_well_known_chords() {
        let level = Encoder {
            modify_other_keys: 1,
            ..PLAIN
        };
        check(
            level,
            &[
                ("C-a", "\x01", b"\x01"),
                ("M-a", "a", b"\x1ba"),
                ("S-ISO_Left_Tab", "", b"\x1b[Z"),
            ],
        );
        check(
            level,
            &[
                ("C-comma", ",", b"\x1b[27;5;44~"),
                ("S-Return", "\r", b"\x1b[27;2;13~"),
            ],
        );
    }

    #[test]
    fn modify_other_keys_level_2_keeps_only_typing() {
        let level = Encoder {
            modify_other_keys: 2,
            ..PLAIN
        };
        check(
            level,
            &[
                ("C-i", "\t", b"\x1b[27;5;105~"),
                ("C-S-A", "\x01", b"\x1b[27;6;65~"),
            ],
        );
        check(
            level,
            &[
                ("S-space", " ", b"\x1b[27;2;32~"),
                ("M-BackSpace", "\x08", b"\x1b[27;3;127~"),
            ],
        );
        check(
            level,
            &[
                ("S-A", "A", b"A"),
                ("C-Up", "", b"\x1bOa"),
                ("C-Shift_L", "", b""),
            ],
        );
    }
}
