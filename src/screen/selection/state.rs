//! What is remembered of a selection.

use crate::screen::position::{Point, Span};

/// What a selection grows by: one click selects characters, two words, three lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Character,
    Word,
    Line,
}

impl Unit {
    pub(super) fn next(self) -> Self {
        match self {
            Self::Character => Self::Word,
            Self::Word => Self::Line,
            Self::Line => Self::Character,
        }
    }
}

/// The user's settings that decide what words and lines are.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// Characters that end a word: the `cutchars` resource.
    pub delimiters: String,
    /// A triple click selects from the word to the end of its line.
    pub line_from_word: bool,
}

/// Cells whose styles have been flipped to show that they are selected.
#[derive(Clone, Copy, Debug)]
pub(super) struct Highlight {
    pub span: Span,
    pub rectangular: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub start: Point,
    /// One past the last cell. A column equal to the width takes the line break in.
    pub end: Point,
    /// A place between cells when selecting characters, and otherwise a cell.
    pub anchor: Point,
    pub rectangular: bool,
    /// Which screen it was made on.
    pub on_alternate: bool,
    pub rules: Rules,
    pub(super) unit: Unit,
    /// Whether there has been a click, or an extension's selection, to extend.
    pub(super) has_anchor: bool,
    /// Whether the gesture under way has chosen something to copy.
    pub(super) has_chosen: bool,
    /// What the screen's own cells show for the moment, so that extensions see it there.
    pub(super) in_cells: Option<Highlight>,
}

impl Selection {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    pub(super) fn span(&self) -> Span {
        self.start.until(self.end)
    }

    pub(super) fn set_span(&mut self, span: Span) {
        self.start = span.start;
        self.end = span.end;
    }

    /// Selects nothing, but keeps the anchor.
    pub fn collapse(&mut self) {
        self.set_span(Span::default());
    }

    /// Collapses if `is_disturbed` says so of the start and the end.
    pub(in crate::screen) fn collapse_if(
        &mut self,
        is_disturbed: impl FnOnce(Point, Point) -> bool,
    ) {
        if is_disturbed(self.start, self.end) {
            self.collapse();
        }
    }

    /// Selects nothing, and lets go of the anchor's row too.
    pub(in crate::screen) fn forget(&mut self) {
        self.collapse();
        self.anchor = Point::default();
    }

    /// Ends a gesture. Returns whether it chose something to copy.
    pub fn finish(&mut self) -> bool {
        if self.is_empty() {
            self.collapse();
        }
        std::mem::take(&mut self.has_chosen)
    }
}

/// How the pointer is changing a selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// Dragging with the first button.
    Drag,
    /// Pressing the third button, which moves the nearer end.
    Grab,
    /// Dragging with the third button.
    Adjust,
    /// Clicking the third button again, which goes on to the next unit.
    Cycle,
}
