//! Paints cells on our side, and sends the server an image of each changed row.

use nix::sys::socket::{AddressFamily, SockaddrLike, SockaddrStorage, getsockname};
use x11rb::connection::Connection;
use x11rb::protocol::shm::ConnectionExt as _;
use x11rb::protocol::xproto::{ConnectionExt as _, Format, ImageFormat, ImageOrder, Rectangle};

use super::canvas::Canvas;
use super::compositor;
use super::scene::{Scene, Span};
use super::settings::DrawSettings;
use super::shared_memory::SharedMemory;
use crate::font::Pixel;
use crate::report::Result;
use crate::terminal::palette::unpack;

/// RENDER spends about as long on a change of colour as it takes to composite and send this many pixels.
const PIXELS_PER_COLOR_CHANGE: usize = 1000;
/// A frame with fewer changes of colour than this is cheap either way.
const FEW_COLOR_CHANGES: usize = 200;
/// A frame up to this size gets memory for all of it, and so never waits for the server.
const MOST_SHARED_PIXELS: usize = 2 << 20;
/// A larger one has to wait anyway, and goes round in this much memory, which stays in the processor's cache.
const REUSED_PIXELS: usize = 512 << 10;
/// Keeps each request within the size that every server takes.
const REQUEST_BYTES: usize = 200 << 10;

pub struct ImagePainter {
    format: Format,
    /// The server is on this machine and lays pixels out as we do.
    is_fast: bool,
    may_share: bool,
    shared: Option<SharedMemory>,
}

impl ImagePainter {
    pub fn new(canvas: &Canvas) -> Self {
        let setup = canvas.display.conn.setup();
        let visual = &canvas.visual;
        let usual = Format {
            depth: visual.depth,
            bits_per_pixel: 32,
            scanline_pad: 32,
        };
        let format = setup
            .pixmap_formats
            .iter()
            .copied()
            .find(|format| format.depth == visual.depth)
            .unwrap_or(usual);
        let is_native = (
            visual.kind.red_mask,
            visual.kind.green_mask,
            visual.kind.blue_mask,
        ) == (0xff_0000, 0xff00, 0xff)
            && (format.bits_per_pixel, format.scanline_pad) == (32, 32)
            && setup.image_byte_order == ImageOrder::LSB_FIRST;
        let address = getsockname::<SockaddrStorage>(canvas.display.fd());
        let is_fast =
            is_native && address.is_ok_and(|address| address.family() == Some(AddressFamily::Unix));
        Self {
            format,
            is_fast,
            may_share: is_fast,
            shared: None,
        }
    }

    /// Whether images beat RENDER for a scene.
    pub(super) fn is_cheaper(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        settings: &DrawSettings,
    ) -> bool {
        if !self.is_fast {
            return false;
        }
        // Any server fills backgrounds sooner than it copies them.
        let spares_the_server = settings.is_flood && !canvas.display.has_gpu() && scene.has_ink();
        // A socket that takes no shared memory may lead to another machine.
        (spares_the_server && self.share(scene, canvas)) || is_dense_with_color(scene)
    }

    pub fn holds_memory(&self) -> bool {
        self.shared.is_some()
    }

    pub fn release_memory(&mut self) {
        self.shared = None;
    }

    /// `meanwhile` runs after each row.
    pub(super) fn paint(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        meanwhile: &dyn Fn(),
    ) -> Result<()> {
        self.share(scene, canvas);
        for span in scene.damage {
            self.paint_span(scene, span, canvas)?;
            meanwhile();
        }
        self.shared.as_mut().map_or(Ok(()), SharedMemory::finish)
    }

    /// Returns whether there is shared memory for a scene. After one refusal the server is not asked again.
    fn share(&mut self, scene: &Scene, canvas: &Canvas) -> bool {
        let one_row = compositor::pixels_for(scene.area(0..1, 0..scene.columns));
        let pixels = match one_row * scene.rows() {
            whole @ ..=MOST_SHARED_PIXELS => whole,
            _ => REUSED_PIXELS.max(one_row),
        };
        if self.may_share
            && self
                .shared
                .as_ref()
                .is_none_or(|shared| shared.capacity < pixels)
        {
            self.shared = SharedMemory::new(&canvas.display, pixels.next_power_of_two()).ok();
            self.may_share = self.shared.is_some();
        }
        self.may_share
    }

    fn paint_span(&mut self, scene: &Scene, span: &Span, canvas: &Canvas) -> Result<()> {
        let area @ Rectangle {
            x,
            y,
            width,
            height,
        } = scene.area_of(span);
        let Some(shared) = &mut self.shared else {
            let mut image = vec![Pixel::default(); compositor::pixels_for(area)];
            compositor::paint(scene, span, &mut image);
            return self.send(&image, area, canvas);
        };
        let (offset, image) = shared.take(compositor::pixels_for(area))?;
        compositor::paint(scene, span, image);
        canvas.display.conn.shm_put_image(
            canvas.window,
            canvas.gc,
            compositor::stride(width) as u16,
            height,
            0,
            0,
            width,
            height,
            x,
            y,
            self.format.depth,
            ImageFormat::Z_PIXMAP.into(),
            false,
            shared.segment,
            offset,
        )?;
        Ok(())
    }

    /// Sends an image through the connection, in the server's pixel format.
    fn send(&self, image: &[Pixel], area: Rectangle, canvas: &Canvas) -> Result<()> {
        let width = usize::from(area.width);
        let stride = compositor::stride(area.width);
        let line_bits = width * usize::from(self.format.bits_per_pixel);
        let line_bytes = line_bits.next_multiple_of(self.format.scanline_pad.into()) / 8;
        let lines = (REQUEST_BYTES / line_bytes).max(1);
        let mut bytes = Vec::new();
        for (part, y) in image.chunks(lines * stride).zip((area.y..).step_by(lines)) {
            let height = part.len() / stride;
            bytes.resize(height * line_bytes, 0);
            for (line, encoded) in part
                .chunks_exact(stride)
                .zip(bytes.chunks_exact_mut(line_bytes))
            {
                self.encode(&line[..width], encoded, canvas);
            }
            canvas.display.conn.put_image(
                ImageFormat::Z_PIXMAP,
                canvas.window,
                canvas.gc,
                area.width,
                height as u16,
                area.x,
                y,
                0,
                self.format.depth,
                &bytes,
            )?;
        }
        Ok(())
    }

    fn encode(&self, line: &[Pixel], encoded: &mut [u8], canvas: &Canvas) {
        if self.is_fast {
            return encoded.copy_from_slice(line.as_flattened());
        }
        let size = usize::from(self.format.bits_per_pixel / 8).clamp(1, 4);
        let is_swapped = canvas.display.conn.setup().image_byte_order == ImageOrder::MSB_FIRST;
        for (&pixel, bytes) in line.iter().zip(encoded.chunks_exact_mut(size)) {
            bytes.copy_from_slice(
                &canvas
                    .visual
                    .pixel(unpack(u32::from_le_bytes(pixel)))
                    .to_le_bytes()[..size],
            );
            if is_swapped {
                bytes.reverse();
            }
        }
    }
}

/// Whether the colour changes so often that RENDER would be the slower painter.
pub(super) fn is_dense_with_color(scene: &Scene) -> bool {
    let mut changes = 0;
    let mut pixels = 0;
    for span in scene.damage {
        let pairs = scene.cells_of(span).windows(2);
        changes += pairs.filter(|pair| pair[0].color_differs(&pair[1])).count();
        pixels += compositor::pixels_for(scene.area_of(span));
    }
    changes > FEW_COLOR_CHANGES && changes * PIXELS_PER_COLOR_CHANGE > pixels
}
