//! OSC 8 links under the pointer: showing where they lead, and opening them.

use std::cell::Cell;
use std::ffi::OsString;
use std::rc::Rc;

use crate::config::{Resource, Settings};
use crate::input::links;
use crate::report::Result;
use crate::screen::overlay::{Overlay, OverlayId};
use crate::screen::style::Style;
use crate::terminal::context::Context;
use crate::terminal::dimensions::Pixel;
use crate::terminal::frames::Frames;
use crate::terminal::viewport::Viewport;

/// Tried in turn when `url-launcher` is not set.
const LAUNCHER: &str = "sensible-browser";
const OTHER_LAUNCHER: &str = "xdg-open";
/// The id that the screen gives to cells without a link.
const NO_LINK: u32 = 0;

struct Link {
    id: u32,
    target: String,
    is_on_last_row: bool,
}

pub struct Links {
    context: Rc<Context>,
    frames: Rc<Frames>,
    viewport: Rc<Viewport>,
    pointer: Cell<Option<Pixel>>,
    /// The box that shows the target.
    label: Cell<Option<OverlayId>>,
}

impl Links {
    pub fn new(context: &Rc<Context>, frames: &Rc<Frames>, viewport: &Rc<Viewport>) -> Rc<Self> {
        Rc::new(Self {
            context: context.clone(),
            frames: frames.clone(),
            viewport: viewport.clone(),
            pointer: Cell::new(None),
            label: Cell::new(None),
        })
    }

    /// Notes where the pointer is, or that it has left.
    pub fn hover(&self, pointer: Option<Pixel>) {
        self.pointer.set(pointer);
        self.update_hover();
    }

    /// Underlines and labels the link that is now under the pointer, whichever of the two has moved.
    pub fn update_hover(&self) {
        let link = self.pointer.get().and_then(|pixel| self.link_under(pixel));
        let id = link.as_ref().map_or(NO_LINK, |link| link.id);
        if std::mem::replace(&mut self.context.screen().hovered_link, id) == id {
            return;
        }
        let label = link.and_then(|link| self.show_label(&link));
        if let Some(old) = self.label.replace(label) {
            self.context.screen().overlays.remove(old);
        }
        self.frames.request();
    }

    /// The label goes on the last row, or on the first if it would cover its link.
    fn show_label(&self, link: &Link) -> Option<OverlayId> {
        let mut screen = self.context.screen();
        let cells = screen.encode_cells(&links::label(&link.target))?;
        let row = if link.is_on_last_row { 0 } else { -1 };
        let width = cells.len().min(screen.cols());
        let mut overlay = Overlay::new(0, row, width, 1, Style::OVERLAY.0, false);
        overlay.set(0, 0, &cells, &[]);
        Some(screen.overlays.add(overlay))
    }

    fn link_under(&self, pixel: Pixel) -> Option<Link> {
        let cell = self.viewport.cell_under(pixel)?;
        let point = self.viewport.point_of(cell);
        let mut screen = self.context.screen();
        let is_on_last_row = cell.row + 1 == screen.rows();
        let (id, target) = screen.link_at(point)?;
        Some(Link {
            id,
            target: target.into(),
            is_on_last_row,
        })
    }

    pub(super) fn id_under(&self, pixel: Pixel) -> Option<u32> {
        self.link_under(pixel).map(|link| link.id)
    }

    /// Opens the link that was pressed, unless the pointer or the text has moved away since.
    pub(super) fn open(&self, pressed: u32, pixel: Pixel) -> Result<()> {
        let Some(Link { target, .. }) = self.link_under(pixel).filter(|link| link.id == pressed)
        else {
            return Ok(());
        };
        let settings = self.context.settings.borrow();
        let schemes = settings.text(Resource::LinkSchemes).unwrap_or_default();
        if !links::may_open(&target, &schemes) {
            let label = links::label(&target);
            return Err(error!(
                "not opening {label}: linkSchemes does not list its scheme"
            ));
        }
        let launcher = settings.x_resource("url-launcher").unwrap_or_default();
        let launcher = String::from_utf8_lossy(launcher);
        if launcher.trim().is_empty() {
            launch(LAUNCHER, &target, &settings)
                .or_else(|_| launch(OTHER_LAUNCHER, &target, &settings))
        } else {
            launch(&launcher, &target, &settings)
        }
    }
}

fn launch(launcher: &str, target: &str, settings: &Settings) -> Result<()> {
    let words = links::command(launcher, target);
    let argv: Vec<OsString> = words.into_iter().map(OsString::from).collect();
    crate::pty::launch(&argv, settings.env())
}
