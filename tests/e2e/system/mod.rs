//! What a terminal does to the system around it. It runs in a namespace, so the real system sees none of it.

use std::fs;

use crate::rig::*;

const NOBODY: &str = "setpriv --reuid=nobody --regid=nogroup --clear-groups";

#[test]
fn the_console_option_asks_for_the_consoles_messages() {
    let rig = Rig::new();
    if !rig.can_unshare("--user") {
        return skip("only a user namespace keeps the real console safe");
    }
    let source = format!("{PROJECT}/tests/e2e/system/console.c");
    let library = rig.path("console.so");
    let options = [
        "-Wall", "-Werror", "-shared", "-fPIC", "-o", &library, &source,
    ];
    rig.run("cc", &options).success();
    let urxvt = binary("urxvt").display().to_string();
    rig.script(
        "confined",
        &format!(r#"exec unshare --user env LD_PRELOAD='{library}' '{urxvt}' "$@""#),
    );
    let start = |args: &[&str], console: &str| {
        let launch = rig.urxvt(args).program("confined");
        launch.env("CONSOLE", &rig.path(console)).start()
    };

    start(&[], "console");
    assert!(!rig.home().join("console").exists());

    let granted = start(&["-C"], "console");
    fs::write(rig.path("console"), "the disk is on fire").unwrap();
    granted.wait_for_text("the disk is on fire");

    let refused = start(&["-C"], "no/console");
    refused.print("all the same");
    assert_eq!(refused.lines(), ["all the same"]);
}

/// Runs a terminal through `prefix` on a system with an empty utmp and wtmp, which root and the group utmp may write.
///
/// Returns the users that `who` lists while the terminal is open and afterwards, and the number of records in wtmp.
fn logins(rig: &Rig, prefix: &str, options: &str) -> [String; 3] {
    // Another user may not be able to reach the build folder.
    let urxvt = binary("urxvt").display().to_string();
    let script = format!(
        r#"set -e
        mount -t tmpfs tmpfs /run
        mount -t tmpfs tmpfs /var/log
        install '{urxvt}' /run/urxvt
        install -m 664 -g utmp /dev/null /run/utmp
        install -m 664 -g utmp /dev/null /var/log/wtmp
        install -m 666 /dev/null /run/during
        cd /run
        # The terminal answers only once it has finished starting.
        list='stty raw; printf "\033[5n"; head -c 4; who /run/utmp | grep -F "($DISPLAY)" >/run/during'
        {prefix} env HOME=/run ./urxvt {options} -e sh -c "$list; true"
        echo "$(cut -d ' ' -f 1 during),$(who /run/utmp),$(who --all /var/log/wtmp | wc -l)""#
    );
    let output = rig
        .run("unshare", &["--mount", "sh", "-c", &script])
        .success();
    let fields: Vec<_> = output.trim().split(',').map(str::to_owned).collect();
    fields.try_into().unwrap()
}

#[test]
fn root_lists_its_terminal_in_utmp_and_others_go_through_utempter() {
    let rig = Rig::new();
    if !rig.can_unshare("--mount") {
        return skip("only root can lay out a utmp of the test's own");
    }
    assert_eq!(logins(&rig, "", ""), ["root", "", "0"]);
    assert_eq!(logins(&rig, "", "-ls"), ["root", "", "2"]);
    assert_eq!(logins(&rig, "", "-ut"), ["", "", "0"]);
    // utempter logs every terminal in wtmp, login shell or not.
    assert_eq!(logins(&rig, NOBODY, ""), ["nobody", "", "2"]);
    assert_eq!(logins(&rig, NOBODY, "-ut"), ["", "", "0"]);
}
