//! Options, resources, the checker, and the files that are generated from the table of settings.

mod checker;
mod generated;
mod options;
mod resources;
