//! What clicks and drags do to the anchor and the unit.

use super::state::{Gesture, Selection, Unit};
use crate::screen::Screen;
use crate::screen::position::Point;

impl Selection {
    /// Anchors the selection at its end, which for a word is its last cell.
    fn hold_end(&mut self) {
        self.anchor = match self.unit {
            Unit::Word => self.end.step_left(),
            Unit::Character | Unit::Line => self.end,
        };
    }

    /// Anchors the selection at whichever end is further from `head`, counting in cells of text.
    fn hold_far_end(&mut self, head: Point, cols: usize) {
        if self.is_empty() {
            self.set_span(self.anchor.until(self.anchor));
        }
        if head.cells_after(self.start, cols) < self.end.cells_after(head, cols) {
            self.hold_end();
        } else {
            self.anchor = self.start;
        }
    }

    fn take_next_unit(&mut self, head: Point) {
        self.unit = self.unit.next();
        if self.anchor == self.end && head < self.anchor {
            self.hold_end();
        }
    }
}

impl Screen {
    /// Starts a selection at a click.
    pub fn select_from(&mut self, point: Point, unit: Unit) {
        let cell = self.nearest(point, self.last_col());
        let anchor = self.cluster_at(cell).start;
        self.selection.anchor = anchor;
        self.adopt_selection(Some(unit));
        if unit == Unit::Character {
            self.selection.set_span(anchor.until(anchor));
            self.selection.has_chosen = false;
        } else {
            self.select_to(anchor, Gesture::Drag);
        }
    }

    /// Takes the ends, as an extension has set them, for a selection that is being made.
    pub fn adopt_selection(&mut self, unit: Option<Unit>) {
        let selection = &mut self.selection;
        selection.has_anchor = true;
        selection.has_chosen = true;
        selection.on_alternate = self.on_alternate;
        selection.unit = unit.unwrap_or(selection.unit);
    }

    /// Moves the head of the selection to the pointer.
    pub fn select_to(&mut self, point: Point, gesture: Gesture) {
        if !self.selection.has_anchor {
            return self.select_from(point, Unit::Character);
        }
        let head = self.nearest(point, self.end_col());
        let selection = &mut self.selection;
        match gesture {
            Gesture::Grab => selection.hold_far_end(head, self.cols),
            Gesture::Cycle => selection.take_next_unit(head),
            Gesture::Drag | Gesture::Adjust => {}
        }
        let is_mere_click = gesture == Gesture::Drag
            && selection.unit == Unit::Character
            && head == selection.anchor;
        selection.has_chosen = !is_mere_click;
        if is_mere_click {
            return selection.collapse();
        }
        let span = self.units_between(self.selection.anchor, head);
        self.selection.set_span(span);
        self.align_selection();
    }

    /// Moves both ends off the middle of clusters and tabs, and onto the present screen.
    pub fn align_selection(&mut self) {
        self.selection.on_alternate = self.on_alternate;
        self.selection.start = self.next_boundary(self.selection.start);
        self.selection.end = self.next_boundary(self.selection.end);
    }
}
