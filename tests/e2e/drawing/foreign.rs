//! Programs that paint on the terminal's window, as w3mimgdisplay does for w3m and ranger.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, Rectangle};

use super::*;

/// Paints a red square over rows 1 to 3 of a cleared terminal.
fn paint_square(term: &Term) {
    show(term, "");
    let conn = &term.rig.x.conn;
    let (width, height) = term.cell_size();
    let square = Rectangle {
        x: 2 * width as i16,
        y: height as i16,
        width: 3 * width as u16,
        height: 3 * height as u16,
    };
    let gc = conn.generate_id().unwrap();
    conn.create_gc(gc, term.vt(), &CreateGCAux::new().foreground(RED))
        .unwrap();
    conn.poly_fill_rectangle(term.vt(), gc, &[square]).unwrap();
    term.rig.x.sync();
}

/// The rows in which a new square is still to be seen once `text` has been printed.
fn rows_left_after(term: &Term, text: &str) -> Vec<usize> {
    paint_square(term);
    term.print(text);
    let picture = term.drawn();
    (0..6)
        .filter(|&row| picture.cells(row, 0, 20).count(RED) > 0)
        .collect()
}

#[test]
fn a_picture_stays_while_the_cells_under_it_are_left_alone() {
    let term = start(&[]);
    assert_eq!(
        rows_left_after(&term, "top\x1b[2;10Hbeside\x1b[5Hbelow"),
        [1, 2, 3]
    );
}

#[test]
fn erasing_the_screen_wipes_the_rows_that_are_erased_whole() {
    let term = start(&[]);
    assert_eq!(rows_left_after(&term, "\x1b[2J"), [0; 0]);
    assert_eq!(rows_left_after(&term, "\x1b[2H\x1b[J"), [1]);
    assert_eq!(rows_left_after(&term, "\x1b[4H\x1b[1J"), [3]);
}

#[test]
fn blanks_in_another_style_wipe_a_picture() {
    let term = start(&[]);
    assert_eq!(rows_left_after(&term, "\x1b[3H\x1b[32m      "), [1, 3]);
}

#[test]
fn whatever_repaints_the_window_wipes_a_picture() {
    let term = start(&[]);
    for text in [
        "\x1b[?1049h",
        "\x1b[7t",
        "\x1b]4;5;green\x07",
        "\x1b[?1021l",
        "\x1b[?5h",
        "\x1bc",
    ] {
        assert_eq!(rows_left_after(&term, text), [0; 0], "{text:?}");
    }
}

#[test]
fn losing_the_focus_wipes_a_picture_only_if_colours_fade() {
    for (args, is_left) in [(&[][..], true), (&["-fade", "10"], false)] {
        let term = start(args);
        paint_square(&term);
        term.focus(false);
        assert_eq!(term.drawn().count(RED) > 0, is_left, "{args:?}");
    }
}
