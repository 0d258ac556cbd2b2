//! A window as its terminal sees it, and opening the two together.

use std::any::Any;
use std::cell::OnceCell;
use std::os::fd::OwnedFd;
use std::rc::{Rc, Weak};

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::EventMask;

use super::connection::Connection;
use super::keyboard::KeyTranslator;
use super::realized::Realized;
use super::state::State;
use super::widgets::x_id;
use crate::config::{Flag, Resource, ServerResources, Settings};
use crate::input::ModifierMasks;
use crate::report::Result;
use crate::screen::style::Style;
use crate::terminal::{
    self, Change, Dimensions, Frontend, Hook, Host, Identity, Label, Operation, Placement, Purpose,
    Readiness, Request, Terminal, Timestamp, Which,
};
use crate::x11::Display;

pub struct Window {
    realized: OnceCell<Rc<Realized>>,
    pub translator: Rc<KeyTranslator>,
    pub state: Rc<State>,
    connection: Rc<Connection>,
}

/// Opens a terminal in a window. Both then live until the terminal closes.
pub fn open(request: Request, host: Rc<dyn Host>) -> Result<Rc<Terminal>> {
    let Request { mut settings, pty } = request;
    let connection = connect(&settings)?;
    settings.load_resources(&connection.display.resources()?);
    let window = Rc::new_cyclic(|me: &Weak<Window>| {
        let terminal = terminal::create(settings, me.clone(), host);
        let state = State::new(terminal, connection.display.clone());
        Window {
            realized: OnceCell::new(),
            translator: KeyTranslator::new(&state),
            state,
            connection,
        }
    });
    let terminal = window.state.terminal.clone();
    terminal::launch(&terminal, || window.start(pty))?;
    Ok(terminal)
}

/// Has every window of ours on the display read its resources again, whichever process it is in.
pub fn request_reload(settings: &Settings) -> Result<()> {
    Display::open_for(&display_name(settings)?, settings.env())?.request_reload()
}

fn display_name(settings: &Settings) -> Result<String> {
    // Guessing :0, as urxvt does, could open a shell on someone else's screen.
    let name = settings.text(Resource::DisplayName).unwrap_or_default();
    if name.is_empty() {
        return Err(error!(
            "cannot open a display: DISPLAY is not set, and there is no -display"
        ));
    }
    Ok(name.into())
}

/// The connection of the window that this one is a tab or a popup of, or else a new one.
fn connect(settings: &Settings) -> Result<Rc<Connection>> {
    let name = display_name(settings)?;
    let is_popup = settings.flag(Flag::OverrideRedirect);
    let popup_owner = x_id(settings, Resource::TransientFor).filter(|_| is_popup);
    let owner = x_id(settings, Resource::Embed).or(popup_owner);
    let shared = owner.and_then(|owner| {
        let mut windows = terminal::all()
            .into_iter()
            .filter_map(|other| Window::of(&other));
        windows.find(|window| window.connection.has_made(&name, owner))
    });
    match shared {
        Some(window) => Ok(window.connection.clone()),
        None => Connection::open(&name, settings.env()),
    }
}

impl Window {
    /// The window that shows a terminal, unless it is headless.
    pub fn of(terminal: &Terminal) -> Option<Rc<Self>> {
        let frontend: Rc<dyn Any> = terminal.frontend();
        frontend.downcast().ok()
    }

    /// `None` during `on_init`.
    pub fn realized(&self) -> Option<&Rc<Realized>> {
        self.realized.get()
    }

    /// Asks for more events on the text window, on behalf of an extension.
    pub fn add_extension_events(&self, events: EventMask) -> Result<()> {
        self.state.extension_events.update(|others| others | events);
        self.follow(Change::MotionInterest)
    }

    fn start(&self, pty: Option<OwnedFd>) -> Result<()> {
        let State {
            terminal, display, ..
        } = &*self.state;
        if let Some(owner) = self.connection.windows().first() {
            terminal.reloader.respect_options_of(&owner.state.terminal);
        }
        terminal.configure()?;

        let realized = Rc::new(Realized::new(&self.state, &self.translator)?);
        self.connection.add(&realized);
        let realized = self.realized.get_or_init(|| realized);
        terminal.start(pty)?;

        let settings = terminal.settings.borrow();
        let startup_id = settings.env().get("DESKTOP_STARTUP_ID");
        realized.widgets.windows.borrow().show(startup_id)?;
        display.conn.flush()?;
        terminal.child.record_login(&display.name);
        Ok(())
    }

    /// Before there are X windows, there is nothing to do and nothing to tell.
    fn once_realized<T: Default>(&self, work: impl FnOnce(&Realized) -> Result<T>) -> Result<T> {
        match self.realized() {
            Some(realized) => work(realized),
            None => Ok(T::default()),
        }
    }
}

impl Frontend for Window {
    fn follow(&self, change: Change) -> Result<()> {
        if let Change::Subscription(Hook::RootEvent | Hook::RootpmapChange) = change {
            let display = &self.state.display;
            display.listen(display.root, EventMask::PROPERTY_CHANGE)?;
        }
        self.once_realized(|realized| realized.follow(change))
    }

    fn perform(&self, operation: Operation) -> Result<()> {
        self.once_realized(|realized| realized.perform(operation))
    }

    fn readiness(&self) -> Readiness {
        let readiness = self.realized().map(|realized| realized.painter.readiness());
        readiness.unwrap_or_default()
    }

    fn paint(&self, is_flood: bool) -> Result<()> {
        self.once_realized(|realized| realized.painter.paint(is_flood))
    }

    fn flush(&self) -> bool {
        // Tabs and popups leave it to their owner.
        let owner = self.connection.windows().into_iter().next();
        let is_owner = owner.is_some_and(|owner| Rc::ptr_eq(&owner.state, &self.state));
        is_owner && self.connection.flush()
    }

    fn claim_selection(&self, which: Which, time: Timestamp) -> bool {
        let Some(own) = self.realized() else {
            return false;
        };
        if !own.selections.claim(which, time) {
            return false;
        }
        // The server tells a client nothing when a selection moves between its own windows.
        for other in self.connection.windows() {
            if !Rc::ptr_eq(&other, own) {
                other.selections.clear_if_lost(which);
            }
        }
        true
    }

    fn fetch_selection(&self, which: Which, time: Timestamp, purpose: Purpose) {
        if let Some(realized) = self.realized() {
            realized.selections.fetch(which, time, purpose);
        }
    }

    fn dimensions(&self) -> Option<Dimensions> {
        Some(self.realized()?.resizer.dimensions())
    }

    fn can_show_pictures(&self) -> bool {
        let realized = self.realized();
        realized.is_some_and(|realized| realized.widgets.renderer.borrow().can_show_pictures())
    }

    fn placement(&self) -> Result<Placement> {
        self.once_realized(Realized::placement)
    }

    fn label(&self, label: Label) -> Result<Vec<u8>> {
        self.once_realized(|realized| realized.label(label))
    }

    fn identity(&self) -> Option<Identity> {
        Some(Identity {
            display: self.state.display.name.clone(),
            window: self.realized()?.widgets.windows.borrow().top,
        })
    }

    fn modifier_masks(&self) -> ModifierMasks {
        self.state.modifier_masks()
    }

    fn font_name(&self, character: char, style: Style) -> Option<String> {
        let fonts = &self.realized()?.widgets.fonts;
        Some(fonts.borrow_mut().name_for(character, style))
    }

    fn resources(&self) -> Result<ServerResources> {
        self.state.display.resources()
    }

    fn is_lost(&self) -> bool {
        self.state.display.is_lost()
    }
}
