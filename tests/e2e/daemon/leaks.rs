//! A daemon that runs for months must give back all that a window took.

use std::fs;

use x11rb::protocol::res::ConnectionExt;

use super::{count_in_proc, with_daemon};
use crate::rig::*;

/// Descriptors, children, X clients and X resources.
fn holdings(rig: &Rig, daemon: &Process) -> [usize; 4] {
    let children = fs::read_to_string(format!("/proc/{0}/task/{0}/children", daemon.pid)).unwrap();
    let clients = rig
        .x
        .conn
        .res_query_clients()
        .unwrap()
        .reply()
        .unwrap()
        .clients;
    // The first client is the server, which caches things of its own.
    let lists = clients[1..].iter().flat_map(|client| {
        rig.x
            .conn
            .res_query_client_resources(client.resource_base)
            .unwrap()
            .reply()
    });
    let resources: u32 = lists
        .flat_map(|list| list.types)
        .map(|kind| kind.count)
        .sum();
    [
        count_in_proc(daemon, "fd"),
        children.split_whitespace().count(),
        clients.len(),
        resources as usize,
    ]
}

fn heap_kilobytes(daemon: &Process) -> usize {
    let status = fs::read_to_string(format!("/proc/{}/status", daemon.pid)).unwrap();
    let line = status
        .lines()
        .find(|line| line.starts_with("RssAnon:"))
        .unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
fn a_thousand_windows_leave_nothing_behind() {
    let (rig, daemon) = with_daemon();
    rig.write(
        ".urxvt/ext/busy",
        "sub on_start { $_[0]{timer} = urxvt::timer->new->after (600)->cb (sub { }); () }",
    );
    let kinds: [&[&str]; 5] = [
        &["-e", "echo", "text"],
        &[
            "-fn",
            "xft:DejaVu Sans Mono:size=10",
            "-depth",
            "32",
            "-e",
            "echo",
            "tëxt",
        ],
        &["-pe", "busy", "-e", "true"],
        &["--scrollstyle", "next", "-e", "seq", "50"],
        &["-e", "no-such-command"],
    ];
    let open_and_close = |count: usize| {
        for args in kinds.iter().cycle().take(count) {
            assert_eq!(
                rig.run("urxvtc", args).status == 0,
                !args.contains(&"no-such-command")
            );
        }
        wait_eq("all windows to close", (0, 0), || {
            (rig.x.children(rig.x.root).len(), holdings(&rig, &daemon)[1])
        });
    };
    let idle = holdings(&rig, &daemon);
    open_and_close(50);
    wait_eq("the X clients to go", idle[2], || {
        holdings(&rig, &daemon)[2]
    });
    let (warm, heap) = (holdings(&rig, &daemon), heap_kilobytes(&daemon));

    open_and_close(1000);
    wait_until("all to be given back", || {
        holdings(&rig, &daemon)
            .iter()
            .zip(warm)
            .all(|(&now, then)| now <= then)
    });
    let growth = heap_kilobytes(&daemon).saturating_sub(heap);
    assert!(growth < 1500, "the heap grew by {growth} kB");
}
