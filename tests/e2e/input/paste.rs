//! Pasting other clients' selections.

use nix::sys::signal::Signal;
use x11rb::protocol::xproto::{AtomEnum, PropMode};
use x11rb::wrapper::ConnectionExt;

use super::{bare, check_keys, start, with_hooks};
use crate::rig::*;

/// Has a stopped client own PRIMARY.
fn stuck_owner(rig: &Rig, text: &str) -> Process {
    let owner = rig.spawn("xclip", &["-quiet", &rig.write("text", text)]);
    wait_until("xclip to own the selection", || {
        rig.selection_owner("PRIMARY").is_some()
    });
    owner.signal(Signal::SIGSTOP);
    owner
}

#[test]
fn keys_and_the_middle_button_paste() {
    let term = start(&[]);
    term.rig.set_selection("PRIMARY", "é\nline");
    term.rig.set_selection("CLIPBOARD", "clip");
    term.click(2, (0, 0));
    term.expect("é\rline");
    term.keys("S-Insert");
    term.expect("é\rline");
    term.keys("C-M-v");
    term.expect("clip");
    term.rig.x.holding("Alt_L", || term.click(2, (0, 0)));
    term.expect("clip");
}

#[test]
fn a_paste_cannot_end_its_own_bracket() {
    let term = start(&[]);
    term.print("\x1b[?2004h");
    term.rig.set_selection("PRIMARY", "a\x1b[20\x1b[201~1~b");
    term.keys("S-Insert");
    term.expect("\x1b[200~ab\x1b[201~");
}

#[test]
fn brackets_can_be_switched_off() {
    let term = start(&["-dpb"]);
    term.print("\x1b[?2004h");
    term.rig.set_selection("PRIMARY", "plain");
    term.keys("S-Insert");
    term.expect("plain");
}

#[test]
fn older_encodings_are_converted() {
    let term = start(&[]);
    for (target, data, text) in [
        ("STRING", &b"caf\xe9"[..], "café"),
        ("COMPOUND_TEXT", b"\x1b$(BF|", "日"),
    ] {
        term.rig.set_selection_as("PRIMARY", target, data);
        term.keys("S-Insert");
        term.expect(text);
    }
}

#[test]
fn the_program_gets_its_own_encoding() {
    let term = bare(&Rig::new(), &[])
        .env("LANG", "en_US.ISO-8859-1")
        .start();
    term.rig.set_selection("PRIMARY", "é日");
    term.keys("S-Insert");
    term.expect(b"\xe9?");
}

#[test]
fn without_an_owner_the_cut_buffer_is_pasted() {
    let term = start(&[]);
    let x = &term.rig.x;
    x.conn
        .change_property8(
            PropMode::REPLACE,
            x.root,
            AtomEnum::CUT_BUFFER0,
            AtomEnum::STRING,
            b"cut",
        )
        .unwrap();
    term.keys("S-Insert");
    term.expect("cut");
}

#[test]
fn a_large_paste_arrives_whole_and_in_order() {
    let term = start(&[]);
    let text: String = (0..500_000).map(|number| format!("{number}é")).collect();
    term.rig.set_selection("PRIMARY", &text);
    term.keys("S-Insert");
    term.expect(text);
}

#[test]
fn a_hundred_megabytes_wait_for_a_slow_reader_while_the_window_works() {
    let rig = Rig::new();
    let reader = r#"stty raw -echo; echo ready; head -c 1 > "$HOME/got"; until [ -e "$HOME/go" ]; do sleep 0.1; done
        head -c 99999999 >> "$HOME/got"; cmp "$HOME/got" "$HOME/sent" > "$HOME/verdict"; echo $? >> "$HOME/verdict""#;
    let text = (0..1000)
        .map(|number| format!("{number:099}."))
        .collect::<String>()
        .repeat(1000);
    rig.write("sent", &text);
    let term = rig
        .urxvt(&["--perl-ext-common", ""])
        .command(&["sh", "-c", reader])
        .start();
    term.wait_for_picture("the reader", |picture| {
        picture.cell(0, 4).colours().len() > 1
    });
    rig.set_selection("PRIMARY", &text);
    term.keys("S-Insert");
    rig.wait_for_file("got", "0");
    rig.x.ping(term.window);
    rig.write("go", "");
    rig.wait_for_file("verdict", "0\n");
}

#[test]
fn a_stuck_owner_holds_up_nothing() {
    let term = start(&[]);
    let owner = stuck_owner(&term.rig, "late");
    check_keys(&term, &[("S-Insert a", "a")]);
    owner.signal(Signal::SIGCONT);
    term.expect("late");
}

#[test]
fn a_hook_may_take_the_paste_over() {
    let rig = Rig::new();
    let term = with_hooks(
        &rig,
        "sub on_tt_paste { $_[0]->tt_paste (uc $_[1]); 1 }",
        &[],
    )
    .start();
    rig.set_selection("PRIMARY", "a\nb");
    term.keys("S-Insert");
    term.expect("A\rB");
}

#[test]
fn an_owner_that_never_answers_is_given_up() {
    let term = start(&[]);
    stuck_owner(&term.rig, "never");
    term.keys("S-Insert");
    term.process.wait_for_stderr("nothing was pasted");
    term.rig.set_selection("PRIMARY", "next");
    term.keys("S-Insert");
    term.expect("next");
}
