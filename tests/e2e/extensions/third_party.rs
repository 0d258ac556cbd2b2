//! What published extensions do that the manual does not promise.

use crate::rig::*;

fn start(extension: &str) -> Term {
    let rig = Rig::new();
    rig.write(".urxvt/ext/theirs", extension);
    rig.urxvt(&["-g", "20x4", "-bg", "white", "-cr", "red", "-pe", "theirs"])
        .probe()
        .start()
}

/// As keyboard-select and vim-scrollback do.
#[test]
fn the_cursor_can_visit_the_history() {
    let term = start("");
    term.print("\r\n".repeat(10));
    term.perl("$term->screen_cur (-5, 2); $term->view_start (-6); $term->want_refresh");
    assert_eq!(term.perl("$term->screen_cur"), "-5,2");
    term.wait_for_picture("the cursor in the history", |picture| {
        picture.cell(1, 2).is_all(0xff0000)
    });
}

/// As tabbedalt does.
#[test]
fn undefined_arguments_cause_no_warning() {
    let term = start(
        "sub on_start { $_[0]->XMoveResizeWindow ($_[0]->parent, undef, undef, 200, 100); () }",
    );
    assert_eq!(term.process.stderr(), "");
}

/// As 52-osc does.
#[test]
fn an_extension_that_serves_osc_52_need_not_consume_it() {
    let term = start(
        "sub on_osc_seq { $_[0]->selection ('theirs'); $_[0]->selection_grab (urxvt::CurrentTime); () }",
    );
    term.print("\x1b]52;c;b3Vycw==\x07");
    term.rig.wait_for_selection("PRIMARY", "theirs");
    assert_eq!(term.rig.selection_owner("CLIPBOARD"), None);
}
