//! The size and the place of the window, whoever changes them.

use std::cell::Cell;
use std::rc::Rc;

use x11rb::protocol::xproto::{ConfigureNotifyEvent, ConnectionExt};

use super::fields::SENT_BY_CLIENT;
use super::state::State;
use super::widgets::{self, Widgets};
use crate::report::Result;
use crate::screen::modes::Modes;
use crate::terminal::{Arg, Dimensions, Extent, Hook, Size};
use crate::x11::window::{Layout, ResizedBy};

pub struct Resizer {
    state: Rc<State>,
    widgets: Rc<Widgets>,
    /// The new layout, while `on_resize_all_windows` runs.
    coming: Cell<Option<Layout>>,
    /// The request with which we last resized the window, until an event shows that the server has had it.
    pending_request: Cell<Option<u16>>,
}

impl Resizer {
    pub fn new(state: &Rc<State>, widgets: &Rc<Widgets>) -> Self {
        Self {
            state: state.clone(),
            widgets: widgets.clone(),
            coming: Cell::new(None),
            pending_request: Cell::new(None),
        }
    }

    fn layout(&self) -> Layout {
        let current = || self.widgets.windows.borrow().layout();
        self.coming.get().unwrap_or_else(current)
    }

    pub fn dimensions(&self) -> Dimensions {
        let layout = self.layout();
        let around_text = layout.spacing.base();
        Dimensions {
            columns: layout.columns,
            rows: layout.rows,
            cell: layout.spacing.cell,
            baseline: self.widgets.fonts.borrow().metrics().baseline,
            border: layout.spacing.border,
            inner: Size {
                width: layout.window.width.saturating_sub(around_text.width),
                height: layout.window.height.saturating_sub(around_text.height),
            },
            window: layout.window,
        }
    }

    /// Asks the server where the window is.
    pub fn locate(&self) -> Result<()> {
        let origin = self.widgets.windows.borrow().origin()?;
        self.state.position.set(origin);
        Ok(())
    }

    /// Sizes the window around the same cells, after the font or the scrollbar has changed.
    pub fn relayout(&self) -> Result<()> {
        let terminal = &self.state.terminal;
        let bar = self.widgets.scrollbar.borrow().config();
        let scrollbar = terminal.modes().contains(Modes::SCROLLBAR).then_some(bar);
        let spacing = widgets::spacing(terminal, &self.widgets.fonts.borrow(), scrollbar);
        let old = self.layout();
        if spacing == old.spacing {
            return Ok(());
        }
        let screen = self.widgets.windows.borrow().screen_size();
        let new = within_reason(old.with_spacing(spacing), old, screen);
        self.resize(new, ResizedBy::Terminal, Size::default())
    }

    /// Grants a program's wish for a size.
    pub fn request(&self, extent: Extent) -> Result<()> {
        let (width, height) = extent.in_pixels(self.layout().spacing.cell);
        let old = self.widgets.windows.borrow().layout();
        let screen = self.widgets.windows.borrow().screen_size();
        let new = within_reason(old.with_text_size(width, height, screen), old, screen);
        if new == old {
            return Ok(());
        }
        self.resize(new, ResizedBy::Terminal, new.window)
    }

    /// Notes how far the server has got with our requests. Their numbers wrap around.
    pub fn note_progress(&self, sequence: u16) {
        let is_ahead = |request: &u16| (sequence.wrapping_sub(*request) as i16) < 0;
        self.pending_request
            .update(|pending| pending.filter(is_ahead));
    }

    pub fn configured(&self, event: &ConfigureNotifyEvent) -> Result<()> {
        let hooks = &self.state.terminal.hooks;
        if hooks.is_subscribed(Hook::PositionChange) {
            self.follow_position(event)?;
        }
        let size = Size {
            width: event.width,
            height: event.height,
        };
        // A size from before our own last change would rewrap the text there and back.
        let is_outdated = self.pending_request.get().is_some();
        let layout = self.layout();
        if is_outdated || layout.window == size {
            return Ok(());
        }
        self.resize(layout.within(size), ResizedBy::Manager, size)
    }

    fn follow_position(&self, event: &ConfigureNotifyEvent) -> Result<()> {
        let position = &self.state.position;
        let old = position.get();
        // Only a window manager's own notice counts from the root window.
        if event.response_type & SENT_BY_CLIENT != 0 {
            position.set((event.x.into(), event.y.into()));
        } else {
            self.locate()?;
        }
        if position.get() != old {
            let (x, y) = position.get();
            let args = [Arg::Int(x.into()), Arg::Int(y.into())];
            self.state.terminal.hook(Hook::PositionChange, &args);
        }
        Ok(())
    }

    /// `announced` is the size that hooks are told, which is zero when it follows from the cells.
    fn resize(&self, layout: Layout, by: ResizedBy, announced: Size) -> Result<()> {
        let terminal = &self.state.terminal;
        self.coming.set(Some(layout));
        let manages_hints = terminal.hook(Hook::ResizeAllWindows, &Arg::of_size(announced));
        if self.coming.take().is_none() {
            // The hook has caused a resize of its own, which started from this one and outdates it.
            return Ok(());
        }
        if by == ResizedBy::Terminal {
            let marker = self.state.display.conn.no_operation()?;
            self.pending_request
                .set(Some(marker.sequence_number() as u16));
        }
        let Widgets {
            windows, scrollbar, ..
        } = &*self.widgets;
        windows.borrow_mut().resize(layout, by, !manages_hints)?;
        scrollbar.borrow_mut().set_height(layout.window.height);
        terminal.resized(announced)
    }
}

/// Shrinks a layout that output has led to, so that no sequence can make the terminal huge: it may
/// grow to one and a half screens each way, and to [`Extent::MAX_CELLS`].
fn within_reason(wanted: Layout, old: Layout, screen: Size) -> Layout {
    let bound = |length: fn(Size) -> u16| {
        let most = length(screen).saturating_add(length(screen) / 2);
        length(wanted.window).min(most.max(length(old.window)))
    };
    let layout = wanted.within(Size {
        width: bound(|size| size.width),
        height: bound(|size| size.height),
    });
    let old_cells = u32::from(old.columns) * u32::from(old.rows);
    let most_rows = Extent::MAX_CELLS.max(old_cells) / u32::from(layout.columns);
    if u32::from(layout.rows) <= most_rows {
        layout
    } else {
        Layout::around(layout.spacing, layout.columns.into(), most_rows)
    }
}
