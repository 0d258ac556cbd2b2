//! OSC 8 links under the pointer.

use super::bare;
use crate::rig::*;

/// A terminal with a link to each target, one a row.
fn with_links(targets: &[&str], args: &[&str]) -> Term {
    let rig = Rig::new();
    rig.script("open", r#"printf '[%s]' "$@" >> ~/opened"#);
    let term = bare(
        &rig,
        &[&["-xrm", "URxvt.url-launcher: open --new"], args].concat(),
    )
    .start();
    for target in targets {
        term.print(format!("\x1b]8;;{target}\x1b\\link\x1b]8;;\x1b\\ text\r\n"));
    }
    term
}

fn control_click(term: &Term, row: i16) {
    term.rig.x.holding("Control_L", || term.click(1, (row, 1)));
}

#[test]
fn hovering_underlines_the_link_and_shows_its_target() {
    let term = with_links(&["https://example.org/"], &[]);
    let plain = term.drawn();
    term.point((0, 1));
    let hovered = term.wait_for_picture("the underline", |picture| {
        picture.cell(0, 3) != plain.cell(0, 3)
    });
    assert_eq!(hovered.cells(0, 4, 5), plain.cells(0, 4, 5));
    assert_ne!(hovered.cells(5, 0, 20), plain.cells(5, 0, 20));
    term.point((0, 6));
    term.wait_for_picture("both to go", |picture| *picture == plain);
    term.point((0, 1));
    term.point((20, 1));
    term.wait_for_picture("both to go with the pointer", |picture| *picture == plain);
}

#[test]
fn control_click_passes_the_target_as_one_argument() {
    let term = with_links(&["https://example.org/a b;$(id)"], &[]);
    term.click(1, (0, 1));
    control_click(&term, 0);
    term.rig
        .wait_for_file("opened", "[--new][https://example.org/a b;$(id)]");
}

#[test]
fn only_listed_schemes_are_opened() {
    let term = with_links(
        &["--help", "odd://x", "gemini://x"],
        &["-xrm", "URxvt.linkSchemes: gemini"],
    );
    for row in 0..3 {
        control_click(&term, row);
    }
    term.rig.wait_for_file("opened", "[--new][gemini://x]");
}

#[test]
fn a_program_that_has_the_mouse_gets_the_click_unless_shift_is_added() {
    let term = with_links(&["https://example.org/0", "https://example.org/1"], &[]);
    term.print("\x1b[?9h");
    control_click(&term, 0);
    term.rig.x.holding("Shift_L", || control_click(&term, 1));
    term.keys("a");
    assert_eq!(term.received(), "\x1b[M \"!a");
    term.rig
        .wait_for_file("opened", "[--new][https://example.org/1]");
}
