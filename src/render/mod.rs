//! Turns what changed since the last frame into X requests.

pub mod image;
mod palette;
pub mod scrollbar;

pub use palette::Palette;
