//! What the checker needs from the parts of the program that `config` does not depend on.

use super::finding::Fault;

pub trait Inspector {
    /// A number that is the same for every spelling of a key with its modifiers.
    fn key(&self, chord: &str) -> Result<u64, Fault>;

    /// What is wrong with the fonts of a list.
    fn fonts(&self, list: &str) -> Vec<Fault>;

    /// Whether programs would find a terminfo entry of that name.
    fn has_terminfo(&self, name: &str) -> bool;
}
