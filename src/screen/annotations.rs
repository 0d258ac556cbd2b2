//! What few rows have beside their cells. It goes wherever the row goes, until the row is cleared.

use super::position::Column;
use super::slices::Slices;

/// The most prompt marks in one row. A command makes four.
const MAX_PROMPT_MARKS: usize = 16;

/// What begins at a prompt mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptPart {
    Prompt,
    /// The command, as the user types it.
    Input,
    Output,
    /// Whatever follows the command's output.
    End,
}

/// A place that the shell has marked with OSC 133.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PromptMark {
    pub part: PromptPart,
    /// Past the last cell if the mark follows a full row.
    pub col: Column,
    /// The command's exit status, if the shell gave it with an `End`.
    pub status: Option<i32>,
}

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    /// From left to right, and in one column in the order that they came.
    prompt_marks: Vec<PromptMark>,
    /// Rewrapping leaves these in their columns, on the row that the first cell goes to.
    pub(super) pictures: Slices,
}

impl Annotations {
    pub fn is_empty(&self) -> bool {
        self.prompt_marks.is_empty() && self.pictures.is_empty()
    }

    pub fn prompt_marks(&self) -> &[PromptMark] {
        &self.prompt_marks
    }

    /// Adds a mark. A shell that redraws its prompt marks it again, which replaces what it marked before.
    pub(super) fn add_prompt_mark(&mut self, mark: PromptMark) {
        let is_redrawn =
            |old: &PromptMark| old.col > mark.col || old.col == mark.col && old.part == mark.part;
        if let Some(first) = self.prompt_marks.iter().position(is_redrawn) {
            self.prompt_marks.truncate(first);
        }
        self.prompt_marks.push(mark);
        self.keep_within_limits();
    }

    /// Takes in the annotations of cells that rewrapping has put at `start` of this row.
    pub(super) fn append(&mut self, other: Self, start: Column) {
        self.pictures.join(other.pictures);
        for mut mark in other.prompt_marks {
            mark.col += start.0;
            self.prompt_marks.push(mark);
        }
        self.keep_within_limits();
    }

    /// Gives up what belongs to the cells from `col` on, which rewrapping moves to the start of another row.
    pub(super) fn split_off(&mut self, col: Column) -> Self {
        let staying = self.prompt_marks.partition_point(|mark| mark.col < col);
        let mut prompt_marks = self.prompt_marks.split_off(staying);
        for mark in &mut prompt_marks {
            mark.col = mark.col - col.0;
        }
        Self {
            prompt_marks,
            ..Self::default()
        }
    }

    fn keep_within_limits(&mut self) {
        let excess = self.prompt_marks.len().saturating_sub(MAX_PROMPT_MARKS);
        self.prompt_marks.drain(..excess);
    }
}
