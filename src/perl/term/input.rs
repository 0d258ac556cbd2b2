//! Input for the program: writes to the pty, keys and their bindings.

use x11rb::protocol::xproto::{KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyPressEvent};
use xkeysym::Keysym;

use super::object::{TERM, Term};
use crate::input::Modifiers;
use crate::input::bindings::{Chord, keysym_name, keysym_named};
use crate::perl::bridge::Bytes;
use crate::reactor::Ready;
use crate::report::Result;

pub fn define() {
    TERM.define("tt_write", |term: Term, Bytes(bytes)| {
        term.tty.write(&bytes)
    });
    TERM.define("tt_write_user_input", |term: Term, Bytes(bytes)| {
        term.tty.write_typed(&bytes)
    });
    TERM.define("tt_paste", |term: Term, Bytes(bytes)| {
        term.selections.paste(bytes)
    });
    TERM.define("pty_fd", |term: Term| term.tty.fd().unwrap_or(-1));
    TERM.define("pty_ev_events", |term: Term, new: Option<i32>| {
        let old = term.tty.interest();
        if let Some(events @ 0..) = new {
            term.tty
                .set_reading(Ready::from_bits_truncate(events as u8).contains(Ready::READ));
        }
        old.bits()
    });

    TERM.define("focus_in", |term: Term| term.focus.set(true));
    TERM.define("focus_out", |term: Term| term.focus.set(false));
    fake_key("key_press", KEY_PRESS_EVENT);
    fake_key("key_release", KEY_RELEASE_EVENT);

    TERM.define("bind_action", |term: Term, key: String, Bytes(action)| {
        term.is_replaying() || term.bindings.bind(&key, &term.locale().decode(&action))
    });
    TERM.define(
        "register_command",
        |term: Term, keysym, modifiers: u32, action: String| {
            let chord = Chord {
                keysym: Keysym::new(keysym),
                modifiers: Modifiers::from_bits_retain(modifiers as u16),
            };
            term.bindings.register(chord, &action);
        },
    );
    TERM.define("lookup_keysym", |term: Term, keysym, state: u32| {
        let held = term.modifiers(state as u16);
        let action = term.bindings.lookup(Keysym::new(keysym), held);
        action.map(|action| Bytes(action.as_bytes().into()))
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
    TERM.define("XKeysymToKeycode", |term: Term, keysym| -> Result<u8> {
        let keymap = term.window()?.state.keymap();
        let code = keymap.and_then(|keymap| keymap.keycode(Keysym::new(keysym)));
        Ok(code.unwrap_or(0))
    });
    TERM.define(
        "XKeycodeToKeysym",
        |term: Term, code: i32, column: i32| -> Result<u32> {
            let keymap = term.window()?.state.keymap();
            let keysym = || Some(keymap?.keysym(code.try_into().ok()?, column.try_into().ok()?));
            Ok(keysym().map_or(0, Keysym::raw))
        },
    );
    TERM.define("ModMetaMask", |term: Term| {
        term.frontend().modifier_masks().meta
    });
    TERM.define("ModLevel3Mask", |term: Term| {
        term.frontend().modifier_masks().level3
    });
    TERM.define("ModNumLockMask", |term: Term| {
        term.frontend().modifier_masks().num_lock
    });
}

fn fake_key(name: &str, response_type: u8) {
    TERM.define(
        name,
        move |term: Term, state: u32, code: u32, time: Option<u32>| {
            let window = term.window()?;
            let vt = super::x::text_window(&term);
            window.translator.inject(KeyPressEvent {
                response_type,
                detail: code as u8,
                state: (state as u16).into(),
                time: time.unwrap_or(x11rb::CURRENT_TIME),
                root: window.state.display.root,
                event: vt,
                child: vt,
                ..Default::default()
            })
        },
    );
}
