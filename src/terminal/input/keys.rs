//! The way of a key: hooks, bindings, the terminal's own keys, ISO 14755, and at last the program.

use std::rc::Rc;

use xkeysym::Keysym;

use super::bindings::{KeyBindings, Sequel};
use super::character_entry::CharacterEntry;
use super::events::KeyEvent;
use super::key_sender::KeySender;
use super::wheel::Wheel;
use crate::input::Modifiers;
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::terminal::context::Context;
use crate::terminal::frontend::Which;
use crate::terminal::hooks::{Arg, Hook};
use crate::terminal::printer::Printer;
use crate::terminal::selections::Selections;
use crate::terminal::viewport::Viewport;

pub struct Keys {
    pub(in crate::terminal) context: Rc<Context>,
    pub(in crate::terminal) viewport: Rc<Viewport>,
    pub(in crate::terminal) sender: Rc<KeySender>,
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
        self.entry.note_key(key);
        let bytes = self.sender.usual_bytes(key);
        let args = [
            Arg::Event(key.source),
            Arg::Int(key.keysym.raw().into()),
            Arg::Bytes(&bytes),
        ];
        if self.context.hook(Hook::KeyPress, &args) || self.intercept(key, &bytes)? {
            return Ok(());
        }
        self.sender.press(key)
    }

    pub fn release(&self, key: &KeyEvent) -> Result<()> {
        let args = [Arg::Event(key.source), Arg::Int(key.keysym.raw().into())];
        self.entry.note_key(key);
        if self.entry.key_released(key)? || self.context.hook(Hook::KeyRelease, &args) {
            self.sender.forget(key);
            return Ok(());
        }
        self.sender.release(key);
        let is_control = matches!(key.keysym, Keysym::Control_L | Keysym::Control_R);
        if is_control || !key.modifiers.control() {
            self.wheel.stop_coasting();
        }
        Ok(())
    }

    /// Another client has grabbed the keyboard for a moment, as a window manager does for its bindings.
    pub fn interrupt(&self) {
        self.entry.rule_out_tap();
        self.sender.release_all();
    }

    /// Returns whether the key had a meaning for the terminal. `unbound` is what it would send.
    fn intercept(&self, key: &KeyEvent, unbound: &[u8]) -> Result<bool> {
        if key.keysym == Keysym::NoSymbol {
            return Ok(false);
        }
        if let Some(action) = self.bindings.lookup(key.keysym, key.modifiers) {
            match self.bindings.perform(&action, unbound) {
                Sequel::None => return Ok(true),
                Sequel::Program => return Ok(false),
                Sequel::Unbound => {}
            }
        }
        if self.built_in(key)? {
            return Ok(true);
        }
        // A program that speaks the kitty protocol has uses of its own for Control and Shift.
        Ok(self.sender.kitty_flags().is_empty() && self.entry.key_pressed(key)?)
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
