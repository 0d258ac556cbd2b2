//! What a window has from the start, so that extensions can ask for it or set it in `on_init`.

use std::cell::Cell;
use std::rc::Rc;

use x11rb::protocol::xproto::EventMask;

use crate::config::Resource;
use crate::input::ModifierMasks;
use crate::render::image::Wallpaper;
use crate::shared::Shared;
use crate::terminal::Terminal;
use crate::x11::Display;
use crate::x11::keyboard::{Keyboard, Keymap};

pub struct State {
    pub terminal: Rc<Terminal>,
    pub display: Rc<Display>,
    pub is_mapped: Cell<bool>,
    /// Where the window is on the screen. It is only kept current for `on_position_change`.
    pub position: Cell<(i32, i32)>,
    /// A picture behind the text. A change shows with the next repaint.
    pub wallpaper: Shared<Option<Wallpaper>>,
    /// Events on the text window that extensions asked for.
    pub(super) extension_events: Cell<EventMask>,
    pub(super) keyboard: Shared<Keyboard>,
}

impl State {
    pub(super) fn new(terminal: Rc<Terminal>, display: Rc<Display>) -> Rc<Self> {
        Rc::new(Self {
            terminal,
            is_mapped: Cell::new(false),
            position: Cell::new((0, 0)),
            wallpaper: Shared::default(),
            extension_events: Cell::new(EventMask::NO_EVENT),
            keyboard: Shared::new(Keyboard::new(display.clone())),
            display,
        })
    }

    /// The server's keymap, which is fetched on first use.
    pub fn keymap(&self) -> Option<Rc<Keymap>> {
        self.keyboard.borrow().keymap()
    }

    pub(super) fn modifier_masks(&self) -> ModifierMasks {
        let settings = self.terminal.settings.borrow();
        let meta = settings.text(Resource::Modifier).unwrap_or_default();
        let masks = self.keymap().map(|keymap| keymap.masks(&meta));
        masks.unwrap_or_default()
    }
}
