//! An X resource database: the files' syntax, and X's rules for which line answers a question.

mod condition;
mod database;
mod encoding;
mod macros;
mod reader;
mod specifier;
mod syntax;

pub use condition::Symbols;
pub use database::{Database, Entry, Origin, Source};
pub use reader::{Problem, Reader};
pub use specifier::Specifier;
