//! Entering characters by their code or keycap.

use x11rb::protocol::xproto::{ConnectionExt as _, GrabMode, ModMask};

use super::{check_keys, start, with_hooks};
use crate::rig::*;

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

#[test]
fn a_chord_that_something_else_took_is_no_tap() {
    let rig = Rig::new();
    let hooks = "sub on_key_press { $_[2] == ord 'X' } sub on_button_press { 1 }";
    let term = with_hooks(&rig, hooks, &["-keysym.C-S-V", "bound"]).start();
    check_keys(&term, &[("C-S-v l s", "boundls"), ("C-S-x l s", "ls")]);

    rig.x.holding("C-Shift_L", || term.click(4, (0, 0)));
    check_keys(&term, &[("l s", "ls")]);

    // A window manager's binding.
    const KEY: u8 = 24;
    let chord = ModMask::CONTROL | ModMask::SHIFT;
    let mode = GrabMode::ASYNC;
    let grab = rig
        .x
        .conn
        .grab_key(false, rig.x.root, chord, KEY, mode, mode);
    grab.unwrap().check().unwrap();
    check_keys(&term, &[(&format!("C-S-#{KEY} l s"), "ls")]);
}
