//! The way of a key: input method, Compose, hooks, bindings, the terminal's own keys, and the program.

use x11rb::CURRENT_TIME;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KeyPressEvent, Timestamp};
use xkeysym::Keysym;

use crate::config::{Flag, Resource};
use crate::input::Modifiers;
use crate::input::iso14755::Entry;
use crate::input::keys::{Encoder, Key};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::terminal::{self, Arg, Hook, Terminal};
use crate::x11::keyboard::{Composer, Composition, Typed};
use crate::x11::selection::Which;

/// The key code of an event that stands for composed text.
const NO_KEY: u8 = 0;

fn is_press(event: &KeyPressEvent) -> bool {
    event.response_type & 0x7f == KEY_PRESS_EVENT
}

impl Terminal {
    pub(super) fn key_from_keyboard(&self, event: KeyPressEvent) -> Result<()> {
        if is_press(&event) {
            self.restart_cursor_blink();
            self.hide_pointer()?;
        }
        match self.with_input_method(|method| method.key(event, self.typed_by(&event).keysym))? {
            Some(()) => Ok(()),
            None => self.compose_key(event),
        }
    }

    /// Takes a press or release that no input method wants.
    pub(super) fn compose_key(&self, event: KeyPressEvent) -> Result<()> {
        if !is_press(&event) {
            return self.key_released(event);
        }
        let typed = self.typed_by(&event);
        let composition = self
            .input
            .composer
            .borrow_mut()
            .get_or_insert_with(|| self.composer())
            .feed(typed.keysym, event.state.into());
        match composition {
            Composition::Unrelated => self.key_pressed(event, &typed),
            Composition::Swallowed => Ok(()),
            Composition::Finished(composed) => self.type_composed(event, composed),
        }
    }

    fn composer(&self) -> Composer {
        let settings = self.settings.borrow();
        Composer::new(self.locale(), settings.env())
    }

    pub(super) fn type_composed(&self, event: KeyPressEvent, composed: Typed) -> Result<()> {
        self.input.composed.replace(Some(composed.clone()));
        let outcome = self.key_pressed(
            KeyPressEvent {
                detail: NO_KEY,
                ..event
            },
            &composed,
        );
        self.input.composed.take();
        outcome
    }

    /// Acts on a key event that an extension made up or passed on.
    pub fn handle_key(&self, event: &Event) -> Result<()> {
        match *event {
            // A tab bar hands on keys by their code alone, which would lose what it has composed.
            Event::KeyPress(event) if event.detail == NO_KEY => {
                let composed = terminal::all()
                    .iter()
                    .find_map(|other| other.input.composed.borrow().clone());
                self.key_pressed(event, &composed.unwrap_or_default())
            }
            Event::KeyPress(event) => self.key_pressed(event, &self.typed_by(&event)),
            Event::KeyRelease(event) => self.key_released(event),
            _ => Ok(()),
        }
    }

    fn typed_by(&self, event: &KeyPressEvent) -> Typed {
        self.keymap()
            .map(|keymap| keymap.lookup(event.detail, event.state.into()))
            .unwrap_or_default()
    }

    fn key_pressed(&self, event: KeyPressEvent, typed: &Typed) -> Result<()> {
        if self.input.entry.get() == Entry::Keycap {
            return Ok(());
        }
        let (keysym, held) = (typed.keysym, self.modifiers(event.state));
        let bytes = self.encode_key(typed, held);
        let args = [
            Arg::Event(&Event::KeyPress(event)),
            Arg::Int(keysym.raw().into()),
            Arg::Bytes(&bytes),
        ];
        let is_taken = self.hook(Hook::KeyPress, &args)
            || keysym != Keysym::NoSymbol
                && (self
                    .lookup_keysym(keysym.raw(), event.state.into())
                    .is_some_and(|action| self.perform(&action, &bytes))
                    || self.own_key(keysym, held, event.time)?
                    || self.entry_key_pressed(event.detail, keysym, held)?);
        if !is_taken && !bytes.is_empty() {
            self.write_typed(&bytes);
        }
        Ok(())
    }

    fn encode_key(&self, typed: &Typed, modifiers: Modifiers) -> Vec<u8> {
        // A character that the locale lacks types nothing.
        let (mut text, locale) = (Vec::new(), self.locale());
        typed
            .text
            .chars()
            .for_each(|ch| _ = locale.encode_char(ch, &mut text));
        let (settings, vt) = (self.settings.borrow(), self.vt.borrow());
        let encoder = Encoder {
            modes: vt.modes,
            modify_other_keys: vt.modify_other_keys,
            xterm_keys: settings.flag(Flag::XtermKeys),
            meta8: settings.flag(Flag::Meta8),
            backspace: settings.get(Resource::BackspaceKey).unwrap_or_default(),
            delete: settings.get(Resource::DeleteKey).unwrap_or_default(),
        };
        encoder.encode(Key {
            keysym: typed.keysym,
            modifiers,
            text: &text,
        })
    }

    /// Returns whether the key is one that scrolls, copies, pastes or prints.
    fn own_key(&self, keysym: Keysym, held: Modifiers, time: Timestamp) -> Result<bool> {
        let only_shift = held.chord() == Modifiers::SHIFT;
        let pages = only_shift && self.screen().history_capacity() > 0;
        match keysym {
            Keysym::Prior if pages => _ = self.scroll_view_by(self.page()),
            Keysym::Next if pages => _ = self.scroll_view_by(-self.page()),
            Keysym::Insert if only_shift && self.modes().contains(Modes::SHIFT_KEYS) => {
                self.request_selection(Which::Primary, time);
            }
            Keysym::v if held.control() && held.meta() => {
                self.request_selection(Which::Clipboard, time)
            }
            Keysym::c if held.control() && held.meta() => {
                if let Some(text) = self
                    .selection_text(Which::Primary)
                    .filter(|text| !text.is_empty())
                {
                    self.set_selection_text(Which::Clipboard, text);
                    self.grab_selection(Which::Clipboard, CURRENT_TIME);
                }
            }
            Keysym::Print => self.print_screen(held.control() || held.shift())?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn key_released(&self, event: KeyPressEvent) -> Result<()> {
        let held = self.modifiers(event.state);
        let keysym = self
            .keymap()
            .map(|keymap| keymap.basic_keysym(event.detail, held.shift()))
            .unwrap_or_default();
        let args = [
            Arg::Event(&Event::KeyRelease(event)),
            Arg::Int(keysym.raw().into()),
        ];
        if !self.entry_key_released(keysym, held)?
            && !self.hook(Hook::KeyRelease, &args)
            && (!held.control() || matches!(keysym, Keysym::Control_L | Keysym::Control_R))
        {
            self.stop_coasting();
        }
        Ok(())
    }
}
