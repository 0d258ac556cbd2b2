//! The modes and resources that decide what keys send.

use crate::input::Modifiers;
use crate::locale::Locale;
use crate::screen::modes::Modes;
use crate::vt::KittyFlags;

#[derive(Clone, Copy)]
pub struct KeySettings<'a> {
    pub modes: Modes,
    pub kitty_flags: KittyFlags,
    /// xterm's `modifyOtherKeys`, 0 to 2.
    pub modify_other_keys: u8,
    /// Modified cursor, editing and function keys send what they do in xterm.
    pub xterm_keys: bool,
    /// Meta sets the eighth bit instead of sending ESC first.
    pub meta8: bool,
    pub backspace: &'a [u8],
    pub delete: &'a [u8],
    pub locale: &'a Locale,
}

impl KeySettings<'_> {
    /// Shift inverts the keypad's mode, and Num Lock overrides it.
    pub(super) fn keypad_is_application(&self, modifiers: Modifiers) -> bool {
        self.modes.contains(Modes::APPLICATION_KEYPAD) != modifiers.shift()
            && !modifiers.contains(Modifiers::NUM_LOCK)
    }

    /// The text in the locale's encoding. A character that the locale lacks types nothing.
    pub(super) fn encode_text(&self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        for character in text.chars() {
            self.locale.encode_char(character, &mut bytes);
        }
        bytes
    }
}
