//! The desktops that users have. Each test takes the same tour, and then tries what only its desktop has.

mod tour;

use self::tour::Desktop;
use crate::rig::*;

const BLUE: u32 = 0x0000ff;

#[test]
fn i3() {
    let desktop = Desktop::local(Rig::new().with_i3());
    desktop.tour();

    let ringer = desktop.open(&["--urgentOnBell"]);
    let _other = desktop.open(&[]);
    ringer.print("\x07");
    wait_until("i3 to find the urgent window", || {
        desktop.rig.run("i3-msg", &["[urgent=latest] focus"]);
        desktop.rig.x.focused() == ringer.window
    });
}

#[test]
fn openbox() {
    Desktop::local(Rig::new().with_openbox()).tour();
}

#[test]
fn i3_with_picom_and_a_32_bit_visual() {
    let rig = Rig::new().with_i3().with_picom();
    rig.resources("URxvt.depth: 32");
    let desktop = Desktop::local(rig);
    desktop.tour();

    let _below = desktop.open(&["-bg", "#0000ff"]);
    let above = desktop.open(&["-bg", "[50]red"]);
    let command = "floating enable, resize set 300 200, move position center";
    desktop.rig.run("i3-msg", &[command]).success();
    expect_translucency(&above);
}

#[test]
fn xwayland() {
    // In this set-up, Weston 9 shows no X client's window, not even urxvt's.
    if Rig::headless().is_too_old("weston", "--version", [10, 0]) {
        return;
    }
    let desktop = Desktop::local(Rig::on_xwayland());
    desktop.tour();
    expect_translucency(&desktop.open(&["-depth", "32", "-bg", "[50]red"]));
}

#[test]
fn xorg_with_two_monitors() {
    // On a busy machine, i3 4.19 often leaves the first window here without the focus, urxvt's too.
    if Rig::headless().is_too_old("i3", "--version", [4, 20]) {
        return;
    }
    let desktop = Desktop::local(Rig::on_xorg().with_i3());
    desktop.tour();

    let term = desktop.open(&[]);
    term.print("\x1b[48;2;0;0;255m \x1b[m");
    for (monitor, columns) in [("second", 1024..2048), ("first", 0..1024)] {
        let command = format!("move container to output {monitor}, focus output {monitor}");
        desktop.rig.run("i3-msg", &[&command]).success();
        wait_until("the window to change monitors", || {
            columns.contains(&desktop.rig.x.area(term.window).x)
        });
        term.wait_for_picture("the text", |picture| picture.cell(0, 0).is_all(BLUE));
    }
}

#[test]
fn depth_16() {
    let options = ["-screen", "0", "1280x1024x16", "-extension", "GLX"];
    Desktop::local(Rig::on(Server::start(&options)).with_openbox()).tour();
}

#[test]
fn trusted_ssh_forwarding() {
    tour_through_ssh("-Y");
}

#[test]
fn untrusted_ssh_forwarding() {
    tour_through_ssh("-X");
}

fn tour_through_ssh(forwarding: &'static str) {
    let rig = Rig::new().with_openbox();
    match Ssh::new(&rig, forwarding) {
        Ok(ssh) => Desktop::remote(rig, ssh).tour(),
        Err(reason) => skip(reason),
    }
}

/// For a terminal whose background is half red, with blue behind it.
#[track_caller]
fn expect_translucency(term: &Term) {
    term.print("\x1b[48;2;0;255;0m \x1b[m");
    term.wait_for_picture("purple beside an opaque cell", |picture| {
        let [_, red, green, blue] = picture.cell(2, 2).pixel(0, 0).to_be_bytes();
        let is_half = |level: u8| level.abs_diff(0x80) <= 2;
        is_half(red) && green == 0 && is_half(blue) && picture.cell(0, 0).is_all(0x00ff00)
    });
}
