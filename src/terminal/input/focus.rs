//! What follows from gaining and losing the keyboard focus.

use std::rc::Rc;

use super::character_entry::CharacterEntry;
use super::key_sender::KeySender;
use crate::config::Flag;
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::terminal::colors::Colors;
use crate::terminal::context::Context;
use crate::terminal::cursor::Cursor;
use crate::terminal::frames::Frames;
use crate::terminal::frontend::{Change, Operation};
use crate::terminal::hooks::Hook;
use crate::terminal::tty::Tty;

pub struct Focus {
    pub(in crate::terminal) context: Rc<Context>,
    pub(in crate::terminal) frames: Rc<Frames>,
    pub(in crate::terminal) tty: Rc<Tty>,
    pub(in crate::terminal) colors: Rc<Colors>,
    pub(in crate::terminal) cursor: Rc<Cursor>,
    pub(in crate::terminal) entry: Rc<CharacterEntry>,
    pub(in crate::terminal) sender: Rc<KeySender>,
}

impl Focus {
    pub fn set(&self, focused: bool) -> Result<()> {
        let context = &self.context;
        if context.is_focused() == focused || !context.is_laid_out() {
            return Ok(());
        }
        context.set_focused(focused);
        self.frames.request();
        self.cursor.restart_blinking();
        if !focused {
            self.entry.cancel();
            self.sender.release_all();
        }
        context.announce(Change::Focus)?;
        self.colors.follow_focus()?;
        if context.flag(Flag::UrgentOnBell) {
            context.perform(Operation::SetUrgent(false))?;
        }
        if context.modes().contains(Modes::FOCUS_REPORTS) {
            self.tty.write(if focused { b"\x1b[I" } else { b"\x1b[O" });
        }
        let hook = if focused {
            Hook::FocusIn
        } else {
            Hook::FocusOut
        };
        context.hook(hook, &[]);
        Ok(())
    }
}
