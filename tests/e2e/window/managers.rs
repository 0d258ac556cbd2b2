//! Life under a floating window manager and under a tiling one.

use super::bounds;
use crate::rig::*;

#[test]
fn under_openbox_the_window_iconifies_and_returns() {
    let term = Rig::new().with_openbox().urxvt(&[]).start();
    for (sequence, state) in [("\x1b[2t", "\x1b[2t"), ("\x1b[1t", "\x1b[1t")] {
        term.print(sequence);
        wait_eq("the state", state, || term.ask("\x1b[11t"));
    }
}

#[test]
fn under_openbox_an_iconic_window_starts_hidden() {
    let term = Rig::new()
        .with_openbox()
        .urxvt(&["-iconic"])
        .hidden()
        .start();
    wait_eq("the iconic state", Some(3), || {
        term.rig
            .x
            .number_property(term.window, "WM_STATE")
            .first()
            .copied()
    });
    assert!(!term.rig.x.is_visible(term.window));
}

#[test]
fn under_openbox_a_new_font_keeps_the_grid_and_the_place() {
    let term = Rig::new()
        .with_openbox()
        .urxvt(&["-fn", "6x13", "-g", "30x5+50+60", "+sb", "-b", "0"])
        .start();
    let (x, y, ..) = bounds(&term);
    for (font, width, height) in [("9x15", 270, 75), ("6x13", 180, 65)] {
        term.print(format!("\x1b]710;{font}\x07"));
        wait_eq("the new bounds", (x, y, width, height), || bounds(&term));
        term.sync();
        assert_eq!(term.size(), (30, 5));
    }
}

#[test]
fn under_i3_the_prompt_stays_at_the_top() {
    let term = Rig::new()
        .with_i3()
        .urxvt(&["-fn", "6x13"])
        .shell()
        .probe()
        .start();
    wait_until("the window to fill the screen", || term.size().1 > 70);
    assert_eq!(term.wait_for_text("$"), 0);
}

#[test]
fn under_i3_the_grid_follows_the_tile_whatever_is_asked_for() {
    let rig = Rig::new().with_i3();
    let first = rig.urxvt(&["-fn", "6x13", "+sb", "-b", "0"]).start();
    let fitting = |cell_width: usize, cell_height: usize| {
        let (.., width, height) = bounds(&first);
        wait_eq(
            "the grid",
            (
                usize::from(width) / cell_width,
                usize::from(height) / cell_height,
            ),
            || first.size(),
        );
    };
    let _second = rig.urxvt(&[]).start();
    wait_until("the screen to be shared", || {
        (600..=640).contains(&bounds(&first).2)
    });
    fitting(6, 13);
    first.print("\x1b]710;9x15\x07");
    fitting(9, 15);
    first.print("\x1b[8;5;5t");
    fitting(9, 15);
}
