//! Keys and pointer events, as a front end hands them to its terminal.

use xkeysym::{KeyCode, Keysym};

use crate::input::Modifiers;
use crate::input::keys::{Faces, KeyAction, Keystroke};
use crate::input::mouse::{LEFT, MIDDLE, RIGHT};
use crate::terminal::dimensions::Pixel;
use crate::terminal::frontend::Timestamp;
use crate::terminal::hooks::EventFields;

/// A press or a release, after the layout, Compose and any input method have had their say.
pub struct KeyEvent<'a> {
    /// Tells which press a release belongs to. Text from an input method has no key.
    pub code: Option<KeyCode>,
    pub keysym: Keysym,
    pub faces: Faces,
    /// What the key types by itself. A release has none.
    pub text: &'a str,
    pub modifiers: Modifiers,
    /// The digit on the key at any level of Shift, for ISO 14755.
    pub hex_digit: Option<u32>,
    pub time: Timestamp,
    /// The event as hooks get it.
    pub source: &'a dyn EventFields,
}

impl KeyEvent<'_> {
    /// The event as a press for the program.
    pub(super) fn keystroke(&self) -> Keystroke {
        Keystroke {
            keysym: self.keysym,
            text: self.text.into(),
            faces: self.faces,
            modifiers: self.modifiers,
            action: KeyAction::Press,
        }
    }
}

/// The pointer over the text, at a press, a release or a motion.
pub struct PointerEvent<'a> {
    pub pixel: Pixel,
    pub modifiers: Modifiers,
    pub buttons: HeldButtons,
    pub time: Timestamp,
    /// The event as hooks get it.
    pub source: &'a dyn EventFields,
}

/// The buttons that were down before an event.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeldButtons(u16);

impl HeldButtons {
    /// In the state of an event, the buttons follow the eight modifiers.
    pub fn of_state(state: u16) -> Self {
        Self(state >> 8)
    }

    /// Wheels and side buttons are never held.
    pub fn contains(self, button: u8) -> bool {
        (LEFT..=RIGHT).contains(&button) && self.0 & 1 << (button - LEFT) != 0
    }

    /// The button that is being dragged with: `preferred` if that is down.
    pub fn dragging(self, preferred: u8) -> Option<u8> {
        let candidates = [preferred, LEFT, MIDDLE, RIGHT];
        candidates.into_iter().find(|&button| self.contains(button))
    }
}
