//! Options and resources.

pub mod color;
