//! A figure as core X requests.

use std::ops::Range;
use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ChangeGCAux, ConnectionExt, CoordMode, CreateGCAux, FillStyle, Gcontext, GcontextWrapper,
    PixmapWrapper, Point, Rectangle, Window,
};

use super::figures::{Figure, Fill};
use crate::report::Result;
use crate::x11::Display;

pub struct Painter {
    display: Rc<Display>,
    window: Window,
    gc: Gcontext,
}

impl Painter {
    pub fn new(display: &Rc<Display>, window: Window) -> Result<Self> {
        let conn = &display.conn;
        let board = PixmapWrapper::create_pixmap(conn, 1, window, 2, 2)?;
        let pen = GcontextWrapper::create_gc(conn, board.pixmap(), &CreateGCAux::new())?;
        for (bit, squares) in [(1, [[0, 0], [1, 1]]), (0, [[0, 1], [1, 0]])] {
            conn.change_gc(pen.gcontext(), &ChangeGCAux::new().foreground(bit))?;
            conn.poly_point(
                CoordMode::ORIGIN,
                board.pixmap(),
                pen.gcontext(),
                &squares.map(|[x, y]| Point { x, y }),
            )?;
        }
        let gc = conn.generate_id()?;
        conn.create_gc(gc, window, &CreateGCAux::new().stipple(board.pixmap()))?;
        Ok(Self {
            display: display.clone(),
            window,
            gc,
        })
    }

    /// Paints some pixel rows of a figure. `pixel` gives a colour slot's pixel value.
    pub fn paint(
        &self,
        figure: &Figure,
        rows: Range<i32>,
        pixel: &impl Fn(u16) -> u32,
    ) -> Result<()> {
        let mut y = rows.start;
        let rows: Vec<_> = rows.map(|y| figure.row(y)).collect();
        // Most rows are like the one above, so a few tall rectangles do.
        for band in rows.chunk_by(|above, below| above == below) {
            let mut x = 0;
            for run in band[0].chunk_by(|left, right| left == right) {
                let area = Rectangle {
                    x,
                    y: y as i16,
                    width: run.len() as u16,
                    height: band.len() as u16,
                };
                self.fill(area, run[0], pixel)?;
                x += run.len() as i16;
            }
            y += band.len() as i32;
        }
        Ok(())
    }

    fn fill(&self, area: Rectangle, fill: Fill, pixel: &impl Fn(u16) -> u32) -> Result<()> {
        let conn = &self.display.conn;
        let pen = match fill {
            Fill::Background => {
                conn.clear_area(false, self.window, area.x, area.y, area.width, area.height)?;
                return Ok(());
            }
            Fill::Solid(color) => ChangeGCAux::new()
                .foreground(pixel(color))
                .fill_style(FillStyle::SOLID),
            Fill::Checkered(first, second) => ChangeGCAux::new()
                .foreground(pixel(first))
                .background(pixel(second))
                .fill_style(FillStyle::OPAQUE_STIPPLED),
        };
        conn.change_gc(self.gc, &pen)?;
        conn.poly_fill_rectangle(self.window, self.gc, &[area])?;
        Ok(())
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        let _ = self.display.conn.free_gc(self.gc);
    }
}
