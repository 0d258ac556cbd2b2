//! The way of a key: hooks, bindings, the terminal's own keys, ISO 14755, and at last the program.

use std::rc::Rc;

use xkeysym::Keysym;

use super::bindings::KeyBindings;
use super::character_entry::CharacterEntry;
use super::events::KeyEvent;
use super::wheel::Wheel;
use crate::config::{Flag, Resource};
use crate::input::Modifiers;
use crate::input::keys::{Encoder, Key};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::terminal::context::Context;
use crate::terminal::frontend::Which;
use crate::terminal::hooks::{Arg, Hook};
use crate::terminal::printer::Printer;
use crate::terminal::selections::Selections;
use crate::terminal::tty::Tty;
use crate::terminal::viewport::Viewport;

pub struct Keys {
    pub(in crate::terminal) context: Rc<Context>,
    pub(in crate::terminal) viewport: Rc<Viewport>,
    pub(in crate::terminal) tty: Rc<Tty>,
    pub(in crate::terminal) selections: Rc<Selections>,
    pub(in crate::terminal) printer: Rc<Printer>,
    pub(in crate::terminal) bindings: Rc<KeyBindings>,
    pub(in crate::terminal) entry: Rc<CharacterEntry>,
    pub(in crate::terminal) wheel: Rc<Wheel>,
}

impl Keys {
    pub fn press(&self, key: &KeyEvent) -> Result<()> {
        if self.entry.wants_keycap() {
            return Ok(());
        }
        let bytes = self.encode(key);
        let args = [
            Arg::Event(key.source),
            Arg::Int(key.keysym.raw().into()),
            Arg::Bytes(&bytes),
        ];
        if self.context.hook(Hook::KeyPress, &args) || self.intercept(key, &bytes)? {
            return Ok(());
        }
        if !bytes.is_empty() {
            self.tty.write_typed(&bytes);
        }
        Ok(())
    }

    pub fn release(&self, key: &KeyEvent) -> Result<()> {
        let args = [Arg::Event(key.source), Arg::Int(key.keysym.raw().into())];
        if self.entry.key_released(key)? || self.context.hook(Hook::KeyRelease, &args) {
            return Ok(());
        }
        let is_control = matches!(key.keysym, Keysym::Control_L | Keysym::Control_R);
        if is_control || !key.modifiers.control() {
            self.wheel.stop_coasting();
        }
        Ok(())
    }

    /// What the key would send to the program.
    fn encode(&self, key: &KeyEvent) -> Vec<u8> {
        let locale = self.context.locale();
        let mut text = Vec::new();
        for ch in key.text.chars() {
            // A character that the locale lacks types nothing.
            locale.encode_char(ch, &mut text);
        }
        let settings = self.context.settings.borrow();
        let vt = self.context.vt.borrow();
        let encoder = Encoder {
            modes: vt.modes,
            modify_other_keys: vt.modify_other_keys,
            xterm_keys: settings.flag(Flag::XtermKeys),
            meta8: settings.flag(Flag::Meta8),
            backspace: settings.get(Resource::BackspaceKey).unwrap_or_default(),
            delete: settings.get(Resource::DeleteKey).unwrap_or_default(),
        };
        encoder.encode(Key {
            keysym: key.keysym,
            modifiers: key.modifiers,
            text: &text,
        })
    }

    /// Returns whether the key had a meaning for the terminal. `unbound` is what it would send.
    fn intercept(&self, key: &KeyEvent, unbound: &[u8]) -> Result<bool> {
        if key.keysym == Keysym::NoSymbol {
            return Ok(false);
        }
        let action = self.bindings.lookup(key.keysym, key.modifiers);
        if action.is_some_and(|action| self.bindings.perform(&action, unbound)) {
            return Ok(true);
        }
        Ok(self.built_in(key)? || self.entry.key_pressed(key)?)
    }

    /// Returns whether the key is one that scrolls, copies, pastes or prints.
    fn built_in(&self, key: &KeyEvent) -> Result<bool> {
        let held = key.modifiers;
        let only_shift = held.chord() == Modifiers::SHIFT;
        let control_meta = held.control() && held.meta();
        let scrolls = only_shift && self.context.screen().history_capacity() > 0;
        let inserts = only_shift && self.context.modes().contains(Modes::SHIFT_KEYS);
        let page = self.viewport.lines_per_page();
        match key.keysym {
            Keysym::Prior if scrolls => _ = self.viewport.scroll_by(page),
            Keysym::Next if scrolls => _ = self.viewport.scroll_by(-page),
            Keysym::Insert if inserts => self.selections.request(Which::Primary, key.time),
            Keysym::v if control_meta => self.selections.request(Which::Clipboard, key.time),
            Keysym::c if control_meta => self.selections.copy_to_clipboard(),
            Keysym::Print if held.control() || held.shift() => self.printer.print_with_history()?,
            Keysym::Print => self.printer.print_view()?,
            _ => return Ok(false),
        }
        Ok(true)
    }
}
