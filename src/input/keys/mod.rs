//! The bytes that a key sends: one event, and three encodings of it.

mod control;
mod dec;
mod event;
mod held;
mod kitty;
mod kitty_names;
mod rxvt;
mod settings;
#[cfg(test)]
mod tests;
mod xterm;

pub use control::with_control;
pub(super) use dec::as_editing_key;
pub use event::{Faces, KeyAction, Keystroke};
pub use held::HeldKeys;
pub use kitty::is_modifier;
pub use settings::KeySettings;

/// What the program gets for an event. Each encoding leaves to the next what it was not asked to cover.
pub fn encode(key: &Keystroke, settings: &KeySettings) -> Vec<u8> {
    kitty::encode(key, settings).unwrap_or_else(|| encode_without_kitty(key, settings))
}

/// The bytes that extensions know a key by, whichever program is running.
pub fn encode_without_kitty(key: &Keystroke, settings: &KeySettings) -> Vec<u8> {
    if key.action == KeyAction::Release {
        return Vec::new();
    }
    xterm::encode(key, settings).unwrap_or_else(|| rxvt::encode(key, settings))
}
