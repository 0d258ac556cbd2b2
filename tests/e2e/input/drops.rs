//! Drag and drop, with the test as the source.

use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt as _, PropMode, SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, Window,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::{other_window, send_message, start, wait_for_event, wait_for_message, with_hooks};
use crate::rig::*;

const VERSION_5: u32 = 5 << 24;
const HAS_TYPE_LIST: u32 = 1;

struct Drag<'a> {
    x: &'a Server,
    source: Window,
    target: Window,
}

impl<'a> Drag<'a> {
    /// Brings a drag with these types over a window. Returns it, and the action that the window offers.
    fn over(x: &'a Server, target: Window, types: &[&str]) -> (Self, u32) {
        assert_eq!(x.number_property(target, "XdndAware"), [5]);
        let source = other_window(x);
        let mut types: Vec<u32> = types.iter().map(|name| x.atom(name)).collect();
        let list = x.atom("XdndTypeList");
        x.conn
            .change_property32(PropMode::REPLACE, source, list, AtomEnum::ATOM, &types)
            .unwrap();
        let flags = VERSION_5 | if types.len() > 3 { HAS_TYPE_LIST } else { 0 };
        types.resize(3, NONE);
        send_message(
            x,
            target,
            "XdndEnter",
            [source, flags, types[0], types[1], types[2]],
        );
        let position = [
            source,
            0,
            50 << 16 | 50,
            CURRENT_TIME,
            x.atom("XdndActionMove"),
        ];
        send_message(x, target, "XdndPosition", position);
        let [answerer, flags, _, _, action] = wait_for_message(x, "XdndStatus");
        assert_eq!(answerer, target);
        assert_eq!(flags & 1 == 1, action != NONE);
        (Self { x, source, target }, action)
    }

    /// Returns whether the window says that it took the data.
    fn let_go(self) -> bool {
        let data = [self.source, 0, CURRENT_TIME, 0, 0];
        send_message(self.x, self.target, "XdndDrop", data);
        wait_for_message(self.x, "XdndFinished")[1] == 1
    }
}

/// Drops `data`, which the source has only as the last of `types`.
fn drop_on(rig: &Rig, target: Window, types: &[&str], data: &str) {
    let x = &rig.x;
    let (drag, action) = Drag::over(x, target, types);
    assert_eq!(action, x.atom("XdndActionCopy"));
    x.conn
        .set_selection_owner(drag.source, x.atom("XdndSelection"), CURRENT_TIME)
        .unwrap();
    send_message(x, target, "XdndDrop", [drag.source, 0, CURRENT_TIME, 0, 0]);
    let request = wait_for_event(x, "a request for the data", |event| match event {
        Event::SelectionRequest(request) => Some(request),
        _ => None,
    });
    assert_eq!(request.target, x.atom(types[types.len() - 1]));
    let window = request.requestor;
    let property = request.property;
    x.conn
        .change_property8(
            PropMode::REPLACE,
            window,
            property,
            request.target,
            data.as_bytes(),
        )
        .unwrap();
    let notice = SelectionNotifyEvent {
        response_type: SELECTION_NOTIFY_EVENT,
        sequence: 0,
        time: request.time,
        requestor: window,
        selection: request.selection,
        target: request.target,
        property,
    };
    x.conn
        .send_event(false, window, 0_u32.into(), notice)
        .unwrap();
    let finished = [target, 1, action, 0, 0];
    assert_eq!(wait_for_message(x, "XdndFinished"), finished);
}

#[test]
fn files_are_pasted_as_quoted_paths() {
    let term = start(&[]);
    let list = "file:///tmp/a\r\nfile:///tmp/it's%20%24HOME\r\n";
    drop_on(
        &term.rig,
        term.window,
        &["text/plain", "text/uri-list"],
        list,
    );
    term.expect(r"/tmp/a '/tmp/it'\''s $HOME'");
}

#[test]
fn text_is_pasted_under_the_rules_for_a_paste() {
    let rig = Rig::new();
    let term = with_hooks(&rig, "sub on_tt_paste { note length $_[1] }", &[]).start();
    term.print("\x1b[?2004h");
    let types = [
        "text/html",
        "image/png",
        "STRING",
        "text/plain;charset=utf-8",
    ];
    drop_on(&rig, term.window, &types, "é\n\x1b[201~b");
    term.expect("\x1b[200~é\rb\x1b[201~");
    rig.wait_for_file("notes", "10\n");
}

#[test]
fn what_is_not_text_is_refused() {
    let term = start(&[]);
    let (drag, action) = Drag::over(&term.rig.x, term.window, &["image/png"]);
    assert_eq!(action, NONE);
    assert!(!drag.let_go());
}

#[test]
fn a_source_without_data_gets_an_answer_and_nothing_is_pasted() {
    let term = start(&[]);
    let x = &term.rig.x;
    let buffer = AtomEnum::CUT_BUFFER0;
    x.conn
        .change_property8(PropMode::REPLACE, x.root, buffer, AtomEnum::STRING, b"old")
        .unwrap();
    let (drag, _) = Drag::over(x, term.window, &["UTF8_STRING"]);
    assert!(!drag.let_go());
    assert_eq!(term.received(), "");
}

#[test]
fn a_drop_on_a_tabbed_window_goes_to_the_tab() {
    let rig = Rig::new();
    let tab = rig.urxvt(&["-pe", "tabbed"]).hidden().start();
    wait_until("the tab to show", || rig.x.is_visible(tab.window));
    drop_on(&rig, rig.x.windows()[0], &["UTF8_STRING"], "text");
    tab.expect("text");
}
