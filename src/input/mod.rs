//! Keys, mouse and paste, turned into the bytes a program reads.

pub mod bindings;
pub mod iso14755;
pub mod keys;
mod modifiers;
pub mod mouse;
pub mod paste;

pub use modifiers::{ModifierMasks, Modifiers};
