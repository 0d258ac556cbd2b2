//! Selecting with the pointer, and scrolling while a drag is above or below the text.

use std::cell::Cell;
use std::rc::Rc;

use super::repeater::Repeater;
use crate::screen::selection::{Gesture, Unit};
use crate::terminal::context::Context;
use crate::terminal::dimensions::Pixel;
use crate::terminal::frames::Frames;
use crate::terminal::viewport::Viewport;

/// A drag scrolls one more line a step for this many rows that it is outside, up to a limit.
const ROWS_PER_SPEED: i32 = 3;
const FASTEST_DRAG: i32 = 8;

pub struct Selecting {
    context: Rc<Context>,
    frames: Rc<Frames>,
    viewport: Rc<Viewport>,
    /// Where the pointer was last dragged to.
    drag: Cell<Option<(Pixel, Gesture)>>,
    scrolling: Repeater,
}

impl Selecting {
    pub fn new(context: &Rc<Context>, frames: &Rc<Frames>, viewport: &Rc<Viewport>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            viewport: viewport.clone(),
            drag: Cell::new(None),
            scrolling: Repeater::default(),
        })
    }

    pub fn begin(&self, pixel: Pixel, unit: Unit) {
        let point = self.viewport.point_near(pixel);
        self.context.screen().select_from(point, unit);
        self.frames.request();
    }

    /// Goes on from the span that an extension has chosen.
    pub fn adopt(&self, unit: Unit) {
        self.context.screen().adopt_selection(Some(unit));
        self.frames.request();
    }

    pub fn extend(&self, pixel: Pixel, gesture: Gesture) {
        let point = self.viewport.point_near(pixel);
        self.context.screen().select_to(point, gesture);
        self.frames.request();
    }

    /// Extends the selection, and keeps scrolling for as long as the pointer is outside the text.
    pub fn drag(self: &Rc<Self>, pixel: Pixel, gesture: Gesture) {
        self.extend(pixel, gesture);
        self.drag.set(Some((pixel, gesture)));
        if self.scroll_speed(pixel) == 0 {
            self.scrolling.stop();
        } else {
            self.scrolling.start(&self.context, self, Self::scroll_on);
        }
    }

    pub fn stop_dragging(&self) {
        self.scrolling.stop();
    }

    /// Returns whether the view moved.
    fn scroll_on(&self) -> bool {
        let Some((pixel, gesture)) = self.drag.get() else {
            return false;
        };
        let has_moved = self.viewport.scroll_by(self.scroll_speed(pixel));
        self.extend(pixel, gesture);
        has_moved
    }

    /// Lines a step, upwards.
    fn scroll_speed(&self, pixel: Pixel) -> i32 {
        let Some(dimensions) = self.context.dimensions() else {
            return 0;
        };
        let y = i32::from(pixel.y);
        // The top few pixels count as outside, so that a window at the top of the screen can scroll too.
        let top = i32::from(dimensions.border);
        let bottom = i32::from(dimensions.text().height);
        let speed = |pixels_outside: i32| {
            let rows_outside = pixels_outside / i32::from(dimensions.cell.height);
            (rows_outside / ROWS_PER_SPEED + 1).min(FASTEST_DRAG)
        };
        if y < top {
            speed(top - y)
        } else if y >= bottom {
            -speed(y - bottom)
        } else {
            0
        }
    }
}
