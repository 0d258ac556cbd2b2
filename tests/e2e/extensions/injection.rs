//! Text that a program prints never runs as Perl or in a shell. Each attempt would create `~/hit`.

use nix::sys::stat::Mode;
use nix::unistd::mkfifo;

use super::background::{RED, save_picture, set_wallpaper, wait_for_pixels};
use super::*;

const PERL: [&str; 5] = [
    r#"@{[ `>~/hit` ]}"#,
    r#"".`>~/hit`.""#,
    r#"'.`>~/hit`.'"#,
    "x\0.`>~/hit`.q\0",
    "x\u{16}\0.`>~/hit`.q\u{16}\0",
];

#[track_caller]
fn assert_nothing_ran(term: &Term) {
    term.received();
    assert!(!term.rig.home().join("hit").exists());
}

/// The kind of CVE-2022-4170.
#[test]
fn background_sequences_are_never_code() {
    let rig = Rig::new();
    set_wallpaper(&rig, [RED, RED]);
    let mut term = background::start(&rig, &["-tr", "-background-interval", "0"]);
    let picture = save_picture(&rig, "p.png");
    for code in PERL {
        term.print(format!(
            "\x1b]20;{code}\x07\x1b]705;{code}\x07\x1b]20;{picture};{code}\x07"
        ));
    }
    assert_nothing_ran(&term);
    term.wait_for_warning("background: ");
}

#[test]
fn a_picture_may_have_a_name_that_looks_like_code() {
    let rig = Rig::new();
    let term = background::start(&rig, &[]);
    term.print(format!(
        "\x1b]20;{}\x07",
        save_picture(&rig, r#"@{[`cd&&>hit`]}"'$x|.png"#)
    ));
    wait_for_pixels(&term, &[(50, 50, RED)]);
    assert_nothing_ran(&term);
}

#[test]
fn a_pipe_is_not_opened_as_a_picture() {
    let rig = Rig::new();
    mkfifo(rig.path("pipe").as_str(), Mode::S_IRWXU).unwrap();
    let mut term = background::start(&rig, &[]);
    term.print(format!("\x1b]20;{}\x07", rig.path("pipe")));
    term.wait_for_warning("is not a picture file");
}

/// The kind of CVE-2021-33477: no reply may type for the user.
#[test]
fn the_sequences_of_extensions_send_nothing_to_the_program() {
    let term = Using::start("overlay-osc", &[]);
    for code in PERL {
        term.print(format!(
            "\x1b]777;overlay;simple;{code};{code};{code};{code};t;{code}\x07"
        ));
        term.print(format!(
            "\x1b]777;overlay;{code};a\x07\x1b]777;clipboard;{code}\x07\x1b]777;{code}\x07"
        ));
    }
    term.print("\x1b]777;overlay;simple;a;9;0;0;h;1b5b366e0a\x07\x1b]20;?\x07");
    assert_eq!(term.received(), "");
    assert_nothing_ran(&term);
}

#[test]
fn output_cannot_pile_up_boxes() {
    let term = Using::start("overlay-osc", &[]);
    let boxed =
        |id: usize, column: usize| format!("\x1b]777;overlay;simple;{id};1000;{column};0;t;x\x07");
    term.print((0..64).map(|id| boxed(id, 0)).collect::<String>());
    let full = term.drawn();
    term.print(boxed(64, 30));
    assert_eq!(term.drawn(), full);
}

#[test]
fn a_match_reaches_its_launcher_as_plain_arguments() {
    let term =
        matcher::start("URxvt.matcher.pattern.1: <(.*)>\nURxvt.matcher.launcher.1: record $1");
    term.print("http://x/;cd&&$(true)'$HOME");
    term.keys("F1");
    term.rig
        .wait_for_file("ran", "[http://x/;cd&&$(true)'$HOME]\n");
    term.print("\r\n<`>~/hit`; $1 b>");
    term.keys("F1");
    term.rig
        .wait_for_file("ran", "[http://x/;cd&&$(true)'$HOME]\n[`>~/hit`; $1 b]\n");
    assert_nothing_ran(&term);
}

#[test]
fn a_launcher_of_one_word_is_not_given_to_a_shell() {
    let mut term =
        matcher::start("URxvt.matcher.pattern.0: <(.*)>\nURxvt.matcher.launcher.0: record$1");
    term.print("<;touch hit>");
    term.keys("F1");
    term.wait_for_warning("not found");
    assert_nothing_ran(&term);
}

#[test]
fn the_calculator_runs_no_code() {
    let term = Using::start("selection-popup", &[]);
    for code in [
        "`>~/hit`",
        "1 + system('>~/hit')",
        "abs(qx(>~/hit))",
        "1 <<<>>",
    ] {
        term.select(code);
        Menu::open(&term, 3).choose_entry("calculate");
        assert_eq!(term.rig.selection("PRIMARY"), code);
    }
    assert_nothing_ran(&term);
}

#[test]
fn a_search_runs_no_code() {
    let term = Using::start("searchable-scrollback", &[]);
    term.keys("M-s");
    term.type_text("(?{`>~/hit`})@{[`>~/hit`]}\n");
    assert_nothing_ran(&term);
}

#[test]
fn a_font_name_is_not_given_to_a_shell() {
    let mut term = Using::start("font-size", &["-pe", "font-size"]);
    term.print("\x1b]710;7x13,`>~/hit`,-a-b';>~/hit;'-c\x07");
    term.keys("C-plus");
    term.wait_for_warning("hit");
    assert_nothing_ran(&term);
}
