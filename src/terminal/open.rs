//! Bringing a terminal up, in the order that extensions expect.

use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::OsString;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStringExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::{EventMask, Window};

use super::connection::Connection;
use super::input::Input;
use super::{Hook, Host, Surface, Terminal};
use crate::config::{Flag, Geometry, Resource, Settings};
use crate::locale::Locale;
use crate::render::scrollbar::Scrollbar;
use crate::render::{PainterChoice, Palette, Renderer};
use crate::report::Result;
use crate::screen::Screen;
use crate::screen::modes::Modes;
use crate::vt::Vt;
use crate::x11::Visual;
use crate::x11::window::{InitialState, Options, Windows};

/// What a terminal is opened with.
pub struct Request {
    /// The command line and the environment, before any resources are read.
    pub settings: Settings,
    /// The descriptor that `-pty-fd` names, if it came from another process.
    pub pty: Option<OwnedFd>,
}

pub(super) fn os_strings(words: &[Vec<u8>]) -> Vec<OsString> {
    words.iter().cloned().map(OsString::from_vec).collect()
}

fn window_setting(settings: &Settings, resource: Resource) -> Option<Window> {
    settings.id(resource).map(|id| id as Window)
}

impl Terminal {
    /// Opens a terminal, which then lives until it is destroyed.
    pub fn open(request: Request, host: Rc<dyn Host>) -> Result<Rc<Self>> {
        let Request { mut settings, pty } = request;
        let popup_parent = window_setting(&settings, Resource::TransientFor)
            .filter(|_| settings.flag(Flag::OverrideRedirect));
        // Guessing :0, as urxvt does, could open a shell on someone else's screen.
        let name = settings
            .text(Resource::DisplayName)
            .filter(|name| !name.is_empty());
        let name = name.ok_or(error!(
            "cannot open a display: DISPLAY is not set, and there is no -display"
        ))?;
        let connection = Connection::open(
            &name,
            settings.env(),
            window_setting(&settings, Resource::Embed).or(popup_parent),
        )?;
        settings.load_resources(&connection.display.resources()?);
        let terminal = super::register(|id| Self::new(id, settings, connection.clone(), host));
        connection.add(&terminal);
        let started = catch_unwind(AssertUnwindSafe(|| terminal.start(pty)));
        let outcome =
            started.unwrap_or_else(|_| Err(error!("cannot open a window: internal error")));
        outcome
            .inspect_err(|_| terminal.destroy())
            .map(|()| terminal)
    }

    fn new(
        id: u64,
        settings: Settings,
        connection: Rc<Connection>,
        host: Rc<dyn Host>,
    ) -> Rc<Self> {
        let locale = Locale::open_or_substitute(settings.env().locale_name());
        Rc::new_cyclic(|me| Self {
            id,
            configured: RefCell::new(settings.clone()),
            settings: RefCell::new(settings),
            vt: RefCell::new(Vt::new(Screen::new(80, 24, 0, locale))),
            palette: RefCell::new(Palette::new()),
            input: Input::new(&connection.display),
            working_directory: RefCell::default(),
            me: me.clone(),
            host,
            subscriptions: Cell::new(0),
            has_responded: Cell::new(false),
            split_character: Cell::default(),
            is_closing: Cell::new(false),
            has_failed: Cell::new(false),
            is_focused: Cell::new(false),
            is_mapped: Cell::new(false),
            position: Cell::new((0, 0)),
            pending_resize: Cell::new(None),
            coming_layout: Cell::new(None),
            extension_events: Cell::new(EventMask::NO_EVENT),
            appearance: Default::default(),
            blink: Default::default(),
            child: Default::default(),
            drawing: Default::default(),
            printer: Default::default(),
            titles: Default::default(),
            surface: OnceCell::new(),
            display: connection.display.clone(),
            connection,
        })
    }

    fn start(self: &Rc<Self>, pty: Option<OwnedFd>) -> Result<()> {
        self.host.prepare(self);
        self.load_bindings();
        self.check_still_open()?;
        self.settings.borrow_mut().apply_defaults();
        self.load_colors();
        self.create_surface()?;
        self.start_input()?;
        self.start_screen();
        self.hook(Hook::Reset, &[]);
        self.check_still_open()?;
        self.start_child(pty)?;
        self.hook(Hook::Start, &[]);
        self.check_still_open()?;
        if let Some(windows) = self.windows() {
            windows.show(self.settings.borrow().env().get("DESKTOP_STARTUP_ID"))?;
        }
        self.display.conn.flush()?;
        self.record_login();
        self.request_frame();
        Ok(())
    }

    fn check_still_open(&self) -> Result<()> {
        if self.is_closing() {
            Err(error!(
                "an extension closed the terminal while it was starting"
            ))
        } else {
            Ok(())
        }
    }

    fn create_surface(&self) -> Result<()> {
        let (fonts, look, locale) = (self.load_fonts()?, self.scrollbar_look(), self.locale());
        let settings = self.settings.borrow();
        let depth = settings
            .id(Resource::Depth)
            .map(|depth| depth.clamp(0, 255) as u8);
        let visual = Rc::new(Visual::choose(
            &self.display,
            window_setting(&settings, Resource::Visual),
            depth,
        )?);
        let options = Options {
            geometry: geometry(&settings),
            external_border: self.pixels(Resource::ExternalBorder, 0),
            name: settings.get(Resource::Name).unwrap_or_default(),
            argv: &os_strings(settings.argv()),
            locale: &locale,
            state: match (settings.flag(Flag::Iconic), settings.flag(Flag::Dockapp)) {
                (true, _) => InitialState::Iconic,
                (false, true) => InitialState::Docked,
                (false, false) => InitialState::Normal,
            },
            override_redirect: settings.flag(Flag::OverrideRedirect),
            borderless: settings.flag(Flag::Borderless),
            transient_for: window_setting(&settings, Resource::TransientFor),
            embed: window_setting(&settings, Resource::Embed),
        };
        let metrics = self.window_metrics(&fonts, settings.flag(Flag::ScrollBar).then_some(look));
        let windows = Windows::create(
            &self.display,
            &visual,
            metrics,
            self.background(&visual, look),
            &options,
        )?;
        let text = |resource: Resource| locale.decode(settings.get(resource).unwrap_or_default());
        windows.set_title(&text(Resource::Title))?;
        windows.set_icon_name(&text(Resource::IconName))?;
        if let Some(file) = settings.get(Resource::IconFile) {
            let icon = crate::render::image::load(&settings.env().resolve(file));
            self.report(icon.and_then(|icon| windows.set_icon(&icon)));
        }
        let mut renderer = Renderer::new(&self.display, &visual, windows.vt)?;
        if let Some(painter) = self.settings.borrow().text(Resource::Painter) {
            renderer.choose_painter(PainterChoice::from_name(&painter));
        }
        let surface = Surface {
            renderer: RefCell::new(renderer),
            fonts: RefCell::new(fonts),
            scrollbar: RefCell::new(Scrollbar::new(look, windows.layout().window.height)),
            windows: RefCell::new(windows),
            visual,
        };
        self.surface.get_or_init(|| surface);
        drop(settings);
        self.select_events()?;
        if self.is_subscribed(Hook::PositionChange) {
            self.locate()
        } else {
            Ok(())
        }
    }

    /// Gives the screen its size, and the modes the state that the settings ask for.
    fn start_screen(&self) {
        let Some(layout) = self.windows().map(|windows| windows.layout()) else {
            return;
        };
        let (settings, mut vt) = (self.settings.borrow(), self.vt.borrow_mut());
        vt.screen.reset_to(
            layout.columns.into(),
            layout.rows.into(),
            settings.save_lines(),
        );
        for (mode, on) in [
            (Modes::STAY_ON_OUTPUT, !settings.flag(Flag::ScrollTtyOutput)),
            (Modes::SCROLL_ON_KEY, settings.flag(Flag::ScrollTtyKeypress)),
            (Modes::SMOOTH_SCROLL, !settings.flag(Flag::JumpScroll)),
            (
                Modes::BACKSPACE_SWITCHABLE,
                settings.get(Resource::BackspaceKey) == Some(b"DEC"),
            ),
            (Modes::SCROLLBAR, settings.flag(Flag::ScrollBar)),
            (
                Modes::ALTERNATE_SCROLL,
                settings.flag(Flag::AlternateScroll),
            ),
        ] {
            vt.modes.set(mode, on);
        }
        vt.saved_modes = Modes::default() | vt.modes & (Modes::SCROLLBAR | Modes::ALTERNATE_SCROLL);
        drop((settings, vt));
        self.configure_screen();
        self.configure_cursor();
        self.configure_pacing();
    }
}

fn geometry(settings: &Settings) -> Geometry {
    let Some(text) = settings.text(Resource::Geometry) else {
        return Geometry::default();
    };
    Geometry::parse(&text).unwrap_or_else(|| {
        warn!("ignoring the geometry {text:?}, which is not like 80x24+0+0");
        Geometry::default()
    })
}
