//! Scrolling by mouse: the wheel, the scrollbar, and dragging a selection past the edge.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use x11rb::protocol::xproto::ButtonPressEvent;

use super::mouse::Pixel;
use crate::config::Flag;
use crate::input::Modifiers;
use crate::input::mouse::{self, LEFT, MIDDLE, RIGHT};
use crate::reactor::Watch;
use crate::render::scrollbar::Arrow;
use crate::screen::selection::Gesture;
use crate::terminal::Terminal;

/// Scrolling that goes on by itself starts after the first of these, and steps by the second.
const FIRST_DELAY: Duration = Duration::from_millis(330);
const STEP_DELAY: Duration = Duration::from_millis(50);
const WHEEL_LINES: i32 = 5;
/// A drag scrolls one more line a step for this many rows that it is outside, up to a limit.
const ROWS_PER_SPEED: i32 = 3;
const FASTEST_DRAG: i32 = 8;

#[derive(Default)]
pub(super) struct Scrolling {
    /// Runs while a button keeps the view moving.
    repeat: RefCell<Option<Watch>>,
    /// Where a selection is being dragged.
    drag: Cell<Option<(Pixel, Gesture)>>,
    /// Runs while the view coasts at `speed` lines a step.
    coast: RefCell<Option<Watch>>,
    speed: Cell<i32>,
}

impl Terminal {
    /// The lines in a page, which leaves one for context.
    pub(super) fn page(&self) -> i32 {
        self.screen().last_row().0.max(1)
    }

    /// `direction` is 1 for up and -1 for down.
    pub(super) fn wheel_turned(&self, direction: i32, held: Modifiers) {
        let lines = direction
            * match (held.shift(), self.flag(Flag::MouseWheelScrollPage)) {
                (true, _) => 1,
                (false, true) => self.page(),
                (false, false) => WHEEL_LINES,
            };
        if held.control() {
            self.coast_faster(direction);
        } else if let Some(keys) = mouse::wheel_as_arrows(lines as isize, self.modes()) {
            self.write_typed(&keys);
        } else {
            self.scroll_view_by(lines);
        }
    }

    fn coast_faster(&self, direction: i32) {
        let (scrolling, limit) = (&self.input.scrolling, self.screen().rows() as i32);
        scrolling
            .speed
            .update(|speed| (speed + direction).clamp(-limit, limit));
        scrolling.coast.borrow_mut().get_or_insert_with(|| {
            self.timer(STEP_DELAY, Some(STEP_DELAY), |terminal| {
                if !terminal.scroll_view_by(terminal.input.scrolling.speed.get()) {
                    terminal.stop_coasting();
                }
                Ok(())
            })
        });
    }

    pub(super) fn stop_coasting(&self) {
        self.input.scrolling.coast.take();
        self.input.scrolling.speed.set(0);
    }

    /// Keeps scrolling and selecting for as long as a drag is above or below the text.
    pub(super) fn scroll_towards(&self, pixel: Pixel, gesture: Gesture) {
        self.input.scrolling.drag.set(Some((pixel, gesture)));
        if self.drag_speed(pixel) == 0 {
            self.input.scrolling.repeat.take();
            return;
        }
        self.keep_stepping(|terminal| {
            let Some((pixel, gesture)) = terminal.input.scrolling.drag.get() else {
                return false;
            };
            let moved = terminal.scroll_view_by(terminal.drag_speed(pixel));
            terminal.extend_selection(pixel, gesture);
            moved
        });
    }

    fn drag_speed(&self, (_, y): Pixel) -> i32 {
        let Some(layout) = self.layout() else {
            return 0;
        };
        // The top few pixels count as outside, so that a window at the top of the screen can scroll too.
        let (y, top, bottom) = (
            i32::from(y),
            i32::from(layout.metrics.border),
            i32::from(layout.text_area().height),
        );
        let speed = |pixels: i32| {
            (pixels / i32::from(layout.metrics.cell.height) / ROWS_PER_SPEED + 1).min(FASTEST_DRAG)
        };
        match y {
            _ if y < top => speed(top - y),
            _ if y >= bottom => -speed(y - bottom),
            _ => 0,
        }
    }

    /// Repeats `step` until it returns false or the button is released.
    fn keep_stepping(&self, step: impl Fn(&Self) -> bool + 'static) {
        self.input
            .scrolling
            .repeat
            .borrow_mut()
            .get_or_insert_with(|| {
                self.timer(FIRST_DELAY, Some(STEP_DELAY), move |terminal| {
                    if !step(terminal) {
                        terminal.input.scrolling.repeat.take();
                    }
                    Ok(())
                })
            });
    }

    pub(super) fn stop_dragging(&self) {
        self.input.scrolling.repeat.take();
        if let Some(mut scrollbar) = self.surface().map(|surface| surface.scrollbar.borrow_mut()) {
            if scrollbar.held_arrow().is_some() {
                self.request_frame();
            }
            scrollbar.release();
        }
    }

    pub(super) fn scrollbar_pressed(&self, event: &ButtonPressEvent, is_reporting: bool) {
        let Some(surface) = self.surface() else {
            return;
        };
        if is_reporting {
            // A program that has the mouse does its own scrolling.
            let arrow = surface.scrollbar.borrow().arrow_at(event.event_y);
            return match (arrow, event.detail) {
                (Some(Arrow::Up), _) => self.write(b"\x1b[A"),
                (Some(Arrow::Down), _) => self.write(b"\x1b[B"),
                (None, LEFT) => self.write(b"\x1b[6~"),
                (None, MIDDLE) => self.write(b"\x0c"),
                (None, RIGHT) => self.write(b"\x1b[5~"),
                (None, _) => {}
            };
        }
        let offset = surface.scrollbar.borrow_mut().press(
            event.detail,
            event.event_y,
            self.scrollbar_view(),
        );
        self.scroll_to_offset(offset);
        if let Some(arrow) = surface.scrollbar.borrow().held_arrow() {
            self.keep_stepping(move |terminal| {
                terminal.scroll_to_offset(arrow.step(terminal.scrollbar_view()))
            });
        }
    }

    pub(super) fn scrollbar_dragged(&self, y: i16) {
        if let Some(offset) = self
            .surface()
            .map(|surface| surface.scrollbar.borrow().drag(y, self.scrollbar_view()))
        {
            self.scroll_to_offset(offset);
        }
    }

    fn scroll_to_offset(&self, offset: usize) -> bool {
        self.scroll_view_to(-(offset as i32))
    }
}
