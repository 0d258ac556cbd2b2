use nix::sys::signal::Signal;

use super::background_of;
use crate::rig::*;

#[test]
fn sigusr1_applies_colours_fonts_and_bindings_but_options_still_win() {
    let rig = Rig::new();
    rig.resources("URxvt.background: red\nURxvt.keysym.F1: old\nURxvt.keysym.F2: gone\n");
    let term = rig.urxvt(&["--color1", "#010203"]).start();
    rig.resources(
        "URxvt.background: blue\nURxvt.color1: green\nURxvt.font: 10x20\nURxvt.keysym.F1: new\n",
    );
    term.process.signal(Signal::SIGUSR1);
    wait_eq("the cell", (10, 20), || term.cell_size());
    assert_eq!(
        ["49", "41"].map(|sgr| background_of(&term, sgr)),
        [0x0000ff, 0x010203]
    );
    term.keys("F1 F2");
    assert_eq!(term.received(), "new\x1b[12~");
}

#[test]
fn a_bad_value_warns_and_keeps_the_old_one() {
    let rig = Rig::new();
    rig.resources("URxvt.background: red\nURxvt.font: 10x20\n");
    let term = rig.urxvt(&[]).start();
    rig.resources(
        "URxvt.background: nosuchcolour\nURxvt.font: nosuchfont\nURxvt.color1: #000001\n",
    );
    term.process.signal(Signal::SIGUSR1);
    term.process.wait_for_stderr("nosuchcolour");
    term.process.wait_for_stderr("nosuchfont");
    assert_eq!(
        ["49", "41"].map(|sgr| background_of(&term, sgr)),
        [0xff0000, 0x000001]
    );
    assert_eq!(term.cell_size(), (10, 20));
}

#[test]
fn a_key_reloads_every_window_of_a_daemon() {
    let rig = Rig::new();
    let _daemon = rig.daemon(&[]);
    let first = rig.urxvtc(&["-g", "20x4+0+200"]).start();
    let second = rig
        .urxvtc(&["-g", "20x4+0+0", "-keysym.F5", "builtin-reload:"])
        .start();
    rig.write(".Xdefaults", "URxvt.background: blue\n");
    second.keys("F5");
    for term in [first, second] {
        term.wait_for_picture("blue", |picture| picture.cell(2, 2).is_all(0x0000ff));
    }
}

#[test]
fn what_did_not_change_stays_as_programs_and_owners_left_it() {
    let rig = Rig::new();
    rig.resources("URxvt.background: red\n");
    let term = rig.urxvt(&["-pe", "tabbed", "-bg", "#000080"]).start();
    term.print("\x1b]4;2;#010101\x07");
    rig.resources("URxvt.background: green\nURxvt.color1: #020202\n");
    term.process.signal(Signal::SIGUSR1);
    wait_eq("the new red", 0x020202, || background_of(&term, "41"));
    assert_eq!(
        ["49", "42"].map(|sgr| background_of(&term, sgr)),
        [0x000080, 0x010101]
    );
}

#[test]
fn new_bindings_that_cannot_work_are_named() {
    let rig = Rig::new();
    let term = rig.urxvt(&[]).start();
    rig.resources("URxvt.keysym.Nokey: x\nURxvt.keysym.F3: font-size:increase\n");
    term.process.signal(Signal::SIGUSR1);
    term.process.wait_for_stderr("cannot bind Nokey");
    term.process
        .wait_for_stderr("font-size is only loaded in new windows");
}
