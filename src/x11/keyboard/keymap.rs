//! One state of the server's keymap, read by Xlib's rules.

use x11rb::protocol::xkb::X11_EXTENSION_NAME as XKB;
use xkbcommon::xkb;
use xkeysym::Keysym;

use super::core_map::CoreMap;
use super::us_layout::UsKey;
use crate::input::keys::{Faces, with_control};
use crate::input::{ModifierMasks, Modifiers};
use crate::report::Result;
use crate::x11::Display;

/// With XKB, two bits of a key event's state hold the layout in use.
const LAYOUT_SHIFT: u16 = 13;
const LAYOUT_BITS: u16 = 0b11 << LAYOUT_SHIFT;
/// The bits of an event's state from Shift to Mod5.
const MODIFIER_BITS: u16 = 0xff;

/// What a key press means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Typed {
    pub keysym: Keysym,
    pub text: String,
}

pub struct Keymap {
    core: CoreMap,
    /// The fuller picture, if the server lets us have it.
    xkb: Option<xkb::Keymap>,
}

impl Keymap {
    pub(super) fn load(display: &Display) -> Result<Self> {
        Ok(Self {
            core: CoreMap::load(display)?,
            xkb: load_xkb(display),
        })
    }

    /// Finds the modifiers. `meta` is the `modifier` resource: `alt`, `meta`, `hyper`, `super` or `modN`.
    pub fn masks(&self, meta: &str) -> ModifierMasks {
        let candidates = [&meta.to_ascii_lowercase(), "meta", "alt"];
        let meta = candidates.iter().find_map(|name| self.mask_named(name));
        ModifierMasks {
            meta: meta.unwrap_or(0),
            num_lock: self.core.mask_of(&[Keysym::Num_Lock]).unwrap_or(0),
            level3: self.core.mask_of(&[Keysym::ISO_Level3_Shift]).unwrap_or(0),
            other_alt: self.mask_named("alt").unwrap_or(0),
            super_key: self.mask_named("super").unwrap_or(0),
            hyper: self.mask_named("hyper").unwrap_or(0),
            other_meta: self.mask_named("meta").unwrap_or(0),
        }
    }

    fn mask_named(&self, name: &str) -> Option<u16> {
        const KEYS: [(&str, [Keysym; 2]); 4] = [
            ("meta", [Keysym::Meta_L, Keysym::Meta_R]),
            ("alt", [Keysym::Alt_L, Keysym::Alt_R]),
            ("super", [Keysym::Super_L, Keysym::Super_R]),
            ("hyper", [Keysym::Hyper_L, Keysym::Hyper_R]),
        ];
        if let [b'm', b'o', b'd', digit @ b'1'..=b'5', ..] = name.as_bytes() {
            return Some(Modifiers::MOD1.bits() << (digit - b'1'));
        }
        let (_, keys) = KEYS.iter().find(|(known, _)| name.starts_with(known))?;
        self.core.mask_of(keys)
    }

    /// What the key types in the `state` of its event.
    pub fn lookup(&self, code: u8, state: u16) -> Typed {
        let mut keysym = self.keysym_in(code, state);
        let has_control = self.has_control(code, state);
        if has_control && let Some(latin) = self.latin_keysym(code, state) {
            keysym = latin;
        }
        let mut character = character_of(keysym);
        if has_control {
            character = character.map(with_control);
        }
        Typed {
            keysym,
            text: character.into_iter().collect(),
        }
    }

    /// What is on the key in the layout and at the level that the `state` of its event chooses.
    pub fn faces(&self, code: u8, state: u16, masks: ModifierMasks) -> Faces {
        let shift = Modifiers::SHIFT.bits();
        let fixed = Modifiers::SHIFT | Modifiers::LOCK | Modifiers::CONTROL;
        let commanding =
            masks.meta | masks.other_alt | masks.super_key | masks.hyper | masks.other_meta;
        let plain = state & !fixed.bits() & !commanding;
        let mut unshifted = self.keysym_in(code, plain);
        // On the keypad, Shift chooses another key, as Num Lock does.
        if unshifted.is_keypad_key() {
            unshifted = self.keysym_in(code, plain | state & shift);
        }
        let sets = if unshifted.is_modifier_key() {
            masks.resolve(self.core.bits_set_by(code))
        } else {
            Modifiers::empty()
        };
        Faces {
            unshifted,
            shifted: self.keysym_in(code, plain | shift),
            base_layout: self.us_key(code).map(|key| key.plain),
            sets,
        }
    }

    fn keysym_in(&self, code: u8, state: u16) -> Keysym {
        match self.xkb_state(state) {
            Some(keyboard) => keyboard.key_get_one_sym(code.into()),
            None => self.core.lookup(code, state),
        }
    }

    /// Whether Control is held without having served to choose the keysym, as it does for Break.
    fn has_control(&self, code: u8, state: u16) -> bool {
        let control = Modifiers::CONTROL.bits();
        if state & control == 0 {
            return false;
        }
        self.xkb_state(state).is_none_or(|keyboard| {
            keyboard.mod_mask_remove_consumed(code.into(), control.into()) != 0
        })
    }

    fn xkb_state(&self, state: u16) -> Option<xkb::State> {
        let held = state & MODIFIER_BITS;
        let layout = (state & LAYOUT_BITS) >> LAYOUT_SHIFT;
        let mut keyboard = xkb::State::new(self.xkb.as_ref()?);
        keyboard.update_mask(held.into(), 0, 0, 0, 0, layout.into());
        Some(keyboard)
    }

    /// The keysym that goes with Control, so that Control-C works while the letters are not Latin.
    fn latin_keysym(&self, code: u8, state: u16) -> Option<Keysym> {
        let in_use = self.keysym_in(code, state);
        if !self.has_latin_letters() {
            return self.us_keysym(code, state, in_use);
        }
        if is_ascii(in_use) {
            return None;
        }
        let Some(keymap) = &self.xkb else {
            let in_first_layout = self.core.lookup(code, state & Modifiers::SHIFT.bits());
            let is_other_letter = in_use.key_char().is_some_and(char::is_alphabetic);
            return (is_other_letter && is_ascii(in_first_layout)).then_some(in_first_layout);
        };
        (0..keymap.num_layouts() as u16)
            .map(|layout| self.keysym_in(code, state & !LAYOUT_BITS | layout << LAYOUT_SHIFT))
            .find(|&keysym| is_ascii(keysym))
    }

    /// Whether any layout has them on its keys, and not only behind Shift or AltGr.
    fn has_latin_letters(&self) -> bool {
        let Some(keymap) = &self.xkb else {
            return self.keycode(Keysym::c).is_some();
        };
        self.core.codes().any(|code| {
            (0..keymap.num_layouts())
                .any(|layout| keymap.key_get_syms_by_level(code.into(), layout, 0) == [Keysym::c])
        })
    }

    /// What a US keyboard has in place of a key that is `in_use` here.
    fn us_keysym(&self, code: u8, state: u16, in_use: Keysym) -> Option<Keysym> {
        let key = self.us_key(code)?;
        // Punctuation stays, but not where it would hide a letter: Greek has `;` in place of Q.
        let is_function = matches!(in_use.raw(), 0xff00..=0xffff);
        if is_function || is_ascii(in_use) && !key.plain.is_alphabetic() {
            return None;
        }
        let is_shifted = Modifiers::from_bits_truncate(state).shift();
        let character = if is_shifted { key.shifted } else { key.plain };
        Some(Keysym::from_char(character))
    }

    fn us_key(&self, code: u8) -> Option<UsKey> {
        match &self.xkb {
            Some(keymap) => UsKey::named(keymap.key_get_name(code.into())?),
            None => UsKey::with_code(code),
        }
    }

    /// The keysym in a column of the core protocol's table.
    pub fn keysym(&self, code: u8, column: usize) -> Keysym {
        self.core.keysym(code, column)
    }

    /// The keysym in the first layout, changed by Shift alone.
    pub fn basic_keysym(&self, code: u8, shift: bool) -> Keysym {
        match self.keysym(code, shift.into()) {
            Keysym::NoSymbol => self.keysym(code, 0),
            keysym => keysym,
        }
    }

    /// A key that has `keysym`, at the lowest level possible.
    pub fn keycode(&self, keysym: Keysym) -> Option<u8> {
        if keysym == Keysym::NoSymbol {
            return None;
        }
        let column_on = |code: u8| self.core.row(code).iter().position(|&on| on == keysym);
        let places = self.core.codes();
        let (_, code) = places
            .filter_map(|code| Some((column_on(code)?, code)))
            .min()?;
        Some(code)
    }

    /// The hexadecimal digit that is on the key at any level.
    pub fn hex_digit(&self, code: u8) -> Option<u32> {
        let mut keysyms = self.core.row(code).iter();
        keysyms.find_map(|keysym| keysym.key_char()?.to_digit(16))
    }
}

fn load_xkb(display: &Display) -> Option<xkb::Keymap> {
    // libxcb closes a connection on which an absent extension is used.
    if !display.has_extension(XKB) {
        return None;
    }
    let conn = &display.conn;
    let device = xkb::x11::get_core_keyboard_device_id(conn);
    if device < 0 {
        return None;
    }
    let mut context = xkb::Context::new(xkb::CONTEXT_NO_DEFAULT_INCLUDES);
    context.set_log_level(xkb::LogLevel::Critical);
    let flags = xkb::KEYMAP_COMPILE_NO_FLAGS;
    let keymap = xkb::x11::keymap_new_from_device(&context, conn, device, flags);
    (!keymap.get_raw_ptr().is_null()).then_some(keymap)
}

fn is_ascii(keysym: Keysym) -> bool {
    (Keysym::space..=Keysym::asciitilde).contains(&keysym)
}

/// The character that a keysym types, if any.
pub fn character_of(keysym: Keysym) -> Option<char> {
    char::from_u32(xkb::keysym_to_utf32(keysym)).filter(|&character| character != '\0')
}
