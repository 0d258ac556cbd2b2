//! Showing sixel and iTerm2 pictures, which take the place of text in their cells.
//!
//! A cell shows at most one of them. What an older one shows through a newer one is copied into
//! that, so a program that paints over its pictures for ever needs the memory of two.

use super::animation::Animation;
use super::bitmap::{Bitmap, Mix};
use super::geometry::{CellCount, Rect, Size};
use super::laying::{CursorAfter, Laying};
use super::placement::{Fit, Protocol, Site};
use super::refusal::Result;
use super::store::Store;
use crate::screen::slices::{PictureKey, Slice};
use crate::screen::{Point, Screen};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Cursor(CursorAfter),
    /// The top left corner of the screen. The cursor stays.
    Home,
}

pub struct Inline {
    pub animation: Animation,
    pub protocol: Protocol,
    pub position: Position,
}

/// A part of an older picture, and where it lies in the new one.
struct Underlay {
    picture: PictureKey,
    part: Rect,
    area: Rect,
}

impl Inline {
    pub fn show(mut self, store: &mut Store, screen: &mut Screen, cell: Size) {
        let corner = match self.position {
            Position::Cursor(_) => screen.cursor().point(),
            Position::Home => Point::default(),
        };
        let cells = Fit::natural(self.animation.size(), cell).cells();
        let underlays = self.underlays(store, screen, corner, cells, cell);
        if !underlays.is_empty() && self.animation.frames().len() == 1 {
            let room = cells.in_pixels(cell);
            // Without the memory for this, the older pictures just do not show through.
            let _ = (self.animation).edit(0, |bitmap| absorb(bitmap, &underlays, room, store));
        }
        let fit = Fit::natural(self.animation.size(), cell);
        let picture = store.add(self.animation, self.protocol, 0);
        let laying = Laying {
            anchor: store.place(picture, 0, fit, 0, Site::Rows),
            cells,
            is_like_text: true,
        };
        match self.position {
            Position::Cursor(after) => laying.at_cursor(screen, after),
            Position::Home => laying.at(screen, corner),
        }
        store.sweep();
    }

    /// What the cells that this picture is about to take show now.
    fn underlays(
        &self,
        store: &Store,
        screen: &Screen,
        corner: Point,
        cells: CellCount,
        cell: Size,
    ) -> Vec<Underlay> {
        let region = screen.scrolling_rows();
        // Rows that scroll in are blank.
        let end = match self.position {
            Position::Cursor(after) if after != CursorAfter::Stays && corner.row < region.end => {
                region.end
            }
            _ => screen.page_rows().end,
        };
        let mut underlays = Vec::new();
        for (row, index) in corner.row.until(end).iter().zip(0..cells.rows) {
            let slices = screen.slices(row).iter().filter(|slice| slice.is_like_text);
            let found = |slice| Underlay::of(slice, store, corner, cells, index, cell);
            underlays.extend(slices.filter_map(found));
        }
        underlays
    }
}

impl Underlay {
    /// `index` counts the rows of the new picture.
    fn of(
        slice: &Slice,
        store: &Store,
        corner: Point,
        cells: CellCount,
        index: u32,
        cell: Size,
    ) -> Option<Self> {
        let key = slice.anchor.key()?;
        // One that was made for another font would have to be scaled first, and is simply replaced.
        let fit = store
            .placement(key)
            .map(|old| old.fit)
            .filter(|fit| fit.cell == cell)?;
        let start = slice.columns.start.max(corner.col);
        let end = slice.columns.end.min(corner.col + cells.cols as usize);
        let width = end.0.checked_sub(start.0)? as u32 * cell.width;
        let x = (start.0 as i32 - slice.left) as u32 * cell.width;
        let in_cells = Rect::new(
            x,
            slice.rows.start * cell.height,
            Size::new(width, cell.height),
        );
        let part = in_cells.intersection(fit.source)?;
        let new_x = (start - corner.col) as u32 * cell.width;
        Some(Self {
            picture: key.picture,
            part,
            area: Rect::new(new_x, index * cell.height, part.size),
        })
    }
}

/// Puts the underlays beneath `bitmap`, which grows to `room` if they reach beyond it.
fn absorb(
    bitmap: &mut Bitmap,
    underlays: &[Underlay],
    room: Size,
    store: &mut Store,
) -> Result<()> {
    let own = Rect::whole(bitmap.size());
    if underlays.iter().all(|underlay| own.contains(underlay.area)) {
        if bitmap.is_opaque() {
            return Ok(());
        }
    } else {
        let size = Size::new(room.width.max(own.right()), room.height.max(own.bottom()));
        bitmap.pad_to(size, store)?;
    }
    for &Underlay {
        picture,
        part,
        area,
    } in underlays
    {
        if let Some(older) = store.get(picture) {
            bitmap.draw(older.animation.bitmap(), part, area.x, area.y, Mix::Under);
        }
    }
    Ok(())
}
