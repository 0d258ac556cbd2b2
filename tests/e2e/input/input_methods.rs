//! XIM, against uim with its Korean engine.

use nix::sys::signal::Signal;

use super::{bare, with_hooks};
use crate::rig::*;

fn start_uim(rig: &Rig) -> Process {
    let settings = r#"(set! enabled-im-list '(byeoru direct)) (require-module "byeoru")"#;
    rig.set_env("LIBUIM_USER_SCM_FILE", rig.write(".uim", settings));
    rig.set_env("XDG_RUNTIME_DIR", rig.home());
    let server = rig.spawn("uim-xim", &["--engine=byeoru"]);
    wait_until("uim to start", || {
        rig.selection_owner("@server=uim").is_some()
    });
    server
}

/// Switches to Korean. Until the terminal has found the server, the chord types a space.
fn switch_on(term: &Term) {
    wait_until("the input method to take keys", || {
        term.keys("S-space F1");
        let first = term.tty.take(1);
        term.expect(if first == b" " { "\x1b[11~" } else { "[11~" });
        first != b" "
    });
}

fn type_korean(term: &Term) {
    term.keys("g k s r m f Return");
    term.expect("한글\r");
}

#[test]
fn every_preedit_type_commits_text() {
    for style in ["Root", "OverTheSpot", "OffTheSpot"] {
        let rig = Rig::new();
        start_uim(&rig);
        let term = bare(&rig, &["-pt", style])
            .env("XMODIFIERS", "@im=uim")
            .start();
        switch_on(&term);
        type_korean(&term);
    }
}

#[test]
fn over_the_spot_follows_the_cursor() {
    let rig = Rig::new();
    start_uim(&rig);
    let term = bare(&rig, &["-im", "absent,uim", "-pt", "OverTheSpot"]).start();
    switch_on(&term);
    term.print("\x1b[?25l\x1b[4;11H");
    let plain = term.drawn();
    term.keys("g k");
    let shown = term.wait_for_picture("the preedit", |picture| {
        picture.cells(3, 10, 3) != plain.cells(3, 10, 3)
    });
    assert_eq!(shown.cells(0, 0, 30), plain.cells(0, 0, 30));
}

#[test]
fn on_the_spot_raises_the_preedit_hooks() {
    let rig = Rig::new();
    start_uim(&rig);
    let hooks = r#"sub on_xim_preedit_start { note "start" } sub on_xim_preedit_done { note "done" }
                   sub on_xim_preedit_draw { defined $_[5] and note "draw", @_[1, 2, 3, 5], unpack "l!*", $_[4] }"#;
    let term = with_hooks(&rig, hooks, &["-im", "uim", "-pt", "OnTheSpot"]).start();
    switch_on(&term);
    term.keys("g k S-space");
    term.expect("하");
    rig.wait_for_file("notes", "start\ndraw 1 0 0 ㅎ 1\ndraw 1 0 1 하 1\ndone\n");
}

#[test]
fn the_server_may_start_late_die_and_return() {
    let rig = Rig::new();
    let term = bare(&rig, &["-im", "uim"]).start();
    for _ in 0..2 {
        let server = start_uim(&rig);
        switch_on(&term);
        type_korean(&term);
        server.signal(Signal::SIGKILL);
        wait_until("uim to be gone", || {
            rig.selection_owner("@server=uim").is_none()
        });
        term.keys("g k");
        term.expect("gk");
    }
}

#[test]
fn xim_onthespot_shows_the_unfinished_text_at_the_cursor() {
    let rig = Rig::new();
    start_uim(&rig);
    let arguments = ["-im", "uim", "-pt", "OnTheSpot", "-pe", "xim-onthespot"];
    let term = bare(&rig, &arguments).start();
    // uim asks for reverse video, so this is how the syllable must look.
    term.print("\x1b[?25l\x1b[7m하\x1b[m\x1b[3;5H");
    let plain = term.drawn();
    let syllable = plain.cells(0, 0, 2);
    switch_on(&term);

    term.keys("g k");
    term.wait_for_picture("the preedit", |shown| shown.cells(2, 4, 2) == syllable);
    term.print("\x1b[4;9H");
    term.wait_for_picture("the preedit to follow", |shown| {
        shown.cells(3, 8, 2) == syllable
    });
    term.keys("Return");
    term.expect("하\r");
    term.wait_for_picture("the preedit to go", |shown| *shown == plain);
    assert_eq!(term.process.stderr(), "");
}

#[test]
fn im_locale_is_the_locale_that_the_server_is_asked_for() {
    let rig = Rig::new();
    start_uim(&rig);
    let refused = bare(&rig, &["-im", "uim", "-imlocale", "xx_XX.UTF-8"]).start();
    refused
        .process
        .wait_for_stderr("does not support locale xx_XX.UTF-8");
    refused.keys("S-space g k");
    refused.expect(" gk");

    let term = bare(&rig, &["-im", "uim", "-imlocale", "en_US.UTF-8"]);
    let term = term.env("LC_ALL", "xx_XX.UTF-8").start();
    switch_on(&term);
    type_korean(&term);
}

#[test]
fn im_font_is_the_font_of_the_preedit() {
    for pixels in [16, 24] {
        let rig = Rig::new();
        start_uim(&rig);
        let font = format!("-*-*-medium-r-normal--{pixels}-*-*-*-*-*-*-*");
        let options = ["-im", "uim", "-pt", "OverTheSpot", "-imfont", &font];
        let term = bare(&rig, &options).start();
        switch_on(&term);
        term.print("\x1b[?25l\x1b[3;3H");
        term.keys("g k");
        // The server's window is all that is not white, and takes a moment to find its size.
        term.wait_for_picture("a preedit as high as the font", |picture| {
            let has_ink = |&y: &usize| !picture.crop(0, y, picture.width, 1).is_all(0xffffff);
            let height = (0..picture.height).filter(has_ink).count();
            (pixels..pixels + 4).contains(&height)
        });
    }
}
