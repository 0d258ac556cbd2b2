//! The kitty keyboard protocol, with real layouts. `^` stands for CSI in what is expected.

use x11rb::protocol::xproto::{AutoRepeatMode, ChangeKeyboardControlAux, ConnectionExt as _};

use super::{start, with_hooks};
use crate::rig::*;

fn with_flags(flags: u8, args: &[&str]) -> Term {
    let term = start(args);
    term.print(format!("\x1b[>{flags}u"));
    term
}

fn received(term: &Term) -> String {
    term.received().replace("\x1b[", "^")
}

#[track_caller]
fn check(term: &Term, chords: &str, expected: &str) {
    term.keys(chords);
    assert_eq!(received(term), expected, "{chords}");
}

fn set_layout(term: &Term, arguments: &[&str]) {
    term.rig.run("setxkbmap", arguments).success();
}

#[test]
fn chords_are_told_apart_until_the_flags_are_popped_or_reset() {
    for ending in ["\x1b[<u", "\x1bc"] {
        let term = with_flags(1, &[]);
        assert_eq!(term.ask("\x1b[?u"), "\x1b[?1u");
        check(&term, "a S-a Tab C-i Escape", "aA\t^105;5u^27u");
        check(
            &term,
            "S-Tab M-S-3 4-a C-Pause",
            "^9;2u^51;4u^97;9u^57362;5u",
        );
        term.print(ending);
        check(&term, "C-i Escape", "\t\x1b");
    }
}

#[test]
fn control_and_shift_belong_to_the_program() {
    let term = with_flags(1, &[]);
    check(&term, "C-S-a C-S-1", "^97;6u^49;6u");
    check(&term, "C-Shift_L Left", "^D");
    term.print("\x1b[<u");
    check(&term, "C-S-a", "\n");
}

#[test]
fn modifier_keys_carry_their_own_effect() {
    let term = with_flags(11, &[]);
    check(&term, "C-a", "^57442;5u^97;5u^97;5:3u^57442;1:3u");
    check(
        &term,
        "S-Shift_R",
        "^57441;2u^57447;2u^57447;2:3u^57441;1:3u",
    );
    check(&term, "Caps_Lock", "^57358;65u^57358;65:3u");
    check(&term, "Caps_Lock", "^57358;65u^57358;1:3u");
}

#[test]
fn the_keypad_has_keys_of_its_own() {
    let term = with_flags(1, &[]);
    check(&term, "KP_End KP_Enter KP_Add", "^57424u^57414u+");
    term.keys("Num_Lock");
    check(&term, "KP_End C-KP_End S-KP_End", "1^57400;133u^57424;130u");
    check(&term, "Return", "\r");
}

#[test]
fn keys_are_named_in_their_layout_and_in_the_us_one() {
    let term = with_flags(5, &[]);
    set_layout(&term, &["ru"]);
    check(&term, "#54 C-#54 C-S-#54", "с^1089::99;5u^1089:1057:99;6u");
    set_layout(&term, &["fr"]);
    check(&term, "C-#24 C-S-#10", "^97::113;5u^38:49:49;6u");
    set_layout(&term, &["de"]);
    check(&term, "G-#24 C-G-#24", "@^64::113;5u");
}

#[test]
fn only_the_result_of_a_dead_key_is_reported() {
    let term = with_flags(1, &[]);
    set_layout(&term, &["de"]);
    check(&term, "#21 e", "é");
    term.print("\x1b[=31u");
    check(&term, "#21 e", "^233::101;;233u^233::101;1:3u");
}

#[test]
fn a_held_key_repeats_without_releases() {
    let term = with_flags(3, &[]);
    let x = &term.rig.x;
    let repeating = ChangeKeyboardControlAux::new().auto_repeat_mode(AutoRepeatMode::ON);
    x.conn.change_keyboard_control(&repeating).unwrap();
    // The terminal asks for such repeats when it first sends a key, which a busy machine may delay.
    term.keys("a");
    term.received();
    x.holding("Up", || term.expect("\x1b[A\x1b[1;1:2A\x1b[1;1:2A"));
    assert_eq!(received(&term).replace("^1;1:2A", ""), "^1;1:3A");
}

#[test]
fn losing_the_focus_releases_the_keys() {
    let term = with_flags(3, &[]);
    term.rig.x.holding("Up", || term.focus(false));
    assert_eq!(received(&term), "^A^1;1:3A");
}

#[test]
fn a_key_that_is_bound_or_taken_by_a_hook_leaves_no_release() {
    let rig = Rig::new();
    let hooks = r#"sub on_key_press { $_[3] eq "\x18" } sub on_tt_write { $_[1] eq "z" }"#;
    let bindings = [
        "-keysym.C-t",
        "bound",
        "-keysym.S-Insert",
        "builtin-string:",
    ];
    let term = with_hooks(&rig, hooks, &bindings).start();
    term.print("\x1b[>3u");
    check(&term, "C-t C-x z S-Prior", "bound");
    check(&term, "S-Insert", "^2;2~^2;2:3~");
}

#[test]
fn modifiers_and_releases_leave_the_view_in_history() {
    let term = with_flags(11, &["-sk"]);
    term.print(format!("first{}", "\r\nrow".repeat(8)));
    term.keys("S-Prior Control_L");
    assert_eq!(term.lines()[0], "first");
    term.keys("a");
    assert_eq!(term.lines()[0], "row");
}

#[test]
fn the_protocol_reaches_a_tab() {
    let term = Rig::new().urxvt(&["-pe", "tabbed"]).hidden().start();
    let x = &term.rig.x;
    let frame = wait_for("the window", || x.windows().pop().ok_or_else(String::new));
    x.focus(Some(frame));
    term.print("\x1b[>3u");
    x.key("C-i");
    term.expect("\x1b[105;5u\x1b[105;5:3u");
}
