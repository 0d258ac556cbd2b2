//! A long-time user's set-up: `~/.Xresources`, Debian's own matcher, a shell, vim, less and tmux.

use std::fs;

use super::{tmux, write_source};
use crate::rig::*;

const BACKGROUND: u32 = 0x102030;
const FOREGROUND: u32 = 0xe0d0c0;
const RED: u32 = 0xff4040;

const RESOURCES: &str = r"
URxvt.font:           xft:DejaVu Sans Mono:size=11
URxvt.background:     #102030
URxvt.foreground:     #e0d0c0
URxvt.color1:         #ff4040
URxvt.keysym.C-F2:    string:echo bound $((6 * 7))\015
URxvt.url-launcher:   browser
URxvt.matcher.button: 1
";

/// The folder of the extensions that come with Debian's rxvt-unicode.
fn debian_extensions() -> String {
    let mut folders = fs::read_dir("/usr/lib")
        .unwrap()
        .flatten()
        .map(|entry| entry.path().join("urxvt/perl"));
    let folder = folders.find(|folder| folder.join("matcher").exists());
    folder
        .expect("rxvt-unicode is not installed")
        .to_str()
        .unwrap()
        .to_owned()
}

fn start() -> Term {
    let rig = Rig::new();
    rig.resources(RESOURCES);
    rig.script("browser", r#"printf '%s\n' "$@" >~/opened"#);
    write_source(&rig);
    let launch = rig.urxvt(&["--perl-lib", &debian_extensions(), "-pe", "matcher"]);
    let term = launch
        .env("URXVT_PERL_VERBOSITY", "3")
        .probe()
        .shell()
        .start();
    term.wait_for_text("$");
    term
}

#[test]
fn a_url_is_underlined_and_a_click_opens_it() {
    let url = "https://example.org/a?b=1";
    let term = start();
    term.process
        .wait_for_stderr(&format!("{}/matcher", debian_extensions()));

    term.type_text(&format!("echo see {url}, then\n"));
    wait_eq("the output", Some(format!("see {url}, then")), || {
        term.lines().get(1).cloned()
    });
    let underline =
        |picture: &Picture, col, count| picture.cells(1, col, count).lines_of(FOREGROUND);
    let picture = term.wait_for_picture("the underline", |picture| {
        !underline(picture, 4, url.len()).is_empty()
    });
    assert!(
        underline(&picture, 3, 1).is_empty() && underline(&picture, 4 + url.len(), 1).is_empty()
    );

    term.click(1, (1, 10));
    term.rig.wait_for_file("opened", &format!("{url}\n"));
}

#[test]
fn the_font_colours_and_binding_apply() {
    let term = start();
    assert_eq!(term.cell_size(), (10, 19));

    term.keys("C-F2");
    term.wait_for_text("bound 42");

    term.type_text("clear; printf '\\e[41m \\e[m\\n'\n");
    let picture = term.wait_for_picture("a red cell", |picture| picture.cell(0, 0).is_all(RED));
    assert!(picture.cells(20, 0, 80).is_all(BACKGROUND));
}

#[test]
fn vim_scrolls_edits_and_saves() {
    let term = start();
    term.type_text("vim --clean -n notes.c; echo left $?\n");
    assert_eq!(
        term.wait_for_text("int value_23 = 23; /* naïve 日本 */"),
        22
    );

    term.keys("Next");
    wait_eq(
        "the top row",
        "int value_22 = 22; /* naïve 日本 */",
        || term.lines().remove(0),
    );
    term.keys("g g Down End a");
    term.type_text(" edited");
    assert_eq!(term.wait_for_text("日本 */ edited"), 1);
    term.keys("Escape");
    wait_until("normal mode", || !term.lines().concat().contains("INSERT"));

    // Vim loses a SIGWINCH that interrupts one of its looks for keys while it is busy, so it has to be at rest.
    term.type_text(":echo &columns &lines\n");
    term.wait_for_text("80 24");
    term.wait_until_program_sleeps();
    term.resize(60, 12);
    wait_until("the ruler to move", || {
        term.lines().get(11).is_some_and(|row| row.ends_with("Top"))
    });
    term.type_text(":echo &columns &lines\n");
    assert_eq!(term.wait_for_text("60 12"), 11);

    term.type_text(":wq\n");
    term.wait_for_text("left 0");
    assert_eq!(
        term.rig.read("notes.c").lines().nth(1),
        Some("int value_2 = 2; /* naïve 日本 */ edited")
    );
}

#[test]
fn less_pages_searches_and_gives_the_screen_back() {
    let term = start();
    let top_row_is = |n: u32| {
        wait_eq(
            "the top row",
            Some(format!("int value_{n} = {n}; /* naïve 日本 */")),
            || term.lines().into_iter().next(),
        );
    };
    term.type_text("less notes.c\n");
    top_row_is(1);
    term.keys("space");
    top_row_is(24);
    term.keys("Up Up");
    top_row_is(22);

    term.type_text("/value_150\n");
    top_row_is(150);
    term.wait_for_picture("the match in reverse video", |picture| {
        !picture.cells(0, 4, 9).lines_of(FOREGROUND).is_empty()
    });

    term.keys("q");
    wait_eq("the shell's screen", ["$ less notes.c", "$"], || {
        term.lines()
    });
}

#[test]
fn tmux_splits_and_scrolls_one_pane() {
    let term = start();
    term.type_text(&format!(
        "{}; echo left $?\n",
        tmux(&term.rig, "").join(" ")
    ));
    term.wait_for_text("tmux>");
    term.keys("C-b percent");
    wait_eq("two panes", Some(format!("{:40}│tmux>", "tmux>")), || {
        term.lines().into_iter().next()
    });

    term.type_text("cat notes.c\n");
    let row = |left: &str, n: u32| format!("{left:40}│int value_{n} = {n}; /* naïve 日本 */");
    wait_eq("the right pane to scroll", Some(row("tmux>", 179)), || {
        term.lines().into_iter().next()
    });
    wait_eq("its last line", Some(row("", 200)), || {
        term.lines().into_iter().nth(21)
    });

    term.keys("C-b d");
    term.wait_for_text("left 0");
}
