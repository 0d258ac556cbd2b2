//! The X connection, windows, keyboard, selections and input methods.

mod display;
mod environment;
pub mod ime;
pub mod keyboard;
mod reload;
pub mod selection;
#[cfg(test)]
pub mod test_server;
pub mod text;
mod visual;
pub mod window;

pub use display::{Atoms, Display};
pub use visual::Visual;
