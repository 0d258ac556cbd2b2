//! One state of the server's keymap, read by Xlib's rules.

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::{ConnectionExt as _, GetKeyboardMappingReply};
use xkbcommon::xkb;
use xkeysym::{KeyCode, Keysym};

use crate::input::{ModifierMasks, Modifiers};
use crate::report::Result;
use crate::x11::Display;

/// Where the state of a key event holds the layout.
const LAYOUT_SHIFT: u16 = 13;

/// What a key press means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Typed {
    pub keysym: Keysym,
    pub text: String,
}

pub struct Keymap {
    keymap: xkb::Keymap,
    /// The core protocol's view of it, as `xmodmap -pke` shows it: a row for each of `codes`.
    table: GetKeyboardMappingReply,
    codes: std::ops::RangeInclusive<u8>,
    /// The keys that set Mod1 to Mod5, each with its bit.
    modifier_keys: Vec<(Keysym, u16)>,
}

impl Keymap {
    pub(super) fn load(display: &Display) -> Result<Self> {
        let (first, last) = (
            display.conn.setup().min_keycode,
            display.conn.setup().max_keycode,
        );
        let table = display.conn.get_keyboard_mapping(first, last - first + 1)?;
        let modifiers = display.conn.get_modifier_mapping()?;
        let unreadable = || {
            error!(
                "cannot read the keymap of display {} through XKB",
                display.name
            )
        };
        let device = xkb::x11::get_core_keyboard_device_id(&display.conn);
        if device < 0 {
            return Err(unreadable());
        }
        let context = super::quiet_context();
        let keymap = xkb::x11::keymap_new_from_device(
            &context,
            &display.conn,
            device,
            xkb::KEYMAP_COMPILE_NO_FLAGS,
        );
        if keymap.get_raw_ptr().is_null() {
            return Err(unreadable());
        }
        let mut loaded = Self {
            keymap,
            table: table.reply()?,
            codes: first..=last,
            modifier_keys: Vec::new(),
        };
        let codes = modifiers.reply()?.keycodes;
        let rows = codes.chunks((codes.len() / 8).max(1)).enumerate().skip(3);
        let keys = rows.flat_map(|(bit, row)| row.iter().map(move |&code| (code, 1 << bit)));
        loaded.modifier_keys = keys
            .map(|(code, mask)| (loaded.keysym(code, 0), mask))
            .collect();
        Ok(loaded)
    }

    /// Finds the modifiers. `meta` is the `modifier` resource: `alt`, `meta`, `hyper`, `super` or `modN`.
    pub fn masks(&self, meta: &str) -> ModifierMasks {
        let mask_of = |keys: &[Keysym]| {
            self.modifier_keys
                .iter()
                .rfind(|(keysym, _)| keys.contains(keysym))
                .map(|(_, mask)| *mask)
        };
        let named = |name: &str| match name.as_bytes() {
            [b'm', b'o', b'd', digit @ b'1'..=b'5', ..] => {
                Some(Modifiers::MOD1.bits() << (digit - b'1'))
            }
            _ if name.starts_with("meta") => mask_of(&[Keysym::Meta_L, Keysym::Meta_R]),
            _ if name.starts_with("alt") => mask_of(&[Keysym::Alt_L, Keysym::Alt_R]),
            _ if name.starts_with("super") => mask_of(&[Keysym::Super_L, Keysym::Super_R]),
            _ if name.starts_with("hyper") => mask_of(&[Keysym::Hyper_L, Keysym::Hyper_R]),
            _ => None,
        };
        ModifierMasks {
            meta: [&meta.to_ascii_lowercase(), "meta", "alt"]
                .into_iter()
                .find_map(named)
                .unwrap_or(0),
            num_lock: mask_of(&[Keysym::Num_Lock]).unwrap_or(0),
            level3: mask_of(&[Keysym::ISO_Level3_Shift]).unwrap_or(0),
        }
    }

    /// What the key types in the `state` of its event.
    pub fn lookup(&self, code: u8, state: u16) -> Typed {
        let in_layout = |layout: u32| self.lookup_in_layout(code.into(), state, layout);
        let mut found = in_layout(u32::from(state >> LAYOUT_SHIFT) & 3);
        let is_ascii = |(keysym, _): &(Keysym, bool)| keysym.raw() < 0x80;
        if found.1 && !is_ascii(&found) {
            // Control-C keeps working while a layout without Latin letters is active.
            found = (0..self.keymap.num_layouts())
                .map(in_layout)
                .find(is_ascii)
                .unwrap_or(found);
        }
        let (keysym, control) = found;
        let ch = char::from_u32(xkb::keysym_to_utf32(keysym)).filter(|&ch| ch != '\0');
        Typed {
            keysym,
            text: ch
                .map(|ch| if control { with_control(ch) } else { ch })
                .into_iter()
                .collect(),
        }
    }

    /// The keysym, and whether Control is held without having served to choose it.
    fn lookup_in_layout(&self, code: KeyCode, state: u16, layout: u32) -> (Keysym, bool) {
        let held = u32::from(state & 0xff);
        let mut keyboard = xkb::State::new(&self.keymap);
        keyboard.update_mask(held, 0, 0, 0, 0, layout);
        let unused = keyboard.mod_mask_remove_consumed(code, held);
        (
            keyboard.key_get_one_sym(code),
            Modifiers::from_bits_truncate(unused as u16).control(),
        )
    }

    fn row(&self, code: u8) -> impl Iterator<Item = Keysym> {
        let mut rows = self
            .table
            .keysyms
            .chunks(self.table.keysyms_per_keycode.max(1).into());
        let row = code
            .checked_sub(*self.codes.start())
            .and_then(|index| rows.nth(index.into()));
        row.into_iter().flatten().copied().map(Keysym::new)
    }

    /// The keysym in a column of the core protocol's table.
    pub fn keysym(&self, code: u8, column: usize) -> Keysym {
        self.row(code).nth(column).unwrap_or_default()
    }

    /// The keysym in the first layout, changed by Shift alone.
    pub fn basic_keysym(&self, code: u8, shift: bool) -> Keysym {
        let levels = [usize::from(shift), 0].map(|column| self.keysym(code, column));
        levels
            .into_iter()
            .find(|&keysym| keysym != Keysym::NoSymbol)
            .unwrap_or_default()
    }

    /// A key that has `keysym`, at the lowest level possible.
    pub fn keycode(&self, keysym: Keysym) -> Option<u8> {
        let places = self
            .codes
            .clone()
            .filter_map(|code| Some((self.row(code).position(|on| on == keysym)?, code)));
        places
            .min()
            .map(|(_, code)| code)
            .filter(|_| keysym != Keysym::NoSymbol)
    }

    /// The hexadecimal digit that is on the key at any level.
    pub fn hex_digit(&self, code: u8) -> Option<u32> {
        self.row(code)
            .find_map(|keysym| keysym.key_char()?.to_digit(16))
    }
}

/// The character that Control makes of `ch`, as on a VT220.
fn with_control(ch: char) -> char {
    match ch {
        '@'..='~' => char::from(ch as u8 & 0x1f),
        ' ' | '2' => '\0',
        '3'..='7' => char::from(ch as u8 - b'3' + 0x1b),
        '8' => '\x7f',
        '/' => '\x1f',
        _ => ch,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_reaches_every_control_character() {
        let typed: String = "aZ[ 2378/1é".chars().map(with_control).collect();
        assert_eq!(typed, "\x01\x1a\x1b\0\0\x1b\x1f\x7f\x1f1é");
    }
}
