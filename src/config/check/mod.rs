//! `--check-config`: finds the lines that a terminal would silently ignore or misread.

mod extensions;
mod finding;
mod foreign;
mod inspector;
mod installed;
mod lines;
mod names;
mod preset;
mod slips;
mod sources;
mod values;

pub use finding::{Fault, Report};
pub use inspector::Inspector;
#[cfg(any(test, feature = "internals"))]
pub(super) use lines::examine;
pub use sources::{file, startup};

#[cfg(test)]
mod tests;
