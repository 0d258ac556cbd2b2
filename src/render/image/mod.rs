//! Pictures on the X server: what Perl knows as `urxvt::img`, and window backgrounds.

mod effects;
mod matrix;
pub(super) mod strips;
mod surface;
mod tiles;

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use image::RgbaImage;
use x11rb::protocol::render::{PictOp, Pictforminfo, Repeat};
use x11rb::protocol::xproto::Pixmap;

pub use self::matrix::Matrix;
use self::surface::{Operation, ServerPixels};
pub use self::surface::{Server, StandardFormat, rgba};
use crate::config::color::Rgba;
use crate::picture::Pictures;
use crate::picture::bitmap::Bitmap;
use crate::picture::budget::Budget;
use crate::picture::formats;
use crate::picture::geometry::Size;
use crate::report::Result;
use crate::terminal::palette::unmultiplied;
use crate::x11::window::{Backdrop, Layout};
use crate::x11::{Display, Visual};

const MAX_SIDE: i64 = i16::MAX as i64;
/// Half a gigabyte, or more than any camera's pictures.
const MAX_PIXELS: i64 = 1 << 27;

/// Checks a picture's size against the limits.
fn checked_size(width: impl Into<i64>, height: impl Into<i64>) -> Result<(u16, u16)> {
    let width = width.into();
    let height = height.into();
    if width < 1 || height < 1 {
        return Err(error!("a picture of {width}x{height} pixels is empty"));
    }
    if width.max(height) > MAX_SIDE || width * height > MAX_PIXELS {
        return Err(error!("a picture of {width}x{height} pixels is too large"));
    }
    Ok((width as u16, height as u16))
}

/// Memory for a picture that the user, not a program, asks for: room for the largest, and to decode it.
pub fn users_memory() -> Budget {
    Budget::new(MAX_PIXELS as usize * 12)
}

/// Reads a picture that the user asks for.
pub fn load(path: &Path) -> Result<RgbaImage> {
    let mut memory = users_memory();
    Ok(formats::load(path, &mut memory)?.into_rgba(&mut memory)?)
}

/// A rectangle of pixels placed on an endless plane, and the way it fills the rest of that plane.
///
/// Clones share their pixels until one of them is changed.
#[derive(Clone)]
pub struct Image {
    surface: Rc<ServerPixels>,
    pub x: i32,
    pub y: i32,
    pub repeat: Repeat,
}

impl Image {
    fn tiling(surface: ServerPixels) -> Self {
        Self {
            surface: Rc::new(surface),
            x: 0,
            y: 0,
            repeat: Repeat::NORMAL,
        }
    }

    /// An image that is transparent, or black if its format has no alpha.
    pub fn blank(
        server: &Rc<Server>,
        format: Pictforminfo,
        width: i32,
        height: i32,
    ) -> Result<Self> {
        ServerPixels::new(server, format, checked_size(width, height)?).map(Self::tiling)
    }

    pub fn from_bitmap(server: &Rc<Server>, mut bitmap: Bitmap) -> Result<Self> {
        bitmap.stop_paying();
        let size = checked_size(bitmap.size().width, bitmap.size().height)?;
        let format = server.standard_format(StandardFormat::Argb32)?;
        let surface = ServerPixels::new(server, format, size)?;
        surface.upload(bitmap.pixels().iter().copied().map(u32::from_le_bytes))?;
        Ok(Self::tiling(surface))
    }

    /// Fetches the pixels from the server.
    pub fn to_bitmap(&self, payer: &RefCell<Pictures>) -> Result<Bitmap> {
        let (width, height) = self.surface.size;
        let size = Size::new(width.into(), height.into());
        let mut bitmap = Bitmap::transparent(size, payer.borrow_mut().memory())?;
        let pixels = self.copied_as(self.argb32()?)?.surface.download()?;
        for (pixel, argb) in bitmap.pixels_mut().iter_mut().zip(pixels) {
            *pixel = argb.to_le_bytes();
        }
        Ok(bitmap)
    }

    /// The desktop's wallpaper, if the program that set it has announced it.
    pub fn from_root(server: &Rc<Server>) -> Result<Option<Self>> {
        Ok(ServerPixels::of_root(server)?.map(Self::tiling))
    }

    pub fn width(&self) -> i32 {
        self.surface.size.0.into()
    }

    pub fn height(&self) -> i32 {
        self.surface.size.1.into()
    }

    pub fn pixmap(&self) -> Pixmap {
        self.surface.pixmap
    }

    pub fn shift(&mut self, dx: i32, dy: i32) {
        self.x = self.x.saturating_add(dx);
        self.y = self.y.saturating_add(dy);
    }

    /// Makes the pixels this image's alone, so that they can be changed.
    pub fn unshare(&mut self) -> Result<()> {
        if Rc::strong_count(&self.surface) > 1 || !self.surface.is_ours {
            *self = self.copied_as(self.surface.format)?;
        }
        Ok(())
    }

    pub fn add_alpha(&mut self) -> Result<()> {
        if !self.surface.has_alpha() {
            *self = self.copied_as(self.argb32()?)?;
        }
        Ok(())
    }

    /// Replaces the pixels in a rectangle, which is measured from the image's own corner.
    pub fn fill(&mut self, color: Rgba, area: [i32; 4]) -> Result<()> {
        self.unshare()?;
        self.surface.fill(PictOp::SRC, color, area)
    }

    /// Combines `source`, weakened to `opacity`, with what lies under it in this image.
    pub fn draw(&mut self, source: &Self, op: PictOp, opacity: f64) -> Result<()> {
        self.unshare()?;
        let source = source.on(&self.surface.server)?;
        let mask = (opacity != 1.0).then(|| [channel(opacity); 4]).map(rgba);
        let offset = (
            self.x.saturating_sub(source.x),
            self.y.saturating_sub(source.y),
        );
        self.surface.composite(
            &source.surface,
            Operation {
                op,
                offset,
                mask,
                ..source.copying()
            },
        )
    }

    /// The same picture, in an image whose corner is at the origin.
    pub fn reify(&self) -> Result<Self> {
        if (self.x, self.y) == (0, 0) {
            Ok(self.clone())
        } else {
            self.sampled(self.surface.size)
        }
    }

    /// A part of the plane, moved to the origin.
    pub fn sub_rect(&self, [x, y, width, height]: [i32; 4]) -> Result<Self> {
        let mut moved = self.clone();
        moved.shift(x.saturating_neg(), y.saturating_neg());
        let size = checked_size(width, height)?;
        if size == self.surface.size {
            Ok(moved)
        } else {
            moved.sampled(size)
        }
    }

    /// The part of the plane that starts at the origin.
    fn sampled(&self, size: (u16, u16)) -> Result<Self> {
        let leaves_gaps = self.repeat == Repeat::NONE && (self.x, self.y) != (0, 0);
        let format = if leaves_gaps && !self.surface.has_alpha() {
            self.argb32()?
        } else {
            self.surface.format
        };
        let offset = (self.x.saturating_neg(), self.y.saturating_neg());
        Ok(Self {
            x: 0,
            y: 0,
            ..self.rendered(
                format,
                size,
                Operation {
                    offset,
                    ..self.copying()
                },
            )?
        })
    }

    /// The operation that copies this image's pixels as they are.
    fn copying(&self) -> Operation<'static> {
        Operation {
            op: PictOp::SRC,
            repeat: self.repeat,
            offset: (0, 0),
            mask: None,
            filter: None,
            transform: None,
        }
    }

    /// An image in this one's place, whose pixels an operation on these has made.
    fn rendered(
        &self,
        format: Pictforminfo,
        size: (u16, u16),
        operation: Operation,
    ) -> Result<Self> {
        let surface = ServerPixels::new(&self.surface.server, format, size)?;
        surface.composite(&self.surface, operation)?;
        Ok(self.showing(surface))
    }

    fn processed(&self, operation: Operation) -> Result<Self> {
        self.rendered(self.surface.format, self.surface.size, operation)
    }

    fn copied_as(&self, format: Pictforminfo) -> Result<Self> {
        self.rendered(format, self.surface.size, self.copying())
    }

    fn showing(&self, surface: ServerPixels) -> Self {
        Self {
            surface: Rc::new(surface),
            ..*self
        }
    }

    fn argb32(&self) -> Result<Pictforminfo> {
        self.surface.server.standard_format(StandardFormat::Argb32)
    }

    /// This image on another connection. In the daemon, extensions share images between windows.
    fn on(&self, server: &Rc<Server>) -> Result<Self> {
        if Rc::ptr_eq(&self.surface.server.display, &server.display) {
            return Ok(self.clone());
        }
        self.through_memory(server, |pixel| pixel)
    }

    /// Fetches the pixels as ARGB, and sends what `change` makes of each to `server`.
    fn through_memory(&self, server: &Rc<Server>, change: impl Fn(u32) -> u32) -> Result<Self> {
        let pixels = self.copied_as(self.argb32()?)?.surface.download()?;
        let surface = ServerPixels::new(
            server,
            server.standard_format(StandardFormat::Argb32)?,
            self.surface.size,
        )?;
        surface.upload(pixels.into_iter().map(change))?;
        let image = self.showing(surface);
        if self.surface.has_alpha() {
            Ok(image)
        } else {
            image.copied_as(server.standard_format(StandardFormat::Rgb24)?)
        }
    }
}

/// An image made ready to be a window's background.
pub struct Wallpaper {
    image: Image,
    covers_border: bool,
}

impl Wallpaper {
    /// In a visual without alpha, `base` shows through wherever the image is transparent.
    pub fn new(
        image: &Image,
        display: &Rc<Display>,
        visual: &Visual,
        layout: &Layout,
        covers_border: bool,
        base: Rgba,
    ) -> Result<Self> {
        let server = Server::query(display)?;
        let mut image = image.clone();
        // Tiling is the only way of repeating that windows know.
        if image.repeat != Repeat::NORMAL {
            let area = layout.background_area(covers_border);
            image = image.sub_rect([0, 0, area.width.into(), area.height.into()])?;
        }
        image = image.reify()?.on(&server)?;
        let format = server.visual_format(visual.kind.visual_id)?;
        if format.id != image.surface.format.id {
            let surface = ServerPixels::new(&image.surface.server, format, image.surface.size)?;
            if !surface.has_alpha() {
                surface.fill(PictOp::SRC, unmultiplied(base), surface.area())?;
            }
            surface.composite(
                &image.surface,
                Operation {
                    op: PictOp::OVER,
                    ..image.copying()
                },
            )?;
            image = image.showing(surface);
        }
        // A wallpaper's owner may free it at any time.
        if !image.surface.is_ours {
            image.unshare()?;
        }
        Ok(Self {
            image,
            covers_border,
        })
    }

    pub fn backdrop(&self) -> Backdrop {
        Backdrop {
            pixmap: self.image.pixmap(),
            covers_border: self.covers_border,
        }
    }
}

/// A colour channel from a number between 0 and 1.
pub fn channel(value: f64) -> u16 {
    (value * 65535.99) as u16
}
