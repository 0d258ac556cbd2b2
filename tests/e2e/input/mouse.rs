//! Mouse reports, and the pointer's own appearance.

use x11rb::protocol::xtest::ConnectionExt;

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
fn meta_is_reported() {
    let term = reporting("1000;1006");
    term.rig.x.holding("Alt_L", || term.click(1, (0, 0)));
    assert_eq!(term.received(), "\x1b[<8;1;1M\x1b[<8;1;1m");
}

#[test]
fn shift_selects_in_spite_of_reporting() {
    let term = reporting("1002");
    term.print("one two");
    term.rig
        .x
        .holding("Shift_L", || term.drag(1, (0, 0), (0, 3)));
    assert_eq!(term.received(), "");
    assert_eq!(term.rig.selection("PRIMARY"), "one");
}

#[test]
fn a_hook_may_keep_a_click_from_the_program() {
    let rig = Rig::new();
    let hooks =
        "sub on_button_press { note @{$_[1]}{qw(button row col)}; 1 } sub on_button_release { 1 }";
    let term = with_hooks(&rig, hooks, &[]).start();
    term.print("\x1b[?1000h");
    term.click(3, (2, 5));
    assert_eq!(term.received(), "");
    assert_eq!(rig.read("notes"), "3 2 5\n");
}

/// The id of the pointer over the text, found among the first ids that the terminal has used.
fn pointer(term: &Term) -> Option<u32> {
    let (conn, vt) = (&term.rig.x.conn, term.vt());
    let ids = term.window..term.window + 200;
    let answers: Vec<_> = ids
        .map(|id| (id, conn.xtest_compare_cursor(vt, id).unwrap()))
        .collect();
    answers
        .into_iter()
        .find_map(|(id, answer)| answer.reply().is_ok_and(|reply| reply.same).then_some(id))
}

#[test]
fn the_pointer_hides_on_typing_and_at_rest() {
    let term = start(&["--pointerBlank", "--pointerBlankDelay", "9999"]);
    term.drawn();
    let usual = wait_for("a pointer", || pointer(&term).ok_or_else(String::new));
    term.keys("a");
    assert_ne!(pointer(&term), Some(usual));
    term.point((1, 1));
    assert_eq!(pointer(&term), Some(usual));
    term.rig
        .resources("URxvt.pointerBlank: true\nURxvt.pointerBlankDelay: 1");
    let resting = super::bare(&term.rig, &[]).start();
    resting.drawn();
    resting.keys("a");
    let blank = pointer(&resting);
    resting.point((2, 2));
    wait_eq("the pointer to hide again", blank, || pointer(&resting));
}

#[test]
fn mode_1016_reports_every_pixel() {
    let term = start(&[]);
    term.print("\x1b[?1003h\x1b[?1006h\x1b[?1016h");
    let x = &term.rig.x;
    let area = x.area(term.vt());
    for right in [20, 21] {
        x.move_pointer(area.x + right, area.y + 30);
        term.expect(format!("\x1b[<35;{};31M", right + 1));
    }
    x.click(1, 1);
    term.expect("\x1b[<0;22;31M\x1b[<0;22;31m");
    term.print("\x1b[?1006h");
    term.point((1, 8));
    term.expect("\x1b[<35;9;2M");
}

#[test]
fn osc_22_shapes_the_pointer() {
    let term = start(&[]);
    term.drawn();
    let usual = wait_for("a pointer", || pointer(&term).ok_or_else(String::new));
    let pointer_after = |output: &str| {
        term.print(output);
        term.drawn();
        pointer(&term).unwrap()
    };
    let hand = pointer_after("\x1b]22;pointer\x07");
    let watch = pointer_after("\x1b]22;>watch\x07");
    assert!(hand != usual && watch != usual && watch != hand);
    let answer = term.ask("\x1b]22;?__current__,nonesuch\x1b\\");
    assert_eq!(answer, "\x1b]22;wait,0\x1b\\");
    assert_eq!(pointer_after("\x1b]22;<\x07"), hand);
    assert_eq!(pointer_after("\x1b[?1049h"), usual);
    assert_eq!(pointer_after("\x1b[?1049l"), hand);
    assert_eq!(pointer_after("\x1bc"), usual);
}
