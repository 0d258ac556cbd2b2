//! Changing the font size.

use super::*;

const XFT: &str = "xft:DejaVu Sans Mono:pixelsize=";

fn start(rig: &Rig, font: &str, args: &[&str]) -> Using {
    Using::within(
        rig,
        "font-size",
        &[&["-pe", "font-size", "-fn", font], args].concat(),
    )
}

fn fonts(term: &Term) -> String {
    term.perl("grep $_, map $term->resource ($_), qw(font boldFont)")
}

#[test]
fn every_font_follows_the_keys() {
    let list = |size: u8| format!("{XFT}{size},xft:DejaVu Sans-{}", size - 1);
    let all = |size: u8| format!("{},{XFT}{size}:bold", list(size));
    let term = start(
        &Rig::new(),
        &list(10),
        &["-fb", &format!("{XFT}10:bold"), "-font-size-step", "3"],
    );
    let height = || term.perl("$term->fheight").parse::<u8>().unwrap();
    let small = height();
    term.keys("C-plus");
    assert_eq!(fonts(&term), all(13));
    assert!(height() > small);

    term.keys("C-minus C-minus C-minus");
    assert_eq!(fonts(&term), all(7));
    term.keys("C-0");
    assert_eq!(fonts(&term), all(10));
}

#[test]
fn a_core_font_moves_to_the_next_installed_size() {
    let term = start(&Rig::new(), "7x13", &[]);
    term.keys("C-plus");
    assert!(
        fonts(&term).starts_with("-misc-fixed-medium-r-normal--14-"),
        "{}",
        fonts(&term)
    );
}

#[test]
fn saving_edits_the_resources_and_keeps_the_rest() {
    let rig = Rig::new();
    rig.resources(&format!(
        "! mine\nURxvt.font: {XFT}10\nURxvt.keysym.F1: perl:font-size:incsave\n"
    ));
    let term = start(&rig, &format!("{XFT}10"), &[]);
    term.keys("F1");
    let saved = rig.read(".Xresources");
    assert!(
        saved.contains("! mine") && saved.contains(&format!("{XFT}11")),
        "{saved}"
    );
    assert!(
        rig.run("xrdb", &["-query"])
            .success()
            .contains(&format!("{XFT}11"))
    );
}
