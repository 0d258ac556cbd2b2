//! One connection to an X server.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ffi::CString;
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;

use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event;
use x11rb::protocol::xkb::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, PropMode, Screen,
    Timestamp, Window,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::xcb_ffi::XCBConnection;

use super::environment::with_environment;
use crate::config::{Env, ServerResources};
use crate::report::Result;

const GPU_EXTENSION: &str = "DRI3";

x11rb::atom_manager! {
    /// The atoms that X does not predefine, interned in one round trip.
    pub Atoms: AtomsCookie {
        CLIPBOARD,
        COMPOUND_TEXT,
        ESETROOT_PMAP_ID,
        INCR,
        MULTIPLE,
        PLAIN_TEXT: b"text/plain",
        PLAIN_TEXT_UTF8: b"text/plain;charset=utf-8",
        SCREEN_RESOURCES,
        TARGETS,
        TEXT,
        TIMESTAMP,
        URI_LIST: b"text/uri-list",
        UTF8_STRING,
        VT_SELECTION,
        WM_CHANGE_STATE,
        WM_DELETE_WINDOW,
        WM_LOCALE_NAME,
        WM_PROTOCOLS,
        XdndActionCopy,
        XdndAware,
        XdndDrop,
        XdndEnter,
        XdndFinished,
        XdndLeave,
        XdndPosition,
        XdndSelection,
        XdndStatus,
        XdndTypeList,
        _MOTIF_WM_HINTS,
        _NET_STARTUP_ID,
        _NET_STARTUP_INFO,
        _NET_STARTUP_INFO_BEGIN,
        _NET_WM_ICON,
        _NET_WM_ICON_NAME,
        _NET_WM_NAME,
        _NET_WM_PID,
        _NET_WM_PING,
        _URXVT_FRAME_DRAWN,
        _URXVT_RELOAD,
        _URXVT_TIME,
        _XEMBED,
        _XEMBED_INFO,
        _XROOTPMAP_ID,
    }
}

/// A connection, with the screen it was opened for.
pub struct Display {
    pub conn: XCBConnection,
    pub name: String,
    pub screen_number: usize,
    pub root: Window,
    pub atoms: Atoms,
    /// Events that were read while looking for another, and have not been handled yet.
    set_aside: RefCell<VecDeque<Event>>,
    repeats_without_releases: Cell<bool>,
}

impl Display {
    /// Connects with the cookie that a terminal's environment leads to.
    pub fn open_for(name: &str, env: &Env) -> Result<Self> {
        let Some(cookies) = env.path("XAUTHORITY") else {
            // A client from cron or a hot-key daemon names no file, and may count on the daemon's.
            return with_environment(env, || Self::open(name)).or_else(|_| Self::open(name));
        };
        let mut env = env.clone();
        env.set("XAUTHORITY", cookies.as_os_str().as_bytes());
        with_environment(&env, || Self::open(name))
    }

    /// Connects with the cookie that the environment of the process leads to.
    pub fn open(name: &str) -> Result<Self> {
        let refused =
            |reason: &dyn std::fmt::Display| error!("cannot open display {name}: {reason}");
        let c_name = CString::new(name).map_err(|reason| refused(&reason))?;
        let (conn, screen_number) =
            XCBConnection::connect(Some(&c_name)).map_err(|reason| refused(&reason))?;
        let root = conn
            .setup()
            .roots
            .get(screen_number)
            .ok_or_else(|| refused(&"no such screen"))?
            .root;
        conn.prefetch_extension_information(x11rb::protocol::render::X11_EXTENSION_NAME)?;
        conn.prefetch_extension_information(xkb::X11_EXTENSION_NAME)?;
        conn.prefetch_extension_information(GPU_EXTENSION)?;
        let atoms = Atoms::new(&conn)?.reply()?;
        Ok(Self {
            conn,
            name: name.to_owned(),
            screen_number,
            root,
            atoms,
            set_aside: RefCell::default(),
            repeats_without_releases: Cell::new(false),
        })
    }

    pub fn screen(&self) -> &Screen {
        &self.conn.setup().roots[self.screen_number]
    }

    pub fn fd(&self) -> RawFd {
        self.conn.as_raw_fd()
    }

    pub fn is_lost(&self) -> bool {
        self.conn.has_error().is_some()
    }

    /// Whether the server draws with a graphics card, going by whether it offers one to clients.
    pub fn has_gpu(&self) -> bool {
        self.has_extension(GPU_EXTENSION)
    }

    /// Any extension may be missing: a server hides nearly all from a client under `ssh -X`.
    pub fn has_extension(&self, name: &'static str) -> bool {
        let information = self.conn.extension_information(name);
        information.is_ok_and(|extension| extension.is_some())
    }

    /// The most bytes that one request can put in a property. The first call waits for the server.
    pub fn largest_property_piece(&self) -> usize {
        const ROOM_FOR_HEADER: usize = 32;
        self.conn.maximum_request_bytes() - ROOM_FOR_HEADER
    }

    /// Whether `id` names something that was made through this connection.
    pub fn created(&self, id: u32) -> bool {
        id & !self.conn.setup().resource_id_mask == self.conn.setup().resource_id_base
    }

    /// The next event, without waiting for one.
    pub fn next_event(&self) -> Option<Event> {
        let waiting = self.set_aside.borrow_mut().pop_front();
        waiting.or_else(|| self.conn.poll_for_event().ok().flatten())
    }

    /// The server's clock, at the cost of a round trip. `window` must report changes to its properties.
    ///
    /// No request returns the time, but the notice of a change to a property carries it.
    pub fn server_time(&self, window: Window) -> Result<Timestamp> {
        let name = self.atoms._URXVT_TIME;
        self.conn
            .change_property8(PropMode::REPLACE, window, name, AtomEnum::STRING, &[])?;
        self.conn.delete_property(window, name)?;
        self.conn.sync()?;
        let mut time = None;
        while let Some(event) = self.conn.poll_for_event()? {
            match event {
                Event::PropertyNotify(change) if change.atom == name => time = Some(change.time),
                other => self.set_aside.borrow_mut().push_back(other),
            }
        }
        time.ok_or_else(|| error!("the X server did not tell the time"))
    }

    /// X repeats a key by a release and a press. With XKB it can leave out the release, which tells the two apart.
    pub fn repeat_keys_without_releases(&self, is_wanted: bool) -> Result<()> {
        if self.repeats_without_releases.replace(is_wanted) == is_wanted
            || !self.has_extension(xkb::X11_EXTENSION_NAME)
        {
            return Ok(());
        }
        let flag = xkb::PerClientFlag::DETECTABLE_AUTO_REPEAT;
        let value = if is_wanted { flag } else { Default::default() };
        let device = xkb::ID::USE_CORE_KBD.into();
        let no_controls = xkb::BoolCtrl::default();
        self.conn.xkb_per_client_flags(
            device,
            flag,
            value,
            no_controls,
            no_controls,
            no_controls,
        )?;
        Ok(())
    }

    /// Adds to the events that we get from a window, which may be another client's.
    pub fn listen(&self, window: Window, events: EventMask) -> Result<()> {
        self.change_event_mask(window, events, EventMask::NO_EVENT)
    }

    /// Changes which events we get from a window, keeping those that were asked for earlier.
    pub fn change_event_mask(
        &self,
        window: Window,
        add: EventMask,
        remove: EventMask,
    ) -> Result<()> {
        let present = self
            .conn
            .get_window_attributes(window)?
            .reply()?
            .your_event_mask;
        let mask = u32::from(present | add) & !u32::from(remove);
        let change = ChangeWindowAttributesAux::new().event_mask(EventMask::from(mask));
        // Another client's window may be gone by now.
        self.conn
            .change_window_attributes(window, &change)?
            .ignore_error();
        Ok(())
    }

    /// The resources that xrdb has loaded into the server.
    pub fn resources(&self) -> Result<ServerResources> {
        let ask = |window: Window, name: Atom| {
            self.conn
                .get_property(false, window, name, AtomEnum::STRING, 0, u32::MAX / 4)
        };
        let shared = ask(
            self.conn.setup().roots[0].root,
            AtomEnum::RESOURCE_MANAGER.into(),
        )?;
        let own = ask(self.root, self.atoms.SCREEN_RESOURCES)?;
        let [resource_manager, screen_resources] =
            [shared.reply()?, own.reply()?].map(|reply| (reply.format == 8).then_some(reply.value));
        let screen_size = Some((
            self.screen().width_in_pixels,
            self.screen().height_in_pixels,
        ));
        Ok(ServerResources {
            resource_manager,
            screen_resources,
            screen_size,
        })
    }
}
