//! An X connection in the event loop, and the terminals that share it.
//!
//! A forced close cuts a whole connection, so each top-level window has its own. Tabs and popups
//! use that of the terminal they belong to, as grabs and event order only hold within one.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use x11rb::connection::Connection as _;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::Window;

use super::Terminal;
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
    terminals: RefCell<Vec<Weak<Terminal>>>,
    errors: Cell<u32>,
    _watch: Watch,
}

thread_local! {
    static OPEN: RefCell<Vec<Weak<Connection>>> = const { RefCell::new(Vec::new()) };
}

fn open_connections() -> Vec<Rc<Connection>> {
    OPEN.with_borrow_mut(|open| {
        open.retain(|connection| connection.strong_count() > 0);
        open.iter().filter_map(Weak::upgrade).collect()
    })
}

/// Sends what is buffered, and handles events that were read along with replies. Returns whether there were any.
pub fn flush_all() -> bool {
    let flush = |connection: Rc<Connection>| {
        // A failure shows as a lost connection in `dispatch`.
        let _ = connection.display.conn.flush();
        connection.dispatch()
    };
    open_connections()
        .into_iter()
        .map(flush)
        .fold(false, |any, handled| any | handled)
}

impl Connection {
    /// The connection that made the window `owner`, if there is one, or else a new one.
    pub fn open(name: &str, env: &Env, owner: Option<Window>) -> Result<Rc<Self>> {
        let is_owner = |shared: &Rc<Self>| {
            shared.display.name == name && owner.is_some_and(|id| shared.display.created(id))
        };
        if let Some(shared) = open_connections().into_iter().find(is_owner) {
            return Ok(shared);
        }
        let display = Rc::new(Display::open_for(name, env)?);
        let connection = Rc::new_cyclic(|me: &Weak<Self>| {
            let me = me.clone();
            let on_readable = move |_| _ = me.upgrade().map(|connection| connection.dispatch());
            let _watch = reactor::descriptor(display.fd(), Ready::READ, on_readable);
            Self {
                display,
                terminals: RefCell::default(),
                errors: Cell::new(0),
                _watch,
            }
        });
        OPEN.with_borrow_mut(|open| open.push(Rc::downgrade(&connection)));
        Ok(connection)
    }

    pub fn add(&self, terminal: &Rc<Terminal>) {
        let mut terminals = self.terminals.borrow_mut();
        terminals.retain(|terminal| terminal.strong_count() > 0);
        terminals.push(Rc::downgrade(terminal));
    }

    /// The terminal that the others are tabs or popups of.
    pub fn owner(&self) -> Option<Rc<Terminal>> {
        self.terminals.borrow().first()?.upgrade()
    }

    fn terminals(&self) -> Vec<Rc<Terminal>> {
        self.terminals
            .borrow()
            .iter()
            .filter_map(Weak::upgrade)
            .collect()
    }

    /// Handles the events that have arrived. Returns whether there were any.
    fn dispatch(&self) -> bool {
        let events: Vec<Event> = std::iter::from_fn(|| self.display.next_event())
            .take(EVENTS_PER_TURN)
            .collect();
        for (index, event) in events.iter().enumerate() {
            if let Event::Error(error) = event {
                self.report(error);
            } else if !is_superseded(event, &events[index + 1..]) {
                self.terminals()
                    .iter()
                    .for_each(|terminal| terminal.guard(|terminal| terminal.handle_x_event(event)));
            }
        }
        if self.display.is_lost() {
            warn!("the connection to display {} was lost", self.display.name);
            self.terminals().iter().for_each(|terminal| terminal.fail());
            OPEN.with_borrow_mut(|open| open.retain(|other| !std::ptr::eq(other.as_ptr(), self)));
            return true;
        }
        !events.is_empty()
    }

    fn report(&self, error: &x11rb::x11_utils::X11Error) {
        if self.errors.replace(self.errors.get().saturating_add(1)) < MAX_REPORTED_ERRORS {
            let request = error.request_name.unwrap_or("a request");
            warn!(
                "the X server refused {request}: {:?} error for {:#x}",
                error.error_kind, error.bad_value
            );
        }
    }
}

/// While a window is dragged to a new size, only the last size is worth rewrapping for.
fn is_superseded(event: &Event, later: &[Event]) -> bool {
    let Event::ConfigureNotify(this) = event else {
        return false;
    };
    let is_same = |other: &Event| matches!(other, Event::ConfigureNotify(next) if (next.event, next.window) == (this.event, this.window));
    later.iter().any(is_same)
}
