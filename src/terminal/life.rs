//! Whether a terminal is still open, and the way into it from the event loop.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::frontend::Frontend;
use crate::reactor::{self, Watch};
use crate::report::Result;

pub struct Life {
    is_closing: Cell<bool>,
    has_failed: Cell<bool>,
    on_close: Box<dyn Fn()>,
    frontend: Weak<dyn Frontend>,
}

impl Life {
    pub(super) fn new(frontend: Weak<dyn Frontend>, on_close: Box<dyn Fn()>) -> Rc<Self> {
        Rc::new(Self {
            is_closing: Cell::new(false),
            has_failed: Cell::new(false),
            on_close,
            frontend,
        })
    }

    #[inline]
    pub fn is_closing(&self) -> bool {
        self.is_closing.get()
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed.get()
    }

    /// Closes the terminal. Its parts stay usable until the stack has unwound to the event loop.
    pub fn close(&self) {
        if !self.is_closing.replace(true) {
            (self.on_close)();
        }
    }

    /// Closes the terminal in a way that makes `urxvt` exit with a failure.
    pub fn fail(&self) {
        self.has_failed.set(true);
        self.close();
    }

    /// Runs work that came from the event loop. An error is reported, and a panic closes only this terminal.
    pub fn guard(&self, work: impl FnOnce() -> Result<()>) {
        if self.is_closing() {
            return;
        }
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(outcome) => self.report(outcome),
            Err(_) => {
                warn!("closing a window after an internal error");
                drop(catch_unwind(AssertUnwindSafe(|| self.fail())));
            }
        }
    }

    /// Warns of an error, unless it only follows from a lost display, which is reported once elsewhere.
    #[inline]
    pub fn report(&self, outcome: Result<()>) {
        let Err(error) = outcome else {
            return;
        };
        let frontend = self.frontend.upgrade();
        if !frontend.is_some_and(|frontend| frontend.is_lost()) {
            warn!("{error}");
        }
    }

    /// Wraps work on a part for the event loop, which must neither keep the part alive nor see it panic.
    pub fn callback<Part: 'static, Argument>(
        self: &Rc<Self>,
        part: &Rc<Part>,
        work: impl Fn(&Rc<Part>, Argument) -> Result<()> + 'static,
    ) -> impl Fn(Argument) + 'static {
        let life = self.clone();
        let part = Rc::downgrade(part);
        move |argument| {
            if let Some(part) = part.upgrade() {
                life.guard(|| work(&part, argument));
            }
        }
    }

    /// Works on a part once, after `delay`, unless the result is dropped first.
    pub fn after<Part: 'static>(
        self: &Rc<Self>,
        delay: Duration,
        part: &Rc<Part>,
        work: impl Fn(&Rc<Part>) -> Result<()> + 'static,
    ) -> Watch {
        let callback = self.callback(part, move |part, ()| work(part));
        reactor::timer(delay, None, move || callback(()))
    }

    /// Works on a part after `delay` and then every `period`, for as long as the result is kept.
    pub fn every<Part: 'static>(
        self: &Rc<Self>,
        delay: Duration,
        period: Duration,
        part: &Rc<Part>,
        work: impl Fn(&Rc<Part>) -> Result<()> + 'static,
    ) -> Watch {
        let callback = self.callback(part, move |part, ()| work(part));
        reactor::timer(delay, Some(period), move || callback(()))
    }
}
