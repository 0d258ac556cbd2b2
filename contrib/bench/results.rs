//! The samples, and their medians as a Markdown table.

use std::collections::HashMap;
use std::fmt;

/// The column for the pty's own speed.
pub const PTY_LIMIT: &str = "pty limit";

/// Samples, each with what it is a measure of.
pub type Figures = Vec<(&'static str, f64)>;

pub struct Results {
    pub columns: Vec<&'static str>,
    pub rows: Vec<Row>,
    /// The parts and columns where a terminal ended or ran out of time.
    failures: Vec<(&'static str, &'static str)>,
}

pub struct Row {
    pub part: &'static str,
    pub figure: &'static str,
    samples: HashMap<&'static str, Vec<f64>>,
}

pub fn median(samples: &[f64]) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

/// A value with no more digits than mean something.
pub fn rounded(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 1.0 && value != 0.0);
    format!("{value:.decimals$}")
}

impl Row {
    pub fn median(&self, column: &str) -> Option<f64> {
        self.samples.get(column).map(|samples| median(samples))
    }
}

impl Results {
    pub fn new(terminals: impl Iterator<Item = &'static str>) -> Self {
        Self {
            columns: terminals.chain([PTY_LIMIT]).collect(),
            rows: Vec::new(),
            failures: Vec::new(),
        }
    }

    pub fn add(&mut self, part: &'static str, column: &'static str, figures: Figures) {
        for (figure, value) in figures {
            let index = self
                .rows
                .iter()
                .position(|row| (row.part, row.figure) == (part, figure));
            let index = index.unwrap_or_else(|| {
                self.rows.push(Row {
                    part,
                    figure,
                    samples: HashMap::new(),
                });
                self.rows.len() - 1
            });
            self.rows[index]
                .samples
                .entry(column)
                .or_default()
                .push(value);
        }
    }

    pub fn add_failure(&mut self, part: &'static str, column: &'static str) {
        self.failures.push((part, column));
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut line = |label: &str, cell: &dyn Fn(&'static str) -> String| {
            let cells: String = self
                .columns
                .iter()
                .map(|column| format!(" {:>9} |", cell(column)))
                .collect();
            writeln!(f, "| {label:<32} |{cells}")
        };
        line("", &str::to_owned)?;
        line(&"-".repeat(32), &|_| "--------:".to_owned())?;
        for row in &self.rows {
            let missing = |column| {
                if self.failures.contains(&(row.part, column)) {
                    "failed"
                } else {
                    ""
                }
            };
            let cell = |column| {
                row.median(column)
                    .map_or_else(|| missing(column).to_owned(), rounded)
            };
            line(&format!("{} {}", row.part, row.figure), &cell)?;
        }
        for (part, column) in &self.failures {
            write!(
                f,
                "\nIn a round of {part}, {column} ended or ran out of time."
            )?;
        }
        Ok(())
    }
}
