//! Keys, mouse and paste, turned into the bytes a program reads.

pub mod bindings;
pub mod dropped;
pub mod iso14755;
pub mod keys;
pub mod links;
mod modifiers;
pub mod mouse;
pub mod paste;

pub use modifiers::{ModifierMasks, Modifiers};

/// Feeds any bytes to the parsers and filters here, and checks what must hold of their results.
#[cfg(feature = "internals")]
pub fn fuzz(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (chord, action) = text.split_once(' ').unwrap_or((&text, ""));
    if let Ok(chord) = chord.parse::<bindings::Chord>() {
        let mut bound = bindings::Bindings::default();
        bound.bind(chord, action);
        let mut modes = crate::screen::modes::Modes::empty();
        let is_keypad = chord.modifiers.contains(Modifiers::APP_KEYPAD);
        modes.set(
            crate::screen::modes::Modes::APPLICATION_KEYPAD,
            is_keypad != chord.modifiers.shift(),
        );
        assert_eq!(
            bound
                .lookup(chord.keysym, chord.modifiers, modes)
                .as_deref(),
            Some(action)
        );
    }
    if let bindings::Action::Send(sent) = bindings::Action::parse(action) {
        assert!(action.ends_with(sent));
    }
    let mut pasted = bytes.to_vec();
    paste::remove_closing_brackets(&mut pasted, bytes.len().is_multiple_of(2));
    assert!(memchr::memmem::find(&pasted, paste::BRACKET_CLOSE).is_none());
    assert!(!dropped::shell_words(&text, "host", true).contains(char::is_control));
    assert!(!links::label(&text).contains(char::is_control));
}
