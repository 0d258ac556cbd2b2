//! The extensions that change what is shown.

use super::*;

#[test]
fn the_clocks_tick_without_changing_the_text() {
    for name in [
        "digital-clock",
        "simple-overlay-clock",
        "example-refresh-hooks",
    ] {
        let term = Using::start(name, &["-pe", name]);
        let row = "x".repeat(60);
        term.print(&row);
        let first = term.wait_for_picture("the clock", |picture| {
            picture.cell(0, 59) != picture.cell(0, 1)
        });
        term.wait_for_picture("the next second", |picture| {
            picture.cell(0, 59) != first.cell(0, 59)
        });
        assert_eq!(term.lines(), [row]);
    }
}

#[test]
fn boxes_and_blocks_become_ascii() {
    let term = Using::start(
        "block-graphics-to-ascii",
        &["-pe", "block-graphics-to-ascii"],
    );
    term.print("┌─╥═╮│▁█é\r\n\x1b(0lqxa\x1b(Bq");
    assert_eq!(term.lines(), ["+-+=+|_#é", "+-!#q"]);
}

#[test]
fn a_program_shows_and_removes_boxes() {
    let term = Using::start("overlay-osc", &[]);
    let overlay = |command: &str| {
        term.print(format!("\x1b]777;overlay;{command}\x07"));
        term.drawn()
    };
    let plain = term.drawn();
    let shown = overlay("simple;a;1000;3;2;t;é");
    assert_ne!(shown, plain);
    assert_eq!(overlay("simple;a;1000;3;2;h;c3a9"), shown);
    assert_eq!(overlay("destroy;a"), plain);

    overlay("simple;b;1000;-1;0;t;soon gone");
    overlay("timeout;b;");
    overlay("timeout;b;0");
    term.wait_for_picture("the box to go", |picture| *picture == plain);
}

#[test]
fn unfinished_input_is_drawn_at_the_cursor() {
    let term = Using::start("xim-onthespot", &["-pe", "xim-onthespot"]);
    let hook = |name: &str, arguments: &str| {
        term.perl(&format!(
            "urxvt::invoke ($term, $urxvt::HOOKTYPE{{XIM_PREEDIT_{name}}}, {arguments})"
        ));
        term.drawn()
    };
    term.print("\x1b[4ma\x1b[mc\r\n");
    let plain = term.drawn();

    hook("DRAW", "3, 0, 0, pack ('l!*', 0, 0, 0), 'abc'");
    hook("DRAW", "2, 1, 1");
    let edited = hook("DRAW", "2, 0, 1, pack ('l!', urxvt::XIMUnderline ())");
    assert_eq!(edited.cells(1, 0, 2), plain.cells(0, 0, 2));
    assert_eq!(hook("DONE", ""), plain);
}
