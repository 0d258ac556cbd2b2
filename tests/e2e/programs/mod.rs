//! Real programs inside the terminal.

mod everyday;
mod modern;
mod resizing;

use crate::rig::Rig;

/// Writes `notes.c`, whose line `n` defines `value_n`.
fn write_source(rig: &Rig) {
    let lines = (1..=200).map(|n| format!("int value_{n} = {n}; /* naïve 日本 */\n"));
    rig.write("notes.c", lines.collect::<String>());
}

/// Configures a tmux that ends with its client, and returns the command that starts it.
fn tmux(rig: &Rig, configuration: &str) -> [&'static str; 5] {
    let basics = "set -s exit-unattached on\nset -g default-command 'PS1=\"tmux> \" exec sh'";
    rig.write("tmux.conf", format!("{basics}\n{configuration}\n"));
    ["tmux", "-S", "tmux.socket", "-f", "tmux.conf"]
}
