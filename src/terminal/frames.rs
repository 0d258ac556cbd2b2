//! When a frame is drawn, and the hooks around it. The front end does the painting.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::context::Context;
use super::frontend::Change;
use super::hooks::{Arg, Hook};
use super::pacing::Pacer;
use crate::config::{Flag, Resource};
use crate::reactor::{self, Watch};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::shared::Shared;

/// How long a program may hold drawing back with mode 2026.
const SYNCHRONIZED_LIMIT: Duration = Duration::from_secs(1);
/// Frames a second, unless `refreshRate` says otherwise.
const DEFAULT_RATE: f64 = 60.0;

pub struct Frames {
    context: Rc<Context>,
    pacer: Shared<Pacer>,
    /// Brings the loop round when the next frame is due.
    wake_up: Cell<Option<Watch>>,
    /// Runs while a program holds drawing back.
    hold: Shared<Option<Watch>>,
    is_drawing: Cell<bool>,
    lines_since_frame: Cell<usize>,
}

impl Frames {
    pub(super) fn new(context: &Rc<Context>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            pacer: Shared::default(),
            wake_up: Cell::new(None),
            hold: Shared::default(),
            is_drawing: Cell::new(false),
            lines_since_frame: Cell::new(0),
        })
    }

    /// Takes the rate from the settings.
    pub(super) fn configure(&self) {
        let settings = self.context.settings.borrow();
        let text = settings.text(Resource::RefreshRate);
        let rate = text.and_then(|rate| rate.trim().parse().ok());
        let mut pacer = self.pacer.borrow_mut();
        pacer.set_rate(rate.unwrap_or(DEFAULT_RATE));
    }

    /// Notes that what is shown is out of date.
    pub fn request(&self) {
        self.pacer.borrow_mut().invalidate(Instant::now);
    }

    /// What the refresh hooks print is part of their frame, and asking for another would never end.
    pub(super) fn request_unless_drawing(&self) {
        if !self.is_drawing.get() {
            self.request();
        }
    }

    pub(super) fn note_output(&self, output: &[u8], now: Instant) {
        self.pacer.borrow_mut().note_output(output, now);
    }

    pub(super) fn expect_echo(&self) {
        self.pacer.borrow_mut().expect_echo();
    }

    pub(super) fn note_interrupt(&self) {
        self.pacer.borrow_mut().note_interrupt(Instant::now());
    }

    pub(super) fn awaits_reaction(&self) -> bool {
        self.pacer.borrow().awaits_reaction()
    }

    fn is_held(&self) -> bool {
        self.hold.borrow().is_some()
    }

    /// Holds drawing back while a program repaints, or ends that.
    pub(super) fn synchronize(self: &Rc<Self>, on: bool) -> Result<()> {
        if !on {
            self.hold.take();
        } else if !self.is_held() {
            // A program that repaints without a break is only ever complete at this moment.
            self.draw_if_due()?;
            let life = &self.context.life;
            let limit = life.after(SYNCHRONIZED_LIMIT, self, Self::stop_waiting);
            self.hold.replace(Some(limit));
        }
        Ok(())
    }

    fn stop_waiting(self: &Rc<Self>) -> Result<()> {
        self.context.vt.borrow_mut().modes -= Modes::SYNCHRONIZED;
        self.synchronize(false)
    }

    pub(super) fn draw_if_due(&self) -> Result<()> {
        let due = self.pacer.borrow().due();
        let may_draw = || !self.is_held() && !self.context.frontend().readiness().is_busy;
        let Some(due) = due.filter(|_| may_draw()) else {
            self.wake_up.set(None);
            return Ok(());
        };
        // Even with no wait the loop has to come round once more, as hooks may ask for the next frame.
        let wait = due.saturating_duration_since(Instant::now());
        self.wake_up.set(Some(reactor::timer(wait, None, || {})));
        if wait.is_zero() { self.draw() } else { Ok(()) }
    }

    /// How many lines may pass between frames when `skipScroll` is off.
    pub(super) fn lines_per_frame(&self) -> usize {
        if self.context.flag(Flag::JumpScroll) {
            self.context.screen().rows().saturating_sub(1).max(1)
        } else {
            1
        }
    }

    /// With `skipScroll` off, no line may scroll by without having been shown.
    pub(super) fn draw_passing_lines(&self, lines: usize) -> Result<()> {
        let passed = self.lines_since_frame.get() + lines;
        self.lines_since_frame.set(passed);
        if passed >= self.lines_per_frame() && !self.is_held() {
            self.draw()
        } else {
            Ok(())
        }
    }

    /// Brings what is shown up to date now.
    pub fn draw(&self) -> Result<()> {
        if !self.context.is_laid_out() || self.is_drawing.replace(true) {
            return Ok(());
        }
        let start = Instant::now();
        let outcome = self.draw_with_hooks();
        self.pacer.borrow_mut().spent(start, Instant::now());
        self.is_drawing.set(false);
        outcome
    }

    fn draw_with_hooks(&self) -> Result<()> {
        self.offer_changed_lines();
        let is_flood = self.pacer.borrow().is_flood();
        self.pacer.borrow_mut().drawn(Instant::now());
        self.lines_since_frame.set(0);

        let frontend = self.context.frontend();
        if !frontend.readiness().is_showing || self.context.life.is_closing() {
            return frontend.follow(Change::FrameSkipped);
        }
        let hooks = &self.context.hooks;
        if hooks.is_subscribed(Hook::RefreshBegin) || hooks.is_subscribed(Hook::RefreshEnd) {
            self.context.screen().stamp_highlight();
        }
        self.context.hook(Hook::RefreshBegin, &[]);
        let painted = frontend.paint(is_flood);
        self.context.hook(Hook::RefreshEnd, &[]);
        self.context.screen().lift_highlight();
        painted?;
        frontend.follow(Change::FrameFinished)
    }

    /// Runs `on_line_update` for each visible line that has changed.
    fn offer_changed_lines(&self) {
        let context = &self.context;
        let mut row = context.screen().view_start();
        while context.hooks.is_subscribed(Hook::LineUpdate) && context.screen().view().contains(row)
        {
            let line = context.screen().line_rows(row);
            row = line.end;
            if context.screen().mark_seen(line) {
                context.hook(Hook::LineUpdate, &[Arg::Int(line.start.0.into())]);
            }
        }
    }
}
