//! Input for the program: writes to the pty, keys and their bindings.

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyPressEvent};
use xkeysym::Keysym;

use super::{TERM, Term};
use crate::perl::bridge::Bytes;
use crate::reactor::Ready;

pub fn define() {
    TERM.define("tt_write", |term: Term, Bytes(bytes)| term.write(&bytes));
    TERM.define("tt_write_user_input", |term: Term, Bytes(bytes)| term.write_typed(&bytes));
    TERM.define("pty_fd", |term: Term| term.pty_fd().unwrap_or(-1));
    TERM.define("pty_ev_events", |term: Term, new: Option<i32>| {
        let old = term.pty_interest();
        if let Some(events @ 0..) = new {
            term.set_reading(Ready::from_bits_truncate(events as u8).contains(Ready::READ));
        }
        old.bits()
    });

    TERM.define("focus_in", |term: Term| term.set_focus(true));
    TERM.define("focus_out", |term: Term| term.set_focus(false));
}
