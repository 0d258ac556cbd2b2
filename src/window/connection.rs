//! An X connection in the event loop, and the windows that share it.
//!
//! A forced close cuts a whole connection, so each top-level window has its own. Tabs and popups
//! use that of the terminal they belong to, as grabs and event order only hold within one.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use x11rb::connection::Connection as _;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::Window as WindowId;
use x11rb::x11_utils::X11Error;

use super::events;
use super::realized::Realized;
use crate::config::Env;
use crate::reactor::{self, Ready, Watch};
use crate::report::Result;
use crate::x11::Display;

/// After this many events, the pty and other terminals get their turn.
const EVENTS_PER_TURN: usize = 256;
/// Further protocol errors of one connection go unreported.
const MAX_REPORTED_ERRORS: u32 = 20;

pub struct Connection {
    pub display: Rc<Display>,
    windows: RefCell<Vec<Weak<Realized>>>,
    errors: Cell<u32>,
    /// Empty once the connection is lost.
    watch: RefCell<Option<Watch>>,
}

impl Connection {
    pub fn open(name: &str, env: &Env) -> Result<Rc<Self>> {
        let connection = Rc::new(Self {
            display: Rc::new(Display::open_for(name, env)?),
            windows: RefCell::default(),
            errors: Cell::new(0),
            watch: RefCell::default(),
        });
        connection.display.listen_for_reloads()?;
        let me = Rc::downgrade(&connection);
        let on_readable = move |_| _ = me.upgrade().map(|connection| connection.dispatch());
        let watch = reactor::descriptor(connection.display.fd(), Ready::READ, on_readable);
        connection.watch.replace(Some(watch));
        Ok(connection)
    }

    /// Whether this is the connection that made a window on the display of that name.
    pub fn has_made(&self, display_name: &str, window: WindowId) -> bool {
        let display = &self.display;
        display.name == display_name && display.created(window) && !display.is_lost()
    }

    pub fn add(&self, window: &Rc<Realized>) {
        let mut windows = self.windows.borrow_mut();
        windows.retain(|window| window.strong_count() > 0);
        windows.push(Rc::downgrade(window));
    }

    /// The windows, oldest first. The others are tabs or popups of the first.
    pub fn windows(&self) -> Vec<Rc<Realized>> {
        let windows = self.windows.borrow();
        windows.iter().filter_map(Weak::upgrade).collect()
    }

    /// Sends what is buffered, and handles events that were read along with replies. Returns whether there were any.
    pub fn flush(&self) -> bool {
        // A failure shows as a lost connection in `dispatch`.
        let _ = self.display.conn.flush();
        self.dispatch()
    }

    /// Handles the events that have arrived. Returns whether there were any.
    fn dispatch(&self) -> bool {
        let arrived = std::iter::from_fn(|| self.display.next_event());
        let arrived: Vec<Event> = arrived.take(EVENTS_PER_TURN).collect();
        for (index, event) in arrived.iter().enumerate() {
            match event {
                Event::Error(error) => self.report(error),
                _ if is_superseded(event, &arrived[index + 1..]) => {}
                _ => self.deliver(event),
            }
        }
        if self.display.is_lost() {
            self.give_up();
            return true;
        }
        !arrived.is_empty()
    }

    fn deliver(&self, event: &Event) {
        for window in self.windows() {
            let life = &window.state.terminal.life;
            life.guard(|| events::handle(&window, event));
        }
    }

    fn give_up(&self) {
        if self.watch.take().is_some() {
            warn!("the connection to display {} was lost", self.display.name);
        }
        for window in self.windows() {
            window.state.terminal.life.fail();
        }
    }

    fn report(&self, error: &X11Error) {
        if self.errors.get() >= MAX_REPORTED_ERRORS {
            return;
        }
        self.errors.update(|count| count + 1);
        let request = error.request_name.unwrap_or("a request");
        warn!(
            "the X server refused {request}: {:?} error for {:#x}",
            error.error_kind, error.bad_value
        );
    }
}

/// While a window is dragged to a new size, only the last size is worth rewrapping for.
fn is_superseded(event: &Event, later: &[Event]) -> bool {
    let Event::ConfigureNotify(this) = event else {
        return false;
    };
    later.iter().any(|other| match other {
        Event::ConfigureNotify(next) => next.event == this.event && next.window == this.window,
        _ => false,
    })
}
