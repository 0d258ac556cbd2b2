//! The size and the place of the window, whoever changes them.

use x11rb::protocol::xproto::{ConfigureNotifyEvent, ConnectionExt};

use super::{Arg, Hook, Terminal};
use crate::config::Resource;
use crate::font::Fonts;
use crate::render::scrollbar::Look;
use crate::report::Result;
use crate::screen::Rewrap;
use crate::screen::modes::Modes;
use crate::x11::window::{Layout, Metrics, ResizedBy, Size};

const DEFAULT_BORDER: u16 = 2;
const MAX_REQUESTED_CELLS: u32 = 250_000;

impl Terminal {
    /// During `on_resize_all_windows`, this is already the new layout.
    pub fn layout(&self) -> Option<Layout> {
        self.coming_layout.get().or(Some(self.windows()?.layout()))
    }

    /// Where the window is on the screen. It is only kept current for `on_position_change`.
    pub fn position(&self) -> (i32, i32) {
        self.position.get()
    }

    pub(super) fn locate(&self) -> Result<()> {
        if let Some(windows) = self.windows() {
            self.position.set(windows.origin()?);
        }
        Ok(())
    }

    pub(super) fn window_metrics(&self, fonts: &Fonts, scrollbar: Option<Look>) -> Metrics {
        let cell = Size {
            width: fonts.metrics().width,
            height: fonts.metrics().height,
        };
        Metrics {
            cell,
            border: self.pixels(Resource::InternalBorder, DEFAULT_BORDER),
            scrollbar: scrollbar.map(|look| look.gutter()),
        }
    }

    /// Sizes the window around the same cells, after the font or the scrollbar has changed.
    pub(super) fn relayout(&self) -> Result<()> {
        let (Some(surface), Some(old)) = (self.surface(), self.layout()) else {
            return Ok(());
        };
        let scrollbar = self
            .modes()
            .contains(Modes::SCROLLBAR)
            .then(|| surface.scrollbar.borrow().look());
        let metrics = self.window_metrics(&surface.fonts.borrow(), scrollbar);
        if metrics == old.metrics {
            return Ok(());
        }
        let new = within_reason(
            old.with_metrics(metrics),
            old,
            surface.windows.borrow().screen_size(),
        );
        self.resize(
            new,
            ResizedBy::Terminal,
            Size {
                width: 0,
                height: 0,
            },
        )
    }

    /// DECCOLM. A program that sends it draws by position, so its rows are not worth rewrapping to save.
    pub(super) fn switch_columns(&self, columns: u16) -> Result<()> {
        let mut screen = self.screen();
        if screen.options.rewrap == Rewrap::Auto && screen.top_row().0 == 0 {
            screen.options.rewrap = Rewrap::Never;
        }
        drop(screen);
        let resized = self.request_cells(columns, 24);
        self.configure_screen();
        resized
    }

    /// Grants a program's wish for a size in cells. Zero means as many as the screen holds.
    pub(super) fn request_cells(&self, columns: u16, rows: u16) -> Result<()> {
        let Some(cell) = self.layout().map(|layout| layout.metrics.cell) else {
            return Ok(());
        };
        self.request_pixels(
            u32::from(columns) * u32::from(cell.width),
            u32::from(rows) * u32::from(cell.height),
        )
    }

    /// Grants a program's wish for a size of the text in pixels.
    pub(super) fn request_pixels(&self, width: u32, height: u32) -> Result<()> {
        let Some((old, screen)) = self
            .windows()
            .map(|windows| (windows.layout(), windows.screen_size()))
        else {
            return Ok(());
        };
        let new = within_reason(old.with_text_size(width, height, screen), old, screen);
        if new == old {
            Ok(())
        } else {
            self.resize(new, ResizedBy::Terminal, new.window)
        }
    }

    /// Notes how far the server has got with our requests.
    pub(super) fn note_progress(&self, sequence: u16) {
        self.pending_resize.update(|pending| {
            pending.filter(|&request| (sequence.wrapping_sub(request) as i16) < 0)
        });
    }

    pub(super) fn configured(&self, event: &ConfigureNotifyEvent) -> Result<()> {
        if self.is_subscribed(Hook::PositionChange) {
            let old = self.position();
            // Only a window manager's own notice counts from the root window.
            let is_sent = event.response_type & 0x80 != 0;
            if is_sent {
                self.position.set((event.x.into(), event.y.into()))
            } else {
                self.locate()?
            }
            if let (x, y) = self.position()
                && (x, y) != old
            {
                self.hook(
                    Hook::PositionChange,
                    &[Arg::Int(x.into()), Arg::Int(y.into())],
                );
            }
        }
        let size = Size {
            width: event.width,
            height: event.height,
        };
        // A size from before our own last change would rewrap the text there and back.
        match self
            .layout()
            .filter(|_| self.pending_resize.get().is_none())
        {
            Some(layout) if layout.window != size => {
                self.resize(layout.within(size), ResizedBy::Manager, size)
            }
            _ => Ok(()),
        }
    }

    /// `announced` is the size that hooks are told, which is zero when it follows from the cells.
    fn resize(&self, layout: Layout, by: ResizedBy, announced: Size) -> Result<()> {
        let Some(surface) = self.surface() else {
            return Ok(());
        };
        let size = [announced.width, announced.height].map(|pixels| Arg::Int(pixels.into()));
        self.coming_layout.set(Some(layout));
        let manages_hints = self.hook(Hook::ResizeAllWindows, &size);
        if self.coming_layout.take().is_none() {
            // The hook has caused a resize of its own, which started from this one and outdates it.
            return Ok(());
        }
        if by == ResizedBy::Terminal {
            self.pending_resize.set(Some(
                self.display.conn.no_operation()?.sequence_number() as u16
            ));
        }
        surface
            .windows
            .borrow_mut()
            .resize(layout, by, !manages_hints)?;
        surface
            .scrollbar
            .borrow_mut()
            .set_height(layout.window.height);
        let (columns, rows) = (layout.columns.into(), layout.rows.into());
        let has_new_grid = {
            let screen = self.screen();
            (screen.cols(), screen.rows()) != (columns, rows)
        };
        if has_new_grid {
            self.screen().resize(columns, rows);
            self.configure_screen();
        }
        self.tell_child_of_size();
        self.repaint()?;
        self.hook(Hook::SizeChange, &size);
        if has_new_grid {
            self.hook(Hook::Reset, &[]);
        }
        Ok(())
    }
}

/// Shrinks a layout that output has led to, so that no sequence can make the terminal huge.
fn within_reason(wanted: Layout, old: Layout, screen: Size) -> Layout {
    let bound =
        |wanted: u16, old: u16, screen: u16| wanted.min(old.max(screen.saturating_add(screen / 2)));
    let width = bound(wanted.window.width, old.window.width, screen.width);
    let layout = wanted.within(Size {
        width,
        height: bound(wanted.window.height, old.window.height, screen.height),
    });
    let most_rows = MAX_REQUESTED_CELLS.max(u32::from(old.columns) * u32::from(old.rows))
        / u32::from(layout.columns);
    if u32::from(layout.rows) <= most_rows {
        layout
    } else {
        Layout::around(layout.metrics, layout.columns.into(), most_rows)
    }
}
