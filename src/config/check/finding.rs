//! What the checker reports.

use std::collections::BTreeSet;
use std::fmt;

use crate::config::xrm::Origin;

/// More findings than anyone reads, and few enough to come quickly.
pub const MOST_FINDINGS: usize = 1000;

/// A problem and its remedy.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault {
    what: String,
    fix: String,
}

impl Fault {
    pub fn new(what: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            what: what.into(),
            fix: fix.into(),
        }
    }
}

/// A fault, and the line that has it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub(super) origin: Origin,
    pub(super) fault: Fault,
}

/// Findings in order of file and line.
pub type Findings = BTreeSet<Finding>;

impl fmt::Display for Finding {
    /// Control characters from the file are shown, not sent to the user's terminal.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { what, fix } = &self.fault;
        let line = format!("{}: {what}; fix: {fix}", self.origin);
        for ch in line.chars() {
            if ch.is_control() {
                write!(formatter, "{}", ch.escape_default())?;
            } else {
                write!(formatter, "{ch}")?;
            }
        }
        Ok(())
    }
}
