//! Turns what changed since the last frame into X requests.
//!
//! A frame is laid out as [`PaintedCell`]s of final colours and tiles. Those that differ from the cells on
//! screen go to one of two painters, which give the same pixels: the X server's RENDER extension, or
//! our own compositing, where sending images is cheaper: for frames with very many colours, and for
//! floods on a server that has no GPU to draw glyphs with.

mod batches;
mod canvas;
mod colors;
mod compositor;
mod cursor;
mod glyph_sets;
pub mod image;
mod layout;
mod runs;
mod scene;
pub mod scrollbar;
mod settings;
mod shared_memory;
mod transfer;
mod xrender;

use std::ops::Range;
use std::rc::Rc;

use crate::terminal::palette::Palette;
use canvas::Canvas;
use colors::StyleResolver;
use cursor::CursorMark;
use layout::RowLayout;
use scene::{PaintedCell, Scene, Span};
pub use settings::{DrawSettings, PainterChoice};
use transfer::ImagePainter;
use x11rb::protocol::xproto::Window;
use xrender::RenderPainter;

use crate::font::{CellMetrics, Fonts};
use crate::picture::view::Strip;
use crate::report::Result;
use crate::screen::Tables;
use crate::screen::frame::{CursorShape, Frame};
use crate::x11::{Display, Visual};

/// What the caller should know of a frame that was drawn.
pub struct Drawn {
    pub has_blinking_text: bool,
    /// The next such frame has to wait until the server has taken this one.
    pub used_shared_memory: bool,
}

/// Draws a terminal's text window.
pub struct Renderer {
    /// `None` where the server or the visual does not allow it.
    xrender: Option<RenderPainter>,
    images: ImagePainter,
    painter: PainterChoice,
    canvas: Canvas,
    /// What is on screen, row after row.
    cells: Vec<PaintedCell>,
    columns: usize,
    cursor: Option<CursorMark>,
    /// What the cells on screen were drawn with: their size, their tiles, and the settings.
    metrics: CellMetrics,
    tile_identity: Rc<()>,
    settings: DrawSettings,
}

impl Renderer {
    pub fn new(display: &Rc<Display>, visual: &Rc<Visual>, window: Window) -> Result<Self> {
        let canvas = Canvas::new(display, visual, window)?;
        Ok(Self {
            xrender: RenderPainter::new(&canvas)?,
            images: ImagePainter::new(&canvas),
            painter: PainterChoice::Auto,
            canvas,
            cells: Vec::new(),
            columns: 0,
            cursor: None,
            metrics: CellMetrics {
                width: 1,
                height: 1,
                baseline: 0,
            },
            tile_identity: Rc::new(()),
            settings: DrawSettings::default(),
        })
    }

    /// Forces a painter, wherever the server lets it draw the frame.
    pub fn choose_painter(&mut self, painter: PainterChoice) {
        self.painter = painter;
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
        settings: &DrawSettings,
        meanwhile: &dyn Fn(),
    ) -> Result<Drawn> {
        let rows = self.adapt(fonts, frame, settings)?;
        let cursor = CursorMark::of(frame, palette, settings).filter(|mark| mark.row < rows);
        if cursor != self.cursor
            && let Some(old) = std::mem::replace(&mut self.cursor, cursor.clone())
        {
            self.forget(old.row..old.row + 1, old.columns);
        }
        if let Some(mark) = &cursor {
            self.forget(mark.row..mark.row + 1, mark.columns.clone());
        }
        self.forget(frame.erased_rows.clone(), 0..self.columns);

        let resolver = StyleResolver::new(palette, styles, settings);
        let mut layout = RowLayout::new(fonts, clusters, resolver, frame, self.columns);
        let mut damage = Vec::new();
        let shown_rows = self.cells.chunks_exact_mut(self.columns.max(1));
        for (row, shown) in shown_rows.enumerate() {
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

        let scene = Scene {
            cells: &self.cells,
            columns: self.columns,
            damage: &damage,
            tiles: fonts.tiles(),
            metrics: self.metrics,
        };
        let prefers_image = match self.painter {
            // Only the server has the background picture.
            _ if settings.has_background_image => false,
            PainterChoice::Auto => self.images.is_cheaper(&scene, &self.canvas, settings),
            PainterChoice::Render => false,
            PainterChoice::Images => true,
        };
        match &mut self.xrender {
            Some(xrender) if !prefers_image || xrender.pictures.touches(&damage) => {
                xrender.paint(&scene, &self.canvas, settings)?
            }
            _ => {
                self.images.paint(&scene, &self.canvas, meanwhile)?;
                drawn.used_shared_memory = self.images.holds_memory();
            }
        }
        if let Some(mark) = cursor {
            mark.paint(&scene, &self.canvas)?;
        }
        Ok(drawn)
    }

    /// Pictures in the text need RENDER.
    pub fn can_show_pictures(&self) -> bool {
        self.xrender.is_some()
    }

    /// Takes the pictures that `frame` is about to be drawn with, and how many bytes the server may hold of them.
    pub fn set_pictures(
        &mut self,
        rows: Vec<Vec<Strip>>,
        frame: &Frame,
        settings: &DrawSettings,
        server_memory: usize,
    ) {
        let Some(xrender) = &mut self.xrender else {
            return;
        };
        // The other cursors are drawn last, but a solid block is only the colour of its cell.
        let is_solid = settings.focused && settings.cursor_shape == CursorShape::Block;
        let cursor = cursor::position(frame).filter(|_| is_solid);
        let cursor = cursor.map(|(row, columns)| Span { row, columns });
        for Span { row, columns } in xrender.pictures.update(rows, cursor, server_memory) {
            self.forget(row..row + 1, columns);
        }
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
        self.cells.fill(PaintedCell::UNKNOWN);
    }

    fn forget(&mut self, rows: Range<usize>, columns: Range<usize>) {
        let all_rows = self.cells.chunks_exact_mut(self.columns.max(1));
        for row in all_rows.take(rows.end).skip(rows.start) {
            for cell in row.iter_mut().take(columns.end).skip(columns.start) {
                *cell = PaintedCell::UNKNOWN;
            }
        }
    }

    /// Starts afresh if the cells on screen cannot be compared with new ones. Returns their rows.
    fn adapt(
        &mut self,
        fonts: &mut Fonts,
        frame: &Frame,
        settings: &DrawSettings,
    ) -> Result<usize> {
        self.metrics = fonts.metrics();
        // X has no coordinates for anything further out.
        let reachable = |cell: u16| usize::from(i16::MAX as u16 / cell);
        let columns = frame.cols.min(reachable(self.metrics.width));
        let rows = frame.rows.min(reachable(self.metrics.height));

        let tile_identity = fonts.trim(columns * rows);
        let has_new_tiles = !Rc::ptr_eq(tile_identity, &self.tile_identity);
        if has_new_tiles {
            self.tile_identity = tile_identity.clone();
            if let Some(xrender) = &mut self.xrender {
                xrender.forget_tiles()?;
            }
        }
        let is_resized = (columns, columns * rows) != (self.columns, self.cells.len());
        let before = std::mem::replace(&mut self.settings, *settings);
        let is_restyled = before.has_background_image != settings.has_background_image
            || before.intensity_styles != settings.intensity_styles;
        if has_new_tiles || is_resized || is_restyled {
            self.columns = columns;
            self.cells = vec![PaintedCell::UNKNOWN; columns * rows];
        }
        Ok(rows)
    }
}

/// The columns from the first difference between two rows to the last.
fn differing(shown: &[PaintedCell], wanted: &[PaintedCell]) -> Option<Range<usize>> {
    let differs = |&column: &usize| shown[column] != wanted[column];
    let first = (0..shown.len()).find(differs)?;
    Some(first..(first..shown.len()).rfind(differs)? + 1)
}

#[cfg(test)]
mod test_content;
#[cfg(test)]
mod tests;
