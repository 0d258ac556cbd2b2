//! Finding where placements are.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::placement::Site;
use super::store::Store;
use crate::screen::slices::PlacementKey;
use crate::screen::{Column, RowNumber, RowRange, Screen};

/// The most placements in a chain of relative ones, not counting its start.
pub const MAX_CHAIN: usize = 8;

/// The first cell of a placement, which need not be on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corner {
    pub row: RowNumber,
    pub col: i32,
}

/// Some cells that a placement shows in.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub key: PlacementKey,
    pub corner: Corner,
    pub rows: RowRange,
    pub columns: Range<Column>,
}

/// What the slices on some rows show.
pub fn on_rows(screen: &Screen, rows: RowRange) -> Vec<Sighting> {
    let mut sightings = Vec::new();
    for row in rows.iter() {
        for slice in screen.slices(row) {
            sightings.extend(slice.anchor.key().map(|key| Sighting {
                key,
                corner: Corner {
                    row: row - slice.rows.start as i32,
                    col: slice.left,
                },
                rows: row.until(row + slice.rows.len() as i32),
                columns: slice.columns.clone(),
            }));
        }
    }
    sightings
}

/// Adds the placements that are relative to those in `sightings`.
pub fn add_relatives(store: &Store, sightings: &mut Vec<Sighting>) {
    let all = store.placements();
    let mut relatives = all
        .filter(|(_, placement)| matches!(placement.site, Site::Relative { .. }))
        .peekable();
    if relatives.peek().is_none() {
        return;
    }
    let corners = corners_of(store, sightings);
    for (key, placement) in relatives {
        let Some(corner) = corner_by_chain(store, key, &corners) else {
            continue;
        };
        let cells = placement.fit.cells();
        let column = |number| Column::FIRST.offset(number);
        sightings.push(Sighting {
            key,
            corner,
            rows: corner.row.until(corner.row + cells.rows as i32),
            columns: column(corner.col)..column(corner.col + cells.cols as i32),
        });
    }
}

/// Where each placement starts. For placeholders, that is the least row and column that any is in.
fn corners_of(store: &Store, sightings: &[Sighting]) -> FxHashMap<PlacementKey, Corner> {
    let mut corners = FxHashMap::default();
    for sighting in sightings {
        let corner = match store
            .placement(sighting.key)
            .map(|placement| placement.site)
        {
            Some(Site::Placeholders) => Corner {
                row: sighting.rows.start,
                col: sighting.columns.start.0 as i32,
            },
            _ => sighting.corner,
        };
        let least = corners.entry(sighting.key).or_insert(corner);
        least.row = least.row.min(corner.row);
        least.col = least.col.min(corner.col);
    }
    corners
}

fn corner_by_chain(
    store: &Store,
    mut key: PlacementKey,
    corners: &FxHashMap<PlacementKey, Corner>,
) -> Option<Corner> {
    let mut total_right = 0;
    let mut total_down = 0;
    for _ in 0..=MAX_CHAIN {
        let Site::Relative {
            parent,
            right,
            down,
        } = store.placement(key)?.site
        else {
            let start = corners.get(&key)?;
            return Some(Corner {
                row: start.row + total_down,
                col: start.col + total_right,
            });
        };
        total_right += right;
        total_down += down;
        key = parent;
    }
    None
}
