//! Scrolling that goes on by itself while a button is held.

use std::rc::Rc;
use std::time::Duration;

use crate::reactor::Watch;
use crate::shared::Shared;
use crate::terminal::context::Context;

/// Long enough that a click is one step.
const FIRST_DELAY: Duration = Duration::from_millis(330);
pub const STEP_DELAY: Duration = Duration::from_millis(50);

#[derive(Default)]
pub struct Repeater {
    timer: Shared<Option<Watch>>,
}

impl Repeater {
    /// Repeats `step` on a part until it returns false. Does nothing if steps are under way.
    pub fn start<Part: 'static>(
        &self,
        context: &Context,
        part: &Rc<Part>,
        step: impl Fn(&Part) -> bool + 'static,
    ) {
        if self.timer.borrow().is_some() {
            return;
        }
        let own_timer = self.timer.clone();
        let life = &context.life;
        let timer = life.every(FIRST_DELAY, STEP_DELAY, part, move |part| {
            if !step(part) {
                own_timer.take();
            }
            Ok(())
        });
        self.timer.replace(Some(timer));
    }

    pub fn stop(&self) {
        self.timer.take();
    }
}

impl Drop for Repeater {
    /// The timer's callback holds the timer, so it would never go by itself.
    fn drop(&mut self) {
        self.stop();
    }
}
