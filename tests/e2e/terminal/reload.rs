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
    rig.resources("URxvt.keysym.Nokey: x\n");
    term.process.signal(Signal::SIGUSR1);
    term.process.wait_for_stderr("cannot bind Nokey");
}

/// Returns once the terminal has handled the request, which reaches it before any later event.
fn reload(term: &Term, resources: &str) {
    term.rig.resources(resources);
    term.rig.run("urxvt", &["--reload"]).success();
    term.sync();
}

#[test]
fn the_option_reaches_every_process_on_the_display() {
    let rig = Rig::new();
    let _daemon = rig.daemon(&[]);
    let terminals = [
        rig.urxvt(&["-g", "20x4+0+0"]).start(),
        rig.urxvtc(&["-g", "20x4+0+200"]).start(),
    ];
    for (program, colour) in [("urxvt", 0x0000ff), ("urxvtc", 0x00ff00)] {
        rig.resources(&format!("URxvt.background: #{colour:06x}"));
        rig.run(program, &["--reload"]).success();
        for term in &terminals {
            term.wait_for_picture("the colour", |picture| picture.cell(2, 2).is_all(colour));
        }
    }
}

const GREETER: &str = r#"
    sub on_init   { $_[0]->bind_action ($_, "%:$_") for qw(F1 F2); () }
    sub on_start  { $_[0]->tt_write ("started with @{ $_[0]{argv} };"); () }
    sub on_action { $_[0]->tt_write ("$_[1];"); () }"#;

#[test]
fn a_newly_listed_extension_starts_once_and_its_keys_lose_to_the_users() {
    let waiting_running_and_off = ["default", "digital-clock", ""];
    for common in waiting_running_and_off {
        let rig = Rig::new();
        let resources = format!("URxvt.perl-ext-common: {common}\nURxvt.keysym.F2: mine\n");
        rig.resources(&resources);
        let term = rig.urxvt(&[]).start();
        rig.write(".urxvt/ext/greeter", GREETER);
        for _ in 0..2 {
            reload(&term, &format!("{resources}URxvt.perl-ext: greeter<x>"));
        }
        term.keys("F1 F2");
        assert_eq!(term.received(), "started with x;F1;mine", "{common}");
    }
}

#[test]
fn a_listed_extension_is_loaded_once_it_is_installed() {
    let rig = Rig::new();
    let term = rig.urxvt(&["-pe", "greeter"]).start();
    rig.write(".urxvt/ext/greeter", GREETER);
    reload(&term, "");
    assert_eq!(term.received(), "started with ;");
}

#[test]
fn the_preset_brings_its_extensions_and_keys() {
    let term = Term::start(&[]);
    reload(&term, "URxvt.preset: modern");
    term.rig.set_selection("CLIPBOARD", "pasted");
    term.keys("C-S-v");
    term.expect("pasted");
}

#[test]
fn tabs_wait_for_a_new_window() {
    let term = Term::start(&[]);
    reload(&term, "URxvt.perl-ext: tabbed\nURxvt.keysym.F1: bound");
    term.process
        .wait_for_stderr("tabbed is only loaded in new windows");
    term.keys("a F1");
    assert_eq!(term.received(), "abound");
}
