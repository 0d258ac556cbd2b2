//! Where a running terminal gets its settings.

use crate::rig::*;

#[test]
fn options_outrank_the_server_which_outranks_xdefaults() {
    let rig = Rig::new();
    rig.write(
        ".Xdefaults",
        "URxvt.title: file\nURxvt.geometry: 30x5\nURxvt.termName: file\n",
    );
    rig.resources("URxvt.title: server\nURxvt.geometry: 40x6\n");
    let term = rig.urxvt(&["-T", "option"]).start();
    assert_eq!((term.title().as_str(), term.size()), ("option", (40, 6)));
    assert_eq!(term.child_env["TERM"], "file");
}

#[test]
fn the_instance_name_picks_its_own_resources() {
    let rig = Rig::new();
    rig.resources("URxvt.title: class\nmail.title: inbox\n");
    assert_eq!(rig.urxvt(&["-name", "mail"]).start().title(), "inbox");
}

#[test]
fn a_theme_saved_on_windows_colours_the_window() {
    let rig = Rig::new();
    let theme = "\u{feff}! Thème\r\n#define BASE #102030\r\n";
    rig.write(
        "theme",
        theme
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    rig.write(
        ".Xdefaults",
        "#include \"theme\"\r\n#ifdef BASE\r\n*background: BASE \r\n#else\r\n*background: red\r\n#endif",
    );
    assert!(rig.urxvt(&[]).start().drawn().cell(2, 2).is_all(0x102030));
}

#[test]
fn a_resource_file_that_never_ends_does_not_stop_the_terminal() {
    let rig = Rig::new();
    let term = rig
        .urxvt(&["-T", "alive"])
        .env("XENVIRONMENT", "/dev/zero")
        .start();
    term.process
        .wait_for_stderr("cannot read /dev/zero: resources are limited to 8 MiB");
    assert_eq!(term.title(), "alive");
}

#[test]
fn a_pipe_with_no_writer_does_not_stop_the_terminal() {
    let rig = Rig::new();
    rig.run("/usr/bin/mkfifo", &[&rig.path(".Xdefaults")])
        .success();
    assert_eq!(rig.urxvt(&["-T", "alive"]).start().title(), "alive");
}
