//! The child's start and end.

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use nix::sys::signal::kill;
use nix::unistd::Pid;

use crate::rig::*;

#[test]
fn the_child_starts_in_the_chosen_directory_with_the_terminals_variables() {
    let rig = Rig::new();
    rig.write("sub/file", "");
    let term = rig
        .urxvt(&["-cd", &rig.path("sub"), "-tn", "vt100"])
        .env("LINES", "3")
        .start();
    assert_eq!(
        fs::read_link(format!("/proc/{}/cwd", term.child)).unwrap(),
        rig.home().join("sub")
    );
    assert_eq!(
        (&*term.child_env["TERM"], &term.child_env["DISPLAY"]),
        ("vt100", &rig.x.name)
    );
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
        assert!(
            refused.status != 0 && refused.stderr.contains("no-such-thing"),
            "{refused:?}"
        );
    }
}

#[test]
fn the_child_inherits_neither_descriptors_nor_ignored_signals() {
    let rig = Rig::new();
    let start = r#"trap '' INT TSTP; exec 7</dev/null "$0" -e sh -c "$1""#;
    let child = "(grep -E '^Sig(Blk|Ign)' /proc/self/status; ls /proc/$$/fd) >report; :";
    rig.run(
        "sh",
        &["-c", start, binary("urxvt").to_str().unwrap(), child],
    )
    .success();
    rig.wait_for_file(
        "report",
        "SigBlk:\t0000000000000000\nSigIgn:\t0000000000000000\n0\n1\n2\n",
    );
}

#[test]
fn the_child_does_not_inherit_our_short_turns() {
    let term = Term::start(&[]);
    let policy = |pid: Pid| term.rig.run("chrt", &["-p", &pid.to_string()]).success();
    assert!(policy(term.process.pid).contains("SCHED_OTHER|SCHED_RESET_ON_FORK"));
    assert!(policy(term.child).contains("SCHED_OTHER\n"));
    // Older kernels show no such line.
    let turn = |pid: Pid| {
        let figures = fs::read_to_string(format!("/proc/{pid}/sched")).unwrap_or_default();
        figures
            .lines()
            .find(|line| line.starts_with("se.slice"))
            .map(str::to_owned)
    };
    assert_eq!(turn(term.child), turn(Pid::this()));
}

#[test]
fn output_that_arrives_while_new_glyphs_are_drawn_is_all_kept_in_order() {
    let rig = Rig::new();
    let line = |number: u32| {
        format!(
            "{number} {}",
            char::from_u32(0x4e00 + number % 20_000).unwrap()
        )
    };
    let file = rig.write(
        "flood",
        (0..100_000)
            .map(|number| line(number) + "\n")
            .collect::<String>(),
    );
    let args = [
        "-hold",
        "-sl",
        "100000",
        "-fn",
        "xft:DejaVu Sans Mono:pixelsize=20",
    ];
    let term = rig.urxvt(&args).probe().command(&["cat", &file]).start();
    term.wait_for_text("99999");
    let misplaced = "scalar grep $term->ROW_t ($term->top_row + $_) !~ /^$_ /, 0 .. 99_999";
    assert_eq!(term.perl(misplaced), "0");
}

#[test]
fn closing_the_window_hangs_up_the_child() {
    let term = Term::start(&[]);
    term.rig.x.close(term.window);
    term.process.wait().success();
    let is_zombie = || {
        fs::read_to_string(format!("/proc/{}/stat", term.child))
            .is_ok_and(|stat| stat.contains(") Z"))
    };
    wait_until("the child to end", || {
        kill(term.child, None).is_err() || is_zombie()
    });
}

#[test]
fn hold_keeps_the_last_output_on_show() {
    let term = Rig::new()
        .urxvt(&["-hold"])
        .probe()
        .command(&["echo", "done"])
        .start();
    wait_until("the child to be collected", || {
        kill(term.child, None).is_err()
    });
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
