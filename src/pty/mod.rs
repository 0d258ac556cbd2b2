//! The pty and the child.

mod backlog;
mod flow;
mod line;
mod login;
mod master;
mod process;
mod spawn;
mod terminfo;

pub use self::backlog::Backlog;
pub use self::flow::FloodGauge;
pub use self::line::{LineOptions, PtySize};
pub use self::master::{Command, Output, Pty};
pub use self::process::{launch, pipe_to_shell};
#[cfg(feature = "internals")]
pub use self::terminfo::fuzz as fuzz_terminfo;
pub use self::terminfo::{answer_capabilities, has_terminfo, offer_extended_entry, terminal_name};

#[cfg(test)]
mod tests;
