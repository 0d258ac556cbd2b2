//! The Rust side of the Perl API. `perl/` holds the Perl side, and `xs/` the C between them.

mod bridge;
mod constants;
mod deferred;
mod host;
mod image;
mod interpreter;
mod open;
mod region;
mod rendition;
mod term;
mod testing;
mod trigger;
mod watchers;

pub use host::{eval, host, run_test};
pub use watchers::any_active as has_active_watchers;
