//! The cursor's shape and blinking, as DECSCUSR numbers them.

use crate::screen::frame::CursorShape;

/// Each has two numbers, counting from 1: blinking, and then steady.
const SHAPES: [CursorShape; 3] = [CursorShape::Block, CursorShape::Underline, CursorShape::Bar];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CursorStyle {
    pub shape: CursorShape,
    pub blinks: bool,
}

impl CursorStyle {
    pub(super) fn numbered(number: u16) -> Option<Self> {
        let index = usize::from(number.checked_sub(1)?);
        Some(Self {
            shape: *SHAPES.get(index / 2)?,
            blinks: index % 2 == 0,
        })
    }

    pub(super) fn number(self) -> usize {
        let earlier_shapes = SHAPES.iter().take_while(|&&shape| shape != self.shape);
        2 * earlier_shapes.count() + if self.blinks { 1 } else { 2 }
    }
}
