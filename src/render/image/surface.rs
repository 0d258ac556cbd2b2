//! Pixmaps, and the RENDER requests that paint them.

use std::cell::RefCell;
use std::rc::Rc;

use x11rb::NONE;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::render::{
    self, ConnectionExt as _, CreatePictureAux, Fixed, PictOp, PictType, Pictforminfo,
    PictureWrapper, QueryPictFormatsReply, Repeat, Transform,
};
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt as _, CreateGCAux, GcontextWrapper, ImageFormat, ImageOrder, Pixmap,
    Rectangle, Visualid,
};
use x11rb::xcb_ffi::XCBConnection;

use crate::config::color::Rgba;
use crate::picture::Pictures;
use crate::picture::bitmap::Bitmap;
use crate::picture::budget::Charge;
use crate::picture::geometry::Size;
use crate::report::Result;
use crate::x11::Display;

/// How many pixels go in one request: a whole row at least, and less than any server's limit.
const STRIP_PIXELS: usize = 60_000;

/// The formats that every server has, numbered as Perl's `PictStandard` constants are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandardFormat {
    Argb32,
    Rgb24,
    A8,
    A4,
    A1,
}

impl StandardFormat {
    pub fn from_number(number: i32) -> Option<Self> {
        [Self::Argb32, Self::Rgb24, Self::A8, Self::A4, Self::A1]
            .get(usize::try_from(number).ok()?)
            .copied()
    }

    /// The depth, and the bits that hold alpha, red, green and blue.
    fn layout(self) -> (u8, [u32; 4]) {
        match self {
            Self::Argb32 => (32, [0xff00_0000, 0xff_0000, 0xff00, 0xff]),
            Self::Rgb24 => (24, [0, 0xff_0000, 0xff00, 0xff]),
            Self::A8 => (8, [0xff, 0, 0, 0]),
            Self::A4 => (4, [0xf, 0, 0, 0]),
            Self::A1 => (1, [1, 0, 0, 0]),
        }
    }
}

/// A connection to a server whose RENDER has all that images need.
pub struct Server {
    pub(super) display: Rc<Display>,
    formats: QueryPictFormatsReply,
    /// Whose memory the pixmaps count against, if anyone's.
    payer: Option<Rc<RefCell<Pictures>>>,
}

impl Server {
    pub fn query(display: &Rc<Display>) -> Result<Rc<Self>> {
        Self::query_for(display, None)
    }

    /// The images that are made with this, and all that is made of them, count against `payer`'s memory.
    pub fn query_for(
        display: &Rc<Display>,
        payer: Option<Rc<RefCell<Pictures>>>,
    ) -> Result<Rc<Self>> {
        let conn = &display.conn;
        let lacking =
            || error!("images need version 0.11 of the RENDER extension, which the display lacks");
        conn.extension_information(render::X11_EXTENSION_NAME)?
            .ok_or_else(lacking)?;
        let version = conn.render_query_version(0, 11)?;
        let formats = conn.render_query_pict_formats()?;
        let version = version.reply()?;
        if (version.major_version, version.minor_version) < (0, 11) {
            return Err(lacking());
        }
        Ok(Rc::new(Self {
            display: display.clone(),
            formats: formats.reply()?,
            payer,
        }))
    }

    pub fn standard_format(&self, wanted: StandardFormat) -> Result<Pictforminfo> {
        let found = self.formats.formats.iter().find(|format| {
            let bits = format.direct;
            let channels = [
                (bits.alpha_mask, bits.alpha_shift),
                (bits.red_mask, bits.red_shift),
                (bits.green_mask, bits.green_shift),
                (bits.blue_mask, bits.blue_shift),
            ];
            let masks = channels.map(|(mask, shift)| u32::from(mask).unbounded_shl(shift.into()));
            format.type_ == PictType::DIRECT && (format.depth, masks) == wanted.layout()
        });
        found
            .copied()
            .ok_or(error!("the display lacks the picture format {wanted:?}"))
    }

    pub fn visual_format(&self, visual: Visualid) -> Result<Pictforminfo> {
        let depths = self
            .formats
            .screens
            .iter()
            .flat_map(|screen| &screen.depths);
        let id = depths
            .flat_map(|depth| &depth.visuals)
            .find(|entry| entry.visual == visual)
            .map(|entry| entry.format);
        let found = self
            .formats
            .formats
            .iter()
            .find(|format| Some(format.id) == id);
        found
            .copied()
            .ok_or(error!("the display cannot render to visual {visual:#x}"))
    }

    fn charge(&self, size: Size) -> Result<Charge> {
        let Some(payer) = &self.payer else {
            return Ok(Charge::default());
        };
        Ok(payer
            .borrow_mut()
            .memory()
            .charge(Bitmap::bytes_for(size))?)
    }

    /// Converts a pixel between our byte order and the server's.
    fn reorder(&self, pixel: u32) -> u32 {
        let is_big_endian = self.display.conn.setup().image_byte_order == ImageOrder::MSB_FIRST;
        if is_big_endian {
            pixel.to_be()
        } else {
            pixel.to_le()
        }
    }
}

/// How one surface is painted onto all of another.
#[derive(Clone, Copy)]
pub struct Operation<'a> {
    pub op: PictOp,
    pub repeat: Repeat,
    /// The point of the source that lands on the corner.
    pub offset: (i32, i32),
    /// Multiplies the source, channel by channel.
    pub mask: Option<Rgba>,
    /// A filter's name and parameters.
    pub filter: Option<(&'a [u8], &'a [Fixed])>,
    /// Maps the destination's coordinates to the source's.
    pub transform: Option<Transform>,
}

/// A pixmap in the X server, with the RENDER picture that draws on it.
pub struct ServerPixels {
    pub server: Rc<Server>,
    pub pixmap: Pixmap,
    pub format: Pictforminfo,
    pub size: (u16, u16),
    /// Whether we may paint it, and must free it.
    pub is_ours: bool,
    _charge: Charge,
}

impl ServerPixels {
    /// A surface with all bits clear.
    pub fn new(
        server: &Rc<Server>,
        format: Pictforminfo,
        size @ (width, height): (u16, u16),
    ) -> Result<Self> {
        let Display { conn, root, .. } = &*server.display;
        let charge = server.charge(Size::new(width.into(), height.into()))?;
        let pixmap = conn.generate_id()?;
        let created = conn
            .create_pixmap(format.depth, pixmap, *root, width, height)?
            .check();
        created.map_err(|_| {
            error!("the display has no room for a picture of {width}x{height} pixels")
        })?;
        let surface = Self {
            server: server.clone(),
            pixmap,
            format,
            size,
            is_ours: true,
            _charge: charge,
        };
        surface.fill(PictOp::SRC, rgba([0; 4]), surface.area())?;
        Ok(surface)
    }

    pub fn of_root(server: &Rc<Server>) -> Result<Option<Self>> {
        let display = &*server.display;
        let format = server.visual_format(display.screen().root_visual)?;
        for name in [display.atoms._XROOTPMAP_ID, display.atoms.ESETROOT_PMAP_ID] {
            let property = display
                .conn
                .get_property(false, display.root, name, AtomEnum::PIXMAP, 0, 1)?
                .reply()?;
            // The property outlives a pixmap whose owner has gone.
            if let Some(pixmap) = property.value32().and_then(|mut values| values.next())
                && let Ok(found) = display.conn.get_geometry(pixmap)?.reply()
                && found.depth == format.depth
            {
                let size = (found.width, found.height);
                return Ok(Some(Self {
                    server: server.clone(),
                    pixmap,
                    format,
                    size,
                    is_ours: false,
                    _charge: Charge::default(),
                }));
            }
        }
        Ok(None)
    }

    pub fn has_alpha(&self) -> bool {
        self.format.direct.alpha_mask != 0
    }

    pub fn area(&self) -> [i32; 4] {
        [0, 0, self.size.0.into(), self.size.1.into()]
    }

    pub fn fill(&self, op: PictOp, color: Rgba, [x, y, width, height]: [i32; 4]) -> Result<()> {
        let span = |start: i32, length: i32, limit: u16| {
            let [start, end] = [start, start.saturating_add(length.max(0))]
                .map(|edge| edge.clamp(0, limit.into()));
            (start as i16, (end - start) as u16)
        };
        let ((x, width), (y, height)) = (span(x, width, self.size.0), span(y, height, self.size.1));
        let color = render::Color {
            red: color.r,
            green: color.g,
            blue: color.b,
            alpha: color.a,
        };
        let picture = self.picture(&CreatePictureAux::new())?;
        self.conn().render_fill_rectangles(
            op,
            picture.picture(),
            color,
            &[Rectangle {
                x,
                y,
                width,
                height,
            }],
        )?;
        Ok(())
    }

    pub fn composite(&self, source: &Self, operation: Operation) -> Result<()> {
        let conn = self.conn();
        let source = source.picture(&CreatePictureAux::new().repeat(operation.repeat))?;
        if let Some((name, parameters)) = operation.filter {
            let accepted = conn
                .render_set_picture_filter(source.picture(), name, parameters)?
                .check();
            accepted.map_err(|_| {
                error!(
                    "the display has no filter '{}' with those parameters",
                    name.escape_ascii()
                )
            })?;
        }
        if let Some(transform) = operation.transform {
            conn.render_set_picture_transform(source.picture(), transform)?;
        }
        let mask = operation
            .mask
            .map(|color| self.color_mask(color))
            .transpose()?;
        let mask_id = mask.as_ref().map_or(NONE, PictureWrapper::picture);
        let target = self.picture(&CreatePictureAux::new())?;
        let [x, y] = <[i32; 2]>::from(operation.offset)
            .map(|value| value.clamp(i16::MIN.into(), i16::MAX.into()) as i16);
        let (op, (width, height)) = (operation.op, self.size);
        let done = conn.render_composite(
            op,
            source.picture(),
            mask_id,
            target.picture(),
            x,
            y,
            0,
            0,
            0,
            0,
            width,
            height,
        )?;
        done.check().map_err(|_| {
            error!(
                "the display cannot combine these pictures with operator {}",
                u8::from(op)
            )
        })
    }

    fn color_mask(&self, color: Rgba) -> Result<PictureWrapper<&XCBConnection>> {
        let dot = Self::new(
            &self.server,
            self.server.standard_format(StandardFormat::Argb32)?,
            (1, 1),
        )?;
        dot.fill(PictOp::SRC, color, dot.area())?;
        let is_coloured = [color.r, color.g, color.b] != [color.a; 3];
        let attributes = CreatePictureAux::new()
            .repeat(Repeat::NORMAL)
            .componentalpha(u32::from(is_coloured));
        // The server keeps the pixmap for as long as the picture lives.
        Ok(PictureWrapper::create_picture(
            self.conn(),
            dot.pixmap,
            dot.format.id,
            &attributes,
        )?)
    }

    /// Replaces the pixels of an ARGB surface.
    pub fn upload(&self, mut pixels: impl Iterator<Item = u32>) -> Result<()> {
        let gc = GcontextWrapper::create_gc(self.conn(), self.pixmap, &CreateGCAux::new())?;
        let format = ImageFormat::Z_PIXMAP;
        let width = self.size.0;
        let mut bytes = Vec::with_capacity(4 * STRIP_PIXELS);
        for (top, rows) in self.strips() {
            let strip = pixels.by_ref().take(usize::from(width) * usize::from(rows));
            bytes.clear();
            strip.for_each(|pixel| bytes.extend(self.server.reorder(pixel).to_ne_bytes()));
            self.conn().put_image(
                format,
                self.pixmap,
                gc.gcontext(),
                width,
                rows,
                0,
                top,
                0,
                32,
                &bytes,
            )?;
        }
        Ok(())
    }

    /// The pixels of an ARGB surface.
    pub fn download(&self) -> Result<Vec<u32>> {
        let (width, height) = self.size;
        let reply = self
            .conn()
            .get_image(ImageFormat::Z_PIXMAP, self.pixmap, 0, 0, width, height, !0)?
            .reply()?;
        Ok(reply
            .data
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| self.server.reorder(u32::from_ne_bytes(bytes)))
            .collect())
    }

    /// The top and the height of each strip.
    fn strips(&self) -> impl Iterator<Item = (i16, u16)> {
        let rows = (STRIP_PIXELS / usize::from(self.size.0)) as u16;
        let height = self.size.1;
        (0..height)
            .step_by(rows.into())
            .map(move |top| (top as i16, rows.min(height - top)))
    }

    fn picture(&self, attributes: &CreatePictureAux) -> Result<PictureWrapper<&XCBConnection>> {
        Ok(PictureWrapper::create_picture(
            self.conn(),
            self.pixmap,
            self.format.id,
            attributes,
        )?)
    }

    fn conn(&self) -> &XCBConnection {
        &self.server.display.conn
    }
}

impl Drop for ServerPixels {
    fn drop(&mut self) {
        // An image can outlive its terminal, after which nothing else flushes the connection.
        if self.is_ours && self.conn().free_pixmap(self.pixmap).is_ok() {
            let _ = self.conn().flush();
        }
    }
}

pub fn rgba([r, g, b, a]: [u16; 4]) -> Rgba {
    Rgba { r, g, b, a }
}
