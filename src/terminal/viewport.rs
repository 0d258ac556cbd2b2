//! The rows that are in view: moving through history, and finding the cell at a pixel.

use std::rc::Rc;

use super::context::Context;
use super::dimensions::Pixel;
use super::frames::Frames;
use super::hooks::{Arg, Hook};
use crate::screen::{Column, Point, RowNumber};

/// A cell by its place in the view, whatever row of history is there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ViewCell {
    /// How many rows of the view are above it.
    pub row: usize,
    pub col: Column,
}

pub struct Viewport {
    context: Rc<Context>,
    frames: Rc<Frames>,
}

impl Viewport {
    pub(super) fn new(context: &Rc<Context>, frames: &Rc<Frames>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
        })
    }

    /// Asks for a frame, and tells extensions of any scrolling that a change of the screen brought.
    pub fn screen_changed(&self) {
        self.frames.request_unless_drawing();
        let mut screen = self.context.screen();
        let has_moved = screen.take_view_moved();
        let view_start = Arg::Int(screen.view_start().0.into());
        let scrolled_off = screen.take_scrolled_off();
        let top_row = Arg::Int(screen.top_row().0.into());
        drop(screen);

        if has_moved {
            self.context.hook(Hook::ViewChange, &[view_start]);
        }
        if scrolled_off > 0 {
            let lines = Arg::Int(scrolled_off as i64);
            self.context.hook(Hook::ScrollBack, &[lines, top_row]);
        }
    }

    /// Shows the rows from `start` on, as far as possible. Returns whether the view moved.
    pub fn scroll_to(&self, start: RowNumber) -> bool {
        let has_moved = self.context.screen().scroll_view_to(start);
        if has_moved {
            self.screen_changed();
        }
        has_moved
    }

    /// Scrolls towards older rows, or towards newer ones if `rows` is negative.
    pub fn scroll_by(&self, rows: i32) -> bool {
        let start = self.context.screen().view_start();
        self.scroll_to(RowNumber(start.0.saturating_sub(rows)))
    }

    /// The lines in a page, which leaves one for context.
    pub(super) fn lines_per_page(&self) -> i32 {
        self.context.screen().last_row().0.max(1)
    }

    /// The cell that a pixel is in.
    pub(super) fn cell_under(&self, pixel: Pixel) -> Option<ViewCell> {
        let is_in_text = self.context.dimensions()?.is_in_text(pixel);
        is_in_text.then(|| self.cell_near(pixel))
    }

    /// The cell nearest to a pixel.
    pub(super) fn cell_near(&self, pixel: Pixel) -> ViewCell {
        let last = self.context.screen().last_col();
        self.nearest(pixel, last)
    }

    /// The place nearest to a pixel at which a selection can end, which may be after the last column.
    pub(super) fn point_near(&self, pixel: Pixel) -> Point {
        let end = self.context.screen().end_col();
        self.point_of(self.nearest(pixel, end))
    }

    pub(super) fn point_of(&self, cell: ViewCell) -> Point {
        let view_start = self.context.screen().view_start();
        Point::new(view_start + cell.row as i32, cell.col)
    }

    fn nearest(&self, pixel: Pixel, last_col: Column) -> ViewCell {
        let Some(dimensions) = self.context.dimensions() else {
            return ViewCell::default();
        };
        let cells = |offset: i16, length: u16| offset.max(0) as usize / usize::from(length);
        let last_row = self.context.screen().rows() - 1;
        ViewCell {
            row: cells(pixel.y, dimensions.cell.height).min(last_row),
            col: Column(cells(pixel.x, dimensions.cell.width)).min(last_col),
        }
    }
}
