//! Pixels as the user sees them. Colours are `0xRRGGBB`.

use std::collections::BTreeSet;
use std::fmt;

use x11rb::protocol::xproto::{ConnectionExt, ImageFormat, Window};

use super::{Server, Term, wait_for};

#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pixels: Vec<u32>,
    cell_size: (usize, usize),
}

impl Picture {
    pub fn pixel(&self, x: usize, y: usize) -> u32 {
        self.pixels[y * self.width..][..self.width][x]
    }

    pub fn crop(&self, x: usize, y: usize, width: usize, height: usize) -> Self {
        let rows = self.pixels.chunks(self.width).skip(y).take(height);
        Self {
            width,
            height,
            pixels: rows.flat_map(|row| &row[x..x + width]).copied().collect(),
            ..*self
        }
    }

    /// One cell of a terminal's picture.
    pub fn cell(&self, row: usize, col: usize) -> Self {
        self.cells(row, col, 1)
    }

    pub fn cells(&self, row: usize, col: usize, count: usize) -> Self {
        let (width, height) = self.cell_size;
        self.crop(col * width, row * height, count * width, height)
    }

    pub fn count(&self, colour: u32) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == colour).count()
    }

    pub fn colours(&self) -> BTreeSet<u32> {
        self.pixels.iter().copied().collect()
    }

    pub fn is_all(&self, colour: u32) -> bool {
        self.count(colour) == self.pixels.len()
    }

    /// The rows of pixels that are in one colour from edge to edge, as an underline is.
    pub fn lines_of(&self, colour: u32) -> Vec<usize> {
        (0..self.height)
            .filter(|&y| self.crop(0, y, self.width, 1).is_all(colour))
            .collect()
    }

    pub fn save(&self, path: &str) {
        let bytes: Vec<u8> = self
            .pixels
            .iter()
            .flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1))
            .collect();
        image::save_buffer(
            path,
            &bytes,
            self.width as u32,
            self.height as u32,
            image::ColorType::Rgb8,
        )
        .unwrap();
    }
}

/// Small pictures are drawn in characters, one for each colour.
impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const SHADES: &[u8] = b"#.o+x=*%@~";
        let colours: Vec<_> = self
            .colours()
            .into_iter()
            .take(SHADES.len())
            .zip(SHADES)
            .collect();
        write!(f, "{}x{} pixels:", self.width, self.height)?;
        colours
            .iter()
            .try_for_each(|&(colour, &shade)| write!(f, " {} {colour:06x}", shade as char))?;
        if self.width <= 120 && self.height <= 60 {
            let shade = |pixel: &u32| {
                colours
                    .iter()
                    .find(|known| known.0 == *pixel)
                    .map_or('?', |c| *c.1 as char)
            };
            for row in self.pixels.chunks(self.width) {
                write!(f, "\n{}", row.iter().map(shade).collect::<String>())?;
            }
        }
        Ok(())
    }
}

impl Server {
    /// What the screen shows where a window is.
    #[track_caller]
    pub fn picture(&self, window: Window) -> Picture {
        self.try_picture(window)
            .expect("the window has gone, or is not wholly on the screen")
    }

    pub(super) fn try_picture(&self, window: Window) -> Option<Picture> {
        let area = self.try_area(window)?;
        let seat = self.seat();
        let request = seat.conn.get_image(
            ImageFormat::Z_PIXMAP,
            seat.root,
            area.x,
            area.y,
            area.width,
            area.height,
            !0,
        );
        let image = request.ok()?.reply().ok()?;
        let width = area.width.into();
        let height = area.height.into();
        let pixels = match image.depth {
            16 => from_depth_16(&image.data, width),
            _ => from_depth_24(&image.data),
        };
        Some(Picture {
            width,
            height,
            pixels,
            cell_size: (width, height),
        })
    }
}

fn from_depth_24(data: &[u8]) -> Vec<u32> {
    let pixels = data.as_chunks().0.iter();
    pixels
        .map(|&bytes| u32::from_ne_bytes(bytes) & 0xff_ffff)
        .collect()
}

/// Such a pixel has five bits of red, six of green and five of blue, and rows are padded to four bytes.
fn from_depth_16(data: &[u8], width: usize) -> Vec<u32> {
    let widen = |&bytes: &[u8; 2]| {
        let pixel = u32::from(u16::from_ne_bytes(bytes));
        let channel = |shift: u32, full: u32| (pixel >> shift & full) * 0xff / full;
        channel(11, 31) << 16 | channel(5, 63) << 8 | channel(0, 31)
    };
    let rows = data.as_chunks().0.chunks(width.next_multiple_of(2));
    rows.flat_map(|row| &row[..width]).map(widen).collect()
}

impl Term {
    /// The text area as it is now, which may lag behind what was printed.
    #[track_caller]
    pub fn picture(&self) -> Picture {
        self.try_picture()
            .expect("the window is not wholly on the screen")
    }

    fn try_picture(&self) -> Option<Picture> {
        Some(Picture {
            cell_size: self.cell_size(),
            ..self.rig.x.try_picture(self.vt())?
        })
    }

    #[track_caller]
    pub fn wait_for_picture(
        &self,
        what: &str,
        mut condition: impl FnMut(&Picture) -> bool,
    ) -> Picture {
        wait_for(what, || {
            // While a window manager moves the window, part of it may be off the screen.
            let picture = self.try_picture().ok_or("the window is off the screen")?;
            Some(picture).filter(&mut condition).ok_or_else(String::new)
        })
    }

    /// The text area once all output has been drawn. Uses up the last cell and the saved cursor.
    #[track_caller]
    pub fn drawn(&self) -> Picture {
        let (cols, rows) = self.size();
        let (cell_width, cell_height) = self.cell_size();
        let is_marked = |picture: &Picture| {
            // The program can learn of a new size before the X server does.
            if picture.width < cols * cell_width || picture.height < rows * cell_height {
                return false;
            }
            let cell = picture.cell(rows - 1, cols - 1);
            let [_, red, green, blue] = cell.pixel(cell.width / 2, cell.height / 2).to_be_bytes();
            red.min(blue) > green.saturating_add(40)
        };
        let paint = |sgr| {
            self.print(format!(
                "\x1b7\x1b[?6l\x1b[{rows};{cols}H\x1b[{sgr}m\x1b[X\x1b8"
            ))
        };
        paint("0;48;5;201");
        self.wait_for_picture("a mark in the last cell", is_marked);
        // The frame with the mark may still be arriving; the next one comes after all of it.
        paint("0");
        self.wait_for_picture("the mark in the last cell to go", |picture| {
            !is_marked(picture)
        })
    }
}
