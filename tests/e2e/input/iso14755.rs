//! Entering characters by their code or keycap.

use super::{check_keys, start};

#[test]
fn codes_are_typed_with_control_and_shift_held() {
    let term = start(&[]);
    let plain = term.drawn();
    term.rig.x.holding("C-Shift_L", || {
        term.keys("6 7 1 d space 2 6 3 b BackSpace a");
        term.wait_for_picture("the overlay", |picture| *picture != plain);
    });
    assert_eq!(term.received(), "朝☺");
    term.wait_for_picture("the overlay to go", |picture| *picture == plain);
}

#[test]
fn control_and_shift_alone_ask_for_a_keycap() {
    check_keys(&start(&[]), &[("C-Shift_L Left Left", "←\x1b[D")]);
}

#[test]
fn either_part_can_be_switched_off() {
    check_keys(&start(&["++iso14755_52"]), &[("C-Shift_L Left", "\x1b[D")]);
    check_keys(&start(&["++iso14755"]), &[("C-S-a", "\x01")]);
}

#[test]
fn losing_the_focus_ends_the_entry() {
    let term = start(&[]);
    term.keys("C-Shift_L");
    term.focus(false);
    term.focus(true);
    check_keys(&term, &[("a", "a")]);
}

#[test]
fn a_click_describes_the_cell_and_selects_nothing() {
    let term = start(&["-geometry", "60x12"]);
    term.print("word");
    term.rig.x.holding("C-Shift_L", || {
        term.sync();
        let announced = term.drawn();
        term.clicks(1, 2, (0, 1));
        term.wait_for_picture("the description", |picture| *picture != announced);
    });
    assert_eq!(term.rig.selection_owner("PRIMARY"), None);
    check_keys(&term, &[("a", "a")]);
}
