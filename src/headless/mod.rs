//! A terminal with no display: the child, the screen and the extensions.

mod command;
mod frontend;
mod user;

pub use command::run;
pub use frontend::{Headless, open};
pub use user::{PointerAction, User};
