//! Whatever happens to one window or one client, the others carry on.

use std::io::{Read, Write};
use std::os::unix::net::UnixStream;

use nix::sys::signal::kill;
use x11rb::protocol::xproto::ConnectionExt;

use super::{assert_works, count_in_proc};
use crate::rig::*;

/// Runs `fault` beside a window, which must work afterwards, as must a new one.
fn beside_a_bystander(fault: impl FnOnce(&Rig, &Process)) {
    let (rig, daemon) = super::with_daemon();
    let bystander = rig.urxvtc(&[]).start();
    fault(&rig, &daemon);
    assert_works(&bystander);
    assert_works(&rig.urxvtc(&[]).start());
}

fn wait_until_collected(term: &Term) {
    wait_until("the child to be hung up and collected", || {
        kill(term.child, None).is_err()
    });
}

fn connect(rig: &Rig, bytes: &[u8]) -> UnixStream {
    let mut stream = UnixStream::connect(rig.path("socket")).unwrap();
    // The daemon may hang up before it has read all.
    let _ = stream.write_all(bytes);
    stream
}

fn read_to_end(mut stream: UnixStream) -> String {
    let mut reply = Vec::new();
    let _ = stream.read_to_end(&mut reply);
    String::from_utf8_lossy(&reply).into()
}

#[test]
fn a_killed_connection_closes_one_window() {
    beside_a_bystander(|rig, _| {
        let victim = rig.urxvtc(&[]).start();
        rig.x
            .conn
            .kill_client(victim.window)
            .unwrap()
            .check()
            .unwrap();
        wait_until_collected(&victim);
    });
}

#[test]
fn a_window_destroyed_from_outside_takes_only_its_own_child() {
    beside_a_bystander(|rig, _| {
        let victim = rig.urxvtc(&[]).start();
        rig.x
            .conn
            .destroy_window(victim.window)
            .unwrap()
            .check()
            .unwrap();
        wait_until_collected(&victim);
    });
}

#[test]
fn a_lost_display_closes_only_its_own_windows() {
    beside_a_bystander(|rig, _| {
        let other = Server::start(&["-extension", "GLX"]);
        let victim = rig.urxvtc(&[]).env("DISPLAY", &other.name).hidden().start();
        wait_until("the window on the other display", || {
            other.is_visible(victim.window)
        });
        drop(other);
        wait_until_collected(&victim);
    });
}

#[test]
fn x_errors_are_survived() {
    beside_a_bystander(|rig, _| {
        let victim = rig.urxvtc(&[]).probe().start();
        victim.perl("$term->XMapWindow (0x7654321); 1");
        assert_works(&victim);
        rig.x
            .conn
            .destroy_window(victim.vt())
            .unwrap()
            .check()
            .unwrap();
        victim.write("drawn into nothing");
        victim.sync();
    });
}

#[test]
fn extensions_that_die_or_do_not_compile_are_reported() {
    beside_a_bystander(|rig, daemon| {
        rig.write(".urxvt/ext/broken", "sub on_start { (");
        rig.write(
            ".urxvt/ext/dying",
            r#"sub on_init { die "at first" } sub on_key_press { die "later" }"#,
        );
        let term = rig.urxvtc(&["-pe", "broken,dying"]).start();
        let messages = term.process.wait().stderr;
        assert!(
            messages.contains("broken") && messages.contains("at first"),
            "{messages}"
        );
        assert_works(&term);
        daemon.wait_for_stderr("later");
    });
}

#[test]
fn clients_that_stall_hold_nobody_up() {
    let mut stalled = Vec::new();
    beside_a_bystander(|rig, daemon| {
        let before = count_in_proc(daemon, "fd");
        let withheld = b"\0\x03NEW\0\x03ARG\0\x01x\0\x03ARG\0\x07-pty-fd\0\x03ARG\0\x015\0\x03END";
        let starts: [&[u8]; 4] = [
            b"",
            b"\0",
            b"\0\x03NEW\0\x03ARG\xff\xffunfinished",
            withheld,
        ];
        stalled.extend(
            starts
                .iter()
                .cycle()
                .take(200)
                .map(|start| connect(rig, start)),
        );
        assert!(read_to_end(stalled.remove(0)).contains("too many clients"));
        assert!(count_in_proc(daemon, "fd") < before + 70);
    });
}

#[test]
fn rubbish_and_endless_requests_are_refused() {
    beside_a_bystander(|rig, _| {
        assert!(read_to_end(connect(rig, b"\0\x05HELLO")).contains("unexpected 'HELLO'"));
        assert!(read_to_end(connect(rig, b"\0\x03NEW\0\x03END")).contains("no program name"));
        let endless = [b"\0\x03NEW".to_vec(), b"\0\x03ARG\0\x01x".repeat(1 << 20)].concat();
        assert!(read_to_end(connect(rig, &endless)).contains("larger than"));
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..100 {
            connect(
                rig,
                &std::iter::repeat_with(|| random.u8(..4))
                    .take(length)
                    .collect::<Vec<_>>(),
            );
        }
    });
}

#[test]
fn without_descriptors_a_new_window_is_refused_with_the_reason() {
    beside_a_bystander(|rig, daemon| {
        let limit = |count: usize| {
            rig.run(
                "prlimit",
                &[
                    "--pid",
                    &daemon.pid.to_string(),
                    &format!("--nofile={count}:"),
                ],
            )
            .success();
        };
        let in_use = count_in_proc(daemon, "fd");
        for spare in [0, 1, 3] {
            limit(in_use + spare);
            let refused = rig.run("urxvtc", &[]);
            assert!(
                refused.status == 1 && refused.stderr.contains("Too many open files"),
                "{refused:?}"
            );
        }
        limit(1000);
    });
}

#[test]
fn a_window_in_a_flood_does_not_starve_the_others() {
    beside_a_bystander(|rig, _| drop(rig.urxvtc(&[]).command(&["yes"]).start()));
}
