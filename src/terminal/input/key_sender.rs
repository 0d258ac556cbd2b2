//! Sends keys to the program, in the encoding that it has asked for.

use std::rc::Rc;

use super::events::KeyEvent;
use crate::config::{Flag, Resource};
use crate::input::keys::{self, HeldKeys, KeySettings, Keystroke};
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::context::Context;
use crate::terminal::frontend::Operation;
use crate::terminal::tty::Tty;
use crate::vt::KittyFlags;

pub struct KeySender {
    context: Rc<Context>,
    tty: Rc<Tty>,
    held: Shared<HeldKeys>,
}

impl KeySender {
    pub fn new(context: &Rc<Context>, tty: &Rc<Tty>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            tty: tty.clone(),
            held: Shared::default(),
        })
    }

    /// The parts of the kitty keyboard protocol that are on.
    pub fn kitty_flags(&self) -> KittyFlags {
        self.context.vt.borrow().kitty_flags()
    }

    /// The bytes that extensions know the key by.
    pub fn usual_bytes(&self, key: &KeyEvent) -> Vec<u8> {
        self.encode(&key.keystroke(), keys::encode_without_kitty)
    }

    pub fn press(&self, key: &KeyEvent) -> Result<()> {
        let tells_repeats = self.kitty_flags().contains(KittyFlags::EVENT_TYPES);
        self.context
            .perform(Operation::RepeatWithoutReleases(tells_repeats))?;
        let mut stroke = key.keystroke();
        if let Some(code) = key.code {
            stroke = self.held.borrow_mut().press(code, stroke);
        }
        let bytes = self.encode(&stroke, keys::encode);
        if bytes.is_empty() {
            return Ok(());
        }
        // Shift on the way to Shift-Prior must not bring the view back to the bottom.
        if keys::is_modifier(key.faces.unshifted) {
            self.tty.write(&bytes);
        } else if !self.tty.write_typed(&bytes) {
            self.forget(key);
        }
        Ok(())
    }

    pub fn release(&self, key: &KeyEvent) {
        let release = |code| self.held.borrow_mut().release(code, key.modifiers);
        if let Some(stroke) = key.code.and_then(release) {
            self.send_release(&stroke);
        }
    }

    /// The program is to hear no more of this key.
    pub fn forget(&self, key: &KeyEvent) {
        if let Some(code) = key.code {
            self.held.borrow_mut().forget(code);
        }
    }

    /// The keyboard has gone elsewhere, and the releases of the keys that are down will too.
    pub fn release_all(&self) {
        let strokes = self.held.borrow_mut().release_all();
        for stroke in &strokes {
            self.send_release(stroke);
        }
    }

    fn send_release(&self, stroke: &Keystroke) {
        let bytes = self.encode(stroke, keys::encode);
        if !bytes.is_empty() {
            self.tty.write(&bytes);
        }
    }

    fn encode(
        &self,
        stroke: &Keystroke,
        encoding: fn(&Keystroke, &KeySettings) -> Vec<u8>,
    ) -> Vec<u8> {
        let settings = self.context.settings.borrow();
        let vt = self.context.vt.borrow();
        let key_settings = KeySettings {
            modes: vt.modes,
            kitty_flags: vt.kitty_flags(),
            modify_other_keys: vt.modify_other_keys,
            xterm_keys: settings.flag(Flag::XtermKeys),
            meta8: settings.flag(Flag::Meta8),
            backspace: settings.get(Resource::BackspaceKey).unwrap_or_default(),
            delete: settings.get(Resource::DeleteKey).unwrap_or_default(),
            locale: &vt.screen.locale,
        };
        encoding(stroke, &key_settings)
    }
}
