//! Which part an edit takes, and which way it moves text.

/// Which part of a row, or of the screen, is erased. The cursor's cell is in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erase {
    ToEnd,
    ToStart,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sideways {
    Left,
    Right,
}
