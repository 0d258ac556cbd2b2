//! Key codes to keysyms and text, through the server's current layout and the user's Compose table.

mod compose;
mod core_map;
mod keymap;
mod us_layout;

use std::cell::OnceCell;
use std::rc::Rc;

use x11rb::protocol::Event;
use x11rb::protocol::xkb::{self, ConnectionExt as _};

pub use compose::{Composer, Composition};
pub use keymap::{Keymap, Typed};

use super::Display;
use crate::report::Result;

/// The server's keyboard. Its keymap is fetched when first needed, and again after it has changed.
pub struct Keyboard {
    display: Rc<Display>,
    keymap: OnceCell<Option<Rc<Keymap>>>,
}

impl Keyboard {
    pub fn new(display: Rc<Display>) -> Self {
        // Without XKB this fails, and the core protocol's `MappingNotify` tells of changes.
        let _ = subscribe(&display);
        Self {
            display,
            keymap: OnceCell::new(),
        }
    }

    pub fn keymap(&self) -> Option<Rc<Keymap>> {
        let load = || {
            Keymap::load(&self.display)
                .inspect_err(|error| warn!("{error}"))
                .ok()
                .map(Rc::new)
        };
        self.keymap.get_or_init(load).clone()
    }

    /// Returns whether the event was about the keymap.
    pub fn handle(&mut self, event: &Event) -> bool {
        let changed = matches!(
            event,
            Event::XkbNewKeyboardNotify(_) | Event::XkbMapNotify(_) | Event::MappingNotify(_)
        );
        if changed {
            self.keymap.take();
        }
        changed
    }
}

/// Has key events carry the layout in use, and asks to hear of changes. It waits for no reply.
fn subscribe(display: &Display) -> Result<()> {
    display.conn.xkb_use_extension(1, 0)?;
    let events = xkb::EventType::NEW_KEYBOARD_NOTIFY | xkb::EventType::MAP_NOTIFY;
    let parts = xkb::MapPart::KEY_TYPES
        | xkb::MapPart::KEY_SYMS
        | xkb::MapPart::MODIFIER_MAP
        | xkb::MapPart::VIRTUAL_MODS;
    let device = xkb::ID::USE_CORE_KBD.into();
    display.conn.xkb_select_events(
        device,
        0_u16.into(),
        events,
        parts,
        parts,
        &Default::default(),
    )?;
    Ok(())
}
