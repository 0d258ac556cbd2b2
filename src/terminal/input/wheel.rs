//! The wheel: it scrolls, types arrows on the alternate screen, or with Control sets the view coasting.

use std::cell::Cell;
use std::rc::Rc;

use super::repeater::STEP_DELAY;
use crate::config::Flag;
use crate::input::{Modifiers, mouse};
use crate::reactor::Watch;
use crate::report::Result;
use crate::shared::Shared;
use crate::terminal::context::Context;
use crate::terminal::tty::Tty;
use crate::terminal::viewport::Viewport;

const LINES_PER_NOTCH: i32 = 5;

pub struct Wheel {
    context: Rc<Context>,
    viewport: Rc<Viewport>,
    tty: Rc<Tty>,
    /// Runs while the view coasts.
    timer: Shared<Option<Watch>>,
    /// Lines a step, upwards.
    speed: Cell<i32>,
}

impl Wheel {
    pub fn new(context: &Rc<Context>, viewport: &Rc<Viewport>, tty: &Rc<Tty>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            viewport: viewport.clone(),
            tty: tty.clone(),
            timer: Shared::default(),
            speed: Cell::new(0),
        })
    }

    /// `direction` is 1 for up and -1 for down.
    pub fn turned(self: &Rc<Self>, direction: i32, held: Modifiers) {
        if held.control() {
            return self.coast_faster(direction);
        }
        let lines = direction * self.lines_per_notch(held);
        match mouse::wheel_as_arrows(lines as isize, self.context.modes()) {
            Some(keys) => _ = self.tty.write_typed(&keys),
            None => _ = self.viewport.scroll_by(lines),
        }
    }

    fn lines_per_notch(&self, held: Modifiers) -> i32 {
        if held.shift() {
            1
        } else if self.context.flag(Flag::MouseWheelScrollPage) {
            self.viewport.lines_per_page()
        } else {
            LINES_PER_NOTCH
        }
    }

    fn coast_faster(self: &Rc<Self>, direction: i32) {
        let fastest = self.context.screen().rows() as i32;
        let speed = self.speed.get() + direction;
        self.speed.set(speed.clamp(-fastest, fastest));
        let life = &self.context.life;
        let start = || life.every(STEP_DELAY, STEP_DELAY, self, Self::coast);
        self.timer.borrow_mut().get_or_insert_with(start);
    }

    fn coast(self: &Rc<Self>) -> Result<()> {
        if !self.viewport.scroll_by(self.speed.get()) {
            self.stop_coasting();
        }
        Ok(())
    }

    pub fn stop_coasting(&self) {
        self.timer.take();
        self.speed.set(0);
    }
}
