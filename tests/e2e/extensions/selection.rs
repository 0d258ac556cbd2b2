//! The extensions that choose, rewrite and copy selected text.

use super::*;

#[test]
fn the_first_transform_that_changes_the_text_wins() {
    let rig = Rig::new();
    let transforms = ["s/never//", "s/(.+):(.+)/vi +$2 $1/", "$_ = 'last'"];
    let lines = transforms
        .iter()
        .enumerate()
        .map(|(n, code)| format!("URxvt.selection-autotransform.{n}: {code}\n"));
    rig.resources(&lines.collect::<String>());
    let term = Using::within(
        &rig,
        "selection-autotransform",
        &["-pe", "selection-autotransform"],
    );
    term.select("main.c:12");
    assert_eq!(rig.selection("PRIMARY"), "vi +12 main.c");

    Menu::open(&term, 2).choose_entry("autotransform");
    term.select("main.c:13");
    assert_eq!(rig.selection("PRIMARY"), "main.c:13");
}

#[test]
fn selecting_can_set_the_clipboard() {
    let term = Using::start("selection-to-clipboard", &["-pe", "selection-to-clipboard"]);
    term.select("bôth");
    assert_eq!(term.rig.selection("CLIPBOARD"), "bôth");
    assert_eq!(term.rig.selection("PRIMARY"), "bôth");
}
