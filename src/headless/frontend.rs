//! The front end that shows nothing. It keeps what a window would show, so that it can be read.

use std::any::Any;
use std::cell::Cell;
use std::rc::{Rc, Weak};

use crate::config::{Resource, ServerResources};
use crate::input::{ModifierMasks, Modifiers};
use crate::report::Result;
use crate::screen::frame::Frame;
use crate::screen::style::Style;
use crate::shared::Shared;
use crate::terminal::{
    self, Arg, Change, Dimensions, Extent, Frontend, Hook, Host, Identity, Label, Operation,
    Placement, Purpose, Readiness, Request, Size, Terminal, Timestamp, Which,
};

/// There is no font, but programs and extensions ask for sizes in pixels. These are the VGA font's.
const CELL: Size = Size {
    width: 8,
    height: 16,
};
const BASELINE: u16 = 12;
/// Sizes in pixels must fit the sixteen signed bits that they have in a window.
const MAX_PIXELS: u32 = i16::MAX as u32;

/// Where the modifiers are on nearly every keyboard.
pub const MODIFIER_MASKS: ModifierMasks = ModifierMasks {
    meta: Modifiers::MOD1.bits(),
    num_lock: Modifiers::MOD2.bits(),
    level3: Modifiers::MOD5.bits(),
    super_key: Modifiers::MOD4.bits(),
    other_alt: 0,
    hyper: 0,
    other_meta: 0,
};

pub struct Headless {
    terminal: Rc<Terminal>,
    dimensions: Cell<Option<Dimensions>>,
    frame: Shared<Frame>,
    /// The text of the last frame. Its codes only hold until the screen next changes.
    shown: Shared<Vec<String>>,
    title: Shared<String>,
    icon_name: Shared<String>,
}

/// Opens a terminal with no display. It then lives until it closes.
pub fn open(request: Request, host: Rc<dyn Host>) -> Result<Rc<Headless>> {
    let Request { mut settings, pty } = request;
    settings.load_resources(&ServerResources::default());
    let headless = Rc::new_cyclic(|me: &Weak<Headless>| Headless {
        terminal: terminal::create(settings, me.clone(), host),
        dimensions: Cell::new(None),
        frame: Shared::default(),
        shown: Shared::default(),
        title: Shared::default(),
        icon_name: Shared::default(),
    });
    let terminal = &headless.terminal;
    terminal::launch(terminal, || {
        terminal.configure()?;
        headless.lay_out();
        terminal.start(pty)
    })?;
    Ok(headless)
}

impl Headless {
    /// The front end of a terminal, unless it has a window.
    pub fn of(terminal: &Terminal) -> Option<Rc<Self>> {
        let frontend: Rc<dyn Any> = terminal.frontend();
        frontend.downcast().ok()
    }

    pub fn terminal(&self) -> &Rc<Terminal> {
        &self.terminal
    }

    /// The rows of the last frame, overlays included, each without its trailing blanks.
    pub fn shown(&self) -> Vec<String> {
        self.shown.borrow().clone()
    }

    /// The renditions of the last frame, row after row.
    pub fn shown_renditions(&self) -> Vec<u32> {
        let frame = self.frame.borrow();
        frame.styles.iter().map(|style| style.0).collect()
    }

    fn lay_out(&self) {
        let geometry = self.terminal.geometry();
        let columns = geometry.width.unwrap_or(80);
        let rows = geometry.height.unwrap_or(24);
        self.dimensions.set(Some(around(columns, rows)));
        self.title.replace(self.terminal.text(Resource::Title));
        self.icon_name
            .replace(self.terminal.text(Resource::IconName));
    }

    /// With no screen to fill, a wish for zero keeps that side as it is.
    fn resize(&self, extent: Extent) -> Result<()> {
        let Some(old) = self.dimensions.get() else {
            return Ok(());
        };
        let cells = |pixels: u32, cell: u16, present: u16| match pixels {
            0 => present.into(),
            _ => pixels / u32::from(cell),
        };
        let (width, height) = extent.in_pixels(CELL);
        let new = around(
            cells(width, CELL.width, old.columns),
            cells(height, CELL.height, old.rows),
        );
        if new == old {
            return Ok(());
        }
        self.dimensions.set(Some(new));
        let size = Arg::of_size(new.window);
        self.terminal.hook(Hook::ResizeAllWindows, &size);
        self.terminal.resized(new.window)
    }

    /// Other properties are only there for other clients, of which there are none.
    fn kept(&self, label: Label) -> Option<&Shared<String>> {
        match label {
            Label::Title => Some(&self.title),
            Label::IconName => Some(&self.icon_name),
            Label::Property(_) => None,
        }
    }
}

/// The dimensions for that many cells, or for as many as the limits allow.
fn around(columns: u32, rows: u32) -> Dimensions {
    let columns = columns.clamp(1, MAX_PIXELS / u32::from(CELL.width));
    let most_rows = (MAX_PIXELS / u32::from(CELL.height)).min(Extent::MAX_CELLS / columns);
    let rows = rows.clamp(1, most_rows);
    let size = Size {
        width: columns as u16 * CELL.width,
        height: rows as u16 * CELL.height,
    };
    Dimensions {
        columns: columns as u16,
        rows: rows as u16,
        cell: CELL,
        baseline: BASELINE,
        border: 0,
        inner: size,
        window: size,
    }
}

impl Frontend for Headless {
    fn follow(&self, change: Change) -> Result<()> {
        if change == Change::FrameFinished {
            self.terminal.links.update_hover();
        }
        Ok(())
    }

    fn perform(&self, operation: Operation) -> Result<()> {
        match operation {
            Operation::Resize(extent) => self.resize(extent)?,
            Operation::Repaint => self.terminal.frames.request(),
            Operation::SetLabel(label, text) => {
                if let Some(kept) = self.kept(label) {
                    kept.replace(text.unwrap_or_default().into());
                }
            }
            // The rest concern a desktop.
            _ => {}
        }
        Ok(())
    }

    fn readiness(&self) -> Readiness {
        Readiness {
            is_showing: true,
            is_busy: false,
        }
    }

    fn paint(&self, _is_flood: bool) -> Result<()> {
        let mut screen = self.terminal.screen();
        let mut frame = self.frame.borrow_mut();
        screen.snapshot(&mut frame);
        let rows = frame.text.chunks(frame.cols);
        let texts = rows.map(|codes| screen.tables.clusters.as_seen(codes));
        self.shown.replace(texts.collect());
        Ok(())
    }

    fn flush(&self) -> bool {
        false
    }

    fn claim_selection(&self, _: Which, _: Timestamp) -> bool {
        true
    }

    /// Nobody else can own a selection.
    fn fetch_selection(&self, which: Which, _: Timestamp, purpose: Purpose) {
        let selections = &self.terminal.selections;
        let text = selections.text(which).unwrap_or_default();
        selections.arrived(purpose, String::from(&*text));
    }

    fn dimensions(&self) -> Option<Dimensions> {
        self.dimensions.get()
    }

    fn placement(&self) -> Result<Placement> {
        Ok(Placement {
            is_viewable: true,
            x: 0,
            y: 0,
            // The terminal is all that there is.
            screen: self
                .dimensions
                .get()
                .map_or(CELL, |dimensions| dimensions.window),
        })
    }

    fn label(&self, label: Label) -> Result<Vec<u8>> {
        let text = self.kept(label).map(|kept| kept.borrow().clone());
        Ok(text.unwrap_or_default().into_bytes())
    }

    fn identity(&self) -> Option<Identity> {
        None
    }

    fn modifier_masks(&self) -> ModifierMasks {
        MODIFIER_MASKS
    }

    fn font_name(&self, _: char, _: Style) -> Option<String> {
        None
    }

    fn resources(&self) -> Result<ServerResources> {
        Ok(ServerResources::default())
    }

    fn is_lost(&self) -> bool {
        false
    }
}
