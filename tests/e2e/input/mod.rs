//! From the user to the program: keys, mouse, selections and input methods.

mod bindings;
mod drops;
mod icccm;
mod input_methods;
mod iso14755;
mod keys;
mod kitty_keys;
mod links;
mod mouse;
mod paste;
mod scrolling;
mod selection;
mod servers;

use x11rb::connection::Connection as _;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt as _, CreateWindowAux, EventMask, Window, WindowClass,
};

use crate::rig::*;

/// A terminal without extensions, so that what a test sees is the terminal's own doing.
fn bare(rig: &Rig, args: &[&str]) -> Launch {
    rig.urxvt(&[&["--perl-ext-common", "", "-geometry", "30x6"], args].concat())
}

fn start(args: &[&str]) -> Term {
    bare(&Rig::new(), args).start()
}

/// Checks what each chord sends.
#[track_caller]
fn check_keys(term: &Term, rows: &[(&str, &str)]) {
    for (chords, expected) in rows {
        term.keys(chords);
        assert_eq!(term.received(), *expected, "{chords}");
    }
}

/// Loads an extension that has only these hooks. They may call `note` to write a line to `~/notes`.
fn with_hooks(rig: &Rig, hooks: &str, args: &[&str]) -> Launch {
    let note =
        r#"sub note { open my $file, ">>:utf8", "$ENV{HOME}/notes"; print $file "@_\n"; () }"#;
    rig.write(".urxvt/ext/hooks", format!("{note}\n{hooks}"));
    bare(rig, &[&["-pe", "hooks"], args].concat())
}

/// A window of the test's own, with which it plays another client.
fn other_window(x: &Server) -> Window {
    let window = x.conn.generate_id().unwrap();
    let class = WindowClass::INPUT_OUTPUT;
    let attributes = CreateWindowAux::new();
    let request = x.conn.create_window(
        0,
        window,
        x.root,
        400,
        0,
        200,
        100,
        0,
        class,
        0,
        &attributes,
    );
    request.unwrap().check().unwrap();
    window
}

/// Waits for an event that `pick` makes something of, and drops those that came with it.
#[track_caller]
fn wait_for_event<T>(x: &Server, what: &str, mut pick: impl FnMut(Event) -> Option<T>) -> T {
    wait_for(what, || {
        let found = x.events().into_iter().find_map(&mut pick);
        found.ok_or_else(String::new)
    })
}

fn send_message(x: &Server, window: Window, kind: &str, data: [u32; 5]) {
    let message = ClientMessageEvent::new(32, window, x.atom(kind), data);
    let request = x
        .conn
        .send_event(false, window, EventMask::NO_EVENT, message);
    request.unwrap().check().unwrap();
}

#[track_caller]
fn wait_for_message(x: &Server, kind: &str) -> [u32; 5] {
    let atom = x.atom(kind);
    wait_for_event(x, kind, |event| match event {
        Event::ClientMessage(message) if message.type_ == atom => Some(message.data.as_data32()),
        _ => None,
    })
}
