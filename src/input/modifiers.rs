//! Modifier keys, by their bit and by their meaning.

bitflags::bitflags! {
    /// X's eight modifiers, and those that are derived from them. Perl sees these values in `parse_keysym`.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Modifiers: u16 {
        const SHIFT = 1 << 0;
        const LOCK = 1 << 1;
        const CONTROL = 1 << 2;
        const MOD1 = 1 << 3;
        const MOD2 = 1 << 4;
        const MOD3 = 1 << 5;
        const MOD4 = 1 << 6;
        const MOD5 = 1 << 7;
        const META = 1 << 8;
        const NUM_LOCK = 1 << 9;
        const APP_KEYPAD = 1 << 10;
        const LEVEL3 = 1 << 11;
        /// The keys of these names, unless they set the same bit as one that comes before them here.
        const OTHER_ALT = 1 << 12;
        const SUPER = 1 << 13;
        const HYPER = 1 << 14;
        const OTHER_META = 1 << 15;
    }
}

impl Modifiers {
    pub fn shift(self) -> bool {
        self.contains(Self::SHIFT)
    }

    pub fn control(self) -> bool {
        self.contains(Self::CONTROL)
    }

    pub fn meta(self) -> bool {
        self.contains(Self::META)
    }

    /// Only Shift, Control and Meta, which are the ones that change what a key does.
    pub fn chord(self) -> Self {
        self & (Self::SHIFT | Self::CONTROL | Self::META)
    }
}

/// Which bit of an event's state carries each meaning; 0 where no key has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ModifierMasks {
    pub meta: u16,
    pub num_lock: u16,
    pub level3: u16,
    pub other_alt: u16,
    pub super_key: u16,
    pub hyper: u16,
    pub other_meta: u16,
}

impl ModifierMasks {
    /// The modifiers in the state of a key or pointer event.
    pub fn resolve(self, state: u16) -> Modifiers {
        let mut modifiers = Modifiers::from_bits_truncate(state & 0xff);
        let mut unclaimed = state;
        // The usual keymap has Meta on the bit of Alt, and Hyper on that of Super.
        for (meaning, mask) in [
            (Modifiers::META, self.meta),
            (Modifiers::OTHER_ALT, self.other_alt),
            (Modifiers::SUPER, self.super_key),
            (Modifiers::HYPER, self.hyper),
            (Modifiers::OTHER_META, self.other_meta),
        ] {
            modifiers.set(meaning, unclaimed & mask != 0);
            unclaimed &= !mask;
        }
        modifiers.set(Modifiers::NUM_LOCK, state & self.num_lock != 0);
        modifiers.set(Modifiers::LEVEL3, state & self.level3 != 0);
        modifiers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn held_buttons_are_not_mistaken_for_derived_modifiers() {
        let masks = ModifierMasks {
            meta: 0x08,
            num_lock: 0x10,
            level3: 0x80,
            other_alt: 0x08,
            super_key: 0x40,
            hyper: 0x40,
            other_meta: 0x08,
        };
        assert_eq!(masks.resolve(0x0f01), Modifiers::SHIFT);
        assert_eq!(masks.resolve(0x08), Modifiers::MOD1 | Modifiers::META);
        assert_eq!(masks.resolve(0x40), Modifiers::MOD4 | Modifiers::SUPER);
    }
}
