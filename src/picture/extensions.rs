//! What extensions do with pictures: place their own, and list or remove any.

use std::collections::BTreeMap;

use super::animation::Animation;
use super::bitmap::Bitmap;
use super::geometry::{CellCount, Rect, Size};
use super::laying::Laying;
use super::locate::{self, Corner};
use super::pictures::Pictures;
use super::placement::{Fit, MAX_SPAN, Protocol, Site};
use super::refusal::Result;
use crate::screen::{Point, Screen};

/// Where an extension wants a picture.
pub struct Spot {
    pub corner: Point,
    /// The picture is scaled to fit into these, and keeps its shape. With neither, it keeps its size.
    pub cols: Option<u32>,
    pub rows: Option<u32>,
    pub z: i32,
}

/// A placement as extensions are told of it.
pub struct Listing {
    pub id: u64,
    pub protocol: Protocol,
    pub corner: Corner,
    pub cells: CellCount,
    pub z: i32,
    /// The picture's own size.
    pub size: Size,
}

impl Pictures {
    /// Returns the placement's id.
    pub fn place(
        &mut self,
        bitmap: Bitmap,
        spot: &Spot,
        screen: &mut Screen,
        cell: Size,
    ) -> Result<u64> {
        let own = bitmap.size();
        let pixels = |cells: Option<u32>, side: u32| cells.map(|cells| cells.min(MAX_SPAN) * side);
        let size = match (
            pixels(spot.cols, cell.width),
            pixels(spot.rows, cell.height),
        ) {
            (Some(width), Some(height)) => own.fitted_in(Size::new(width, height)),
            (Some(width), None) => own.with_width(width),
            (None, Some(height)) => own.with_height(height),
            (None, None) => own,
        };
        let fit = Fit {
            area: Rect::whole(size),
            ..Fit::natural(own, cell)
        };
        let animation = Animation::still(bitmap, &mut self.store)?;
        let picture = self.store.add(animation, Protocol::Perl, 0);
        let laying = Laying {
            anchor: self.store.place(picture, 0, fit, spot.z, Site::Rows),
            cells: fit.cells(),
            is_like_text: false,
        };
        laying.at(screen, spot.corner);
        Ok(laying.anchor.key().map_or(0, |key| key.serial))
    }

    /// The placements in history and on the screen that shows, oldest first.
    pub fn list(&self, screen: &Screen) -> Vec<Listing> {
        if !self.store.is_in_use() {
            return Vec::new();
        }
        let mut sightings = locate::on_rows(screen, screen.all_rows());
        locate::add_relatives(&self.store, &mut sightings);
        let mut listings = BTreeMap::new();
        for sighting in sightings {
            let key = sighting.key;
            if let Some((placement, picture)) =
                self.store.placement(key).zip(self.store.get(key.picture))
            {
                listings.entry(key.serial).or_insert(Listing {
                    id: key.serial,
                    protocol: picture.protocol,
                    corner: sighting.corner,
                    cells: placement.fit.cells(),
                    z: placement.z,
                    size: picture.animation.size(),
                });
            }
        }
        listings.into_values().collect()
    }

    /// Returns whether there was such a placement.
    pub fn remove(&mut self, id: u64) -> bool {
        let Some((key, _)) = self.store.placements().find(|(key, _)| key.serial == id) else {
            return false;
        };
        self.store.remove_placement(key);
        self.store.sweep();
        true
    }
}
