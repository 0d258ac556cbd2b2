//! Turns what changed since the last frame into X requests.
//!
//! A frame is laid out as [`Cell`]s of final colours and tiles. Those that differ from the cells on
//! screen go to one of two painters, which give the same pixels: the X server's RENDER extension, or
//! our own compositing, where sending images is cheaper: for frames with very many colours, and for
//! floods on a server that has no GPU to draw glyphs with.

mod batches;
mod canvas;
mod compositor;
mod cursor;
mod glyph_sets;
pub mod image;
mod ink;
mod layout;
mod palette;
pub mod scrollbar;
mod shared_memory;
mod transfer;
mod xrender;

use std::ops::Range;
use std::rc::Rc;

use canvas::Canvas;
use cursor::CursorMark;
use ink::Inkwell;
use layout::{Cell, RowLayout};
pub use palette::{Palette, unmultiplied};
use transfer::ImagePainter;
use x11rb::protocol::xproto::{Rectangle, Window};
use xrender::RenderPainter;

use crate::font::{Fonts, Metrics, Tiles};
use crate::report::Result;
use crate::screen::Tables;
use crate::screen::frame::{CursorShape, Frame};
use crate::x11::{Display, Visual};

/// RENDER spends about as long on a change of colour as it takes to composite and send this many pixels.
const PIXELS_PER_COLOR_CHANGE: usize = 1000;
/// A frame with fewer changes of colour than this is cheap either way.
const FEW_COLOR_CHANGES: usize = 200;

/// How the terminal's state and settings affect drawing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub focused: bool,
    pub cursor_shape: CursorShape,
    /// Bold brightens the first eight foreground colours, and blink the background ones.
    pub intensity_styles: bool,
    /// Blinking text is in the hidden half of its cycle.
    pub blink_hidden: bool,
    pub has_background_image: bool,
    /// Draw off screen first, so that nothing flickers.
    pub buffered: bool,
    /// Output is pouring in, and any time that the server takes holds the program up.
    pub is_flood: bool,
}

pub struct Drawn {
    pub has_blinking_text: bool,
    /// The next such frame has to wait until the server has taken this one.
    pub used_shared_memory: bool,
}

/// The cells of one row that need painting.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Span {
    row: usize,
    columns: Range<usize>,
}

/// A frame as the painters see it.
struct Scene<'a> {
    cells: &'a [Cell],
    columns: usize,
    damage: &'a [Span],
    tiles: &'a Tiles,
    metrics: Metrics,
}

impl Scene<'_> {
    fn cells_of(&self, span: &Span) -> &[Cell] {
        &self.cells[span.row * self.columns..][span.columns.clone()]
    }

    /// The pixels of a block of cells.
    #[inline]
    fn area(&self, rows: Range<usize>, columns: Range<usize>) -> Rectangle {
        let (width, height) = (
            usize::from(self.metrics.width),
            usize::from(self.metrics.height),
        );
        Rectangle {
            x: (columns.start * width) as i16,
            y: (rows.start * height) as i16,
            width: (columns.len() * width) as u16,
            height: (rows.len() * height) as u16,
        }
    }

    fn area_of(&self, span: &Span) -> Rectangle {
        self.area(span.row..span.row + 1, span.columns.clone())
    }

    fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    fn is_dense_with_color(&self) -> bool {
        let changes = |span| {
            let pairs = self.cells_of(span).windows(2);
            pairs
                .filter(|pair| pair[0].bg != pair[1].bg || pair[0].text_color_differs(&pair[1]))
                .count()
        };
        let changes: usize = self.damage.iter().map(changes).sum();
        let pixels = self
            .damage
            .iter()
            .map(|span| compositor::pixels_for(self.area_of(span)))
            .sum();
        changes > FEW_COLOR_CHANGES && changes * PIXELS_PER_COLOR_CHANGE > pixels
    }
}

/// Draws a terminal's text window.
pub struct Renderer {
    /// `None` where the server or the visual does not allow it.
    xrender: Option<RenderPainter>,
    images: ImagePainter,
    canvas: Canvas,
    /// What is on screen, row after row.
    cells: Vec<Cell>,
    columns: usize,
    cursor: Option<CursorMark>,
    /// What the cells on screen were drawn with: their size, their tiles, and their backdrop.
    metrics: Metrics,
    tile_identity: Rc<()>,
    has_background_image: bool,
}

impl Renderer {
    pub fn new(display: &Rc<Display>, visual: &Rc<Visual>, window: Window) -> Result<Self> {
        let canvas = Canvas::new(display, visual, window)?;
        Ok(Self {
            xrender: RenderPainter::new(&canvas)?,
            images: ImagePainter::new(&canvas),
            canvas,
            cells: Vec::new(),
            columns: 0,
            cursor: None,
            metrics: Metrics {
                width: 1,
                height: 1,
                baseline: 0,
            },
            tile_identity: Rc::new(()),
            has_background_image: false,
        })
    }

    /// Sends the requests that make the window show `frame`. The caller flushes them.
    ///
    /// `meanwhile` runs after each row and each new glyph, for work that cannot wait a whole frame.
    pub fn draw(
        &mut self,
        fonts: &mut Fonts,
        palette: &Palette,
        frame: &Frame,
        Tables { styles, clusters }: &Tables,
        look: &Look,
        meanwhile: &dyn Fn(),
    ) -> Result<Drawn> {
        let rows = self.adapt(fonts, frame, look)?;
        let cursor = CursorMark::of(frame, palette, look).filter(|mark| mark.row < rows);
        if cursor != self.cursor
            && let Some(old) = std::mem::replace(&mut self.cursor, cursor.clone())
        {
            self.forget(old.row..old.row + 1, old.columns);
        }
        if let Some(mark) = &cursor {
            self.forget(mark.row..mark.row + 1, mark.columns.clone());
        }

        let inkwell = Inkwell::new(palette, styles, look);
        let mut layout = RowLayout::new(fonts, clusters, inkwell, frame, self.columns);
        let mut damage = Vec::new();
        for (row, shown) in self.cells.chunks_exact_mut(self.columns.max(1)).enumerate() {
            let wanted = layout.row(row, meanwhile);
            if let Some(columns) = differing(shown, wanted) {
                shown[columns.clone()].copy_from_slice(&wanted[columns.clone()]);
                damage.push(Span { row, columns });
            }
            meanwhile();
        }
        let mut drawn = Drawn {
            has_blinking_text: layout.has_blinking_text,
            used_shared_memory: false,
        };
        if damage.is_empty() {
            return Ok(drawn);
        }

        let (tiles, metrics) = (fonts.tiles(), self.metrics);
        let scene = Scene {
            cells: &self.cells,
            columns: self.columns,
            damage: &damage,
            tiles,
            metrics,
        };
        let prefers_image = self.images.is_cheaper(&scene, &self.canvas, look);
        match &mut self.xrender {
            Some(xrender) if !prefers_image => xrender.paint(&scene, &self.canvas, look)?,
            _ => {
                self.images.paint(&scene, &self.canvas, meanwhile)?;
                drawn.used_shared_memory = self.images.holds_memory();
            }
        }
        cursor.map_or(Ok(()), |mark| mark.paint(&scene, &self.canvas))?;
        Ok(drawn)
    }

    /// Gives back the memory that is shared with the server, until a frame needs it again.
    pub fn release_memory(&mut self) {
        self.images.release_memory();
    }

    /// Notes that the server has lost an area's pixels.
    pub fn expose(&mut self, x: u16, y: u16, width: u16, height: u16) {
        let cells = |start: u16, length: u16, cell: u16| {
            usize::from(start / cell)
                ..(usize::from(start) + usize::from(length)).div_ceil(cell.into())
        };
        self.forget(
            cells(y, height, self.metrics.height),
            cells(x, width, self.metrics.width),
        );
    }

    /// Makes the next frame paint every cell.
    pub fn invalidate(&mut self) {
        self.cells.fill(Cell::UNKNOWN);
    }

    fn forget(&mut self, rows: Range<usize>, columns: Range<usize>) {
        for row in self
            .cells
            .chunks_exact_mut(self.columns.max(1))
            .take(rows.end)
            .skip(rows.start)
        {
            row.iter_mut()
                .take(columns.end)
                .skip(columns.start)
                .for_each(|cell| *cell = Cell::UNKNOWN);
        }
    }

    /// Starts afresh if the cells on screen cannot be compared with new ones. Returns their rows.
    fn adapt(&mut self, fonts: &mut Fonts, frame: &Frame, look: &Look) -> Result<usize> {
        self.metrics = fonts.metrics();
        // X has no coordinates for anything further out.
        let reachable = |cell: u16| usize::from(i16::MAX as u16 / cell);
        let columns = frame.cols.min(reachable(self.metrics.width));
        let rows = frame.rows.min(reachable(self.metrics.height));

        let tile_identity = fonts.trim(columns * rows);
        let has_new_tiles = !Rc::ptr_eq(tile_identity, &self.tile_identity);
        if has_new_tiles {
            self.tile_identity = tile_identity.clone();
            self.xrender
                .as_mut()
                .map_or(Ok(()), RenderPainter::forget_tiles)?;
        }
        let is_resized = (columns, columns * rows) != (self.columns, self.cells.len());
        if has_new_tiles || is_resized || look.has_background_image != self.has_background_image {
            (self.columns, self.has_background_image) = (columns, look.has_background_image);
            self.cells = vec![Cell::UNKNOWN; columns * rows];
        }
        Ok(rows)
    }
}

/// The columns from the first difference between two rows to the last.
fn differing(shown: &[Cell], wanted: &[Cell]) -> Option<Range<usize>> {
    let differs = |&column: &usize| shown[column] != wanted[column];
    let first = (0..shown.len()).find(differs)?;
    Some(first..(first..shown.len()).rfind(differs)? + 1)
}

#[cfg(test)]
mod tests;
