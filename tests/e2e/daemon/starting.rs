//! The daemon's options and its socket.

use std::fs;
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixListener;

use super::{assert_works, with_daemon};
use crate::rig::*;

#[test]
fn the_default_socket_is_private_and_in_the_home_folder() {
    let rig = Rig::new();
    rig.unset_env("RXVT_SOCKET");
    let path = rig.path(&format!(
        ".urxvt/urxvtd-{}",
        nix::unistd::gethostname().unwrap().display()
    ));
    let daemon = rig.spawn("urxvtd", &[]);
    wait_eq(
        "the greeting",
        format!("rxvt-unicode daemon listening on {path}.\n"),
        || daemon.stdout() + &daemon.stderr(),
    );
    assert_eq!(fs::metadata(path).unwrap().mode() & 0o077, 0);
    assert_works(&rig.urxvtc(&[]).start());
}

#[test]
fn another_user_is_refused_even_if_the_socket_is_left_open() {
    if !nix::unistd::geteuid().is_root() {
        return skip("only root can act as a second user");
    }
    let (rig, daemon) = with_daemon();
    rig.run("chmod", &["a+rwx", "socket", "."]).success();
    let client = r#"$s = IO::Socket::UNIX->new ("socket") or die $!; $SIG{PIPE} = "IGNORE"; print $s "\0\4QUIT"; print <$s>"#;
    let reply = rig
        .run(
            "setpriv",
            &["--reuid=65534", "perl", "-MIO::Socket::UNIX", "-e", client],
        )
        .success();
    assert!(
        reply.contains("serves only the user who started it"),
        "{reply:?}"
    );
    assert!(daemon.is_running());
}

#[test]
fn a_stale_socket_is_replaced_but_a_file_is_not() {
    let rig = Rig::new();
    let path = rig.write("socket", "precious");
    let refused = rig.run("urxvtd", &["-q"]);
    assert!(
        refused.status == 1 && refused.stderr.contains(&path),
        "{refused:?}"
    );
    assert_eq!(rig.read("socket"), "precious");

    fs::remove_file(&path).unwrap();
    drop(UnixListener::bind(&path).unwrap());
    rig.daemon(&["-q"]);
    assert_works(&rig.urxvtc(&[]).start());
}

#[test]
fn an_unknown_option_is_named() {
    let refused = Rig::new().run("urxvtd", &["-x"]);
    assert!(
        refused.status == 1 && refused.stderr.contains("'-x'"),
        "{refused:?}"
    );
}

#[test]
fn a_forking_daemon_returns_once_it_listens() {
    let rig = Rig::new();
    rig.run("urxvtd", &["-q", "-f", "-o"]).success();
    assert_works(&rig.urxvtc(&[]).start());
    rig.run("urxvtc", &["-k"]).success();
}

#[test]
fn opening_the_display_ties_the_daemon_to_it() {
    let (rig, other) = (Rig::new(), Server::start(&["-extension", "GLX"]));
    rig.set_env("DISPLAY", &other.name);
    let daemon = rig.daemon(&["-q", "-o"]);
    drop(other);
    assert_eq!(daemon.wait().status, 1);
}

#[test]
fn memory_is_locked_or_the_refusal_is_reported() {
    let rig = Rig::new();
    let daemon = rig.daemon(&["-q", "-m"]);
    rig.run("urxvtc", &["-help"]);
    let status = fs::read_to_string(format!("/proc/{}/status", daemon.pid)).unwrap();
    let is_locked = status
        .lines()
        .any(|line| line.starts_with("VmLck:") && !line.ends_with(" 0 kB"));
    assert_ne!(is_locked, daemon.stderr().contains("lock"));
}

#[test]
fn a_service_manager_can_pass_the_socket() {
    let rig = Rig::new();
    let activate = |count: u32, socket: OwnedFd| {
        let script = format!(
            r#"LISTEN_PID=$$ LISTEN_FDS={count} RXVT_SOCKET=unused exec "$0" -q 3<&0 </dev/null"#
        );
        let mut command = rig.command("sh", &["-c", &script]);
        command.arg(binary("urxvtd")).stdin(socket);
        rig.spawn_command(command)
    };
    let listener = UnixListener::bind(rig.path("socket")).unwrap();
    assert_eq!(
        activate(2, listener.try_clone().unwrap().into())
            .wait()
            .status,
        1
    );
    assert_eq!(
        activate(1, fs::File::open("/dev/null").unwrap().into())
            .wait()
            .status,
        1
    );
    activate(1, listener.into());
    let term = rig.urxvtc(&[]).probe().start();
    assert_works(&term);
    assert_eq!(term.perl(r#"scalar grep /^LISTEN_/, keys %ENV"#), "0");
    assert!(!rig.home().join("unused").exists());
}

#[test]
fn systemd_starts_the_daemon_of_our_unit_for_the_first_client() {
    let rig = Rig::new();
    let unit = fs::read_to_string(format!("{PROJECT}/contrib/systemd/urxvtd.service")).unwrap();
    let options = unit
        .lines()
        .find_map(|line| line.strip_prefix("ExecStart=@BINDIR@/urxvtd"))
        .unwrap();
    let mut command = rig.command(
        "systemd-socket-activate",
        &["--listen", &rig.path("socket")],
    );
    command
        .arg(binary("urxvtd"))
        .args(options.split_whitespace());
    let manager = rig.spawn_command(command);
    manager.wait_for_stderr("Listening on");

    for _ in 0..2 {
        let term = rig.urxvtc(&[]).start();
        assert_works(&term);
        let owner = rig.x.number_property(term.window, "_NET_WM_PID");
        assert_eq!(owner, [manager.pid.as_raw() as u32]);
    }
}

#[test]
fn a_daemon_outlives_its_last_window_and_a_hang_up() {
    let (rig, daemon) = with_daemon();
    let term = rig.urxvtc(&[]).start();
    rig.x.close(term.window);
    term.wait_until_closed();
    daemon.signal(nix::sys::signal::Signal::SIGHUP);
    assert_works(&rig.urxvtc(&[]).start());
}
