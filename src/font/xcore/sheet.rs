//! Reads the pictures of a core font's glyphs back from the server.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ChangeGCAux, Charinfo, ConnectionExt, CreateGCAux, Font, GcontextWrapper, ImageFormat,
    ImageOrder, PixmapWrapper, Rectangle,
};

use crate::font::bitmap::Bitmap;
use crate::report::Result;
use crate::x11::Display;

const COLUMNS: i32 = 16;
const ROWS: i32 = 8;

/// A sheet of consecutive glyphs, one bit a pixel.
pub struct GlyphSheet {
    bounds: Charinfo,
    bits: Vec<u8>,
    /// Turns a pixel's x into the number of its bit in a row, counted from the low end of the first byte.
    bit_flip: usize,
}

/// The width and height of a glyph with these metrics.
pub fn extent(glyph: &Charinfo) -> (i32, i32) {
    let width = i32::from(glyph.right_side_bearing) - i32::from(glyph.left_side_bearing);
    (
        width.max(1),
        (i32::from(glyph.ascent) + i32::from(glyph.descent)).max(1),
    )
}

impl GlyphSheet {
    pub const GLYPHS: u16 = (COLUMNS * ROWS) as u16;

    /// Takes one round trip.
    pub fn fetch(display: &Display, font: Font, bounds: &Charinfo, number: u16) -> Result<Self> {
        let conn = &display.conn;
        let (glyph_width, glyph_height) = extent(bounds);
        let width = (glyph_width * COLUMNS) as u16;
        let height = (glyph_height * ROWS) as u16;
        let sheet = PixmapWrapper::create_pixmap(conn, 1, display.root, width, height)?;
        let gc = GcontextWrapper::create_gc(
            conn,
            sheet.pixmap(),
            &CreateGCAux::new().font(font).foreground(0),
        )?;
        conn.poly_fill_rectangle(
            sheet.pixmap(),
            gc.gcontext(),
            &[Rectangle {
                x: 0,
                y: 0,
                width,
                height,
            }],
        )?;
        conn.change_gc(gc.gcontext(), &ChangeGCAux::new().foreground(1))?;
        for index in 0..Self::GLYPHS {
            let (x, y) = origin(bounds, index);
            let [high, low] = (number * Self::GLYPHS + index).to_be_bytes();
            conn.poly_text16(
                sheet.pixmap(),
                gc.gcontext(),
                x as i16,
                y as i16,
                &[1, 0, high, low],
            )?;
        }
        let image = conn
            .get_image(
                ImageFormat::Z_PIXMAP,
                sheet.pixmap(),
                0,
                0,
                width,
                height,
                1,
            )?
            .reply()?;

        let setup = conn.setup();
        let mut bit_flip = if setup.bitmap_format_bit_order == ImageOrder::MSB_FIRST {
            7
        } else {
            0
        };
        if setup.bitmap_format_bit_order != setup.image_byte_order {
            bit_flip |= usize::from(setup.bitmap_format_scanline_unit).saturating_sub(8);
        }
        Ok(Self {
            bounds: *bounds,
            bits: image.data,
            bit_flip,
        })
    }

    pub fn bytes(&self) -> usize {
        self.bits.len()
    }

    pub fn glyph(&self, index: u16) -> Bitmap {
        let (width, height) = extent(&self.bounds);
        let left = i32::from(self.bounds.left_side_bearing);
        let top = -i32::from(self.bounds.ascent);
        let (pen_x, pen_y) = origin(&self.bounds, index);
        let stride = self.bits.len() / (height * ROWS) as usize;
        let is_set = |x, y| {
            let bit = (pen_x + left + x) as usize ^ self.bit_flip;
            let row = (pen_y + top + y) as usize;
            self.bits
                .get(row * stride + bit / 8)
                .is_some_and(|byte| byte >> (bit % 8) & 1 != 0)
        };
        Bitmap::stencil(width, height, is_set)
            .moved(left, top)
            .trimmed()
    }
}

/// Where on the sheet the pen stands for a glyph.
fn origin(bounds: &Charinfo, index: u16) -> (i32, i32) {
    let (width, height) = extent(bounds);
    let column = i32::from(index) % COLUMNS;
    let row = i32::from(index) / COLUMNS;
    (
        column * width - i32::from(bounds.left_side_bearing),
        row * height + i32::from(bounds.ascent),
    )
}
