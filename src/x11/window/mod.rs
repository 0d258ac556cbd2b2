//! A terminal's windows and their hints.

mod layout;
pub mod manager;
mod placement;
mod pointer;
mod properties;
mod xembed;

use std::cell::Cell;
use std::ffi::OsString;
use std::rc::Rc;

use x11rb::connection::Connection;
use x11rb::properties::WmSizeHints;
use x11rb::protocol::xproto::{
    BackPixmap, ChangeWindowAttributesAux, ConfigureWindowAux, ConnectionExt, CreateWindowAux,
    EventMask, Gravity, Pixmap, Rectangle, Window, WindowClass,
};
use x11rb::{COPY_DEPTH_FROM_PARENT, COPY_FROM_PARENT};

pub use self::layout::{Gutter, Layout, Size, Spacing};
use self::pointer::Pointer;
pub use self::pointer::PointerTheme;
use self::xembed::Embedding;
use super::{Display, Visual};
use crate::config::Geometry;
use crate::locale::Locale;
use crate::report::Result;

/// How a window first appears. The values are those of WM_HINTS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InitialState {
    /// Withdrawn, which window managers with a dock take as a request to be docked.
    Docked = 0,
    Normal = 1,
    Iconic = 3,
}

/// Everything that is fixed when the windows are created.
pub struct WindowSettings<'a> {
    pub geometry: Geometry,
    pub external_border: u16,
    /// The instance name in WM_CLASS.
    pub name: &'a [u8],
    pub argv: &'a [OsString],
    pub locale: &'a Locale,
    pub state: InitialState,
    pub override_redirect: bool,
    pub borderless: bool,
    pub transient_for: Option<Window>,
    /// The window to live in, instead of the root.
    pub embed: Option<Window>,
}

/// What shows where nothing is drawn. The colours are pixel values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Background {
    pub text: u32,
    pub border: u32,
    pub scrollbar: u32,
    pub picture: Option<Backdrop>,
}

/// A picture in place of the background colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backdrop {
    pub pixmap: Pixmap,
    /// Whether it lies behind the border and the scrollbar too.
    pub covers_border: bool,
}

/// Who decided on a new size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResizedBy {
    /// The top-level window has that size already.
    Manager,
    Terminal,
}

/// The top-level window and its children, which are destroyed when this is dropped.
pub struct Windows {
    display: Rc<Display>,
    /// The top-level window, which Perl calls `parent`.
    pub top: Window,
    /// The window that holds exactly the cells.
    pub vt: Window,
    /// It exists even while it is hidden.
    pub scrollbar: Window,
    layout: Layout,
    is_embedded: bool,
    embedding: Cell<Embedding>,
    is_urgent: bool,
    pointer: Pointer,
}

impl Windows {
    /// Creates the windows, unmapped and untitled. Only `embed` and `borderless` cost a round trip.
    pub fn create(
        display: &Rc<Display>,
        visual: &Visual,
        spacing: Spacing,
        background: Background,
        options: &WindowSettings,
    ) -> Result<Self> {
        if [options.geometry.width, options.geometry.height].contains(&Some(0)) {
            return Err(error!(
                "the geometry must have at least one column and one row"
            ));
        }
        let conn = &display.conn;
        let mut layout = Layout::initial(spacing, &options.geometry);
        if let Some(host) = options.embed {
            let found = conn.get_geometry(host)?.reply();
            let host =
                found.map_err(|_| error!("cannot embed in {host:#x}: there is no such window"))?;
            layout = layout
                .within(Size {
                    width: host.width,
                    height: host.height,
                })
                .with_spacing(spacing);
        }
        let border = options.external_border.min(i16::MAX as u16);
        let (x, y) = placement::first_position(
            &options.geometry,
            layout.window,
            border,
            screen_size(display),
        );
        // Without a window manager that knows Motif's hints, only bypassing it gets rid of its frame.
        let undecorated =
            options.borderless && conn.intern_atom(true, b"_MOTIF_WM_INFO")?.reply()?.atom != 0;

        let [top, vt, scrollbar] = [
            conn.generate_id()?,
            conn.generate_id()?,
            conn.generate_id()?,
        ];
        let events = EventMask::KEY_PRESS
            | EventMask::KEY_RELEASE
            | EventMask::FOCUS_CHANGE
            | EventMask::VISIBILITY_CHANGE
            | EventMask::EXPOSURE
            | EventMask::STRUCTURE_NOTIFY;
        let attributes = CreateWindowAux::new()
            .background_pixel(background.border)
            .border_pixel(background.border)
            .colormap(visual.colormap)
            .override_redirect(u32::from(
                options.override_redirect || options.borderless && !undecorated,
            ))
            .event_mask(events);
        let parent = options.embed.unwrap_or(display.root);
        let Size { width, height } = layout.window;
        conn.create_window(
            visual.depth,
            top,
            parent,
            x,
            y,
            width,
            height,
            border,
            WindowClass::INPUT_OUTPUT,
            visual.kind.visual_id,
            &attributes,
        )?;

        let windows = Self {
            display: display.clone(),
            top,
            vt,
            scrollbar,
            layout,
            is_embedded: options.embed.is_some(),
            embedding: Cell::default(),
            is_urgent: false,
            pointer: Pointer::default(),
        };
        windows.create_children(background)?;
        windows.set_size_hints(match options.embed {
            Some(_) => placement::size_hints(&layout),
            None => placement::first_hints(&layout, &options.geometry, (x, y)),
        })?;
        windows.introduce(options, undecorated)?;
        Ok(windows)
    }

    fn create_children(&self, background: Background) -> Result<()> {
        let create = |child: Window, attributes: CreateWindowAux| {
            self.display.conn.create_window(
                COPY_DEPTH_FROM_PARENT,
                child,
                self.top,
                0,
                0,
                1,
                1,
                0,
                WindowClass::INPUT_OUTPUT,
                COPY_FROM_PARENT,
                &attributes,
            )
        };
        let text = CreateWindowAux::new()
            .background_pixel(background.text)
            .bit_gravity(Gravity::NORTH_WEST);
        create(self.vt, text.event_mask(text_events()))?;
        let drags =
            EventMask::BUTTON1_MOTION | EventMask::BUTTON2_MOTION | EventMask::BUTTON3_MOTION;
        let events =
            EventMask::EXPOSURE | EventMask::BUTTON_PRESS | EventMask::BUTTON_RELEASE | drags;
        create(
            self.scrollbar,
            CreateWindowAux::new()
                .background_pixel(background.scrollbar)
                .event_mask(events),
        )?;
        self.place_children()
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn screen_size(&self) -> Size {
        screen_size(&self.display)
    }

    /// Selects events on `vt` beyond the usual ones: all motion, or whatever Perl asks for.
    pub fn select_extra_events(&self, extra: EventMask) -> Result<()> {
        self.change(
            self.vt,
            ChangeWindowAttributesAux::new().event_mask(text_events() | extra),
        )
    }

    /// Takes on a new layout. An extension that manages the size hints itself turns `set_hints` off.
    pub fn resize(&mut self, layout: Layout, by: ResizedBy, set_hints: bool) -> Result<()> {
        let old = std::mem::replace(&mut self.layout, layout).window;
        let hints = placement::size_hints(&layout);
        if by == ResizedBy::Terminal {
            if set_hints {
                // A window manager might otherwise round the new size to the old cells.
                self.set_size_hints(WmSizeHints {
                    base_size: None,
                    size_increment: None,
                    ..hints
                })?;
            }
            let (x, y) = self.frame_position()?;
            let new = layout.window;
            let screen = self.screen_size();
            let request = ConfigureWindowAux::new()
                .x(placement::anchored(x, old.width, new.width, screen.width))
                .y(placement::anchored(
                    y,
                    old.height,
                    new.height,
                    screen.height,
                ))
                .width(u32::from(new.width))
                .height(u32::from(new.height));
            // A position on the screen means nothing inside another window.
            let request = if self.is_embedded {
                request.x(None).y(None)
            } else {
                request
            };
            self.display.conn.configure_window(self.top, &request)?;
        }
        if set_hints {
            self.set_size_hints(hints)?;
        }
        self.place_children()
    }

    fn place_children(&self) -> Result<()> {
        let conn = &self.display.conn;
        let place = |child: Window,
                     Rectangle {
                         x,
                         y,
                         width,
                         height,
                     }: Rectangle| {
            let request = ConfigureWindowAux::new().x(i32::from(x)).y(i32::from(y));
            conn.configure_window(
                child,
                &request.width(u32::from(width)).height(u32::from(height)),
            )
        };
        place(self.vt, self.layout.text_area())?;
        match self.layout.scrollbar_area() {
            Some(area) => place(self.scrollbar, area).and(conn.map_window(self.scrollbar))?,
            None => conn.unmap_window(self.scrollbar)?,
        };
        Ok(())
    }

    /// Changes the background and clears the border. The cells and the scrollbar then need drawing anew.
    pub fn set_background(&self, background: Background) -> Result<()> {
        let color = |pixel: u32| ChangeWindowAttributesAux::new().background_pixel(pixel);
        let picture = |pixmap: Pixmap| ChangeWindowAttributesAux::new().background_pixmap(pixmap);
        let transparent = picture(BackPixmap::PARENT_RELATIVE.into());
        let [top, vt, scrollbar] = match background.picture {
            Some(Backdrop {
                pixmap,
                covers_border: true,
            }) => [picture(pixmap), transparent, transparent],
            Some(Backdrop { pixmap, .. }) => [
                color(background.border),
                picture(pixmap),
                color(background.scrollbar),
            ],
            None => [background.border, background.text, background.scrollbar].map(color),
        };
        self.change(self.top, top)?;
        self.change(self.vt, vt)?;
        self.change(self.scrollbar, scrollbar)?;
        self.display.conn.clear_area(false, self.top, 0, 0, 0, 0)?;
        Ok(())
    }

    fn change(&self, window: Window, attributes: ChangeWindowAttributesAux) -> Result<()> {
        self.display
            .conn
            .change_window_attributes(window, &attributes)?;
        Ok(())
    }

    fn set_size_hints(&self, hints: WmSizeHints) -> Result<()> {
        hints.set_normal_hints(&self.display.conn, self.top)?;
        Ok(())
    }
}

impl Drop for Windows {
    fn drop(&mut self) {
        self.pointer.free(&self.display);
        let _ = self
            .display
            .conn
            .destroy_window(self.top)
            .map(|cookie| cookie.ignore_error());
        let _ = self.display.conn.flush();
    }
}

fn screen_size(display: &Display) -> Size {
    Size {
        width: display.screen().width_in_pixels,
        height: display.screen().height_in_pixels,
    }
}

fn text_events() -> EventMask {
    EventMask::EXPOSURE
        | EventMask::BUTTON_PRESS
        | EventMask::BUTTON_RELEASE
        | EventMask::PROPERTY_CHANGE
        | EventMask::BUTTON1_MOTION
        | EventMask::BUTTON3_MOTION
}
