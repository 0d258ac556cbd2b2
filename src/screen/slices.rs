//! Where pictures lie on the text.
//!
//! A placement is cut into a slice for each of its rows, and the rows own those. So a picture
//! scrolls, enters history, stays with its screen and is clipped by a region just as its text is.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::position::Column;

/// The most slices on one row. The oldest make way.
const MAX_SLICES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PictureKey(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlacementKey {
    pub picture: PictureKey,
    pub serial: u64,
}

/// Ties a placement to its slices, so that either side can tell when the other is gone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor(Rc<Cell<Option<PlacementKey>>>);

impl Anchor {
    pub fn new(key: PlacementKey) -> Self {
        Self(Rc::new(Cell::new(Some(key))))
    }

    /// `None` once the placement is gone.
    pub fn key(&self) -> Option<PlacementKey> {
        self.0.get()
    }

    pub fn release(&self) {
        self.0.set(None);
    }

    /// Whether anything but the placement holds this.
    pub fn is_on_a_row(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}

/// What a placement shows on one row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slice {
    pub anchor: Anchor,
    /// Which of the placement's rows this is. Rows that were below the bottom of the screen when it
    /// was made hang from the last slice.
    pub rows: Range<u32>,
    /// The column of the placement's left edge, which deleting characters can push off the screen.
    pub left: i32,
    /// These may reach past the right margin, and show when the window is widened.
    pub columns: Range<Column>,
    /// It is overwritten, erased and shifted as the characters under it are.
    pub is_like_text: bool,
}

impl Slice {
    fn within(&self, columns: Range<Column>) -> Option<Self> {
        let columns = self.columns.start.max(columns.start)..self.columns.end.min(columns.end);
        (!columns.is_empty()).then(|| Self {
            columns,
            ..self.clone()
        })
    }
}

/// The slices on one row, oldest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slices(Vec<Slice>);

impl Slices {
    pub fn as_slice(&self) -> &[Slice] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, slice: Slice) {
        self.0.retain(|old| old.anchor.key().is_some());
        if slice.is_like_text {
            self.erase(slice.columns.clone());
        }
        self.push(slice);
    }

    fn push(&mut self, slice: Slice) {
        if self.0.len() >= MAX_SLICES {
            self.0.remove(0);
        }
        self.0.push(slice);
    }

    /// Takes over the slices of a row that is joined to this one.
    pub fn join(&mut self, other: Self) {
        other.0.into_iter().for_each(|slice| self.push(slice));
    }

    /// Cuts some columns out of the slices that are like text.
    pub fn erase(&mut self, columns: Range<Column>) {
        let is_hit = |slice: &mut Slice| {
            slice.is_like_text
                && slice.columns.start.max(columns.start) < slice.columns.end.min(columns.end)
        };
        let hit: Vec<_> = self.0.extract_if(.., is_hit).collect();
        for slice in hit {
            let before = slice.within(Column::FIRST..columns.start);
            let after = slice.within(columns.end..slice.columns.end);
            before
                .into_iter()
                .chain(after)
                .for_each(|part| self.push(part));
        }
    }

    /// Removes the slices that are like text.
    pub fn erase_all(&mut self) {
        self.0.retain(|slice| !slice.is_like_text);
    }

    /// Takes out what lies in some columns. A floating slice goes whole or not at all.
    pub fn take_within(&mut self, columns: Range<Column>) -> Vec<Slice> {
        let is_inside = |slice: &mut Slice| {
            columns.start <= slice.columns.start && slice.columns.end <= columns.end
        };
        let mut taken: Vec<_> = self.0.extract_if(.., is_inside).collect();
        let like_text = self.0.iter().filter(|slice| slice.is_like_text);
        taken.extend(like_text.filter_map(|slice| slice.within(columns.clone())));
        self.erase(columns);
        taken
    }

    /// Copies what is like text in the columns `from` so that it starts at `to`.
    pub fn shift(&mut self, from: Range<Column>, to: Column) {
        let like_text = self.0.iter().filter(|slice| slice.is_like_text);
        let moved: Vec<_> = like_text
            .filter_map(|slice| slice.within(from.clone()))
            .collect();
        self.erase(to..to + (from.end - from.start));
        let distance = to.0 as i32 - from.start.0 as i32;
        for mut slice in moved {
            slice.left += distance;
            slice.columns =
                slice.columns.start.offset(distance)..slice.columns.end.offset(distance);
            self.push(slice);
        }
    }
}
