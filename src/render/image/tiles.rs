//! The X server's copies of the pictures in the text.
//!
//! A picture is scaled and sent in tiles, each when it is first drawn. So only what comes into view
//! costs anything, however large a placement is, and scrolling sends no pixels again.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use x11rb::connection::Connection;
use x11rb::protocol::render::{ConnectionExt as _, CreatePictureAux, Pictformat, Picture};
use x11rb::protocol::xproto::{
    ConnectionExt as _, CreateGCAux, GcontextWrapper, ImageFormat, ImageOrder, PixmapWrapper,
};

use crate::picture::bitmap::{Bitmap, Pixel, Quality, TRANSPARENT};
use crate::picture::geometry::{Rect, Size, scale};
use crate::picture::view::Scaled;
use crate::report::Result;
use crate::x11::Display;

/// A tile fits in one request to any server.
const TILE: Size = Size::new(512, 120);
/// What a server spends on even the smallest pixmap.
const LEAST_TILE_BYTES: usize = 4096;
/// Once this many pixels have been scaled smoothly for one frame, the rest is scaled quickly.
const SMOOTH_PIXELS: usize = 128 << 20;
const ARGB_DEPTH: u8 = 32;

/// The areas of the tiles that `part` of a picture of `size` lies in.
pub fn covering(part: Rect, size: Size) -> impl Iterator<Item = Rect> {
    let starts = |from: u32, to: u32, side: u32| (from / side * side..to).step_by(side as usize);
    let corners = starts(part.y, part.bottom(), TILE.height)
        .flat_map(move |y| starts(part.x, part.right(), TILE.width).map(move |x| (x, y)));
    corners.filter_map(move |(x, y)| Rect::new(x, y, TILE).intersection(Rect::whole(size)))
}

struct Tile {
    display: Rc<Display>,
    picture: Picture,
    bytes: usize,
    /// The number of the frame that last drew it.
    last_drawn: u64,
}

impl Drop for Tile {
    fn drop(&mut self) {
        let _ = self.display.conn.render_free_picture(self.picture);
    }
}

pub struct PictureTiles {
    display: Rc<Display>,
    argb: Pictformat,
    tiles: FxHashMap<(Scaled, Rect), Tile>,
    bytes: usize,
    limit: usize,
    frame: u64,
    smoothed_pixels: usize,
}

impl PictureTiles {
    pub fn new(display: &Rc<Display>, argb: Pictformat) -> Self {
        Self {
            display: display.clone(),
            argb,
            tiles: FxHashMap::default(),
            bytes: 0,
            limit: 0,
            frame: 0,
            smoothed_pixels: 0,
        }
    }

    /// Frees the tiles of pictures that are gone. `limit` is the most bytes to keep in the server.
    pub fn begin_frame(&mut self, limit: usize) {
        self.limit = limit;
        self.frame += 1;
        self.smoothed_pixels = 0;
        self.tiles
            .retain(|(scaled, _), _| scaled.bitmap.strong_count() > 0);
        self.bytes = self.tiles.values().map(|tile| tile.bytes).sum();
        self.make_room(0);
    }

    /// The tile for an area that [`covering`] gave. It may be freed by the next call.
    pub fn get(&mut self, scaled: &Scaled, bitmap: &Bitmap, area: Rect) -> Result<Picture> {
        let key = (scaled.clone(), area);
        if let Some(tile) = self.tiles.get_mut(&key) {
            tile.last_drawn = self.frame;
            return Ok(tile.picture);
        }
        let bytes = Bitmap::bytes_for(area.size).max(LEAST_TILE_BYTES);
        self.make_room(bytes);
        let pixels = self.pixels(scaled, bitmap, area)?;
        let picture = self.upload(pixels, area.size)?;
        let tile = Tile {
            display: self.display.clone(),
            picture,
            bytes,
            last_drawn: self.frame,
        };
        self.tiles.insert(key, tile);
        self.bytes += bytes;
        Ok(picture)
    }

    /// Frees the tiles that were drawn longest ago: a good many, so that this is rarely needed.
    fn make_room(&mut self, bytes: usize) {
        if self.bytes + bytes <= self.limit {
            return;
        }
        let mut tiles: Vec<_> = self.tiles.drain().collect();
        tiles.sort_unstable_by_key(|(_, tile)| std::cmp::Reverse(tile.last_drawn));
        let room = (self.limit - self.limit / 4).saturating_sub(bytes);
        self.bytes = 0;
        for (key, tile) in tiles {
            if self.bytes + tile.bytes <= room {
                self.bytes += tile.bytes;
                self.tiles.insert(key, tile);
            }
        }
    }

    fn pixels(&mut self, scaled: &Scaled, bitmap: &Bitmap, area: Rect) -> Result<Vec<Pixel>> {
        let Scaled { source, size, .. } = *scaled;
        if size == source.size {
            let part = Rect::new(source.x + area.x, source.y + area.y, area.size);
            return Ok(bitmap.lines(part).collect::<Vec<_>>().concat());
        }
        let width = scale(area.size.width, source.size.width, size.width);
        let height = scale(area.size.height, source.size.height, size.height);
        self.smoothed_pixels += Size::new(width, height).pixels();
        let quality = match self.smoothed_pixels {
            ..SMOOTH_PIXELS => Quality::Smooth,
            _ => Quality::Quick,
        };
        let mut pixels = vec![TRANSPARENT; area.size.pixels()];
        bitmap.scale_part(source, size, area, quality, &mut pixels)?;
        Ok(pixels)
    }

    /// Nothing here waits for the server, which may be far away.
    fn upload(&self, mut pixels: Vec<Pixel>, size: Size) -> Result<Picture> {
        let Display { conn, root, .. } = &*self.display;
        if conn.setup().image_byte_order == ImageOrder::MSB_FIRST {
            pixels.iter_mut().for_each(|pixel| pixel.reverse());
        }
        let width = size.width as u16;
        let height = size.height as u16;
        // The server keeps the pixmap for as long as the picture lives.
        let owner = PixmapWrapper::create_pixmap(conn, ARGB_DEPTH, *root, width, height)?;
        let pixmap = owner.pixmap();
        let gc = GcontextWrapper::create_gc(conn, pixmap, &CreateGCAux::new())?;
        let bytes = pixels.as_flattened();
        conn.put_image(
            ImageFormat::Z_PIXMAP,
            pixmap,
            gc.gcontext(),
            width,
            height,
            0,
            0,
            0,
            ARGB_DEPTH,
            bytes,
        )?;
        let picture = conn.generate_id()?;
        conn.render_create_picture(picture, pixmap, self.argb, &CreatePictureAux::new())?;
        Ok(picture)
    }
}
