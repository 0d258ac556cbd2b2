//! The extensions that choose, rewrite and copy selected text.

use super::*;

#[track_caller]
fn assert_clicks_select(term: &Term, cell: (i16, i16), pieces: &[&str]) {
    for (index, piece) in pieces.iter().enumerate() {
        term.clicks(1, index + 2, cell);
        assert_eq!(term.rig.selection("PRIMARY"), *piece);
    }
}

#[test]
fn each_click_selects_a_larger_piece() {
    let term = Using::start("selection", &[]);
    term.print("cp 'my file' x\r\n(see http://example.org/a?b=1, then)\r\nsay \"simple\"");
    assert_clicks_select(
        &term,
        (0, 8),
        &["file'", "my file", "'my file'", "cp 'my file' x\n"],
    );
    assert_clicks_select(
        &term,
        (1, 14),
        &[
            "http://example.org/a?b=1",
            "see http://example.org/a?b=1, then",
        ],
    );
    assert_clicks_select(&term, (2, 7), &["simple"]);
}

#[test]
fn patterns_and_cutchars_add_pieces() {
    let rig = Rig::new();
    rig.resources(
        "URxvt.cutchars: :\nURxvt.selection.pattern-0: (\nURxvt.selection.pattern-1: =(.*)=",
    );
    let mut term = Using::within(&rig, "selection", &[]);
    term.print("= a:b c =");
    assert_clicks_select(&term, (0, 2), &["a", "a:b", " a:b c "]);
    term.wait_for_warning("ignoring the pattern '('");
}

#[test]
fn rot13_works_under_both_names() {
    let keys = [
        "-keysym.F1",
        "selection:rot13",
        "-keysym.F2",
        "perl:selection:rot13",
    ];
    let term = Using::start("selection", &keys);
    term.select("Hello");
    term.keys("F1");
    assert_eq!(term.rig.selection("PRIMARY"), "Uryyb");
    term.keys("F2");
    assert_eq!(term.rig.selection("PRIMARY"), "Hello");
}

#[test]
fn the_first_transform_that_changes_the_text_wins() {
    let rig = Rig::new();
    let transforms = ["s/never//", "s/(.+):(.+)/vi +$2 $1/", "$_ = 'last'"];
    let lines = transforms
        .iter()
        .enumerate()
        .map(|(n, code)| format!("URxvt.selection-autotransform.{n}: {code}\n"));
    rig.resources(&lines.collect::<String>());
    let term = Using::within(
        &rig,
        "selection-autotransform",
        &["-pe", "selection-autotransform"],
    );
    term.select("main.c:12");
    assert_eq!(rig.selection("PRIMARY"), "vi +12 main.c");

    Menu::open(&term, 2).choose_entry("autotransform");
    term.select("main.c:13");
    assert_eq!(rig.selection("PRIMARY"), "main.c:13");
}

#[test]
fn selecting_can_set_the_clipboard() {
    let term = Using::start("selection-to-clipboard", &["-pe", "selection-to-clipboard"]);
    term.select("bôth");
    assert_eq!(term.rig.selection("CLIPBOARD"), "bôth");
    assert_eq!(term.rig.selection("PRIMARY"), "bôth");
}

#[test]
fn a_sequence_copies_the_selection_to_the_clipboard() {
    let term = Using::start("clipboard-osc", &[]);
    term.select("copied");
    term.print("\x1b]777;clipboard;other\x07");
    assert_eq!(term.rig.selection_owner("CLIPBOARD"), None);
    term.print("\x1b]777;clipboard;copy\x07");
    term.rig.wait_for_selection("CLIPBOARD", "copied");
}
