//! Figures as core X requests.

use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    self, ChangeGCAux, ConnectionExt, CoordMode, CreateGCAux, FillStyle, Gcontext, GcontextWrapper,
    PixmapWrapper, PolyShape, Rectangle, Window,
};

use super::figures::{Figure, Ink, Point};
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
                &squares.map(point),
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

    pub fn paint(&self, figure: &Figure, pixel: &impl Fn(u16) -> u32) -> Result<()> {
        let Self {
            display,
            window,
            gc,
        } = self;
        let conn = &display.conn;
        let solid = |color: u16| {
            ChangeGCAux::new()
                .foreground(pixel(color))
                .fill_style(FillStyle::SOLID)
        };
        match *figure {
            Figure::Box(ink, [x, y, width, height]) if width > 0 && height > 0 => {
                let area = Rectangle {
                    x: x as i16,
                    y: y as i16,
                    width: width as u16,
                    height: height as u16,
                };
                let pen = match ink {
                    Ink::Clear => {
                        conn.clear_area(false, *window, area.x, area.y, area.width, area.height)?;
                        return Ok(());
                    }
                    Ink::Solid(color) => solid(color),
                    Ink::Checkered(first, second) => solid(first)
                        .background(pixel(second))
                        .fill_style(FillStyle::OPAQUE_STIPPLED),
                };
                conn.change_gc(*gc, &pen)?;
                conn.poly_fill_rectangle(*window, *gc, &[area])?;
            }
            Figure::Box(..) => {}
            Figure::Line(color, from, to) => {
                conn.change_gc(*gc, &solid(color))?;
                conn.poly_line(CoordMode::ORIGIN, *window, *gc, &[from, to].map(point))?;
            }
            Figure::Triangle(color, corners) => {
                conn.change_gc(*gc, &solid(color))?;
                conn.fill_poly(
                    *window,
                    *gc,
                    PolyShape::CONVEX,
                    CoordMode::ORIGIN,
                    &corners.map(point),
                )?;
            }
        }
        Ok(())
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        let _ = self.display.conn.free_gc(self.gc);
    }
}

fn point([x, y]: Point) -> xproto::Point {
    xproto::Point {
        x: x as i16,
        y: y as i16,
    }
}
