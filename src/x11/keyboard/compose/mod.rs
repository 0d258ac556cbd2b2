//! Dead keys and Compose sequences.
//!
//! xkbcommon could follow them, but not as Xlib does, which is what users' files were written for: it
//! drops a whole file over one missing include, ignores modifiers, and has no room for a long text.

mod files;
mod syntax;
mod table;

use std::rc::Rc;

use xkeysym::Keysym;

use self::table::{Position, Table};
use super::keymap::Typed;
use crate::config::Env;
use crate::input::Modifiers;
use crate::locale::Locale;

/// What became of a key press.
#[derive(Debug, PartialEq, Eq)]
pub enum Composition {
    /// It is no part of a sequence.
    Unrelated,
    /// It began, continued or spoilt a sequence.
    Swallowed,
    Finished(Typed),
}

/// A terminal's Compose table, which is large and therefore read only when a key may need it.
pub struct Composer {
    locale: Rc<Locale>,
    env: Env,
    has_user_file: bool,
    table: Option<Table>,
    position: Position,
}

impl Composer {
    pub fn new(locale: Rc<Locale>, env: &Env) -> Self {
        Self {
            locale,
            env: env.clone(),
            has_user_file: files::user_file(env).is_some(),
            table: None,
            position: Position::START,
        }
    }

    /// Follows a key press, with the `state` of its event.
    pub fn feed(&mut self, keysym: Keysym, state: u16) -> Composition {
        if keysym.is_modifier_key() {
            return Composition::Unrelated;
        }
        // The user's own sequences may begin with any key.
        if self.table.is_none() && (self.has_user_file || begins_system_sequence(keysym)) {
            self.table = Some(files::load(&self.locale, &self.env));
        }
        let Some(table) = &self.table else {
            return Composition::Unrelated;
        };
        let from = std::mem::replace(&mut self.position, Position::START);
        let Some(next) = table.follow(from, keysym, Modifiers::from_bits_truncate(state)) else {
            return match from {
                Position::START => Composition::Unrelated,
                _ => Composition::Swallowed,
            };
        };
        let Some((keysym, text)) = table.result(next) else {
            self.position = next;
            return Composition::Swallowed;
        };
        let text = text.to_owned();
        Composition::Finished(Typed { keysym, text })
    }
}

/// Besides dead keys, the system's tables expand the ligature keys of Arabic, Khmer and Amharic layouts.
fn begins_system_sequence(keysym: Keysym) -> bool {
    matches!(keysym, Keysym::Multi_key | Keysym::Greek_accentdieresis)
        || (Keysym::dead_grave..=Keysym::dead_longsolidusoverlay).contains(&keysym)
        || matches!(
            keysym.key_char(),
            Some('\u{17fb}'..='\u{17ff}' | '\u{fe00}'..='\u{feff}')
        )
}

#[cfg(test)]
mod tests;
