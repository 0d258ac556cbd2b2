//! What the command line sets.

use rustc_hash::FxHashMap;

use super::ids::{Flag, Resource};
use super::xrm::Entry;

/// These outrank resources, at start-up and at every reload.
#[derive(Debug, Default)]
pub struct Arguments {
    pub argv: Vec<Vec<u8>>,
    /// Where in `argv` the words after `-e` start.
    pub command_start: Option<usize>,
    /// `None` is from `+option`, which asks for the default in spite of any resource.
    pub values: FxHashMap<Resource, Option<Vec<u8>>>,
    pub flags: Vec<(Flag, bool)>,
    /// The lines of `-xrm` and `-keysym.KEY`.
    pub entries: Vec<Entry>,
    /// The values of extensions' options, by resource name.
    pub extension_values: FxHashMap<String, Vec<u8>>,
    /// The extensions that those options belong to.
    pub extensions: Vec<String>,
}
