//! What the ICCCM asks of the owner of a selection, beyond the text, and XEmbed of a guest.

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, PropMode, Timestamp, Window};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::{bare, other_window, send_message, start, wait_for_event, wait_for_message};
use crate::rig::*;

/// A terminal that owns PRIMARY without any event to take the time from, and a window to ask from.
fn owner_and_requestor() -> (Term, Window) {
    let term = start(&[]);
    term.print("\x1b]52;p;Y2Fmw6k=\x07");
    let requestor = other_window(&term.rig.x);
    (term, requestor)
}

/// Asks for a target, in the property of the same name. Returns whether the owner agreed.
fn request(x: &Server, requestor: Window, target: &str, time: Timestamp) -> bool {
    let primary = AtomEnum::PRIMARY.into();
    let target = x.atom(target);
    x.conn
        .convert_selection(requestor, primary, target, target, time)
        .unwrap();
    wait_for_event(x, "the answer", |event| match event {
        Event::SelectionNotify(notice) => Some(notice.property != NONE),
        _ => None,
    })
}

fn timestamp(x: &Server, requestor: Window) -> Timestamp {
    assert!(request(x, requestor, "TIMESTAMP", CURRENT_TIME));
    let kind = x.property(requestor, "TIMESTAMP").unwrap().type_;
    assert_eq!(kind, x.atom("INTEGER"));
    x.number_property(requestor, "TIMESTAMP")[0]
}

#[test]
fn each_selection_has_the_time_at_which_it_was_made() {
    let (term, requestor) = owner_and_requestor();
    let first = timestamp(&term.rig.x, requestor);
    assert_ne!(first, CURRENT_TIME);
    assert_eq!(timestamp(&term.rig.x, requestor), first);
    wait_until("a later selection to have a later time", || {
        term.print("\x1b]52;p;bGF0ZXI=\x07");
        timestamp(&term.rig.x, requestor) != first
    });
}

#[test]
fn a_request_from_before_the_selection_is_refused() {
    let (term, requestor) = owner_and_requestor();
    let x = &term.rig.x;
    let made = timestamp(x, requestor);
    assert!(!request(x, requestor, "STRING", made - 1));
    assert!(request(x, requestor, "STRING", made));
}

#[test]
fn several_targets_come_in_one_request() {
    let (term, requestor) = owner_and_requestor();
    let x = &term.rig.x;
    assert!(!request(x, requestor, "MULTIPLE", CURRENT_TIME));

    let names = ["UTF8_STRING", "A", "image/png", "B", "STRING", "C"];
    let mut pairs = names.map(|name| x.atom(name));
    let [list, kind] = ["MULTIPLE", "ATOM_PAIR"].map(|name| x.atom(name));
    x.conn
        .change_property32(PropMode::REPLACE, requestor, list, kind, &pairs)
        .unwrap();
    assert!(request(x, requestor, "MULTIPLE", CURRENT_TIME));
    assert_eq!(x.text_property(requestor, "A"), "café");
    assert_eq!(x.property(requestor, "C").unwrap().value, b"caf\xe9");
    pairs[3] = NONE;
    assert_eq!(x.number_property(requestor, "MULTIPLE"), pairs);
}

#[test]
fn a_click_asks_the_embedder_for_the_focus() {
    const EMBEDDED_NOTIFY: u32 = 0;
    const REQUEST_FOCUS: u32 = 3;
    let rig = Rig::new();
    let host = other_window(&rig.x);
    rig.x.conn.map_window(host).unwrap();
    let term = bare(&rig, &["-embed", &host.to_string()]).start();
    send_message(
        &rig.x,
        term.window,
        "_XEMBED",
        [0, EMBEDDED_NOTIFY, 0, host, 0],
    );
    term.click(1, (0, 0));
    let [time, opcode, ..] = wait_for_message(&rig.x, "_XEMBED");
    assert_eq!(opcode, REQUEST_FOCUS);
    assert_ne!(time, CURRENT_TIME);
}
