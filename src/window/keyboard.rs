//! From X key events to the terminal's, through the layout and Compose.

use std::cell::RefCell;
use std::rc::Rc;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KeyPressEvent};
use xkeysym::{KeyCode, Keysym};

use super::fields::SENT_BY_CLIENT;
use super::state::State;
use crate::input::keys::Faces;
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::{KeyEvent, Timestamp};
use crate::x11::keyboard::{Composer, Composition, Typed};

/// The key code of an event that stands for composed text.
const NO_KEY: u8 = 0;

thread_local! {
    /// Text that no single key stands for, while its hooks run. A tab bar hands keys on to its tabs
    /// by their code alone, which would lose it.
    static COMPOSED: RefCell<Option<Meaning>> = const { RefCell::new(None) };
}

/// What a press stands for.
#[derive(Clone, Default)]
struct Meaning {
    typed: Typed,
    /// The key that was pressed last, if a key was.
    code: Option<KeyCode>,
    faces: Faces,
}

pub fn is_press(event: &KeyPressEvent) -> bool {
    event.response_type & !SENT_BY_CLIENT == KEY_PRESS_EVENT
}

pub struct KeyTranslator {
    state: Rc<State>,
    /// Made for the first key, since reading the table takes time.
    composer: Shared<Option<Composer>>,
}

impl KeyTranslator {
    pub(super) fn new(state: &Rc<State>) -> Rc<Self> {
        Rc::new(Self {
            state: state.clone(),
            composer: Shared::default(),
        })
    }

    /// What the layout makes of a key.
    pub(super) fn typed_by(&self, event: &KeyPressEvent) -> Typed {
        let Some(keymap) = self.state.keymap() else {
            return Typed::default();
        };
        keymap.lookup(event.detail, event.state.into())
    }

    /// Takes a press or a release that no input method wants.
    pub(super) fn compose(&self, event: KeyPressEvent) -> Result<()> {
        if !is_press(&event) {
            return self.release(event);
        }
        let typed = self.typed_by(&event);
        match self.feed_composer(typed.keysym, event.state.into()) {
            Composition::Unrelated => self.press(event, &self.meaning_of(&event, typed)),
            Composition::Swallowed => Ok(()),
            Composition::Finished(composed) => self.type_composed(event, composed),
        }
    }

    fn feed_composer(&self, keysym: Keysym, state: u16) -> Composition {
        let terminal = &self.state.terminal;
        let create = || Composer::new(terminal.locale(), terminal.settings.borrow().env());
        let mut composer = self.composer.borrow_mut();
        composer.get_or_insert_with(create).feed(keysym, state)
    }

    fn meaning_of(&self, event: &KeyPressEvent, typed: Typed) -> Meaning {
        let Some(keymap) = self.state.keymap().filter(|_| event.detail != NO_KEY) else {
            return Meaning {
                typed,
                ..Meaning::default()
            };
        };
        let masks = self.state.modifier_masks();
        Meaning {
            typed,
            code: Some(event.detail.into()),
            faces: keymap.faces(event.detail, event.state.into(), masks),
        }
    }

    /// The key that ends a sequence counts as one that has the result on it.
    pub(super) fn type_composed(&self, mut event: KeyPressEvent, composed: Typed) -> Result<()> {
        let mut meaning = self.meaning_of(&event, composed);
        meaning.faces = Faces {
            base_layout: meaning.faces.base_layout,
            ..Faces::only(meaning.typed.keysym)
        };
        event.detail = NO_KEY;
        COMPOSED.set(Some(meaning.clone()));
        let outcome = self.press(event, &meaning);
        COMPOSED.take();
        outcome
    }

    /// Acts on a press or a release that an extension made up or passed on.
    pub fn inject(&self, event: KeyPressEvent) -> Result<()> {
        if !is_press(&event) {
            return self.release(event);
        }
        let meaning = if event.detail == NO_KEY {
            COMPOSED.with_borrow(Clone::clone).unwrap_or_default()
        } else {
            self.meaning_of(&event, self.typed_by(&event))
        };
        self.press(event, &meaning)
    }

    fn press(&self, event: KeyPressEvent, meaning: &Meaning) -> Result<()> {
        let terminal = &self.state.terminal;
        let keymap = self.state.keymap();
        terminal.keys.press(&KeyEvent {
            code: meaning.code,
            keysym: meaning.typed.keysym,
            faces: meaning.faces,
            text: &meaning.typed.text,
            modifiers: terminal.modifiers(event.state.into()),
            hex_digit: keymap.and_then(|keymap| keymap.hex_digit(event.detail)),
            time: Timestamp(event.time),
            source: &Event::KeyPress(event),
        })
    }

    fn release(&self, event: KeyPressEvent) -> Result<()> {
        let terminal = &self.state.terminal;
        let modifiers = terminal.modifiers(event.state.into());
        let keymap = self.state.keymap();
        let keysym = keymap.map(|keymap| keymap.basic_keysym(event.detail, modifiers.shift()));
        terminal.keys.release(&KeyEvent {
            code: Some(event.detail.into()),
            keysym: keysym.unwrap_or_default(),
            faces: Faces::default(),
            text: "",
            modifiers,
            hex_digit: None,
            time: Timestamp(event.time),
            source: &Event::KeyRelease(event),
        })
    }
}
