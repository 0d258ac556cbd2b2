//! The window and the child, as window managers, shells and extensions see them.

mod child;
mod hints;
mod images;
mod managers;
mod operations;
mod scrollbar;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, Window, WindowClass};

use crate::rig::*;

/// Position and size.
fn bounds(term: &Term) -> (i16, i16, u16, u16) {
    let area = term.rig.x.area(term.window);
    (area.x, area.y, area.width, area.height)
}

/// A visible window of the test's own.
fn plain_window(x: &Server, width: u16, height: u16) -> Window {
    let (window, class) = (x.conn.generate_id().unwrap(), WindowClass::INPUT_OUTPUT);
    x.conn
        .create_window(
            0,
            window,
            x.root,
            30,
            40,
            width,
            height,
            0,
            class,
            0,
            &CreateWindowAux::new(),
        )
        .unwrap();
    x.conn.map_window(window).unwrap();
    x.sync();
    window
}
