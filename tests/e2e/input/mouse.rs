//! Mouse reports, and the pointer's own appearance.

use super::{start, with_hooks};
use crate::rig::*;

fn reporting(modes: &str) -> Term {
    let term = start(&[]);
    term.point((0, 0));
    term.print(format!("\x1b[?{modes}h"));
    term
}

#[test]
fn clicks_are_reported_in_each_encoding() {
    let rows = [
        ("9", "\x1b[M #\""),
        ("1000", "\x1b[M #\"\x1b[M##\""),
        ("1000;1015", "\x1b[32;3;2M\x1b[35;3;2M"),
        ("1000;1006", "\x1b[<0;3;2M\x1b[<0;3;2m"),
    ];
    for (modes, expected) in rows {
        let term = reporting(modes);
        term.click(1, (1, 2));
        assert_eq!(term.received(), expected, "{modes}");
    }
}

#[test]
fn drags_stop_at_the_edge_of_the_screen() {
    let term = reporting("1002;1006");
    term.drag(2, (1, 2), (9, 40));
    assert_eq!(term.received(), "\x1b[<1;3;2M\x1b[<33;30;6M\x1b[<1;30;6m");
}

#[test]
fn motion_is_reported_once_a_cell() {
    let term = reporting("1003;1006");
    for cell in [(1, 1), (1, 1), (2, 1)] {
        term.point(cell);
    }
    assert_eq!(term.received(), "\x1b[<35;2;2M\x1b[<35;2;3M");
}

#[test]
fn the_wheel_and_side_buttons_are_reported() {
    let term = reporting("1000;1006");
    term.rig.x.holding("Control_L", || term.click(4, (0, 0)));
    term.click(8, (0, 0));
    assert_eq!(term.received(), "\x1b[<80;1;1M\x1b[<128;1;1M\x1b[<128;1;1m");
}

#[test]
fn shift_selects_in_spite_of_reporting() {
    let term = reporting("1002");
    term.print("one two");
    term.rig.x.holding("Shift_L", || term.drag(1, (0, 0), (0, 3)));
    assert_eq!(term.received(), "");
    assert_eq!(term.rig.selection("PRIMARY"), "one");
}

#[test]
fn a_hook_may_keep_a_click_from_the_program() {
    let rig = Rig::new();
    let hooks = "sub on_button_press { note @{$_[1]}{qw(button row col)}; 1 } sub on_button_release { 1 }";
    let term = with_hooks(&rig, hooks, &[]).start();
    term.print("\x1b[?1000h");
    term.click(3, (2, 5));
    assert_eq!(term.received(), "");
    assert_eq!(rig.read("notes"), "3 2 5\n");
}
