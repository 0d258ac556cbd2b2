//! What pictures add to a frame: strips of them, a row high, in the order that they are stacked.

use std::ops::Range;
use std::rc::{Rc, Weak};
use std::time::Instant;

use super::bitmap::Bitmap;
use super::geometry::{Rect, Size};
use super::locate::{self, Corner, Sighting};
use super::placeholder::Placeholder;
use super::placement::Site;
use super::store::Store;
use crate::screen::cluster::BLANK;
use crate::screen::frame::Frame;
use crate::screen::slices::PlacementKey;
use crate::screen::style::{Color, Style};
use crate::screen::{Column, Screen};

/// How many times over a row may be covered. What lies deeper is left out, to bound a frame's work.
const MAX_DEPTH: usize = 16;
/// A placement with a lower `z` also lies under the colours behind the text.
const UNDER_BACKGROUNDS: i32 = i32::MIN / 2;

/// A part of a bitmap at some scale.
#[derive(Clone, Debug)]
pub struct Scaled {
    /// This dies when the pixels change or are dropped.
    pub bitmap: Weak<Bitmap>,
    pub source: Rect,
    pub size: Size,
}

impl PartialEq for Scaled {
    fn eq(&self, other: &Self) -> bool {
        self.bitmap.ptr_eq(&other.bitmap) && self.source == other.source && self.size == other.size
    }
}

impl Eq for Scaled {}

impl std::hash::Hash for Scaled {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.bitmap.as_ptr(), self.source, self.size).hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    UnderText,
    OverText,
}

/// What a picture shows in some cells of one row of a frame. Equal strips have equal pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strip {
    pub columns: Range<usize>,
    pub picture: Scaled,
    /// Where the picture's corner is, in pixels from the left edge of the row and from its top.
    pub x: i64,
    pub y: i64,
    pub layer: Layer,
    pub is_selected: bool,
}

#[derive(Default)]
pub struct View {
    /// For each row of the frame, its strips from the bottom up. Empty if no picture shows.
    pub rows: Vec<Vec<Strip>>,
    /// When an animation wants its next frame drawn.
    pub next_change: Option<Instant>,
}

impl View {
    /// The pictures for a snapshot of `screen`. Placeholders in it are blanked.
    pub fn new(
        store: &mut Store,
        screen: &Screen,
        frame: &mut Frame,
        cell: Size,
        now: Instant,
    ) -> Self {
        store.sweep();
        let mut sightings = locate::on_rows(screen, screen.view());
        take_placeholders(store, screen, frame, &mut sightings);
        locate::add_relatives(store, &mut sightings);
        let mut view = Self::default();
        if sightings.is_empty() {
            return view;
        }
        view.animate(store, &sightings, now);
        // The topmost come first, as they are the ones to keep.
        sightings.sort_by_cached_key(|sighting| std::cmp::Reverse(rank(store, sighting.key)));
        let mut cutter = Cutter::new(screen, frame, cell);
        for sighting in &sightings {
            cutter.cut(store, sighting);
        }
        view.rows = cutter.strips;
        view.rows.iter_mut().for_each(|strips| strips.reverse());
        view
    }

    /// Notes that pictures are in sight, and moves their animations on.
    fn animate(&mut self, store: &mut Store, sightings: &[Sighting], now: Instant) {
        let tick = store.tick();
        for sighting in sightings {
            if let Some(picture) = store.get_mut(sighting.key.picture)
                && std::mem::replace(&mut picture.last_used, tick) != tick
                && let Some(due) = picture.animation.advance(now)
            {
                self.next_change = Some(self.next_change.map_or(due, |other| other.min(due)));
            }
        }
    }
}

/// Placements are stacked by `z`, then by the ids of their pictures, then by age.
fn rank(store: &Store, key: PlacementKey) -> Option<(i32, u32, u64)> {
    Some((
        store.placement(key)?.z,
        store.get(key.picture)?.id,
        key.serial,
    ))
}

/// Turns the placeholders in a frame into blanks, and adds what they stand for to `sightings`.
fn take_placeholders(
    store: &Store,
    screen: &Screen,
    frame: &mut Frame,
    sightings: &mut Vec<Sighting>,
) {
    let rows = (frame.text.chunks_mut(frame.cols)).zip(frame.styles.chunks_mut(frame.cols));
    for ((text, styles), row) in rows.zip(screen.view().iter()) {
        let mut left = None;
        for (col, (code, style)) in text.iter_mut().zip(styles).enumerate() {
            left = Placeholder::read(*code, *style, &screen.tables, left);
            let Some(placeholder) = left else { continue };
            *code = BLANK;
            let Some(key) = placement_for(store, placeholder) else {
                continue;
            };
            let corner = Corner {
                row: row - placeholder.row as i32,
                col: col as i32 - placeholder.col as i32,
            };
            let is_continued = |last: &&mut Sighting| {
                (last.key, last.corner) == (key, corner)
                    && (last.rows.start, last.columns.end) == (row, Column(col))
            };
            match sightings.last_mut().filter(is_continued) {
                Some(last) => last.columns.end += 1,
                None => sightings.push(Sighting {
                    key,
                    corner,
                    rows: row.through(row),
                    columns: Column(col)..Column(col + 1),
                }),
            }
        }
    }
}

fn placement_for(store: &Store, placeholder: Placeholder) -> Option<PlacementKey> {
    let mut placements = store.placements_of(store.with_id(placeholder.picture_id())?);
    let (key, _) = placements.rfind(|(_, placement)| {
        placement.site == Site::Placeholders
            && [0, placement.id].contains(&placeholder.placement_id)
    })?;
    Some(key)
}

/// How a cell treats a picture.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exposure {
    Hidden,
    Plain,
    Selected,
}

/// Cuts sightings into strips, around whatever hides or marks them.
struct Cutter<'a> {
    screen: &'a Screen,
    frame: &'a Frame,
    cell: Size,
    is_under_overlay: Vec<bool>,
    /// For each row, how many cells of pictures it has been given.
    load: Vec<usize>,
    strips: Vec<Vec<Strip>>,
}

impl<'a> Cutter<'a> {
    fn new(screen: &'a Screen, frame: &'a Frame, cell: Size) -> Self {
        Self {
            screen,
            frame,
            cell,
            is_under_overlay: screen.overlays.mask(frame),
            load: vec![0; frame.rows],
            strips: vec![Vec::new(); frame.rows],
        }
    }

    fn cut(&mut self, store: &Store, sighting: &Sighting) {
        let key = sighting.key;
        let Some((placement, picture)) = store.placement(key).zip(store.get(key.picture)) else {
            return;
        };
        let area = placement.fit.area_for(self.cell);
        let scaled = Scaled {
            bitmap: Rc::downgrade(picture.animation.bitmap()),
            source: placement.fit.source,
            size: area.size,
        };
        let layer = if placement.z < 0 {
            Layer::UnderText
        } else {
            Layer::OverText
        };
        let x = i64::from(sighting.corner.col) * i64::from(self.cell.width) + i64::from(area.x);
        let columns = sighting.columns.start.0..sighting.columns.end.0.min(self.frame.cols);
        for number in sighting.rows.intersection(self.screen.view()).iter() {
            let row = (number - self.screen.view_start()) as usize;
            self.load[row] += columns.len();
            if self.load[row] > MAX_DEPTH * self.frame.cols {
                continue;
            }
            let y = i64::from(sighting.corner.row - number) * i64::from(self.cell.height)
                + i64::from(area.y);
            let exposure = |col| self.exposure(row * self.frame.cols + col, placement.z);
            let exposures: Vec<_> = columns.clone().map(exposure).collect();
            let mut end = columns.start;
            for run in exposures.chunk_by(|a, b| a == b) {
                end += run.len();
                if run[0] != Exposure::Hidden {
                    self.strips[row].push(Strip {
                        columns: end - run.len()..end,
                        picture: scaled.clone(),
                        x,
                        y,
                        layer,
                        is_selected: run[0] == Exposure::Selected,
                    });
                }
            }
        }
    }

    fn exposure(&self, index: usize, z: i32) -> Exposure {
        let style = self.frame.styles[index];
        let has_background = || {
            style.has(Style::REVERSE)
                || self.screen.tables.styles.paint(style).bg != Color::BACKGROUND
        };
        if self.is_under_overlay[index] {
            Exposure::Hidden
        } else if style.has(Style::SELECTED) {
            Exposure::Selected
        } else if z < UNDER_BACKGROUNDS && has_background() {
            Exposure::Hidden
        } else {
            Exposure::Plain
        }
    }
}
