//! Bytes to commands: decoding, text runs, escape sequences and control strings.
//!
//! A [`Parser`] feeds a [`Vt`] until something happens that needs the outside world. It then
//! stops, so that the [`Event`] is handled in order, and with nothing borrowed.
//!
//! A new control sequence is an arm in `csi.rs`, a new mode is a row in `mode_table.rs`, and a new
//! kind of string is an arm in `handlers.rs`.

mod color_sgr;
mod csi;
mod cursor_style;
mod escape;
mod event;
#[cfg(any(test, feature = "internals"))]
pub mod fuzz;
mod handlers;
mod header;
mod keyboard;
mod kitty_flags;
mod mode_table;
mod modes;
mod parser;
mod pictures;
mod pointer_names;
mod pointer_shape;
mod print_job;
mod recent_sgr;
mod rectangles;
mod reports;
mod reset;
mod scan;
mod sequence;
mod settings;
mod sgr;
mod stacks;
mod state;
mod string;
#[cfg(test)]
pub mod tests;

pub use event::{Event, Osc, Terminator};
pub use kitty_flags::KittyFlags;
pub use parser::Parser;
pub use pointer_names::PointerShape;
pub use reports::VT100_ATTRIBUTES;
pub use state::Vt;
