//! One connection to an X server.

use std::ffi::CString;
use std::os::fd::{AsRawFd, RawFd};

use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{Screen, Window};
use x11rb::xcb_ffi::XCBConnection;

use crate::report::Result;

x11rb::atom_manager! {
    /// The atoms that X does not predefine, interned in one round trip.
    pub Atoms: AtomsCookie {
        CLIPBOARD,
        COMPOUND_TEXT,
        ESETROOT_PMAP_ID,
        INCR,
        MULTIPLE,
        SCREEN_RESOURCES,
        TARGETS,
        TEXT,
        TIMESTAMP,
        UTF8_STRING,
        VT_SELECTION,
        WM_CHANGE_STATE,
        WM_DELETE_WINDOW,
        WM_LOCALE_NAME,
        WM_PROTOCOLS,
        _MOTIF_WM_HINTS,
        _NET_STARTUP_ID,
        _NET_STARTUP_INFO,
        _NET_STARTUP_INFO_BEGIN,
        _NET_WM_ICON,
        _NET_WM_ICON_NAME,
        _NET_WM_NAME,
        _NET_WM_PID,
        _NET_WM_PING,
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
}

impl Display {
    pub fn open(name: &str) -> Result<Self> {
        let refused = |reason: &dyn std::fmt::Display| error!("cannot open display {name}: {reason}");
        let c_name = CString::new(name).map_err(|reason| refused(&reason))?;
        let (conn, screen_number) =
            XCBConnection::connect(Some(&c_name)).map_err(|reason| refused(&reason))?;
        let root = conn.setup().roots.get(screen_number).ok_or_else(|| refused(&"no such screen"))?.root;
        conn.prefetch_extension_information(x11rb::protocol::render::X11_EXTENSION_NAME)?;
        conn.prefetch_extension_information(x11rb::protocol::xkb::X11_EXTENSION_NAME)?;
        let atoms = Atoms::new(&conn)?.reply()?;
        Ok(Self { conn, name: name.to_owned(), screen_number, root, atoms })
    }

    pub fn screen(&self) -> &Screen {
        &self.conn.setup().roots[self.screen_number]
    }

    pub fn fd(&self) -> RawFd {
        self.conn.as_raw_fd()
    }
}
