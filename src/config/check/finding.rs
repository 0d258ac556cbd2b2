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

/// All that a check has to say.
#[derive(Debug, Default)]
pub struct Report {
    /// Lines that tell what the preset changes.
    pub preset: Vec<String>,
    pub findings: Findings,
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.preset {
            write_harmlessly(formatter, line)?;
            writeln!(formatter)?;
        }
        for finding in &self.findings {
            writeln!(formatter, "{finding}")?;
        }
        if self.findings.is_empty() {
            writeln!(formatter, "No problems found.")?;
        }
        Ok(())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { what, fix } = &self.fault;
        write_harmlessly(formatter, &format!("{}: {what}; fix: {fix}", self.origin))
    }
}

/// Control characters from a file are shown, not sent to the user's terminal.
fn write_harmlessly(formatter: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    for ch in text.chars() {
        if ch.is_control() {
            write!(formatter, "{}", ch.escape_default())?;
        } else {
            write!(formatter, "{ch}")?;
        }
    }
    Ok(())
}
