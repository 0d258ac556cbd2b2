//! The numbers by which the kitty keyboard protocol names keys.

use xkeysym::Keysym;

use super::dec::{arrow_letter, distance, function_number};

/// A key's number, and the byte that ends its sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    pub number: u32,
    pub final_byte: u8,
}

/// Text that no key is known for.
pub const NO_KEY: Name = code(0);

/// Keys with no character are numbered in Unicode's private use area, in runs that start here.
const CAPS_LOCK: u32 = 57358;
const F13: u32 = 57376;
const KP_0: u32 = 57399;
const KP_DECIMAL: u32 = 57409;
const MEDIA_PLAY: u32 = 57428;
const LEFT_SHIFT: u32 = 57441;

/// In place of the media keys that X has no keysym for.
const GAP: Keysym = Keysym::NoSymbol;

#[rustfmt::skip]
const RUNS: [(u32, &[Keysym]); 4] = [
    (CAPS_LOCK, &[
        Keysym::Caps_Lock, Keysym::Scroll_Lock, Keysym::Num_Lock, Keysym::Print, Keysym::Pause, Keysym::Menu,
    ]),
    (KP_DECIMAL, &[
        Keysym::KP_Decimal, Keysym::KP_Divide, Keysym::KP_Multiply, Keysym::KP_Subtract, Keysym::KP_Add,
        Keysym::KP_Enter, Keysym::KP_Equal, Keysym::KP_Separator,
        Keysym::KP_Left, Keysym::KP_Right, Keysym::KP_Up, Keysym::KP_Down, Keysym::KP_Prior, Keysym::KP_Next,
        Keysym::KP_Home, Keysym::KP_End, Keysym::KP_Insert, Keysym::KP_Delete,
    ]),
    (MEDIA_PLAY, &[
        Keysym::XF86_AudioPlay, Keysym::XF86_AudioPause, GAP, GAP, Keysym::XF86_AudioStop,
        Keysym::XF86_AudioForward, Keysym::XF86_AudioRewind, Keysym::XF86_AudioNext, Keysym::XF86_AudioPrev,
        Keysym::XF86_AudioRecord,
        Keysym::XF86_AudioLowerVolume, Keysym::XF86_AudioRaiseVolume, Keysym::XF86_AudioMute,
    ]),
    (LEFT_SHIFT, &[
        Keysym::Shift_L, Keysym::Control_L, Keysym::Alt_L, Keysym::Super_L, Keysym::Hyper_L, Keysym::Meta_L,
        Keysym::Shift_R, Keysym::Control_R, Keysym::Alt_R, Keysym::Super_R, Keysym::Hyper_R, Keysym::Meta_R,
        Keysym::ISO_Level3_Shift, Keysym::ISO_Level5_Shift,
    ]),
];

const fn code(number: u32) -> Name {
    Name {
        number,
        final_byte: b'u',
    }
}

const fn tilde(number: u8) -> Name {
    Name {
        number: number as u32,
        final_byte: b'~',
    }
}

const fn letter(final_byte: u8) -> Name {
    Name {
        number: 1,
        final_byte,
    }
}

/// The name of any key that has one.
pub fn name_of(keysym: Keysym) -> Option<Name> {
    functional(keysym).or_else(|| Some(code(printable(keysym)?.into())))
}

/// The character on a key, unless it is a control character.
pub fn printable(keysym: Keysym) -> Option<char> {
    keysym
        .key_char()
        .filter(|character| !character.is_control())
}

/// The name of a key that is not called by its character.
pub fn functional(keysym: Keysym) -> Option<Name> {
    let is_within = |first, last| (first..=last).contains(&keysym);
    let place_after = |first| u32::from(distance(first, keysym));
    Some(match keysym {
        GAP => return None,
        Keysym::Escape => code(27),
        Keysym::Return => code(13),
        Keysym::Tab | Keysym::ISO_Left_Tab => code(9),
        Keysym::BackSpace => code(127),
        Keysym::Delete => tilde(3),
        Keysym::Home => letter(b'H'),
        Keysym::End => letter(b'F'),
        Keysym::Begin | Keysym::KP_Begin => letter(b'E'),
        Keysym::Up | Keysym::Down | Keysym::Right | Keysym::Left => letter(arrow_letter(keysym)?),
        // F3 has no letter, since `CSI 1 ; 2 R` also reports the cursor's position.
        Keysym::F1 | Keysym::F2 | Keysym::F4 => letter(b'P' + distance(Keysym::F1, keysym)),
        Keysym::Insert | Keysym::Prior | Keysym::Next => tilde(function_number(keysym)?),
        _ if is_within(Keysym::F3, Keysym::F12) => tilde(function_number(keysym)?),
        _ if is_within(Keysym::F13, Keysym::F35) => code(F13 + place_after(Keysym::F13)),
        _ if is_within(Keysym::KP_0, Keysym::KP_9) => code(KP_0 + place_after(Keysym::KP_0)),
        _ => RUNS.into_iter().find_map(|(first, keys)| {
            let place = keys.iter().position(|&key| key == keysym)?;
            Some(code(first + place as u32))
        })?,
    })
}
