//! What few rows have: annotations, and cells that a smaller window hides.

use std::ops::Range;

use super::Row;
use crate::screen::annotations::Annotations;
use crate::screen::position::Column;
use crate::screen::slices::Slice;

impl Row {
    #[inline]
    pub(in crate::screen) fn has_rare_parts(&self) -> bool {
        self.rare.is_some()
    }

    #[inline]
    pub fn annotations(&self) -> Option<&Annotations> {
        let annotations = &self.rare.as_ref()?.annotations;
        (!annotations.is_empty()).then_some(annotations)
    }

    pub fn annotations_mut(&mut self) -> &mut Annotations {
        &mut self.rare.get_or_insert_default().annotations
    }

    pub(in crate::screen) fn set_annotations(&mut self, annotations: Annotations) {
        if !annotations.pictures.is_empty() {
            self.leave_fast_paths();
        }
        *self.annotations_mut() = annotations;
    }

    pub(in crate::screen) fn add_slice(&mut self, slice: Slice) {
        self.leave_fast_paths();
        self.annotations_mut().pictures.add(slice);
    }

    /// Text erases the pictures under it, which the fast paths for unused and ASCII cells do not look for.
    fn leave_fast_paths(&mut self) {
        self.used = self.cols();
        self.is_ascii = false;
    }

    /// Erasing up to the window's edge also erases what a picture has beyond it.
    #[cold]
    pub(super) fn erase_pictures(&mut self, cols: Range<usize>) {
        let end = if cols.end == self.cols() {
            usize::MAX
        } else {
            cols.end
        };
        self.annotations_mut()
            .pictures
            .erase(Column(cols.start)..Column(end));
    }

    pub(in crate::screen) fn take_annotations(&mut self) -> Option<Annotations> {
        self.annotations()?;
        Some(std::mem::take(self.annotations_mut()))
    }

    /// Notes that this row shows the start of a wider one.
    pub(in crate::screen) fn set_uncut(&mut self, whole: Self) {
        self.rare.get_or_insert_default().uncut = Some(whole);
    }

    /// The row with what a narrower window cut off it, unless it has been rewritten since.
    pub(in crate::screen) fn uncut(&self) -> Option<Self> {
        let original = self.rare.as_ref()?.uncut.as_ref()?;
        if !original.text.starts_with(&self.text) {
            return None;
        }
        let mut whole = original.clone();
        let (_, styles) = whole.cells_mut(0..self.cols());
        styles.copy_from_slice(&self.styles);
        whole.wrapped = self.wrapped;
        whole.seen = self.seen;
        *whole.annotations_mut() = self.annotations().cloned().unwrap_or_default();
        Some(whole)
    }

    pub(in crate::screen) fn hide_rows_below(&mut self, rows: Vec<Self>) {
        if !rows.is_empty() {
            self.rare.get_or_insert_default().below = rows;
        }
    }

    pub(in crate::screen) fn take_rows_below(&mut self) -> Vec<Self> {
        let below = self.rare.as_mut().map(|rare| &mut rare.below);
        below.map(std::mem::take).unwrap_or_default()
    }

    /// Erasing up to the window's edge also erases what is hidden beyond it.
    #[cold]
    pub(super) fn forget_hidden(&mut self) {
        if let Some(rare) = &mut self.rare {
            rare.uncut = None;
            rare.below.clear();
        }
    }

    #[cold]
    pub(super) fn forget_rare(&mut self) {
        self.rare = None;
    }
}
