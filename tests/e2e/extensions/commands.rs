//! The extensions that run the user's commands.

use super::*;

#[test]
fn a_flood_of_bells_starts_only_a_few_commands() {
    let command = "record; while test -e ~/hold; do sleep 0.1; done";
    let rig = with_recorder("");
    rig.write("hold", "");
    let term = Using::within(&rig, "bell-command", &["-bell-command", command]);
    term.print("\x07".repeat(500));
    rig.wait_for_file("ran", &"[]\n".repeat(8));
}

#[test]
fn the_pastebin_uploads_a_file_and_selects_its_url() {
    let rig = with_recorder(
        "URxvt.selection-pastebin.cmd: set -- %; cp $1 ~; stat -c %a ${1%/*} >~/mode
        URxvt.selection-pastebin.url: bin/%
        URxvt.keysym.F1: perl:selection-pastebin:remote-pastebin",
    );
    let term = Using::within(&rig, "selection-pastebin", &["-pe", "selection-pastebin"]);
    term.select("abc");
    term.keys("F1");
    let name = "900150983cd24fb0d6963f7d28e17f72.txt";
    rig.wait_for_selection("PRIMARY", &format!("bin/{name}"));
    assert_eq!(
        (rig.read(name), rig.read("mode")),
        ("abc".into(), "700\n".into())
    );
}

#[test]
fn a_failed_upload_keeps_the_selection() {
    let term = Using::start("selection-pastebin", &["-selection-pastebin-cmd", "false"]);
    term.select("abc");
    let plain = term.drawn();
    term.choose_from_end(0);
    term.wait_for_picture("the report", |picture| {
        picture.cell(1, 58) != plain.cell(1, 58)
    });
    assert_eq!(term.rig.selection("PRIMARY"), "abc");
}

#[test]
fn the_remote_clipboard_stores_and_fetches_under_both_names() {
    for prefix in ["remote-clipboard", "remote-selection"] {
        let rig = Rig::new();
        rig.resources(&format!(
            "URxvt.{prefix}.store: cat >~/stored\nURxvt.{prefix}.fetch: printf fétched"
        ));
        let term = Using::within(&rig, "remote-clipboard", &["-pe", "remote-clipboard"]);
        term.select("störed");
        term.choose_from_end(1);
        rig.wait_for_file("stored", "störed");
        term.choose_from_end(0);
        rig.wait_for_selection("PRIMARY", "fétched");
    }
}
