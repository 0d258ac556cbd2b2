//! Selecting with the mouse, and what other clients get of it.

use base64::prelude::*;

use super::{start, with_hooks};
use crate::rig::*;

fn with_text() -> Term {
    let term = start(&[]);
    term.print("one two three\r\ncafé 日本");
    term
}

#[test]
fn clicks_select_words_and_lines() {
    let term = with_text();
    term.clicks(1, 2, (0, 5));
    assert_eq!(term.rig.selection("PRIMARY"), "two");
    term.clicks(1, 3, (0, 5));
    assert_eq!(term.rig.selection("PRIMARY"), "one two three\n");
}

#[test]
fn the_right_button_and_shift_extend() {
    let term = with_text();
    term.drag(1, (0, 4), (0, 7));
    term.click(3, (1, 2));
    assert_eq!(term.rig.selection("PRIMARY"), "two three\nca");
    term.rig.x.holding("Shift_L", || term.click(1, (0, 0)));
    assert_eq!(term.rig.selection("PRIMARY"), "one two three\nca");
}

#[test]
fn meta_selects_a_rectangle() {
    let term = with_text();
    term.rig.x.holding("Alt_L", || term.drag(1, (0, 1), (1, 3)));
    assert_eq!(term.rig.selection("PRIMARY"), "ne\naf\n");
}

#[test]
fn every_target_is_served() {
    let term = with_text();
    term.clicks(1, 3, (1, 0));
    let get = |target| term.rig.selection_as("PRIMARY", target);
    assert_eq!(
        get("TARGETS"),
        b"TARGETS\nTIMESTAMP\nMULTIPLE\nSTRING\nTEXT\nCOMPOUND_TEXT\nUTF8_STRING\n"
    );
    assert_eq!(get("COMPOUND_TEXT"), b"caf\xe9 \x1b$(BF|K\\\x1b(B\n");
    assert_eq!(get("TEXT"), get("COMPOUND_TEXT"));
    assert_eq!(get("image/png"), b"");
    assert_eq!(get("STRING"), b"caf\xe9 ??\n");
}

#[test]
fn the_clipboard_keeps_its_copy() {
    let term = with_text();
    term.clicks(1, 2, (0, 0));
    term.keys("C-M-c");
    term.clicks(1, 2, (0, 5));
    assert_eq!(
        ["PRIMARY", "CLIPBOARD"].map(|name| term.rig.selection(name)),
        ["two", "one"]
    );
    term.keys("C-M-v S-Insert");
    term.expect("onetwo");
}

#[test]
fn the_highlight_goes_when_another_client_selects() {
    let term = with_text();
    let plain = term.drawn();
    term.clicks(1, 2, (0, 0));
    term.wait_for_picture("the highlight", |picture| *picture != plain);
    term.rig.set_selection("PRIMARY", "other");
    term.wait_for_picture("no highlight", |picture| *picture == plain);
}

#[test]
fn a_hook_may_change_the_text_before_it_is_offered() {
    let rig = Rig::new();
    let term = with_hooks(
        &rig,
        "sub on_sel_grab { $_[0]->selection (uc $_[0]->selection); () }",
        &[],
    )
    .start();
    term.print("word");
    term.clicks(1, 2, (0, 0));
    assert_eq!(rig.selection("PRIMARY"), "WORD");
}

#[test]
fn osc_52_sets_the_selections_it_names() {
    let term = start(&[]);
    term.print("\x1b]52;c;Y2xpcA==\x07\x1b]52;p;w6k\x1b\\");
    assert_eq!(
        ["CLIPBOARD", "PRIMARY"].map(|name| term.rig.selection(name)),
        ["clip", "é"]
    );
}

#[test]
fn osc_52_reads_only_when_allowed() {
    let term = start(&[]);
    term.rig.set_selection("CLIPBOARD", "secret");
    term.print("\x1b]52;c;?\x07");
    term.keys("C-M-v");
    term.expect("secret");
    let term = start(&["-xrm", "URxvt.clipboardRead: true"]);
    term.rig.set_selection("CLIPBOARD", "clip");
    term.write("\x1b]52;c;?\x07");
    term.expect("\x1b]52;c;Y2xpcA==\x07");
}

#[test]
fn a_large_selection_is_sent_in_pieces() {
    let term = start(&[]);
    let text: String = (0..400_000).map(|number| format!("{number}é")).collect();
    term.print(format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(&text)));
    assert!(term.rig.selection("CLIPBOARD") == text);
}

#[test]
fn multi_click_time_bounds_a_double_click() {
    let patient = start(&["-mc", "600000"]);
    patient.print("word");
    // The rig keeps these further apart than the default limit.
    patient.click(1, (0, 1));
    patient.click(1, (0, 1));
    assert_eq!(patient.rig.selection("PRIMARY"), "word");

    let impatient = start(&["-mc", "0"]);
    impatient.print("word");
    impatient.clicks(1, 2, (0, 1));
    assert_eq!(impatient.rig.selection_owner("PRIMARY"), None);
}

#[test]
fn osc_52_with_anything_but_base64_clears_the_selection() {
    let term = start(&[]);
    term.print("\x1b]52;pc;Y2xpcA==\x07\x1b]52;c;!\x07");
    wait_eq("the owner", None, || term.rig.selection_owner("CLIPBOARD"));
    assert_eq!(term.rig.selection("PRIMARY"), "clip");
    term.rig.set_selection("CLIPBOARD", "another's");
    term.print("\x1b]52;c;\x07");
    wait_eq("the owner", None, || term.rig.selection_owner("CLIPBOARD"));
}
