//! Turns what changed since the last frame into X requests.

pub mod image;
pub mod scrollbar;
