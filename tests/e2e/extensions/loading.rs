//! Every bundled file loads, under its present name and its older ones.

use std::fs;

use super::*;

#[test]
fn every_bundled_file_loads_without_a_warning() {
    let rig = Rig::new();
    for file in fs::read_dir(format!("{PROJECT}/perl/ext")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap().leak();
        // This one only runs inside a menu.
        if name != "urxvt-popup" {
            let term = Using::launch(name, launch(&rig, &["-pe", name]).hidden());
            term.print("text");
            term.rig.x.close(term.window);
            term.wait_until_closed();
        }
    }
}

#[test]
fn a_users_file_comes_before_ours() {
    let rig = Rig::new();
    rig.write(
        ".urxvt/ext/digital-clock",
        "sub on_start { $_[0]->scr_add_lines ('mine'); () }",
    );
    assert_eq!(
        rig.urxvt(&["-pe", "digital-clock"]).start().lines(),
        ["mine"]
    );
}
