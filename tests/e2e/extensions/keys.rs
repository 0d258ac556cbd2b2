//! The extensions that decide what keys, clicks and pastes send.

use super::*;

#[test]
fn a_paste_with_control_characters_waits_for_an_answer() {
    let term = Using::start("confirm-paste", &[]);
    let plain = term.drawn();
    term.rig.set_selection("PRIMARY", "one\ntwo\t");
    for (answer, sent) in [
        ("n", ""),
        ("y", "one\rtwo\t"),
        ("p", "one\rtwo\t"),
        ("s", "one two "),
    ] {
        term.keys("S-Insert");
        term.wait_for_picture("the question", |picture| {
            picture.cell(6, 0) != plain.cell(6, 0)
        });
        term.keys("x Return");
        assert_eq!(term.received(), "");
        term.keys(answer);
        assert_eq!(term.received(), sent);
        term.wait_for_picture("the question to go", |picture| *picture == plain);
    }
    term.rig.set_selection("PRIMARY", "harmless");
    term.keys("S-Insert");
    term.expect("harmless");
}

#[test]
fn lines_in_brackets_can_be_trusted_but_no_other_control_character() {
    let term = Using::start("confirm-paste", &["-confirm-paste-trustBrackets"]);
    let is_asking = || term.perl("!!$term->{_pkg}{'urxvt::ext::confirm_paste'}{held}") == "1";
    let refuse = |text: &str| {
        term.rig.set_selection("PRIMARY", text);
        term.keys("S-Insert");
        wait_until("the question", is_asking);
        term.keys("n");
    };
    refuse("not in\nbrackets");
    term.print("\x1b[?2004h");
    refuse("an interrupt\x03\n");
    term.rig.set_selection("PRIMARY", "one\ntwo");
    term.keys("S-Insert");
    term.expect("\x1b[200~one\rtwo\x1b[201~");
}

#[test]
fn a_shift_click_moves_the_cursor_by_characters() {
    let term = Using::start("readline", &[]);
    let shift_click = |cell| term.rig.x.holding("Shift_L", || term.click(1, cell));
    term.print("old\r\n$ a日本b");
    shift_click((1, 3));
    assert_eq!(term.received(), "\x1b[D".repeat(3));
    term.print("\r");
    shift_click((1, 2));
    assert_eq!(term.received(), "\x1b[C".repeat(2));

    shift_click((0, 1));
    term.print("\x1b[?25l");
    shift_click((1, 2));
    assert_eq!(term.received(), "");
}

#[test]
fn eval_runs_its_functions_and_any_code() {
    let steps = [
        ("scroll_up 3", -3),
        ("scroll_up_pages 2", -17),
        ("scroll_down 1", -16),
        ("scroll_down_pages 1", -9),
        ("scroll_to_top", -23),
        ("scroll_to_bottom", 0),
        ("$self->view_start(-5)", -5),
    ];
    let rig = Rig::new();
    let bindings = steps
        .iter()
        .zip(1..)
        .map(|((code, _), n)| format!("URxvt.keysym.F{n}: eval:{code}\n"));
    rig.resources(&bindings.collect::<String>());
    let term = Using::within(&rig, "eval", &[]);
    term.print("\r\n".repeat(30));
    for ((code, view), n) in steps.into_iter().zip(1..) {
        term.keys(&format!("F{n}"));
        assert_eq!(term.view(), view, "after {code}");
    }
}

#[test]
fn eval_copies_pastes_and_reports_errors() {
    let copy_and_paste = "eval:selection_to_clipboard; paste_clipboard";
    let mut term = Using::start(
        "eval",
        &[
            "-keysym.F1",
            copy_and_paste,
            "-keysym.F2",
            "eval:die qq(oops)",
        ],
    );
    term.select("text");
    term.keys("F2 F1");
    term.expect("text");
    term.wait_for_warning("oops");
}

#[test]
fn a_list_binds_a_run_of_keys() {
    let term = Using::start(
        "keysym-list",
        &["-pe", "keysym-list", "-keysym.M-0x61", "list|<|xyz|>"],
    );
    term.keys("M-a M-c M-d");
    assert_eq!(term.received(), "<x><z>\x1bd");
}
