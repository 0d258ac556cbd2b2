//! The server's copies of tiles, as RENDER glyphs with the same numbers.

use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::protocol::render::{ConnectionExt, Glyphinfo, Glyphset, Pictformat};
use x11rb::protocol::xproto::ImageOrder;

use crate::font::{Blend, Pixel, Tile, TileId};
use crate::report::Result;
use crate::x11::Display;

/// A glyph set and the format of its glyphs.
#[derive(Clone, Copy)]
pub struct GlyphSet {
    pub id: Glyphset,
    pub format: Pictformat,
}

pub struct GlyphSets {
    display: Rc<Display>,
    /// One byte of coverage a pixel.
    pub alpha: GlyphSet,
    /// A byte for each channel.
    pub channels: GlyphSet,
    /// The blend of each tile that has been sent.
    sent: Vec<Option<Blend>>,
}

impl GlyphSets {
    pub fn new(display: &Rc<Display>, alpha: Pictformat, channels: Pictformat) -> Result<Self> {
        let create = |format| -> Result<GlyphSet> {
            let id = display.conn.generate_id()?;
            display.conn.render_create_glyph_set(id, format)?;
            Ok(GlyphSet { id, format })
        };
        Ok(Self {
            display: display.clone(),
            alpha: create(alpha)?,
            channels: create(channels)?,
            sent: Vec::new(),
        })
    }

    pub fn clear(&mut self) -> Result<()> {
        if !self.sent.is_empty() {
            *self = Self::new(&self.display, self.alpha.format, self.channels.format)?;
        }
        Ok(())
    }

    /// How a tile blends, if the server has it.
    #[inline]
    pub fn blend(&self, id: TileId) -> Option<Blend> {
        *self.sent.get(id.0 as usize)?
    }

    /// Sends a tile as a glyph that moves the pen on by one cell.
    #[cold]
    pub fn send(
        &mut self,
        id: TileId,
        tile: &Tile,
        stride: usize,
        cell_width: u16,
    ) -> Result<Blend> {
        let conn = &self.display.conn;
        let top = tile.rows.start as i16;
        let height = tile.rows.len() as u16;
        let info = Glyphinfo {
            width: cell_width,
            height,
            x: 0,
            y: -top,
            x_off: cell_width as i16,
            y_off: 0,
        };
        if tile.blend != Blend::Subpixel {
            // RENDER wants rows of whole 32-bit words, which the tile's padding has room for.
            let padded = usize::from(cell_width).next_multiple_of(4);
            let pixels = tile
                .pixels
                .chunks_exact(stride)
                .flat_map(|row| &row[..padded]);
            let coverage: Vec<u8> = pixels.map(|pixel| pixel[3]).collect();
            conn.render_add_glyphs(self.alpha.id, &[id.0], &[info], &coverage)?;
        }
        if matches!(tile.blend, Blend::Subpixel | Blend::Color) {
            let is_swapped = conn.setup().image_byte_order == ImageOrder::MSB_FIRST;
            let ordered = |&[b, g, r, a]: &Pixel| {
                if is_swapped {
                    [a, r, g, b]
                } else {
                    [b, g, r, a]
                }
            };
            let pixels = tile
                .pixels
                .chunks_exact(stride)
                .flat_map(|row| &row[..cell_width.into()]);
            let bytes: Vec<u8> = pixels.flat_map(ordered).collect();
            conn.render_add_glyphs(self.channels.id, &[id.0], &[info], &bytes)?;
        }
        let index = id.0 as usize;
        self.sent.resize(self.sent.len().max(index + 1), None);
        Ok(*self.sent[index].insert(tile.blend))
    }
}

impl Drop for GlyphSets {
    fn drop(&mut self) {
        for set in [self.alpha, self.channels] {
            let _ = self.display.conn.render_free_glyph_set(set.id);
        }
    }
}
