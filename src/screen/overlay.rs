//! Boxes of cells that are shown over the screen without being part of it.

use std::ops::Range;

use slotmap::SlotMap;

use super::cluster::BLANK;
use super::frame::Frame;
use super::rendition;
use super::style::Style;

slotmap::new_key_type! {
    pub struct OverlayId;
}

/// No overlay is larger than the largest screen.
const MAX_CELLS: usize = 4_000_000;

pub struct Overlay {
    /// Negative positions count from the right and from the bottom.
    x: i32,
    y: i32,
    cols: usize,
    rows: usize,
    border: usize,
    text: Vec<u32>,
    styles: Vec<Style>,
}

impl Overlay {
    /// A blank box with room for `width` by `height` cells inside its border.
    pub fn new(x: i32, y: i32, width: usize, height: usize, rendition: u32, framed: bool) -> Self {
        let border = usize::from(framed);
        let cols = width.min(i16::MAX as usize) + 2 * border;
        let rows = height.min(MAX_CELLS / cols.max(1)) + 2 * border;
        let mut text = vec![BLANK; cols * rows];
        if framed {
            for (number, row) in text.chunks_mut(cols).enumerate() {
                let [left, middle, right] = match number {
                    0 => ['╔', '═', '╗'],
                    _ if number + 1 == rows => ['╚', '═', '╝'],
                    _ => ['║', ' ', '║'],
                };
                row.fill(middle as u32);
                row[0] = left as u32;
                row[cols - 1] = right as u32;
            }
        }
        Self {
            x,
            y,
            cols,
            rows,
            border,
            text,
            styles: vec![rendition::plain(rendition); cols * rows],
        }
    }

    /// Writes cell codes and renditions from a place inside the border; what does not fit is dropped.
    pub fn set(&mut self, x: i32, y: i32, codes: &[u32], renditions: &[u32]) {
        let (Ok(x), Ok(y)) = (usize::try_from(x), usize::try_from(y)) else {
            return;
        };
        let col = x + self.border;
        let row = y + self.border;
        if row + self.border < self.rows && col + self.border < self.cols {
            let cells = row * self.cols + col..(row + 1) * self.cols - self.border;
            self.text[cells.clone()]
                .iter_mut()
                .zip(codes)
                .for_each(|(cell, &code)| *cell = code);
            self.styles[cells]
                .iter_mut()
                .zip(renditions)
                .for_each(|(cell, &new)| *cell = rendition::plain(new));
        }
    }

    /// The rows of codes inside the border.
    pub fn contents(&self) -> impl Iterator<Item = &[u32]> {
        let inner_rows = self.border..self.rows - self.border;
        inner_rows.map(|row| &self.text[row * self.cols..][self.border..self.cols - self.border])
    }

    /// The columns and the rows of a frame that it covers.
    fn area(&self, frame: &Frame) -> (Range<usize>, Range<usize>) {
        let place = |position: i32, size: usize, room: usize| {
            let start = (position.rem_euclid(room as i32) as usize).min(room.saturating_sub(size));
            start..room.min(start + size)
        };
        (
            place(self.x, self.cols, frame.cols),
            place(self.y, self.rows, frame.rows),
        )
    }

    fn cover(&self, frame: &mut Frame) {
        let (cols, rows) = self.area(frame);
        frame
            .cursor
            .take_if(|(row, col)| rows.contains(row) && cols.contains(col));
        for (own_row, row) in rows.enumerate() {
            let from = own_row * self.cols;
            let to = row * frame.cols + cols.start;
            frame.text[to..][..cols.len()].copy_from_slice(&self.text[from..][..cols.len()]);
            frame.styles[to..][..cols.len()].copy_from_slice(&self.styles[from..][..cols.len()]);
        }
    }
}

#[derive(Default)]
pub struct Overlays {
    all: SlotMap<OverlayId, Overlay>,
    /// As in urxvt, the one shown first stays on top.
    shown: Vec<OverlayId>,
    /// The terminal's own box, above all those of extensions.
    pub own: Option<Overlay>,
}

impl Overlays {
    /// Adds an overlay and shows it.
    pub fn add(&mut self, overlay: Overlay) -> OverlayId {
        let id = self.all.insert(overlay);
        self.shown.push(id);
        id
    }

    pub fn get_mut(&mut self, id: OverlayId) -> Option<&mut Overlay> {
        self.all.get_mut(id)
    }

    pub fn show(&mut self, id: OverlayId, on: bool) {
        if !on {
            self.shown.retain(|&other| other != id);
        } else if self.all.contains_key(id) && !self.shown.contains(&id) {
            self.shown.push(id);
        }
    }

    pub fn remove(&mut self, id: OverlayId) {
        self.show(id, false);
        self.all.remove(id);
    }

    pub(super) fn codes(&self) -> impl Iterator<Item = u32> {
        self.all
            .values()
            .chain(&self.own)
            .flat_map(|overlay| overlay.text.iter().copied())
    }

    /// Those that show, topmost first.
    pub fn showing(&self) -> impl DoubleEndedIterator<Item = &Overlay> {
        let of_extensions = self.shown.iter().map(|&id| &self.all[id]);
        self.own.iter().chain(of_extensions)
    }

    /// For each cell of a frame, whether an overlay covers it.
    pub fn mask(&self, frame: &Frame) -> Vec<bool> {
        let mut mask = vec![false; frame.text.len()];
        for overlay in self.showing() {
            let (cols, rows) = overlay.area(frame);
            rows.for_each(|row| mask[row * frame.cols..][cols.clone()].fill(true));
        }
        mask
    }

    pub(super) fn cover(&self, frame: &mut Frame) {
        for overlay in self.showing().rev() {
            overlay.cover(frame);
        }
    }
}
