//! Keys and clicks for a headless terminal, made up as a user at a Latin keyboard would cause them.

use xkeysym::{KeyCode, Keysym};

use super::frontend::MODIFIER_MASKS;
use crate::input::Modifiers;
use crate::input::bindings::Chord;
use crate::input::keys::{Faces, with_control};
use crate::report::Result;
use crate::terminal::{
    EventFields, HeldButtons, KeyEvent, Pixel, PointerEvent, Terminal, Timestamp,
};

/// The numbers of X's event types, which extensions find in the field `type`.
const KEY_PRESS: u8 = 2;
const KEY_RELEASE: u8 = 3;
const BUTTON_PRESS: u8 = 4;
const BUTTON_RELEASE: u8 = 5;
const MOTION_NOTIFY: u8 = 6;

#[derive(Clone, Copy)]
pub enum PointerAction {
    Press(u8),
    Release(u8),
    Move,
}

/// A user at one moment.
#[derive(Clone, Copy)]
pub struct User<'a> {
    pub terminal: &'a Terminal,
    pub pointer: Pixel,
    /// The modifiers and buttons that are down, as in the state of an X event.
    pub state: u16,
    pub time: Timestamp,
}

/// An event with the fields that X would give it. There are no windows and no key codes, so those are 0.
struct MadeUp<'a> {
    user: User<'a>,
    kind: u8,
    detail: (&'static str, u8),
}

impl User<'_> {
    /// Presses and releases a key with the modifiers of a chord.
    pub fn tap(mut self, chord: Chord) -> Result<()> {
        let mut held = chord.modifiers;
        let mut keysym = chord.keysym;
        match keysym.key_char() {
            Some(letter) if letter.is_ascii_lowercase() && held.shift() => {
                keysym = Keysym::from_char(letter.to_ascii_uppercase());
            }
            Some(letter) if letter.is_uppercase() => held |= Modifiers::SHIFT,
            _ => {}
        }
        self.state |= state_of(held);

        let mut character = keysym.key_char();
        if held.control() {
            character = character.map(with_control);
        }
        let text: String = character.into_iter().collect();
        let press = self.made_up(KEY_PRESS, ("keycode", 0));
        let mut key = KeyEvent {
            code: Some(KeyCode::default()),
            keysym,
            faces: faces_of(keysym),
            text: &text,
            modifiers: self.terminal.modifiers(self.state),
            hex_digit: keysym.key_char().and_then(|digit| digit.to_digit(16)),
            time: self.time,
            source: &press,
        };
        self.terminal.keys.press(&key)?;

        let release = self.made_up(KEY_RELEASE, ("keycode", 0));
        key.text = "";
        key.source = &release;
        self.terminal.keys.release(&key)
    }

    pub fn point(self, action: PointerAction) -> Result<()> {
        let source = match action {
            PointerAction::Press(button) => self.made_up(BUTTON_PRESS, ("button", button)),
            PointerAction::Release(button) => self.made_up(BUTTON_RELEASE, ("button", button)),
            PointerAction::Move => self.made_up(MOTION_NOTIFY, ("is_hint", 0)),
        };
        let event = PointerEvent {
            pixel: self.pointer,
            modifiers: self.terminal.modifiers(self.state),
            buttons: HeldButtons::of_state(self.state),
            time: self.time,
            source: &source,
        };
        let mouse = &self.terminal.mouse;
        match action {
            PointerAction::Press(button) => mouse.press(button, &event),
            PointerAction::Release(button) => mouse.release(button, &event)?,
            PointerAction::Move => mouse.moved(&event),
        }
        Ok(())
    }

    fn made_up(&self, kind: u8, detail: (&'static str, u8)) -> MadeUp<'_> {
        MadeUp {
            user: *self,
            kind,
            detail,
        }
    }
}

/// A letter's key has both its cases. Any other character has a key of its own.
fn faces_of(keysym: Keysym) -> Faces {
    match keysym.key_char() {
        Some(letter) if letter.is_ascii_alphabetic() => Faces {
            unshifted: Keysym::from_char(letter.to_ascii_lowercase()),
            shifted: Keysym::from_char(letter.to_ascii_uppercase()),
            ..Faces::default()
        },
        _ => Faces::only(keysym),
    }
}

/// The state of an event while these modifiers are held.
fn state_of(held: Modifiers) -> u16 {
    const PLAIN_MODIFIERS: u16 = 0xff;
    let meanings = [
        (Modifiers::META, MODIFIER_MASKS.meta),
        (Modifiers::NUM_LOCK, MODIFIER_MASKS.num_lock),
        (Modifiers::LEVEL3, MODIFIER_MASKS.level3),
    ];
    let mut state = held.bits() & PLAIN_MODIFIERS;
    for (meaning, mask) in meanings {
        if held.contains(meaning) {
            state |= mask;
        }
    }
    state
}

impl EventFields for MadeUp<'_> {
    fn fields(&self) -> Vec<(&'static str, i64)> {
        let User {
            pointer,
            state,
            time,
            ..
        } = self.user;
        let (detail_name, detail) = self.detail;
        let mut fields = vec![
            ("type", self.kind.into()),
            ("time", time.0.into()),
            ("state", state.into()),
            (detail_name, detail.into()),
            ("x", pointer.x.into()),
            ("y", pointer.y.into()),
            ("x_root", pointer.x.into()),
            ("y_root", pointer.y.into()),
        ];
        let zeroes = ["serial", "send_event", "window", "root", "subwindow"];
        fields.extend(zeroes.map(|name| (name, 0)));
        fields
    }

    fn pointer(&self) -> Option<Pixel> {
        Some(self.user.pointer)
    }
}
