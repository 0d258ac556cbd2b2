//! Options and resources.
//!
//! `table` describes every setting once. The command line, the resource database, the help texts, the
//! manual page, the shell completions and the checker are all driven by it.

mod arguments;
pub mod check;
pub mod color;
mod command_line;
mod env;
pub mod extensions;
#[cfg(any(test, feature = "internals"))]
mod fuzz;
mod generate;
mod geometry;
mod help;
mod identity;
mod ids;
mod preset;
mod setting;
mod settings;
mod sources;
pub mod spelling;
mod table;
mod value;
mod xrm;

pub use command_line::{Invocation, parse_command_line};
pub use env::Env;
#[cfg(feature = "internals")]
pub use fuzz::fuzz;
pub use geometry::{Geometry, Offset};
pub use identity::{CLASS, NAME};
pub use ids::{Flag, Resource};
pub use settings::Settings;
pub use sources::ServerResources;
