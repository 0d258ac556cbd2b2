//! The child's start and end.

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use nix::sys::signal::kill;

use crate::rig::*;

#[test]
fn the_child_starts_in_the_chosen_directory_with_the_terminals_variables() {
    let rig = Rig::new();
    rig.write("sub/file", "");
    let term = rig.urxvt(&["-cd", &rig.path("sub"), "-tn", "vt100"]).env("LINES", "3").start();
    assert_eq!(fs::read_link(format!("/proc/{}/cwd", term.child)).unwrap(), rig.home().join("sub"));
    assert_eq!((&*term.child_env["TERM"], &term.child_env["DISPLAY"]), ("vt100", &rig.x.name));
    assert!(!term.child_env.contains_key("LINES"));
}

#[test]
fn a_login_shell_reads_the_profile() {
    let rig = Rig::new();
    rig.write(".profile", "echo $0 > ran; exit");
    rig.run("urxvt", &["-ls", "-ut"]).success();
    assert_eq!(rig.read("ran"), "-sh\n");
}

#[test]
fn a_command_or_a_directory_that_is_missing_is_named() {
    let rig = Rig::new();
    for args in [["-e", "no-such-thing"], ["-cd", "/no-such-thing"]] {
        let refused = rig.run("urxvt", &args);
        assert!(refused.status != 0 && refused.stderr.contains("no-such-thing"), "{refused:?}");
    }
}

#[test]
fn the_child_inherits_neither_descriptors_nor_ignored_signals() {
    let rig = Rig::new();
    let start = r#"trap '' INT TSTP; exec 7</dev/null "$0" -e sh -c "$1""#;
    let child = "(grep -E '^Sig(Blk|Ign)' /proc/self/status; ls /proc/$$/fd) >report; :";
    rig.run("sh", &["-c", start, binary("urxvt").to_str().unwrap(), child]).success();
    rig.wait_for_file("report", "SigBlk:\t0000000000000000\nSigIgn:\t0000000000000000\n0\n1\n2\n");
}

#[test]
fn closing_the_window_hangs_up_the_child() {
    let term = Term::start(&[]);
    term.rig.x.close(term.window);
    term.process.wait().success();
    let is_zombie =
        || fs::read_to_string(format!("/proc/{}/stat", term.child)).is_ok_and(|stat| stat.contains(") Z"));
    wait_until("the child to end", || kill(term.child, None).is_err() || is_zombie());
}

#[test]
fn hold_keeps_the_last_output_on_show() {
    let term = Rig::new().urxvt(&["-hold"]).probe().command(&["echo", "done"]).start();
    wait_until("the child to be collected", || kill(term.child, None).is_err());
    term.wait_for_text("done");
    assert!(term.rig.x.is_visible(term.window));
}

#[test]
fn a_given_descriptor_replaces_the_pty_with_or_without_the_daemon() {
    let rig = Rig::new();
    rig.daemon(&["-q"]);
    for program in ["urxvt", "urxvtc"] {
        let (mut ours, theirs) = UnixStream::pair().unwrap();
        let mut command = rig.command("sh", &["-c", r#"exec "$0" -pty-fd 9 9<&0 </dev/null"#]);
        command.arg(binary(program)).stdin(OwnedFd::from(theirs));
        rig.spawn_command(command);
        ours.write_all(b"abc\x1b[6n").unwrap();
        let mut answer = [0; 6];
        ours.read_exact(&mut answer).unwrap();
        assert_eq!(&answer, b"\x1b[1;4R");
        drop(ours);
        wait_until("the window to close", || rig.x.windows().is_empty());
    }
}
