//! ISO 14755: entering characters by their code or their keycap, and asking for the code of one.

use xkeysym::Keysym;

use super::Modifiers;
use super::keys::as_editing_key;

/// Codes keep their last seven digits.
const CODE_MASK: u32 = 0x0fff_ffff;

/// How far the user has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entry {
    #[default]
    Off,
    /// Control and Shift are down.
    Started,
    /// Hexadecimal digits are being typed.
    Code(u32),
    /// The next key stands for its keycap.
    Keycap,
    /// The pointer picks a cell to describe.
    Inspecting,
}

/// What a key event meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The key has its usual effect.
    Passed,
    /// The key was part of the entry.
    Consumed,
    /// This code is finished.
    Entered(u32),
    /// The key has no keycap picture.
    Refused,
}

impl Entry {
    /// Follows a key press. `digit` is the hexadecimal digit on that key at any level.
    pub fn press(&mut self, keysym: Keysym, held: Modifiers, digit: Option<u32>) -> Outcome {
        let code = match *self {
            Self::Started => 0,
            Self::Code(code) => code,
            _ => {
                let shift = matches!(keysym, Keysym::Shift_L | Keysym::Shift_R);
                let control = matches!(keysym, Keysym::Control_L | Keysym::Control_R);
                if shift && held.control() || control && held.shift() {
                    *self = Self::Started;
                }
                return Outcome::Passed;
            }
        };
        let separator = matches!(
            keysym,
            Keysym::space | Keysym::KP_Space | Keysym::Return | Keysym::KP_Enter
        );
        if separator && *self != Self::Started {
            *self = Self::Code(0);
            Outcome::Entered(code)
        } else if keysym == Keysym::BackSpace {
            *self = Self::Code(code >> 4);
            Outcome::Consumed
        } else if let Some(digit) = digit {
            *self = Self::Code((code << 4 | digit) & CODE_MASK);
            Outcome::Consumed
        } else {
            *self = Self::Off;
            Outcome::Passed
        }
    }

    /// Follows a key release. `held` still includes the key itself.
    pub fn release(&mut self, keysym: Keysym, held: Modifiers, allow_keycaps: bool) -> Outcome {
        if *self != Self::Keycap && held.control() && held.shift() {
            return Outcome::Passed;
        }
        match std::mem::take(self) {
            Self::Keycap => keycap(keysym, held).map_or(Outcome::Refused, Outcome::Entered),
            Self::Code(code) => Outcome::Entered(code),
            Self::Started if allow_keycaps => {
                *self = Self::Keycap;
                Outcome::Passed
            }
            _ => Outcome::Passed,
        }
    }

    /// Whether the pointer describes cells instead of selecting them.
    pub fn takes_pointer(self) -> bool {
        matches!(self, Self::Started | Self::Inspecting)
    }
}

/// The picture of a key, or with Control, of the control character that it types.
fn keycap(keysym: Keysym, held: Modifiers) -> Option<u32> {
    const CONTROL_PICTURES: u32 = 0x2400;
    if held.control() && matches!(keysym.raw(), 0x40..=0x5f | 0x61..=0x7f) {
        return Some(CONTROL_PICTURES + keysym.raw() % 32);
    }
    let picture = match as_editing_key(keysym) {
        Keysym::BackSpace => '⌫',
        Keysym::Begin => '⌠',
        Keysym::Break => '⎊',
        Keysym::Caps_Lock => '⇬',
        Keysym::Clear => '⌧',
        Keysym::Control_L | Keysym::Control_R => '⎈',
        Keysym::Delete => '⌦',
        Keysym::Down => '↓',
        Keysym::End => '⇲',
        Keysym::Escape => '⎋',
        Keysym::Execute => '⌘',
        Keysym::Home => '⇱',
        Keysym::Insert => '⎀',
        Keysym::ISO_Group_Lock => '⇰',
        Keysym::ISO_Left_Tab => '⇦',
        Keysym::ISO_Level3_Lock => '⇯',
        Keysym::ISO_Level3_Shift => '⇮',
        Keysym::ISO_Lock | Keysym::Shift_Lock => '⇫',
        Keysym::KP_Enter | Keysym::Return => '↵',
        Keysym::KP_Space => '␢',
        Keysym::Left => '←',
        Keysym::Linefeed => '↴',
        Keysym::Next => '⇟',
        Keysym::Num_Lock => '⇭',
        Keysym::Pause => '⎉',
        Keysym::Print => '⎙',
        Keysym::Prior => '⇞',
        Keysym::Right => '→',
        Keysym::Shift_L | Keysym::Shift_R => '⇧',
        Keysym::space => '␣',
        Keysym::Tab => '⇥',
        Keysym::Undo => '⎌',
        Keysym::Up => '↑',
        _ => return None,
    };
    Some(picture.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOTH: Modifiers = Modifiers::CONTROL.union(Modifiers::SHIFT);

    fn started() -> Entry {
        let mut entry = Entry::Off;
        entry.press(Keysym::Shift_L, Modifiers::CONTROL, None);
        entry
    }

    #[test]
    fn digits_are_entered_by_space_or_by_letting_go() {
        let mut entry = started();
        for digit in [0xe, 0x9, 0x1] {
            assert_eq!(
                entry.press(Keysym::NoSymbol, BOTH, Some(digit)),
                Outcome::Consumed
            );
        }
        entry.press(Keysym::BackSpace, BOTH, None);
        assert_eq!(
            entry.press(Keysym::space, BOTH, None),
            Outcome::Entered(0xe9)
        );
        entry.press(Keysym::NoSymbol, BOTH, Some(7));
        assert_eq!(entry.release(Keysym::Shift_L, BOTH, true), Outcome::Passed);
        assert_eq!(
            entry.release(Keysym::Control_L, Modifiers::CONTROL, true),
            Outcome::Entered(7)
        );
        assert_eq!(entry, Entry::Off);
    }

    #[test]
    fn any_other_key_ends_the_entry_and_keeps_its_meaning() {
        let mut entry = started();
        assert_eq!(entry.press(Keysym::Left, BOTH, None), Outcome::Passed);
        assert_eq!(entry, Entry::Off);
    }

    #[test]
    fn an_empty_entry_asks_for_a_keycap() {
        let picture = |keysym, held| {
            let mut entry = started();
            entry.release(Keysym::Control_L, Modifiers::CONTROL, true);
            entry.release(keysym, held, true)
        };
        assert_eq!(
            picture(Keysym::KP_Left, Modifiers::empty()),
            Outcome::Entered('←'.into())
        );
        assert_eq!(
            picture(Keysym::c, Modifiers::CONTROL),
            Outcome::Entered('␃'.into())
        );
        assert_eq!(picture(Keysym::c, Modifiers::empty()), Outcome::Refused);
    }
}
