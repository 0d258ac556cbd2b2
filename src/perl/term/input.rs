//! Input for the program: writes to the pty, keys and their bindings.

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyPressEvent};
use xkeysym::Keysym;

use super::{TERM, Term};
use crate::input::bindings::{keysym_name, keysym_named};
use crate::perl::bridge::Bytes;
use crate::reactor::Ready;

pub fn define() {
    TERM.define("tt_write", |term: Term, Bytes(bytes)| term.write(&bytes));
    TERM.define("tt_write_user_input", |term: Term, Bytes(bytes)| {
        term.write_typed(&bytes)
    });
    TERM.define("tt_paste", |term: Term, Bytes(bytes)| term.paste(bytes));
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
    fake_key("key_press", KEY_PRESS_EVENT, Event::KeyPress);
    fake_key("key_release", KEY_RELEASE_EVENT, Event::KeyRelease);

    TERM.define("bind_action", |term: Term, key: String, Bytes(action)| {
        term.is_replaying() || term.bind_action(&key, &term.locale().decode(&action))
    });
    TERM.define(
        "register_command",
        |term: Term, keysym, state, action: String| {
            term.register_command(keysym, state, &action);
        },
    );
    TERM.define("lookup_keysym", |term: Term, keysym, state| {
        term.lookup_keysym(keysym, state)
            .map(|action| Bytes(action.as_bytes().into()))
    });

    define_keymap();
}

fn define_keymap() {
    TERM.define("XStringToKeysym", |_: Term, name: String| {
        keysym_named(&name).map_or(0, Keysym::raw)
    });
    TERM.define("XKeysymToString", |_: Term, keysym| {
        keysym_name(Keysym::new(keysym))
    });
    TERM.define("XKeysymToKeycode", |term: Term, keysym| {
        term.keymap()
            .and_then(|keymap| keymap.keycode(Keysym::new(keysym)))
            .unwrap_or(0)
    });
    TERM.define("XKeycodeToKeysym", |term: Term, code: i32, column: i32| {
        let keysym = || {
            Some(
                term.keymap()?
                    .keysym(code.try_into().ok()?, column.try_into().ok()?),
            )
        };
        keysym().map_or(0, Keysym::raw)
    });
    TERM.define("ModMetaMask", |term: Term| term.modifier_masks().meta);
    TERM.define("ModLevel3Mask", |term: Term| term.modifier_masks().level3);
    TERM.define("ModNumLockMask", |term: Term| {
        term.modifier_masks().num_lock
    });
}

fn fake_key(name: &str, response_type: u8, wrap: fn(KeyPressEvent) -> Event) {
    TERM.define(
        name,
        move |term: Term, state: u32, code: u32, time: Option<u32>| {
            let vt = super::x::text_window(&term);
            term.handle_key(&wrap(KeyPressEvent {
                response_type,
                detail: code as u8,
                state: (state as u16).into(),
                time: time.unwrap_or(x11rb::CURRENT_TIME),
                root: term.display.root,
                event: vt,
                child: vt,
                ..Default::default()
            }))
        },
    );
}
