//! Searching the history.

use super::*;

/// Fifty lines, of which 43 are in the history.
fn haystack(args: &[&str]) -> Using {
    let term = Using::start("searchable-scrollback", args);
    for number in 0..50 {
        let word = match number {
            10 => "Needle",
            20 | 30 => "needle",
            _ => "hay",
        };
        term.print(format!("{word} {number}\r\n"));
    }
    term
}

/// The number of the line in the middle of the view.
fn found(term: &Using) -> i32 {
    term.view() + 43 + 4
}

#[test]
fn typing_and_arrows_move_between_matches() {
    let term = haystack(&[]);
    for (keys, line) in [
        ("M-s n e e", 30),
        ("Up", 20),
        ("Up", 10),
        ("Up", 10),
        ("Down", 20),
        ("Prior", 13),
    ] {
        term.keys(keys);
        assert_eq!(found(&term), line, "after {keys}");
    }
    term.keys("Escape x");
    assert_eq!((term.view(), term.received()), (0, "x".into()));
}

#[test]
fn a_capital_makes_case_matter_and_shift_return_selects() {
    let term = haystack(&[]);
    term.keys("M-s");
    term.type_text(r"Ne\w+");
    term.keys("S-Return");
    assert_eq!(
        (found(&term), term.rig.selection("PRIMARY")),
        (10, "Needle".into())
    );
}

#[test]
fn the_key_can_be_an_argument_and_a_paste_joins_the_query() {
    let term = haystack(&["-pe", "searchable-scrollback<F3>"]);
    term.print("\x1b[?2004h");
    term.rig.set_selection("PRIMARY", "e 20");
    term.keys("F3 Insert");
    wait_eq("the match", 20, || found(&term));
}

#[test]
fn output_waits_until_the_search_ends() {
    let term = haystack(&[]);
    term.keys("M-s parenleft");
    term.write("later");
    assert!(!term.lines().contains(&"later".into()));
    term.keys("Return");
    term.wait_for_text("later");
}

#[test]
fn a_match_is_found_again_after_a_resize() {
    let term = haystack(&[]);
    term.keys("M-s");
    term.type_text(r"Ne\w+");
    term.resize(6, 5);
    term.keys("S-Return");
    assert_eq!(term.rig.selection("PRIMARY"), "Needle");
}

#[test]
fn a_long_history_is_searched_with_any_pattern() {
    let term = Using::start("searchable-scrollback", &["-sl", "50000"]);
    let wrapped = format!("{}far away", " ".repeat(56));
    term.print(format!(
        "first é\r\n{wrapped}\r\n{}",
        "hay\r\n".repeat(45_000)
    ));
    for (pattern, found) in [
        ("^first .$", "first é"),
        ("far away$", "far away"),
        (r"\bfar\saway\z", "far away"),
        ("(?<!.)fir", "fir"),
    ] {
        term.keys("M-s");
        term.rig.set_selection("PRIMARY", pattern);
        term.keys("Insert");
        wait_until("the match", || term.view() < -44_000);
        term.keys("S-Return");
        assert_eq!(term.rig.selection("PRIMARY"), found);
        term.print("\r");
        term.perl("$term->view_start (0)");
    }
}
