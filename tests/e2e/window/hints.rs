//! What a new window tells the window manager.

use x11rb::properties::WmSizeHints;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ClientMessageEvent, ConnectionExt, EventMask, Gravity,
};

use super::{bounds, plain_window};
use crate::rig::*;

const URGENT: u32 = 256;

fn size_hints(term: &Term) -> WmSizeHints {
    WmSizeHints::get_normal_hints(&term.rig.x.conn, term.window)
        .unwrap()
        .reply()
        .unwrap()
        .unwrap()
}

fn bypasses_the_manager(term: &Term) -> bool {
    term.rig
        .x
        .conn
        .get_window_attributes(term.window)
        .unwrap()
        .reply()
        .unwrap()
        .override_redirect
}

#[test]
fn the_window_says_who_it_is() {
    let term = Term::start(&["-name", "work", "-title", "Tïtle 日", "-n", "ïcon"]);
    let (x, window) = (&term.rig.x, term.window);
    assert_eq!(x.text_property(window, "WM_CLASS"), "work\0URxvt\0");
    assert_eq!(term.title(), "Tïtle 日");
    assert_eq!(
        x.property(window, "WM_NAME").unwrap().type_,
        x.atom("COMPOUND_TEXT")
    );
    assert_eq!(
        x.property(window, "WM_ICON_NAME").unwrap().value,
        b"\xefcon"
    );
    assert!(
        x.text_property(window, "WM_COMMAND")
            .contains("\0-name\0work\0")
    );
    assert_eq!(
        x.text_property(window, "WM_CLIENT_MACHINE"),
        nix::unistd::gethostname().unwrap().to_str().unwrap()
    );
    assert_eq!(x.text_property(window, "WM_LOCALE_NAME"), "en_US.UTF-8");
    assert_eq!(
        x.number_property(window, "_NET_WM_PID"),
        [term.process.pid.as_raw() as u32]
    );
    assert_eq!(
        x.number_property(window, "WM_PROTOCOLS"),
        ["WM_DELETE_WINDOW", "_NET_WM_PING"].map(|name| x.atom(name))
    );
    assert_eq!(
        x.number_property(window, "WM_HINTS"),
        [67, 1, 1, 0, 0, 0, 0, 0, window]
    );
}

#[test]
fn size_hints_count_cells_beyond_the_borders_and_the_scrollbar() {
    let term = Term::start(&[
        "-fn",
        "9x15",
        "-g",
        "40x10-10-20",
        "-b",
        "5",
        "-w",
        "3",
        "-sb",
        "--scrollstyle",
        "xterm",
    ]);
    let hints = size_hints(&term);
    assert_eq!(
        [hints.base_size, hints.size_increment, hints.min_size],
        [(25, 10), (9, 15), (34, 25)].map(Some)
    );
    assert_eq!(hints.win_gravity, Some(Gravity::SOUTH_EAST));
    assert!(hints.position.is_some() && hints.size.is_some());
    assert_eq!(bounds(&term), (1280 - 385 - 13, 1024 - 160 - 23, 385, 160));
}

#[test]
fn an_empty_geometry_is_refused_and_a_vast_one_is_limited() {
    let rig = Rig::new();
    let refused = rig.run("urxvt", &["-g", "0x10"]);
    assert!(
        refused.status != 0 && refused.stderr.contains("geometry"),
        "{refused:?}"
    );
    let term = rig
        .urxvt(&["-fn", "9x15", "+sb", "-b", "0", "-g", "99999x2"])
        .start();
    assert_eq!(term.size(), (32767 / 9, 2));
}

#[test]
fn options_choose_the_initial_state_and_the_owner() {
    let rig = Rig::new();
    for (option, state) in [("-iconic", 3), ("-dockapp", 0)] {
        assert_eq!(
            rig.x
                .number_property(rig.urxvt(&[option]).start().window, "WM_HINTS")[2],
            state
        );
    }
    let owner = plain_window(&rig.x, 10, 10);
    let term = rig
        .urxvt(&[
            "--transient-for",
            &format!("{owner:#x}"),
            "-override-redirect",
        ])
        .start();
    assert_eq!(
        rig.x.number_property(term.window, "WM_TRANSIENT_FOR"),
        [owner]
    );
    assert!(bypasses_the_manager(&term));
}

#[test]
fn a_borderless_window_bypasses_only_a_manager_without_motif_hints() {
    let rig = Rig::new();
    assert!(bypasses_the_manager(&rig.urxvt(&["-bl"]).start()));
    rig.x.atom("_MOTIF_WM_INFO");
    let term = rig.urxvt(&["-bl"]).start();
    assert!(!bypasses_the_manager(&term));
    assert_eq!(
        rig.x.number_property(term.window, "_MOTIF_WM_HINTS"),
        [2, 0, 0, 0, 0]
    );
}

#[test]
fn the_bell_makes_an_unfocused_window_urgent_until_it_is_focused() {
    let term = Term::start(&["--urgentOnBell"]);
    let urgency = || term.rig.x.number_property(term.window, "WM_HINTS")[0] & URGENT;
    term.focus(false);
    term.print("\x07");
    wait_eq("the urgency hint", URGENT, urgency);
    term.focus(true);
    assert_eq!(urgency(), 0);
}

#[test]
fn an_icon_file_becomes_the_icon() {
    let rig = Rig::new();
    let xpm = "/* XPM */\nstatic char *icon[] = {\n\"2 1 2 1\",\n\"a c #102030\",\n\"b c red\",\n\"ab\"};\n";
    let term = rig.urxvt(&["-icon", &rig.write("icon.xpm", xpm)]).start();
    assert_eq!(
        rig.x.number_property(term.window, "_NET_WM_ICON"),
        [2, 1, 0xff10_2030, 0xffff_0000]
    );

    let term = rig.urxvt(&["-icon", "missing.png"]).start();
    term.process.wait_for_stderr("missing.png");
    assert!(rig.x.property(term.window, "_NET_WM_ICON").is_none());
}

#[test]
fn an_unknown_pointer_shape_is_reported() {
    let rig = Rig::new();
    rig.urxvt(&["--pointerShape", "teapot"])
        .start()
        .process
        .wait_for_stderr("teapot");
    let known = rig.urxvt(&["--pointerShape", "Gumby"]).start();
    known.drawn();
    assert_eq!(known.process.stderr(), "");
}

#[test]
fn the_launcher_learns_that_the_start_is_complete() {
    let rig = Rig::new();
    let events = ChangeWindowAttributesAux::new()
        .event_mask(EventMask::SUBSTRUCTURE_NOTIFY | EventMask::PROPERTY_CHANGE);
    rig.x
        .conn
        .change_window_attributes(rig.x.root, &events)
        .unwrap()
        .check()
        .unwrap();
    let term = rig
        .urxvt(&[])
        .env("DESKTOP_STARTUP_ID", "the launcher_TIME12345")
        .start();
    assert_eq!(
        rig.x.text_property(term.window, "_NET_STARTUP_ID"),
        "the launcher_TIME12345"
    );
    let parts = rig.x.events().into_iter().filter_map(|event| match event {
        Event::ClientMessage(message) if message.format == 8 => Some(message.data.as_data8()),
        _ => None,
    });
    assert!(
        parts
            .flatten()
            .collect::<Vec<u8>>()
            .starts_with(b"remove: ID=the\\ launcher_TIME12345\0")
    );
}

#[test]
fn an_embedded_window_fills_its_host_and_takes_the_focus_from_it() {
    let rig = Rig::new();
    let host = plain_window(&rig.x, 95, 64);
    let term = rig
        .urxvt(&["-embed", &host.to_string(), "-fn", "9x15", "+sb", "-b", "0"])
        .probe()
        .start();
    assert_eq!(
        (rig.x.children(host), term.size()),
        (vec![term.window], (10, 4))
    );
    assert_eq!(rig.x.number_property(term.window, "_XEMBED_INFO"), [0, 1]);
    for (opcode, focus) in [(5, "0"), (4, "1")] {
        let message =
            ClientMessageEvent::new(32, term.window, rig.x.atom("_XEMBED"), [0, opcode, 0, 0, 0]);
        rig.x
            .conn
            .send_event(false, term.window, EventMask::NO_EVENT, message)
            .unwrap();
        term.sync();
        assert_eq!(term.perl("0 + $term->focus"), focus);
    }
}

#[test]
fn embedding_in_a_window_that_does_not_exist_is_refused() {
    let refused = Rig::new().run("urxvt", &["-embed", "0x7654321"]);
    assert!(
        refused.status != 0 && refused.stderr.contains("0x7654321"),
        "{refused:?}"
    );
}
