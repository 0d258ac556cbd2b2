//! Where the shell says that prompts, commands and their output begin: OSC 133.

use super::Screen;
use super::annotations::{Annotations, PromptMark, PromptPart};
use super::position::{Column, RowNumber};

/// What the text of an OSC 133 marks, with the exit status if it has one.
fn parse(text: &str) -> Option<(PromptPart, Option<i32>)> {
    let mut fields = text.split(';');
    match fields.next()? {
        "A" | "N" | "P" => {
            // Prompts on the right, and those of a command's further lines, begin nothing.
            let is_secondary = fields.any(|option| matches!(option, "k=r" | "k=c" | "k=s"));
            (!is_secondary).then_some((PromptPart::Prompt, None))
        }
        "B" | "I" => Some((PromptPart::Input, None)),
        "C" => Some((PromptPart::Output, None)),
        "D" => {
            let status = fields.next().and_then(|status| status.parse().ok());
            Some((PromptPart::End, status))
        }
        _ => None,
    }
}

impl Screen {
    /// Marks the cursor's place, given the text of an OSC 133.
    pub fn mark_prompt(&mut self, text: &str) {
        let Some((part, status)) = parse(text) else {
            return;
        };
        let cursor = self.page.cursor;
        let col: Column = cursor.col + usize::from(cursor.wrap_pending);
        let annotations = self.page.cursor_row().annotations_mut();
        annotations.add_prompt_mark(PromptMark { part, col, status });
    }

    /// The prompt marks of a row of the screen or of history.
    pub fn prompt_marks(&self, row: RowNumber) -> &[PromptMark] {
        self.annotations(row).map_or(&[], Annotations::prompt_marks)
    }

    /// The first of `rows` in which `part` begins.
    pub fn find_prompt_mark(
        &self,
        part: PromptPart,
        mut rows: impl Iterator<Item = RowNumber>,
    ) -> Option<RowNumber> {
        rows.find(|&row| self.prompt_marks(row).iter().any(|mark| mark.part == part))
    }

    /// The first row of the prompt at which the shell is waiting, if that is marked and on the screen.
    pub(super) fn waiting_prompt(&self) -> Option<RowNumber> {
        for row in RowNumber::TOP.through(self.page.cursor.row).iter().rev() {
            for mark in self.prompt_marks(row).iter().rev() {
                match mark.part {
                    PromptPart::Prompt => return Some(row),
                    PromptPart::Input => {}
                    PromptPart::Output | PromptPart::End => return None,
                }
            }
        }
        None
    }
}
