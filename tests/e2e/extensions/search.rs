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
