//! `CSI t`: what programs may do to the window, and ask about it.

use std::fmt::Display;
use std::rc::Rc;

use super::context::Context;
use super::frontend::{Extent, Label, Operation};
use super::tty::Tty;
use crate::report::Result;
use crate::shared::Shared;
use crate::vt::Terminator;

/// Saving more forgets the oldest.
const MAX_SAVED_TITLES: usize = 16;

/// One push on the title stack: the title, the icon name or both.
type Saved = Vec<(Label<'static>, String)>;

pub struct WindowOps {
    context: Rc<Context>,
    tty: Rc<Tty>,
    title_stack: Shared<Vec<Saved>>,
}

impl WindowOps {
    pub fn new(context: &Rc<Context>, tty: &Rc<Tty>) -> Self {
        Self {
            context: context.clone(),
            tty: tty.clone(),
            title_stack: Shared::default(),
        }
    }

    pub fn run(&self, [number, first, second]: [u16; 3]) -> Result<()> {
        let Some(dimensions) = self.context.dimensions() else {
            return Ok(());
        };
        let frontend = self.context.frontend();
        match number {
            1 => frontend.perform(Operation::Deiconify)?,
            2 => frontend.perform(Operation::Iconify)?,
            3 => frontend.perform(Operation::Move {
                x: first.into(),
                y: second.into(),
            })?,
            4 => frontend.perform(Operation::Resize(Extent::Pixels {
                height: first,
                width: second,
            }))?,
            5 => frontend.perform(Operation::Raise)?,
            6 => frontend.perform(Operation::Lower)?,
            7 => frontend.perform(Operation::Repaint)?,
            // A launcher that fits the window to its text would count rows that went into history.
            8 if (1..dimensions.rows).contains(&first) => {
                self.context.resize_by_cutting(Extent::Cells {
                    rows: first,
                    columns: second,
                })?
            }
            8 => frontend.perform(Operation::Resize(Extent::Cells {
                rows: first,
                columns: second,
            }))?,
            11 if frontend.placement()?.is_viewable => self.tty.reply(b"\x1b[1t"),
            11 => self.tty.reply(b"\x1b[2t"),
            13 => {
                let placement = frontend.placement()?;
                self.report(3, placement.x, placement.y);
            }
            14 => self.report(4, dimensions.window.height, dimensions.window.width),
            15 => {
                let screen = frontend.placement()?.screen;
                self.report(5, screen.height, screen.width);
            }
            16 => self.report(6, dimensions.cell.height, dimensions.cell.width),
            18 => self.report(8, dimensions.rows, dimensions.columns),
            19 => self.report(9, dimensions.rows, dimensions.columns),
            20 => self.report_label(Label::IconName, b"\x1b]L")?,
            21 => self.report_label(Label::Title, b"\x1b]l")?,
            22 => self.push_labels(labels_named(first))?,
            23 => self.pop_labels(labels_named(first))?,
            rows @ 24.. => frontend.perform(Operation::Resize(Extent::Cells {
                rows,
                columns: dimensions.columns,
            }))?,
            _ => {}
        }
        Ok(())
    }

    fn report(&self, kind: u8, first: impl Display, second: impl Display) {
        let answer = format!("\x1b[{kind};{first};{second}t");
        self.tty.reply(answer.as_bytes());
    }

    fn text_of(&self, label: Label) -> Result<String> {
        let bytes = self.context.frontend().label(label)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    fn report_label(&self, label: Label, head: &[u8]) -> Result<()> {
        let text = self.context.locale().encode(&self.text_of(label)?);
        let text = self.tty.echoable(&text);
        let answer = [head, &text, Terminator::EightBit.bytes()].concat();
        self.tty.reply(&answer);
        Ok(())
    }

    fn push_labels(&self, labels: &[Label<'static>]) -> Result<()> {
        let mut saved = Saved::new();
        for &label in labels {
            saved.push((label, self.text_of(label)?));
        }
        let mut stack = self.title_stack.borrow_mut();
        if stack.len() == MAX_SAVED_TITLES {
            stack.remove(0);
        }
        stack.push(saved);
        Ok(())
    }

    fn pop_labels(&self, labels: &[Label]) -> Result<()> {
        let saved = self.title_stack.borrow_mut().pop().unwrap_or_default();
        for (label, text) in saved {
            if labels.contains(&label) {
                self.context
                    .perform(Operation::SetLabel(label, Some(&text)))?;
            }
        }
        Ok(())
    }
}

/// What the parameter of a push or a pop means.
fn labels_named(parameter: u16) -> &'static [Label<'static>] {
    match parameter {
        1 => &[Label::IconName],
        2 => &[Label::Title],
        _ => &[Label::Title, Label::IconName],
    }
}
