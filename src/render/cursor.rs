//! The cursors that are drawn over a cell. The solid block is only a change of the cell's colours.

use std::ops::Range;

use x11rb::protocol::xproto::{ChangeGCAux, ConnectionExt, Rectangle};

use super::canvas::Canvas;
use super::scene::Scene;
use super::settings::DrawSettings;
use crate::config::color::{Rgba, slot};
use crate::report::Result;
use crate::screen::cluster::SPACER;
use crate::screen::frame::{CursorShape, Frame};
use crate::terminal::palette::Palette;

/// Of the bar and the underline, in pixels.
const THICKNESS: u16 = 2;

/// The row of the cursor, and the columns of the whole character under it.
pub fn position(frame: &Frame) -> Option<(usize, Range<usize>)> {
    let (row, column) = frame.cursor?;
    let text = frame.text.get(row * frame.cols..(row + 1) * frame.cols)?;
    let start = text
        .get(..=column)?
        .iter()
        .rposition(|&code| code != SPACER)
        .unwrap_or(0);
    let spacers = text[start + 1..]
        .iter()
        .take_while(|&&code| code == SPACER)
        .count();
    Some((row, start..start + 1 + spacers))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CursorMark {
    pub row: usize,
    pub columns: Range<usize>,
    /// Here a block means the outline that every cursor becomes without the focus.
    shape: CursorShape,
    color: Rgba,
}

impl CursorMark {
    pub fn of(frame: &Frame, palette: &Palette, settings: &DrawSettings) -> Option<Self> {
        let shape = match settings.cursor_shape {
            _ if !settings.focused => CursorShape::Block,
            CursorShape::Block => return None,
            shape => shape,
        };
        let (row, columns) = position(frame)?;
        Some(Self {
            row,
            columns,
            shape,
            color: palette.color(slot::CURSOR),
        })
    }

    pub fn paint(&self, scene: &Scene, canvas: &Canvas) -> Result<()> {
        let conn = &canvas.display.conn;
        let Canvas { window, gc, .. } = *canvas;
        let whole = scene.area(self.row..self.row + 1, self.columns.clone());
        conn.change_gc(
            gc,
            &ChangeGCAux::new().foreground(canvas.visual.pixel(self.color)),
        )?;
        match self.shape {
            CursorShape::Block => {
                let outline = Rectangle {
                    width: whole.width.max(1) - 1,
                    height: whole.height - 1,
                    ..whole
                };
                conn.poly_rectangle(window, gc, &[outline])?
            }
            CursorShape::Underline => {
                let height = THICKNESS.min(whole.height);
                let y = whole.y + (whole.height - height) as i16;
                conn.poly_fill_rectangle(
                    window,
                    gc,
                    &[Rectangle {
                        y,
                        width: scene.metrics.width,
                        height,
                        ..whole
                    }],
                )?
            }
            CursorShape::Bar => conn.poly_fill_rectangle(
                window,
                gc,
                &[Rectangle {
                    width: THICKNESS.min(whole.width),
                    ..whole
                }],
            )?,
        };
        Ok(())
    }
}
