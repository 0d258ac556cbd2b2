//! Places on the screen and in history.
//!
//! A position has a type of its own, so that a row cannot be taken for a column or for a count.
//! Counts are plain `usize`, and distances that may be negative plain `i32`.

use std::ops::{Add, AddAssign, Range, Sub, SubAssign};

/// A row, numbered as in Perl: 0 is the top of the screen, and history counts upwards from -1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowNumber(pub i32);

impl RowNumber {
    /// The first row of the screen.
    pub const TOP: Self = Self(0);

    /// The row that has `index` rows of the screen above it.
    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(i32::try_from(index).unwrap_or(i32::MAX))
    }

    /// How many rows of the screen are above this one, which must not be in history.
    #[inline]
    pub fn index(self) -> usize {
        debug_assert!(!self.is_in_history());
        self.0 as usize
    }

    #[inline]
    pub fn is_in_history(self) -> bool {
        self < Self::TOP
    }

    /// The rows from this one up to, but without, `end`.
    #[inline]
    pub fn until(self, end: Self) -> RowRange {
        RowRange { start: self, end }
    }

    /// The rows from this one to `last`.
    #[inline]
    pub fn through(self, last: Self) -> RowRange {
        self.until(Self(last.0.saturating_add(1)))
    }
}

impl Add<i32> for RowNumber {
    type Output = Self;

    #[inline]
    fn add(self, rows: i32) -> Self {
        Self(self.0 + rows)
    }
}

impl Sub<i32> for RowNumber {
    type Output = Self;

    #[inline]
    fn sub(self, rows: i32) -> Self {
        Self(self.0 - rows)
    }
}

impl AddAssign<i32> for RowNumber {
    #[inline]
    fn add_assign(&mut self, rows: i32) {
        self.0 += rows;
    }
}

impl SubAssign<i32> for RowNumber {
    #[inline]
    fn sub_assign(&mut self, rows: i32) {
        self.0 -= rows;
    }
}

/// How far one row is below another.
impl Sub for RowNumber {
    type Output = i32;

    #[inline]
    fn sub(self, other: Self) -> i32 {
        self.0 - other.0
    }
}

/// Consecutive rows. Unlike `Range<RowNumber>`, it can be copied and iterated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowRange {
    pub start: RowNumber,
    /// One past the last row.
    pub end: RowNumber,
}

impl RowRange {
    #[inline]
    pub fn last(self) -> RowNumber {
        self.end - 1
    }

    #[inline]
    pub fn len(self) -> usize {
        usize::try_from(self.end - self.start).unwrap_or(0)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.end <= self.start
    }

    #[inline]
    pub fn contains(self, row: RowNumber) -> bool {
        self.start <= row && row < self.end
    }

    /// The shortest range that has the rows of both.
    pub fn hull(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => self.start.min(other.start).until(self.end.max(other.end)),
        }
    }

    /// The rows that are in both.
    pub fn intersection(self, other: Self) -> Self {
        self.start.max(other.start).until(self.end.min(other.end))
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = RowNumber> + Clone {
        (self.start.0..self.end.0).map(RowNumber)
    }
}

/// A column, counted from 0 at the left edge. The end of a span may be one past the last cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column(pub usize);

impl Column {
    pub const FIRST: Self = Self(0);

    /// The column `distance` to the right, or to the left as far as the edge if that is negative.
    #[inline]
    pub fn offset(self, distance: i32) -> Self {
        Self(self.0.saturating_add_signed(distance as isize))
    }
}

impl Add<usize> for Column {
    type Output = Self;

    #[inline]
    fn add(self, cells: usize) -> Self {
        Self(self.0 + cells)
    }
}

impl Sub<usize> for Column {
    type Output = Self;

    #[inline]
    fn sub(self, cells: usize) -> Self {
        Self(self.0 - cells)
    }
}

impl AddAssign<usize> for Column {
    #[inline]
    fn add_assign(&mut self, cells: usize) {
        self.0 += cells;
    }
}

/// How many cells lie between a column and one that is not right of it.
impl Sub for Column {
    type Output = usize;

    #[inline]
    fn sub(self, other: Self) -> usize {
        self.0 - other.0
    }
}

/// A place in history or on the screen, ordered as text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub row: RowNumber,
    pub col: Column,
}

impl Point {
    #[inline]
    pub fn new(row: RowNumber, col: Column) -> Self {
        Self { row, col }
    }

    /// The place one cell to the left, if the row has one.
    pub fn step_left(self) -> Self {
        Self::new(self.row, self.col.offset(-1))
    }

    /// How many cells this place comes after another, in rows of `cols` cells.
    pub fn cells_after(self, other: Self, cols: usize) -> i64 {
        let whole_rows = i64::from(self.row - other.row) * cols as i64;
        whole_rows + self.col.0 as i64 - other.col.0 as i64
    }

    #[inline]
    pub fn until(self, end: Self) -> Span {
        Span { start: self, end }
    }
}

/// The cells between two places as text is read, or the rectangle with those corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Point,
    /// In the last row, and one past the last cell.
    pub end: Point,
}

impl Span {
    #[inline]
    pub fn contains(self, point: Point) -> bool {
        self.start <= point && point < self.end
    }

    pub fn rows(self) -> RowRange {
        self.start.row.through(self.end.row)
    }

    /// The indexes of the span's cells in one of its rows, which has `cols` cells.
    pub fn cols_in(self, row: RowNumber, cols: usize) -> Range<usize> {
        let start = if row == self.start.row {
            self.start.col.0
        } else {
            0
        };
        let end = if row == self.end.row {
            self.end.col.0.min(cols)
        } else {
            cols
        };
        start.min(end)..end
    }

    /// The indexes of the rectangle's cells in a row of `cols` cells.
    pub fn rectangle_cols(self, cols: usize) -> Range<usize> {
        let end = self.end.col.0.min(cols);
        self.start.col.0.min(end)..end
    }

    /// The same rectangle, from its top left corner to its bottom right one.
    pub fn upright(self) -> Self {
        let left = self.start.col.min(self.end.col);
        let right = self.start.col.max(self.end.col);
        Point::new(self.start.row, left).until(Point::new(self.end.row, right))
    }

    /// The part of the text that is in `rows`, which end at `end_col`.
    pub fn within(self, rows: RowRange, end_col: Column) -> Self {
        let start = self.start.max(Point::new(rows.start, Column::FIRST));
        start.until(self.end.min(Point::new(rows.last(), end_col)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    pub rows: RowRange,
    pub cols: Range<Column>,
}

impl Area {
    pub fn new(rows: RowRange, cols: Range<Column>) -> Self {
        Self { rows, cols }
    }

    pub fn in_row(row: RowNumber, cols: Range<Column>) -> Self {
        Self::new(row.through(row), cols)
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() || self.cols.is_empty()
    }

    pub fn contains(&self, point: Point) -> bool {
        self.rows.contains(point.row) && self.cols.contains(&point.col)
    }

    pub fn top_left(&self) -> Point {
        Point::new(self.rows.start, self.cols.start)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let start = self.cols.start.max(other.cols.start);
        let end = self.cols.end.min(other.cols.end);
        Self::new(self.rows.intersection(other.rows), start..end)
    }

    /// An area of the same size with its corner at `top_left`. This one must not be empty.
    pub(super) fn moved_to(&self, top_left: Point) -> Self {
        let rows = top_left.row.until(top_left.row + self.rows.len() as i32);
        Self::new(rows, top_left.col..top_left.col + self.cells().len())
    }

    /// The columns, as indexes into a row.
    pub(super) fn cells(&self) -> Range<usize> {
        self.cols.start.0..self.cols.end.0
    }
}
