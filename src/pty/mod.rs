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
pub use self::flow::Flow;
pub use self::line::{LineOptions, PtySize};
pub use self::master::{Command, Output, Pty};
pub use self::process::{launch, pipe_to_shell};
pub use self::terminfo::{has_terminfo, terminal_name};

#[cfg(test)]
mod tests;
