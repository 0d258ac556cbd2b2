//! The user's side of a terminal: keys, the mouse, selections and input methods.

mod bindings;
mod character_entry;
mod input_method;
mod keys;
mod links;
mod mouse;
mod osc52;
mod scrolling;
mod selection;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use x11rb::protocol::Event;
use x11rb::protocol::xproto::KeyButMask;

use super::Terminal;
use crate::config::Resource;
use crate::input::iso14755::Entry;
use crate::input::{ModifierMasks, Modifiers};
use crate::report::Result;
use crate::x11::Display;
use crate::x11::ime::InputMethod;
use crate::x11::keyboard::{Composer, Keyboard, Keymap, Typed};

pub struct Input {
    keyboard: RefCell<Keyboard>,
    composer: RefCell<Option<Composer>>,
    /// Text that no single key stands for, while its hooks run.
    composed: RefCell<Option<Typed>>,
    bindings: RefCell<bindings::Layers>,
    entry: Cell<Entry>,
    /// Set up after the first frame, and empty unless the user names a server.
    method: OnceCell<Option<RefCell<InputMethod>>>,
    mouse: mouse::Mouse,
    hover: links::Hover,
    scrolling: scrolling::Scrolling,
    selections: selection::Selections,
}

impl Input {
    pub(super) fn new(display: &Rc<Display>) -> Self {
        Self {
            keyboard: RefCell::new(Keyboard::new(display.clone())),
            composer: RefCell::default(),
            composed: RefCell::default(),
            bindings: RefCell::default(),
            entry: Cell::default(),
            method: OnceCell::new(),
            mouse: Default::default(),
            hover: Default::default(),
            scrolling: Default::default(),
            selections: selection::Selections::new(display),
        }
    }
}

impl Terminal {
    /// The windows exist now.
    pub(super) fn start_input(&self) -> Result<()> {
        if let Some(windows) = self.windows() {
            self.input.selections.attach(windows.vt);
        }
        self.show_pointer()
    }

    /// Sees every event of the connection first, those of other terminals too. Returns whether it is dealt with.
    pub(super) fn input_filter(&self, event: &Event) -> Result<bool> {
        if self.input.keyboard.borrow_mut().handle(event) {
            return Ok(true);
        }
        self.continue_transfers(event);
        Ok(self
            .with_input_method(|method| method.handle(event))?
            .unwrap_or(false))
    }

    /// Takes the events on this terminal's windows that `on_x_event` and `events.rs` have left.
    pub(super) fn handle_input_event(&self, event: &Event) -> Result<()> {
        match event {
            Event::KeyPress(key) | Event::KeyRelease(key) => self.key_from_keyboard(*key)?,
            Event::ButtonPress(press) => self.button_pressed(press)?,
            Event::ButtonRelease(release) => self.button_released(release)?,
            Event::MotionNotify(motion) => self.pointer_moved(motion)?,
            Event::LeaveNotify(_) => self.hover_over(None),
            Event::SelectionRequest(request) => self.answer_selection_request(request),
            Event::SelectionClear(notice) => self.selection_was_taken(notice),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn input_focus_changed(&self, focused: bool) -> Result<()> {
        if !focused {
            self.set_entry(Entry::Off);
        }
        self.with_input_method(|method| method.set_focus(focused))
            .map(drop)
    }

    /// Has whatever follows the text catch up with it.
    pub(super) fn input_after_frame(&self) -> Result<()> {
        self.update_hover();
        self.update_input_method()
    }

    /// The server's keymap, which is fetched on first use.
    pub fn keymap(&self) -> Option<Rc<Keymap>> {
        self.input.keyboard.borrow().keymap()
    }

    pub fn modifier_masks(&self) -> ModifierMasks {
        let settings = self.settings.borrow();
        let meta = settings.text(Resource::Modifier).unwrap_or_default();
        self.keymap()
            .map(|keymap| keymap.masks(&meta))
            .unwrap_or_default()
    }

    /// The modifiers in the state of an event. Only Mod1 to Mod5 take the keymap to understand.
    fn modifiers(&self, state: KeyButMask) -> Modifiers {
        const NUMBERED: u16 = 0xf8;
        let state = u16::from(state);
        if state & NUMBERED == 0 {
            ModifierMasks::default()
        } else {
            self.modifier_masks()
        }
        .resolve(state)
    }

    /// A setting that is a number and cannot be negative.
    fn count_setting(&self, resource: Resource) -> Option<u32> {
        self.settings.borrow().number(resource)?.try_into().ok()
    }
}
