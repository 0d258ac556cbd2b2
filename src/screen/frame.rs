//! A snapshot of the visible cells, ready to be drawn.

use std::ops::Range;

use super::style::Style;

/// What the window should show, with the selection, overlays and link hover already applied.
#[derive(Default)]
pub struct Frame {
    pub cols: usize,
    pub rows: usize,
    /// Cell codes, row after row. A tab is `\t` followed by spacers.
    pub text: Vec<u32>,
    pub styles: Vec<Style>,
    /// The row and column of the cursor, unless it is hidden, covered or scrolled out of view.
    pub cursor: Option<(usize, usize)>,
    /// Rows that were cleared since the last frame. They must be painted even if their cells are
    /// the same, since programs such as w3mimgdisplay draw on the window and then clear it.
    pub erased_rows: Range<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CursorShape {
    #[default]
    Block,
    Underline,
    Bar,
}
