//! The cursor's shape and blinking. The timer only runs while it blinks.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use super::context::Context;
use super::frames::Frames;
use crate::config::Flag;
use crate::reactor::Watch;
use crate::report::Result;
use crate::screen::frame::CursorShape;
use crate::screen::modes::Modes;

/// How long the cursor stays on, and then off.
const BLINK_PHASE: Duration = Duration::from_millis(500);

pub struct Cursor {
    context: Rc<Context>,
    frames: Rc<Frames>,
    shape: Cell<CursorShape>,
    is_blinked_off: Cell<bool>,
    timer: Cell<Option<Watch>>,
}

impl Cursor {
    pub(super) fn new(context: &Rc<Context>, frames: &Rc<Frames>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            shape: Cell::default(),
            is_blinked_off: Cell::new(false),
            timer: Cell::new(None),
        })
    }

    pub fn shape(&self) -> CursorShape {
        self.shape.get()
    }

    pub fn is_blinked_off(&self) -> bool {
        self.is_blinked_off.get()
    }

    /// Takes the user's own shape from the settings.
    pub(super) fn configure(&self) {
        let shape = if self.context.flag(Flag::CursorUnderline) {
            CursorShape::Underline
        } else {
            CursorShape::Block
        };
        self.shape.set(shape);
        self.context.vt.borrow_mut().preferences.cursor_style.shape = shape;
    }

    pub(super) fn set_style(self: &Rc<Self>, shape: CursorShape, blinks: bool) {
        self.shape.set(shape);
        let mut settings = self.context.settings.borrow_mut();
        settings.set_flag(Flag::CursorUnderline, shape == CursorShape::Underline);
        settings.set_flag(Flag::CursorBlink, blinks);
        drop(settings);
        self.restart_blinking();
    }

    /// Shows the cursor for a whole phase, and then lets it blink if it should.
    pub fn restart_blinking(self: &Rc<Self>) {
        if self.is_blinked_off.take() {
            self.frames.request();
        }
        let context = &self.context;
        let is_wanted =
            context.flag(Flag::CursorBlink) || context.modes().contains(Modes::CURSOR_BLINKS);
        let start = || {
            let life = &context.life;
            life.every(BLINK_PHASE, BLINK_PHASE, self, Self::blink)
        };
        self.timer
            .set((is_wanted && context.is_focused()).then(start));
    }

    fn blink(self: &Rc<Self>) -> Result<()> {
        self.is_blinked_off.update(|is_off| !is_off);
        self.frames.request();
        Ok(())
    }
}
