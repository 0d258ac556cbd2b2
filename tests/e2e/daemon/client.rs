//! What `urxvtc` carries to the daemon and back.

use std::fs;

use super::{assert_works, with_daemon};
use crate::rig::*;

#[test]
fn without_a_daemon_the_status_is_two() {
    let rig = Rig::new();
    let output = rig.run("urxvtc", &[]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains(&rig.path("socket")), "{output:?}");
}

#[test]
fn the_client_loads_neither_perl_nor_x() {
    let libraries = Rig::new()
        .run("ldd", &[binary("urxvtc").to_str().unwrap()])
        .success();
    assert!(
        !["perl", "xcb", "X11", "xkb", "font"]
            .iter()
            .any(|name| libraries.contains(&format!("lib{name}"))),
        "{libraries}"
    );
}

#[test]
fn each_window_has_its_clients_environment_directory_and_locale() {
    let (rig, daemon) = with_daemon();
    rig.write("sub/file", "");
    let launch = rig.urxvtc(&[]).env("LANG", "C").env("MINE", "yes");
    let mut command = launch.to_command();
    command.current_dir(rig.path("sub"));
    let first = launch.adopt(rig.spawn_command(command));
    let second = rig.urxvtc(&[]).start();

    first.process.wait().success();
    assert_eq!(
        [&first, &second].map(|term| term.child_env.contains_key("MINE")),
        [true, false]
    );
    let directory = |pid| fs::read_link(format!("/proc/{pid}/cwd")).unwrap();
    assert_eq!(
        [first.child, second.child, daemon.pid].map(directory),
        [rig.home().join("sub"), rig.home(), "/".into()]
    );
    let locales = [&first, &second].map(|term| rig.x.text_property(term.window, "WM_LOCALE_NAME"));
    assert_eq!(locales, ["C", "en_US.UTF-8"]);
    assert_eq!(
        rig.x.text_property(first.window, "WM_CLASS"),
        "urxvt\0URxvt\0"
    );
}

#[test]
fn commands_are_found_on_the_clients_path() {
    let (rig, _) = with_daemon();
    let script = rig.script("private/greet", "echo hello > greeting");
    rig.set_env(
        "PATH",
        format!("{}:/usr/bin:/bin", script.strip_suffix("/greet").unwrap()),
    );
    rig.run("urxvtc", &["-e", "greet"]).success();
    rig.wait_for_file("greeting", "hello\n");
}

#[test]
fn a_client_under_another_name_passes_that_name_on() {
    let (rig, _) = with_daemon();
    std::os::unix::fs::symlink(binary("urxvtc"), rig.path("mail")).unwrap();
    rig.run(&rig.path("mail"), &["-e", "sleep", "infinity"])
        .success();
    wait_eq("the window", 1, || rig.x.windows().len());
    assert_eq!(
        rig.x.text_property(rig.x.windows()[0], "WM_CLASS"),
        "mail\0URxvt\0"
    );
}

#[test]
fn messages_go_to_the_client_and_failures_give_status_one() {
    let (rig, daemon) = with_daemon();
    for (args, status, word) in [
        (&["-nonsense"][..], 1, "nonsense"),
        (&["-help"], 1, "geometry"),
        (&["-display", "no-such-display"], 1, "no-such-display"),
        (&["-e", "no-such-command"], 1, "no-such-command"),
        (&["-pty-fd", "77"], 1, "77"),
        (&["-e", &"x".repeat(70_000)], 1, "longer than"),
        (
            &["-fg", "no-such-colour", "-e", "true"],
            0,
            "no-such-colour",
        ),
    ] {
        let output = rig.run("urxvtc", args);
        assert!(
            output.status == status && output.stderr.contains(word),
            "{word}: {output:?}"
        );
    }
    assert_eq!(daemon.stderr(), "");
    assert_works(&rig.urxvtc(&[]).start());
}

#[test]
fn windows_share_one_interpreter() {
    let rig = Rig::new();
    rig.daemon(&["-q", "-e", "$::shared = 40"]);
    let terms = [(); 2].map(|()| rig.urxvtc(&[]).probe().start());
    assert_eq!(
        terms
            .each_ref()
            .map(|term| term.perl("++$::shared, scalar (() = urxvt::termlist)")),
        ["41,2", "42,2"]
    );
}

#[test]
fn the_client_can_end_the_daemon_and_its_children() {
    let (rig, daemon) = with_daemon();
    let script =
        "trap 'echo hung up > state; exit' HUP; echo ready > state; while sleep 0.05; do :; done";
    let term = rig.urxvtc(&[]).command(&["sh", "-c", script]).start();
    rig.wait_for_file("state", "ready\n");
    rig.run("urxvtc", &["-k"]).success();
    daemon.wait().success();
    term.wait_until_closed();
    rig.wait_for_file("state", "hung up\n");
}

#[test]
fn the_client_of_rxvt_unicode_works_with_this_daemon() {
    let (rig, _) = with_daemon();
    let refused = rig.run("/usr/bin/urxvtc", &["-nonsense"]);
    assert!(
        refused.status == 1 && refused.stderr.contains("nonsense"),
        "{refused:?}"
    );
    rig.run(
        "/usr/bin/urxvtc",
        &["-g", "33x7", "-e", "sh", "-c", "stty size > size"],
    )
    .success();
    rig.wait_for_file("size", "7 33\n");
}
