//! Carrying out what output asks of pictures, once extensions have had their say.

use std::cell::RefCell;
use std::rc::Rc;

use super::context::Context;
use super::hooks::{Arg, Hook};
use super::tty::Tty;
use super::viewport::Viewport;
use crate::picture::Pictures;
use crate::picture::geometry::Size;

pub struct PictureCommands {
    pub(super) context: Rc<Context>,
    pub(super) viewport: Rc<Viewport>,
    pub(super) tty: Rc<Tty>,
}

impl PictureCommands {
    pub fn store(&self) -> Rc<RefCell<Pictures>> {
        self.context.vt.borrow().pictures.clone()
    }

    /// The size of a cell. Pictures are off until the terminal has been laid out.
    pub fn cell(&self) -> Size {
        let cell = self.context.dimensions().map(|dimensions| dimensions.cell);
        cell.map_or(Size::new(1, 1), |cell| {
            Size::new(cell.width.into(), cell.height.into())
        })
    }

    /// Acts on the command that has just arrived.
    pub(super) fn run(&self) {
        let context = &self.context;
        let store = self.store();
        let cell = self.cell();
        let mut arrival = store.borrow_mut().take_arrival(
            &context.screen(),
            cell,
            context.settings.borrow().env(),
        );
        if let Some((protocol, size)) = arrival.picture() {
            let args = [
                Arg::Text(protocol.name()),
                Arg::Int(size.width.into()),
                Arg::Int(size.height.into()),
            ];
            if context.hook(Hook::Picture, &args) {
                arrival.refuse();
            }
        }
        // The hook may have changed the font.
        let cell = self.cell();
        let answer = store
            .borrow_mut()
            .carry_out(arrival, &mut context.screen(), cell);
        if let Some(answer) = answer {
            self.tty.hold_replies_while_echoing();
            self.tty.reply(answer.as_bytes());
        }
        self.viewport.screen_changed();
    }

    pub(super) fn report_sixel_size(&self) {
        if let Some(text) = self
            .context
            .dimensions()
            .map(|dimensions| dimensions.text())
        {
            let answer = format!("\x1b[?2;0;{};{}S", text.width, text.height);
            self.tty.reply(answer.as_bytes());
        }
    }
}
