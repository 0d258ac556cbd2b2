//! Paints the pictures in the text, under and over its glyphs.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use x11rb::NONE;
use x11rb::protocol::render::{
    Color, ConnectionExt as _, PictOp, Pictformat, Picture, PictureWrapper,
};
use x11rb::protocol::xproto::Rectangle;

use super::tiles::{self, PictureTiles};
use crate::picture::geometry::{Rect, Size};
use crate::picture::view::{Layer, Strip};
use crate::render::scene::{Scene, Span};
use crate::report::Result;
use crate::x11::Display;

/// A selected picture is half transparent, so the selection's colour shows through.
const SELECTED_OPACITY: Color = Color {
    red: 0,
    green: 0,
    blue: 0,
    alpha: u16::MAX / 2,
};

pub struct StripPainter {
    display: Rc<Display>,
    /// For each row of the window, its strips from the bottom up. Empty if there are none at all.
    rows: Vec<Vec<Strip>>,
    tiles: PictureTiles,
}

impl StripPainter {
    pub fn new(display: &Rc<Display>, argb: Pictformat) -> Self {
        Self {
            display: display.clone(),
            rows: Vec::new(),
            tiles: PictureTiles::new(display, argb),
        }
    }

    /// Takes the strips of the next frame, which are not to cover `cursor`. Returns the cells whose
    /// pictures differ from those on screen.
    pub fn update(
        &mut self,
        mut rows: Vec<Vec<Strip>>,
        cursor: Option<Span>,
        server_memory: usize,
    ) -> Vec<Span> {
        self.tiles.begin_frame(server_memory);
        if let Some(cursor) = cursor
            && let Some(strips) = rows.get_mut(cursor.row)
        {
            let around = |strip: &Strip| {
                let parts = outside(&strip.columns, &cursor.columns);
                parts
                    .map(|columns| Strip {
                        columns,
                        ..strip.clone()
                    })
                    .collect::<Vec<_>>()
            };
            *strips = strips.iter().flat_map(around).collect();
        }
        let old_rows = std::mem::replace(&mut self.rows, rows);
        let mut changes = Vec::new();
        for row in 0..old_rows.len().max(self.rows.len()) {
            let old = strips_of(&old_rows, row);
            let new = strips_of(&self.rows, row);
            if old != new {
                let columns = old.iter().chain(new).map(|strip| strip.columns.clone());
                changes.extend(columns.map(|columns| Span { row, columns }));
            }
        }
        changes
    }

    /// Whether a picture shows in any of these cells.
    pub fn touches(&self, spans: &[Span]) -> bool {
        let is_touched = |span: &Span| {
            let mut strips = strips_of(&self.rows, span.row).iter();
            strips.any(|strip| !shared(&strip.columns, &span.columns).is_empty())
        };
        !self.rows.is_empty() && spans.iter().any(is_touched)
    }

    /// The damage without the cells that pictures hide completely. Painting those first would flicker.
    ///
    /// `top` is the window's row that the scene starts with.
    pub fn unhidden<'a>(&self, scene: &Scene<'a>, top: usize) -> Cow<'a, [Span]> {
        if self.rows.is_empty() {
            return scene.damage.into();
        }
        let mut spans = Vec::new();
        for span in scene.damage {
            let mut parts = vec![span.columns.clone()];
            for hidden in strips_of(&self.rows, top + span.row)
                .iter()
                .filter_map(|strip| hidden_by(strip, scene))
            {
                parts = parts
                    .iter()
                    .flat_map(|part| outside(part, &hidden))
                    .collect();
            }
            spans.extend(parts.into_iter().map(|columns| Span {
                row: span.row,
                columns,
            }));
        }
        spans.into()
    }

    pub fn paint(
        &mut self,
        layer: Layer,
        scene: &Scene,
        top: usize,
        target: Picture,
    ) -> Result<()> {
        for span in scene.damage {
            for strip in strips_of(&self.rows, top + span.row) {
                let columns = shared(&strip.columns, &span.columns);
                if strip.layer == layer && !columns.is_empty() {
                    let cells = scene.area(span.row..span.row + 1, columns);
                    composite(strip, cells, target, &mut self.tiles, &self.display)?;
                }
            }
        }
        Ok(())
    }
}

/// Draws what a strip shows within `cells`.
fn composite(
    strip: &Strip,
    cells: Rectangle,
    target: Picture,
    tiles: &mut PictureTiles,
    display: &Display,
) -> Result<()> {
    let Some((bitmap, part)) = strip
        .picture
        .bitmap
        .upgrade()
        .zip(part_within(strip, cells))
    else {
        return Ok(());
    };
    let conn = &display.conn;
    let opacity = strip
        .is_selected
        .then(|| PictureWrapper::create_solid_fill(conn, SELECTED_OPACITY))
        .transpose()?;
    let mask = opacity.as_ref().map_or(NONE, PictureWrapper::picture);
    for tile in tiles::covering(part, strip.picture.size) {
        let Some(piece) = tile.intersection(part) else {
            continue;
        };
        conn.render_composite(
            PictOp::OVER,
            tiles.get(&strip.picture, &bitmap, tile)?,
            mask,
            target,
            (piece.x - tile.x) as i16,
            (piece.y - tile.y) as i16,
            0,
            0,
            (strip.x + i64::from(piece.x)) as i16,
            (strip.y + i64::from(piece.y)) as i16 + cells.y,
            piece.size.width as u16,
            piece.size.height as u16,
        )?;
    }
    Ok(())
}

/// The pixels of a strip's picture that lie in some cells of its row.
fn part_within(strip: &Strip, cells: Rectangle) -> Option<Rect> {
    let clamped = |position: i64, side: u32| position.clamp(0, side.into()) as u32;
    let Size { width, height } = strip.picture.size;
    let start = i64::from(cells.x) - strip.x;
    let left = clamped(start, width);
    let right = clamped(start + i64::from(cells.width), width);
    let top = clamped(-strip.y, height);
    let bottom = clamped(i64::from(cells.height) - strip.y, height);
    let size = Size::new(right - left, bottom - top);
    (!size.is_empty()).then_some(Rect::new(left, top, size))
}

/// The columns in which nothing under a strip can be seen.
fn hidden_by(strip: &Strip, scene: &Scene) -> Option<Range<usize>> {
    let Size { width, height } = strip.picture.size;
    let fills_row = strip.y <= 0 && strip.y + i64::from(height) >= scene.metrics.height.into();
    let is_solid = strip.layer == Layer::OverText && !strip.is_selected;
    if !fills_row || !is_solid || !strip.picture.bitmap.upgrade()?.is_opaque() {
        return None;
    }
    let cell_width = usize::from(scene.metrics.width);
    let first = (strip.x.max(0) as usize).div_ceil(cell_width);
    let end = (strip.x + i64::from(width)).max(0) as usize / cell_width;
    Some(shared(&strip.columns, &(first..end))).filter(|columns| !columns.is_empty())
}

fn strips_of(rows: &[Vec<Strip>], row: usize) -> &[Strip] {
    rows.get(row).map_or(&[], Vec::as_slice)
}

fn shared(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// What is left of `columns` on either side of `hole`.
fn outside(columns: &Range<usize>, hole: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let before = columns.start..columns.end.min(hole.start);
    let after = columns.start.max(hole.end)..columns.end;
    [before, after].into_iter().filter(|part| !part.is_empty())
}
