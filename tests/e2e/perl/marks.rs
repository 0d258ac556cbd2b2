//! Prompt marks, grapheme clusters and the selection's highlight, as extensions see them.

use super::{check, headless, small};
use crate::rig::*;

#[test]
fn prompt_marks_are_read_and_found_in_history() {
    let term = headless();
    term.print("\x1b]133;A\x07$ \x1b]133;B\x07x\r\n\x1b]133;C\x071\r\n2\r\n3\r\n4\r\n");
    term.print("\x1b]133;D;7\x07\x1b]133;A\x07$ ");
    let marks = |row| {
        format!(r#"join "|", map {{ join ":", grep defined, @$_ }} $term->ROW_marks ({row})"#)
    };
    check(
        &term,
        &[
            (&marks(-1), "prompt:0|input:2"),
            (&marks(4), "end:0:7|prompt:0"),
            (&marks(99), ""),
            (r#"$term->find_mark ("prompt", 99, -1)"#, "4"),
            (r#"$term->find_mark ("prompt", 3, -1)"#, "-1"),
            (r#"$term->find_mark ("output", -99, 1)"#, "0"),
            (r#"$term->find_mark ("output", 1, 1) // "none""#, "none"),
        ],
    );
    let error = term
        .try_perl(r#"$term->find_mark ("A", 0, 1)"#)
        .unwrap_err();
    assert!(error.contains("no such kind of mark"), "{error}");
    assert!(term.try_perl(r#"$term->find_mark ("end", 0, 0)"#).is_err());
}

#[test]
fn a_cluster_is_one_character_in_each_of_its_cells() {
    let term = small(&Rig::headless(), &["--graphemeClusters"]);
    let family = r#""\x{1f468}\x{200d}\x{1f469}\x{200d}\x{1f467}""#;
    // A reset returns to what the resource says.
    term.print("\x1b[?2027l\x1bc👨\u{200d}👩\u{200d}👧x\n\n\n\n\n");
    assert_eq!(term.ask("\x1b[?2027$p"), "\x1b[?2027;1$y");
    let cells = "substr $term->ROW_t (-1), 0, 2";
    check(
        &term,
        &[
            (r#"index $term->ROW_t (-1), "x""#, "2"),
            (&format!("$term->special_decode ({cells}) eq {family}"), "1"),
            (&format!("$term->special_encode ({family}) eq {cells}"), "1"),
        ],
    );
}

#[test]
fn the_highlight_is_in_the_cells_only_while_a_frame_is_drawn() {
    let rig = Rig::headless();
    let reversed = "join '', map { $_ & urxvt::RS_RVid ? 1 : 0 } @{ $term->ROW_r (0) }[0..3]";
    let extension = format!("sub on_refresh_begin {{ my ($term) = @_; $::seen = {reversed}; () }}");
    rig.write("ext/watch", extension);
    let term = small(&rig, &["--perl-lib", &rig.path("ext"), "-pe", "watch"]);
    term.print("abcd");
    term.perl(
        "$term->selection_beg (0, 1); $term->selection_end (0, 3); $term->selection_make (0)",
    );
    wait_until("the hook to see it", || term.perl("$::seen") == "0110");
    assert_eq!(term.perl(reversed), "0000");
}

#[test]
fn widths_follow_the_way_that_text_is_measured() {
    let term = headless();
    let width = || term.perl(r#"$term->strwidth ("\x{1f468}\x{200d}\x{1f469}")"#);
    assert_eq!(width(), "4");
    term.print("\x1b[?2027h");
    assert_eq!(width(), "2");
}
