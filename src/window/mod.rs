//! Shows one terminal on X: events in, frames out.
//!
//! Like a terminal, a window is a stack of parts. Most exist only once it is *realized*, that is,
//! once its X windows are made, which is after `on_init` has had its say on the settings.

mod background;
mod connection;
mod events;
mod fields;
mod fonts;
mod frontend;
mod input_method;
mod keyboard;
mod painter;
mod pointer;
mod realized;
mod resizer;
mod scrollbar;
mod selections;
mod state;
#[cfg(test)]
mod tests;
mod widgets;

pub use frontend::{Window, open, request_reload};
pub use realized::Realized;
