//! Real programs that show pictures.

use super::*;

/// Runs a command that shows `flag.png`, and waits until the window has the flag.
#[track_caller]
fn shows_the_flag(rig: &Rig, script: &str) {
    rig.write("flag.png", flag(180, 90));
    rig.write("show", format!("{script}\nexec cat"));
    let term = rig.urxvt(&ARGS).command(&["sh", "show"]).start();
    term.wait_for_picture(script, |picture| {
        let is_mostly = |x, channel: usize| {
            let channels = picture.pixel(x, 20).to_be_bytes();
            (1..4).all(|index| (channels[index] > 128) == (index == channel))
        };
        is_mostly(45, 1) && is_mostly(135, 3)
    });
}

#[test]
fn img2sixel() {
    shows_the_flag(&Rig::new(), "img2sixel flag.png");
}

#[test]
fn chafa_in_each_format() {
    for format in ["sixels", "kitty", "iterm"] {
        if format != "sixels" && Rig::headless().is_too_old("chafa", "--version", [1, 8]) {
            return;
        }
        shows_the_flag(&Rig::new(), &format!("chafa -f {format} -s 20x6 flag.png"));
    }
}

#[test]
fn placeholders_pass_through_tmux() {
    let rig = Rig::new();
    if rig.is_too_old("tmux", "-V", [3, 3]) {
        return;
    }
    let picture = kitty("a=T,U=1,q=2,i=42,f=100,c=20,r=6", &flag(180, 90));
    let wrapped = format!("\x1bPtmux;{}\x1b\\", picture.replace('\x1b', "\x1b\x1b"));
    let row = |mark| format!("\u{10eeee}{mark}{}\n", "\u{10eeee}".repeat(19));
    let rows = ['\u{305}', '\u{30d}', '\u{30e}'].map(row).concat();
    rig.write("output", format!("{wrapped}\x1b[38;5;42m{rows}"));
    rig.write(
        "tmux.conf",
        "set -s exit-unattached on\nset -g allow-passthrough on\n",
    );
    // What is passed through is lost unless the client has attached.
    let inside = "until tmux list-clients | grep -q .; do sleep 0.1; done; \
                  while :; do tput home; cat output; sleep 0.3; done";
    shows_the_flag(
        &rig,
        &format!("tmux -S tmux.socket -f tmux.conf new '{inside}'"),
    );
}

#[test]
fn answers_that_are_held_back_for_the_echo_keep_their_order() {
    let rig = Rig::new();
    let expected = "\x1b_Gi=1;OK\x1b\\\x1b[0n";
    rig.write("questions", kitty("a=q,i=1,s=1,v=1", &[0; 4]) + "\x1b[5n");
    let script = format!(
        "stty -icanon; cat questions; head -c {} >answers; exec cat",
        expected.len()
    );
    let _term = rig.urxvt(&ARGS).command(&["sh", "-c", &script]).start();
    rig.wait_for_file("answers", expected);
}
