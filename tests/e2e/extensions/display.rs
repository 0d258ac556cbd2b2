//! The extensions that change what is shown.

use super::*;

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
