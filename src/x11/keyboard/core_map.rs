//! The core protocol's view of the keyboard, which every server has.

use std::ops::RangeInclusive;

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::ConnectionExt as _;
use xkeysym::Keysym;

use crate::input::Modifiers;
use crate::report::Result;
use crate::x11::Display;

/// Each of these columns has the same with Shift beside it.
const FIRST_LAYOUT: usize = 0;
const SECOND_LAYOUT: usize = 2;
/// Not in the protocol, but where every server with XKB puts what AltGr types in the first layout.
const THIRD_LEVEL: usize = 4;

const MODIFIER_COUNT: usize = 8;
/// Shift, Lock and Control come first, and mean the same whichever keys set them.
const FIXED_MODIFIERS: u16 = 0b111;

/// What `xmodmap -pke` and `xmodmap -pm` show.
pub struct CoreMap {
    codes: RangeInclusive<u8>,
    /// A row of `columns` keysyms for each of `codes`.
    keysyms: Vec<Keysym>,
    columns: usize,
    /// The keys that set modifiers, each with its bit.
    modifier_keys: Vec<(u8, u16)>,
}

impl CoreMap {
    pub fn load(display: &Display) -> Result<Self> {
        let first = display.conn.setup().min_keycode;
        let last = display.conn.setup().max_keycode;
        let table = display.conn.get_keyboard_mapping(first, last - first + 1)?;
        let modifiers = display.conn.get_modifier_mapping()?;
        let table = table.reply()?;
        let codes = modifiers.reply()?.keycodes;

        let mut modifier_keys = Vec::new();
        let rows = codes.chunks((codes.len() / MODIFIER_COUNT).max(1));
        for (bit, row) in rows.enumerate() {
            modifier_keys.extend(row.iter().map(|&code| (code, 1 << bit)));
        }
        Ok(Self {
            codes: first..=last,
            keysyms: table.keysyms.into_iter().map(Keysym::new).collect(),
            columns: table.keysyms_per_keycode.into(),
            modifier_keys,
        })
    }

    pub fn codes(&self) -> RangeInclusive<u8> {
        self.codes.clone()
    }

    /// All the keysyms on a key.
    pub fn row(&self, code: u8) -> &[Keysym] {
        let Some(index) = code.checked_sub(*self.codes.start()) else {
            return &[];
        };
        let start = usize::from(index) * self.columns;
        let row = self.keysyms.get(start..start + self.columns);
        row.unwrap_or_default()
    }

    pub fn keysym(&self, code: u8, column: usize) -> Keysym {
        self.row(code).get(column).copied().unwrap_or_default()
    }

    /// The bit among Mod1 to Mod5 that one of these keys sets.
    pub fn mask_of(&self, keys: &[Keysym]) -> Option<u16> {
        let modifiers = self.modifier_keys.iter();
        let mut modifiers = modifiers.filter(|(_, mask)| mask & FIXED_MODIFIERS == 0);
        let (_, mask) = modifiers.rfind(|&&(code, _)| keys.contains(&self.keysym(code, 0)))?;
        Some(*mask)
    }

    /// The bits in an event's state that the key sets.
    pub fn bits_set_by(&self, code: u8) -> u16 {
        let own = self.modifier_keys.iter().filter(|&&(key, _)| key == code);
        own.fold(0, |bits, (_, bit)| bits | bit)
    }

    /// The keysym that a key has in the `state` of its event, by the rules of the core protocol.
    pub fn lookup(&self, code: u8, state: u16) -> Keysym {
        let held = Modifiers::from_bits_truncate(state);
        let column = self.column_for(state);
        let [plain, shifted] = self.pair(code, column);
        if shifted.is_keypad_key() && self.is_held(Keysym::Num_Lock, state) {
            return if held.shift() { plain } else { shifted };
        }
        let keysym = if held.shift() { shifted } else { plain };
        let lock_means_layout = column == SECOND_LAYOUT && self.lock_switches_layouts();
        if held.contains(Modifiers::LOCK) && !lock_means_layout {
            capital(keysym)
        } else {
            keysym
        }
    }

    /// If Caps Lock is the key for that, the server shows us the second layout with the Lock bit set.
    fn lock_switches_layouts(&self) -> bool {
        self.modifier_keys.iter().any(|&(code, mask)| {
            mask == Modifiers::LOCK.bits() && self.keysym(code, 0) == Keysym::ISO_Next_Group
        })
    }

    fn is_held(&self, key: Keysym, state: u16) -> bool {
        self.mask_of(&[key]).is_some_and(|mask| state & mask != 0)
    }

    /// The second layout and AltGr usually set the same bit, so only one of them can work.
    fn column_for(&self, state: u16) -> usize {
        // Recent keymaps have no Mode_switch key, and show the second layout by Mod5 all the same.
        let layout_mask = self.mask_of(&[Keysym::Mode_switch]);
        let layout_mask = layout_mask.unwrap_or(Modifiers::MOD5.bits());
        if state & layout_mask != 0 && self.has_second_layout() {
            SECOND_LAYOUT
        } else if self.is_held(Keysym::ISO_Level3_Shift, state) {
            THIRD_LEVEL
        } else {
            FIRST_LAYOUT
        }
    }

    /// With one layout, the columns of the second are empty or repeat it.
    fn has_second_layout(&self) -> bool {
        self.codes()
            .any(|code| self.pair(code, SECOND_LAYOUT) != self.pair(code, FIRST_LAYOUT))
    }

    /// The keysyms without and with Shift, from `column` on, with the gaps filled.
    fn pair(&self, code: u8, column: usize) -> [Keysym; 2] {
        match [self.keysym(code, column), self.keysym(code, column + 1)] {
            [Keysym::NoSymbol, Keysym::NoSymbol] if column != FIRST_LAYOUT => {
                self.pair(code, FIRST_LAYOUT)
            }
            [only, Keysym::NoSymbol] => [small(only), capital(only)],
            both => both,
        }
    }
}

fn capital(keysym: Keysym) -> Keysym {
    change_case(keysym, char::to_uppercase)
}

fn small(keysym: Keysym) -> Keysym {
    change_case(keysym, char::to_lowercase)
}

/// A letter whose other case is two letters, such as ß, stays as it is.
fn change_case<Letters>(keysym: Keysym, change: fn(char) -> Letters) -> Keysym
where
    Letters: Iterator<Item = char>,
{
    let Some(letter) = keysym.key_char() else {
        return keysym;
    };
    match change(letter).collect::<Vec<char>>()[..] {
        [changed] if changed != letter => Keysym::from_char(changed),
        _ => keysym,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::bindings::keysym_named;

    const SHIFT: u16 = Modifiers::SHIFT.bits();
    const LOCK: u16 = Modifiers::LOCK.bits();
    const NUM_LOCK: u16 = Modifiers::MOD2.bits();
    const ALT_GR: u16 = Modifiers::MOD5.bits();

    /// What a key with these keysyms gives in each state.
    fn lookups(key: &str, states: &[u16]) -> String {
        const COLUMNS: usize = 6;
        let mut keysyms = Vec::new();
        for row in [key, "Num_Lock", "Mode_switch", "ISO_Level3_Shift"] {
            keysyms.extend(row.split(' ').map(|name| keysym_named(name).unwrap()));
            keysyms.resize(keysyms.len().next_multiple_of(COLUMNS), Keysym::NoSymbol);
        }
        let map = CoreMap {
            codes: 8..=11,
            keysyms,
            columns: COLUMNS,
            modifier_keys: vec![(9, NUM_LOCK), (10, ALT_GR), (11, ALT_GR)],
        };
        let name = |&state| xkbcommon::xkb::keysym_get_name(map.lookup(8, state));
        states.iter().map(name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_second_layout_needs_no_mode_switch_key() {
        let names = ["c", "C", "Cyrillic_es", "Cyrillic_ES"];
        let map = CoreMap {
            codes: 8..=8,
            keysyms: names.map(|name| keysym_named(name).unwrap()).into(),
            columns: names.len(),
            modifier_keys: Vec::new(),
        };
        assert_eq!(map.lookup(8, ALT_GR), Keysym::Cyrillic_es);
    }

    #[test]
    fn a_lone_letter_has_both_cases() {
        assert_eq!(lookups("A", &[0, SHIFT, LOCK, ALT_GR]), "a A A a");
        assert_eq!(lookups("Return", &[SHIFT]), "Return");
    }

    #[test]
    fn caps_lock_changes_only_letters() {
        assert_eq!(lookups("1 exclam", &[LOCK, LOCK | SHIFT]), "1 exclam");
        assert_eq!(lookups("ssharp question", &[LOCK]), "ssharp");
    }

    #[test]
    fn num_lock_turns_the_keypad_round() {
        let states = [0, NUM_LOCK, NUM_LOCK | SHIFT];
        assert_eq!(lookups("KP_End KP_1", &states), "KP_End KP_1 KP_End");
    }

    #[test]
    fn mod5_is_the_second_layout_if_there_is_one_and_else_alt_gr() {
        let states = [ALT_GR, ALT_GR | SHIFT];
        assert_eq!(lookups("q Q q Q at Greek_OMEGA", &states), "at Greek_OMEGA");
        assert_eq!(
            lookups("c C Cyrillic_es Cyrillic_ES", &states),
            "Cyrillic_es Cyrillic_ES"
        );
    }
}
