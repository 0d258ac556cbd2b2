//! What `preset: modern` gives.

use super::*;

fn start(extension: &'static str) -> Using {
    let rig = with_recorder("URxvt.preset: modern\nURxvt.matcher.launcher: record");
    Using::launch(extension, launch(&rig, &["-fn", "xft:monospace:size=10"]))
}

#[test]
fn control_and_shift_copy_and_paste() {
    let term = start("eval");
    term.select("copied");
    term.keys("C-S-c");
    term.rig.wait_for_selection("CLIPBOARD", "copied");
    term.keys("C-S-v");
    term.expect("copied");
}

#[test]
fn control_and_plus_zooms() {
    let term = start("font-size");
    let (_, height) = term.cell_size();
    term.keys("C-plus C-plus");
    wait_until("a larger cell", || term.cell_size().1 > height);
}

#[test]
fn control_and_a_click_opens_a_url_or_the_target_of_a_link() {
    let term = start("matcher");
    term.rig.script("sensible-browser", r#"record link "$@""#);
    term.print("http://a/\r\n\x1b]8;;http://target/\x07http://text/\x1b]8;;\x07");
    term.rig.x.holding("Control_L", || term.click(1, (0, 3)));
    term.rig.wait_for_file("ran", "[http://a/]\n");
    term.rig.x.holding("Control_L", || term.click(1, (1, 3)));
    term.rig
        .wait_for_file("ran", "[http://a/]\n[link][http://target/]\n");
}

#[test]
fn keys_are_xterms_and_so_is_the_wheel_in_a_pager() {
    let term = start("eval");
    term.keys("C-Left");
    assert_eq!(term.received(), "\x1b[1;5D");
    term.print("\x1b[?1049h");
    term.click(4, (0, 0));
    assert!(term.received().starts_with("\x1b[A"));
}
