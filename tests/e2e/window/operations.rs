//! What programs can do to the window.

use super::{bounds, plain_window};
use crate::rig::*;

/// Cells of 9x15 pixels, and nothing around them.
fn bare(geometry: &str, more: &[&str]) -> Term {
    Term::start(&[&["-fn", "9x15", "+sb", "-b", "0", "-g", geometry], more].concat())
}

#[test]
fn a_program_moves_the_window_and_asks_where_it_is() {
    let term = bare("10x4", &["-w", "2"]);
    assert_eq!(
        term.ask("\x1b[3;30;40t\x1b[13t\x1b[14t\x1b[11t"),
        "\x1b[3;30;40t\x1b[4;60;90t\x1b[1t"
    );
    assert_eq!(bounds(&term), (32, 42, 90, 60));
}

#[test]
fn a_program_lowers_and_raises_the_window() {
    let term = bare("10x4", &[]);
    let other = plain_window(&term.rig.x, 10, 10);
    for (sequence, order) in [
        ("\x1b[5t", [other, term.window]),
        ("\x1b[6t", [term.window, other]),
    ] {
        term.print(sequence);
        wait_eq("the stacking order", order, || term.rig.x.windows());
    }
}

#[test]
fn a_resized_window_keeps_the_corner_nearest_the_screens() {
    for (geometry, expected) in [
        ("10x4+5+5", (5, 5, 180, 90)),
        ("10x4-5-5", (1095, 929, 180, 90)),
    ] {
        let term = bare(geometry, &[]);
        term.print("\x1b[8;6;20t");
        wait_eq("the new bounds", expected, || bounds(&term));
        wait_eq("the child's size", (20, 6), || term.size());
    }
}

#[test]
fn a_size_of_zero_means_the_whole_screen() {
    let term = bare("10x4", &[]);
    term.print("\x1b[4;0;0t");
    wait_eq("the new bounds", (0, 0, 1280, 1024), || bounds(&term));
}

#[test]
fn named_properties_are_set_and_deleted_but_read_only_when_insecure() {
    for (option, answer) in [("+insecure", ""), ("-insecure", "vålue")] {
        let term = bare("10x4", &[option]);
        assert_eq!(
            term.ask("\x1b]3;NOTE=vålue\x07\x1b]3;?NOTE\x07"),
            format!("\x1b]3;{answer}\x07")
        );
        wait_eq("the property", "vålue", || {
            term.rig.x.text_property(term.window, "NOTE")
        });
        term.print("\x1b]3;NOTE\x07");
        wait_until("the property to go", || {
            term.rig.x.property(term.window, "NOTE").is_none()
        });
    }
}

#[test]
fn the_border_has_its_own_colour() {
    let term = Term::start(&["+sb", "-b", "4", "-bd", "red", "-bg", "blue"]);
    term.drawn();
    let picture = term.rig.x.picture(term.window);
    assert_eq!(
        [picture.pixel(3, 50), picture.pixel(4, 50)],
        [0xff0000, 0x0000ff]
    );
}

#[test]
fn map_alert_shows_a_hidden_window_on_a_bell() {
    for map_alert in [false, true] {
        let term = Term::start(&["-xrm", &format!("URxvt.mapAlert: {map_alert}")]);
        let x = &term.rig.x;
        x11rb::protocol::xproto::unmap_window(&x.conn, term.window).unwrap();
        term.sync();
        term.print("\x07");
        term.sync();
        assert_eq!(x.is_visible(term.window), map_alert);
    }
}
