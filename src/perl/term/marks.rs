//! The places that the shell has marked with OSC 133.

use super::object::{TERM, Term};
use crate::perl::bridge::{List, Value};
use crate::report::Result;
use crate::screen::RowNumber;
use crate::screen::annotations::{PromptMark, PromptPart};

pub fn define() {
    TERM.define("ROW_marks", |term: Term, row: i32| {
        let screen = term.screen();
        let marks = screen.prompt_marks(RowNumber(row));
        List(marks.iter().map(describe).collect())
    });
    TERM.define("find_mark", find_mark);
}

fn name_of(part: PromptPart) -> &'static str {
    match part {
        PromptPart::Prompt => "prompt",
        PromptPart::Input => "input",
        PromptPart::Output => "output",
        PromptPart::End => "end",
    }
}

fn part_named(name: &str) -> Result<PromptPart> {
    use PromptPart::{End, Input, Output, Prompt};
    let mut parts = [Prompt, Input, Output, End].into_iter();
    parts
        .find(|&part| name_of(part) == name)
        .ok_or_else(|| error!("no such kind of mark: '{name}'; use prompt, input, output or end"))
}

fn describe(mark: &PromptMark) -> Value {
    let kind = Value::Text(name_of(mark.part).into());
    let col = Value::Integer(mark.col.0 as i64);
    let status = mark.status.map(i64::from);
    Value::List(vec![kind, col, status.map_or(Value::Undef, Value::Integer)])
}

fn find_mark(term: Term, kind: String, row: i32, step: i32) -> Result<Option<i32>> {
    let part = part_named(&kind)?;
    let screen = term.screen();
    let all = screen.all_rows();
    let found = match step {
        -1 => {
            let above = all.intersection(all.start.through(RowNumber(row)));
            screen.find_prompt_mark(part, above.iter().rev())
        }
        1 => {
            let below = all.intersection(RowNumber(row).until(all.end));
            screen.find_prompt_mark(part, below.iter())
        }
        _ => return Err(error!("a step must be -1 or 1, not {step}")),
    };
    Ok(found.map(|row| row.0))
}
