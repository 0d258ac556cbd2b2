//! The bell: a beep or a flash, and whatever else the user wants of it.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::colors::Colors;
use super::context::Context;
use super::frames::Frames;
use super::frontend::Operation;
use super::hooks::Hook;
use crate::config::Flag;
use crate::reactor::Watch;
use crate::report::Result;

/// Long enough for a screen at 60 Hz to show it.
const FLASH: Duration = Duration::from_millis(20);
/// Bells closer together than this ring as one, though extensions hear of each.
const SHORTEST_GAP: Duration = Duration::from_millis(50);

pub struct Bell {
    context: Rc<Context>,
    frames: Rc<Frames>,
    colors: Rc<Colors>,
    last_rung: Cell<Option<Instant>>,
    flash_timer: Cell<Option<Watch>>,
}

impl Bell {
    pub(super) fn new(context: &Rc<Context>, frames: &Rc<Frames>, colors: &Rc<Colors>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            colors: colors.clone(),
            last_rung: Cell::new(None),
            flash_timer: Cell::new(None),
        })
    }

    pub fn ring(self: &Rc<Self>) -> Result<()> {
        let context = &self.context;
        if !context.is_laid_out() {
            return Ok(());
        }
        if context.flag(Flag::UrgentOnBell) {
            context.perform(Operation::SetUrgent(true))?;
        }
        if context.flag(Flag::MapAlert) {
            context.perform(Operation::Reveal)?;
        }
        let last_rung = self.last_rung.get();
        if last_rung.is_none_or(|last| last.elapsed() >= SHORTEST_GAP) {
            self.last_rung.set(Some(Instant::now()));
            if context.flag(Flag::VisualBell) {
                self.flash()?;
            } else {
                context.perform(Operation::Beep)?;
            }
        }
        context.hook(Hook::Bell, &[]);
        Ok(())
    }

    fn flash(self: &Rc<Self>) -> Result<()> {
        let end = |bell: &Rc<Self>| bell.colors.set_flashing(false);
        let timer = self.context.life.after(FLASH, self, end);
        self.flash_timer.set(Some(timer));
        self.colors.set_flashing(true)?;
        self.frames.draw()
    }
}
