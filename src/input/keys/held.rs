//! The keys that the program has seen go down, and not yet come up.

use xkeysym::KeyCode;

use super::event::{Faces, KeyAction, Keystroke};
use crate::input::Modifiers;

/// Their keys turn them on with one press, and off with the release after the next.
const LOCKS: Modifiers = Modifiers::LOCK.union(Modifiers::NUM_LOCK);

struct HeldKey {
    code: KeyCode,
    faces: Faces,
    /// The locks that were on before the press.
    locks: Modifiers,
}

/// A release is reported only after its press was, and as the same key, even if the layout has changed since.
///
/// X gives the modifiers as they were before an event. The events made here have them as they are after it.
#[derive(Default)]
pub struct HeldKeys(Vec<HeldKey>);

impl HeldKeys {
    /// The event for a press or a repeat. It counts as held from now on.
    pub fn press(&mut self, code: KeyCode, mut key: Keystroke) -> Keystroke {
        // Another meaning, as when a key ends a Compose sequence and then repeats, is another press.
        let earlier = self.take(code);
        if earlier.is_some_and(|held| held.faces == key.faces) {
            key.action = KeyAction::Repeat;
        }
        self.0.push(HeldKey {
            code,
            faces: key.faces,
            locks: key.modifiers & LOCKS,
        });
        key.modifiers |= key.faces.sets;
        key
    }

    /// The event for a release, if the key is held.
    pub fn release(&mut self, code: KeyCode, mut modifiers: Modifiers) -> Option<Keystroke> {
        let key = self.take(code)?;
        let stays_locked = LOCKS - key.locks;
        modifiers -= key.faces.sets - stays_locked;
        // The other Shift key, say.
        for other in &self.0 {
            modifiers |= other.faces.sets & key.faces.sets;
        }
        Some(Keystroke {
            keysym: key.faces.unshifted,
            text: String::new(),
            faces: key.faces,
            modifiers,
            action: KeyAction::Release,
        })
    }

    /// Releases every key, since the real releases will go to another window.
    pub fn release_all(&mut self) -> Vec<Keystroke> {
        let codes: Vec<KeyCode> = self.0.iter().rev().map(|key| key.code).collect();
        let release = |code| self.release(code, Modifiers::empty());
        codes.into_iter().filter_map(release).collect()
    }

    /// The press has not reached the program after all.
    pub fn forget(&mut self, code: KeyCode) {
        self.take(code);
    }

    fn take(&mut self, code: KeyCode) -> Option<HeldKey> {
        let index = self.0.iter().position(|key| key.code == code)?;
        Some(self.0.remove(index))
    }
}

#[cfg(test)]
mod tests {
    use xkeysym::Keysym;

    use super::*;

    const NONE: Modifiers = Modifiers::empty();
    const FIRST: KeyCode = KeyCode::new(50);
    const SECOND: KeyCode = KeyCode::new(62);

    fn key(keysym: Keysym, sets: Modifiers, modifiers: Modifiers) -> Keystroke {
        Keystroke {
            faces: Faces {
                sets,
                ..Faces::only(keysym)
            },
            modifiers,
            ..Keystroke::default()
        }
    }

    #[test]
    fn a_second_press_is_a_repeat_and_a_second_release_is_nothing() {
        let mut held = HeldKeys::default();
        let actions = [(); 2].map(|()| held.press(FIRST, key(Keysym::a, NONE, NONE)).action);
        assert_eq!(actions, [KeyAction::Press, KeyAction::Repeat]);
        assert_eq!(held.release(FIRST, NONE).unwrap().keysym, Keysym::a);
        assert_eq!(held.release(FIRST, NONE), None);
    }

    #[test]
    fn a_modifier_holds_until_both_its_keys_are_up() {
        const SHIFT: Modifiers = Modifiers::SHIFT;
        let mut held = HeldKeys::default();
        let first = held.press(FIRST, key(Keysym::Shift_L, SHIFT, NONE));
        assert_eq!(first.modifiers, SHIFT);
        held.press(SECOND, key(Keysym::Shift_R, SHIFT, SHIFT));
        assert_eq!(held.release(FIRST, SHIFT).unwrap().modifiers, SHIFT);
        assert_eq!(held.release(SECOND, SHIFT).unwrap().modifiers, NONE);
    }

    #[test]
    fn a_lock_ends_with_its_second_release() {
        const LOCK: Modifiers = Modifiers::LOCK;
        let mut held = HeldKeys::default();
        for (before, after) in [(NONE, LOCK), (LOCK, NONE)] {
            let press = held.press(FIRST, key(Keysym::Caps_Lock, LOCK, before));
            assert_eq!(press.modifiers, LOCK);
            assert_eq!(held.release(FIRST, LOCK).unwrap().modifiers, after);
        }
    }
}
