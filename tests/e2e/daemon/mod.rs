//! `urxvtd` and `urxvtc`.

mod client;
mod faults;
mod leaks;
mod starting;

use crate::rig::*;

fn with_daemon() -> (Rig, Process) {
    let rig = Rig::new();
    let daemon = rig.daemon(&["-q"]);
    (rig, daemon)
}

/// Checks that a window still takes keys and output.
#[track_caller]
fn assert_works(term: &Term) {
    term.focus(true);
    term.keys("k");
    assert_eq!(term.ask("\x1b[3;4H\x1b[6n"), "k\x1b[3;4R");
}

/// The entries of a folder under `/proc/PID`.
fn count_in_proc(process: &Process, folder: &str) -> usize {
    std::fs::read_dir(format!("/proc/{}/{folder}", process.pid))
        .unwrap()
        .count()
}
