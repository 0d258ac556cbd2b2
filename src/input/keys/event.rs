//! One key event, with all that any encoding needs to know about it.

use xkeysym::Keysym;

use crate::input::Modifiers;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyAction {
    #[default]
    Press,
    Repeat,
    Release,
}

/// A press, a repeat or a release, after the keyboard layout, Compose and any input method have had their say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keystroke {
    /// What the key means with the modifiers that are held. Bindings go by this.
    pub keysym: Keysym,
    /// What the key types. Control has made its control character of it.
    pub text: String,
    pub faces: Faces,
    pub modifiers: Modifiers,
    pub action: KeyAction,
}

/// What is on a key, whichever of Shift, Control and Meta are held. Text from an input method has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Faces {
    pub unshifted: Keysym,
    pub shifted: Keysym,
    /// What a US keyboard has in its place.
    pub base_layout: Option<char>,
    /// The modifiers that the key itself turns on.
    pub sets: Modifiers,
}

impl Faces {
    /// The faces of a key of which nothing is known but what it gave.
    pub fn only(keysym: Keysym) -> Self {
        Self {
            unshifted: keysym,
            shifted: keysym,
            ..Self::default()
        }
    }
}
