//! Cells, history, cursor, selection and rewrapping.

pub mod cluster;
pub mod frame;
pub mod modes;
pub mod style;
