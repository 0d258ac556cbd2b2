//! The user's side of a terminal: what keys, the mouse and the focus do.

mod bindings;
mod character_entry;
mod events;
mod focus;
mod key_sender;
mod keys;
mod links;
mod mouse;
mod repeater;
mod selecting;
mod wheel;

pub use bindings::KeyBindings;
pub use character_entry::CharacterEntry;
pub use events::{HeldButtons, KeyEvent, PointerEvent};
pub use focus::Focus;
pub use key_sender::KeySender;
pub use keys::Keys;
pub use links::Links;
pub use mouse::Mouse;
pub use repeater::Repeater;
pub use selecting::Selecting;
pub use wheel::Wheel;
