//! What keys send, in each mode and layout.

use super::{bare, check_keys, start, with_hooks};
use crate::rig::*;

#[test]
fn characters_take_control_and_meta() {
    let rows = [
        ("a S-a C-a M-a C-M-a", "aA\x01\x1ba\x1b\x01"),
        ("C-space C-minus C-slash C-8", "\0\x1f\x1f\x7f"),
    ];
    check_keys(&start(&[]), &rows);
}

#[test]
fn special_keys_follow_the_modes() {
    let term = start(&[]);
    check_keys(
        &term,
        &[(
            "Up C-Left F5 C-Home S-Tab",
            "\x1b[A\x1bOd\x1b[15~\x1b[7^\x1b[Z",
        )],
    );
    check_keys(&term, &[("BackSpace Return KP_Add", "\x7f\r+")]);
    term.print("\x1b[?1h\x1b=\x1b[?67h\x1b[20h");
    check_keys(
        &term,
        &[("Up BackSpace Return KP_Add", "\x1bOA\x08\r\n\x1bOk")],
    );
    check_keys(&term, &[("Num_Lock KP_Add KP_Home", "+7")]);
}

#[test]
fn resources_choose_backspace_delete_and_meta() {
    let term = start(&[
        "--backspacekey",
        "back",
        "--deletekey",
        "gone",
        "-mod",
        "super",
    ]);
    check_keys(
        &term,
        &[("BackSpace Delete", "backgone"), ("M-a 4-b", "a\x1bb")],
    );
}

#[test]
fn meta8_sets_the_high_bit() {
    let term = start(&["-xrm", "URxvt.meta8: true"]);
    term.keys("M-a");
    assert_eq!(term.received_bytes(), b"\xe1");
}

#[test]
fn xterm_keys_is_a_resource() {
    let term = start(&["-xrm", "URxvt.xtermKeys: true"]);
    check_keys(
        &term,
        &[(
            "C-Left S-End M-F2 Left",
            "\x1b[1;5D\x1b[1;2F\x1b[1;3Q\x1b[D",
        )],
    );
}

#[test]
fn a_program_can_ask_for_modify_other_keys() {
    let term = start(&[]);
    term.print("\x1b[>4;2m");
    check_keys(
        &term,
        &[("C-i S-Return S-a", "\x1b[27;5;105~\x1b[27;2;13~A")],
    );
    term.print("\x1b[>4m");
    check_keys(&term, &[("C-i", "\t")]);
}

#[test]
fn a_new_layout_applies_at_once() {
    let term = start(&[]);
    check_keys(&term, &[("#47", ";")]);
    term.rig.run("setxkbmap", &["de"]).success();
    check_keys(
        &term,
        &[("#47 S-#47 G-#26", "öÖ€"), ("Caps_Lock #47 Caps_Lock", "Ö")],
    );
}

#[test]
fn xmodmap_applies_at_once() {
    let term = start(&[]);
    check_keys(&term, &[("#38", "a")]);
    term.rig
        .run("xmodmap", &["-e", "keycode 38 = U263A"])
        .success();
    check_keys(&term, &[("#38", "☺")]);
}

#[test]
fn control_keys_work_in_a_second_layout_without_latin_letters() {
    let term = start(&[]);
    term.rig
        .run("setxkbmap", &["us,ru", "-option", "grp:caps_toggle"])
        .success();
    check_keys(&term, &[("#66 #54 C-#54 #66 #54", "с\x03c")]);
}

#[test]
fn control_keys_work_when_no_layout_has_latin_letters() {
    let term = start(&["-keysym.C-t", "bound"]);
    for layout in ["ru", "gr", "il", "ara", "ru,gr"] {
        term.rig.run("setxkbmap", &[layout]).success();
        term.keys("C-#54 C-#24 C-#28 C-#65");
        assert_eq!(term.received(), "\x03\x11bound\0", "{layout}");
    }
    check_keys(&term, &[("C-#34", "\x1b")]);
    term.rig.run("setxkbmap", &["de"]).success();
    check_keys(&term, &[("C-#34 C-#29", "ü\x1a")]);
}

#[test]
fn text_is_sent_in_the_locales_encoding() {
    let term = bare(&Rig::new(), &[])
        .env("LANG", "en_US.ISO-8859-1")
        .start();
    term.rig.run("setxkbmap", &["de"]).success();
    term.keys("#47 G-#26 #21 e");
    assert_eq!(term.received_bytes(), b"\xf6\xe9");
}

#[test]
fn dead_keys_and_compose_make_characters() {
    let term = start(&[]);
    term.rig
        .run("setxkbmap", &["de", "-option", "compose:menu"])
        .success();
    check_keys(
        &term,
        &[
            ("#21 e #21 S-e", "éÉ"),
            ("Multi_key o c", "©"),
            ("#21 F1 x", "x"),
        ],
    );
}

#[test]
fn the_users_compose_file_is_read() {
    let rig = Rig::new();
    rig.write(".XCompose", "include \"%L\"\n<F1> <h> : \"hello\"\n");
    check_keys(&bare(&rig, &[]).start(), &[("F1 h h", "helloh")]);
}

#[test]
fn hooks_see_keys_and_may_keep_them() {
    let rig = Rig::new();
    let hooks = r#"sub on_key_press { note "press", $_[2], unpack "H*", $_[3]; $_[3] eq "x" }
                   sub on_key_release { note "release", $_[2] }"#;
    check_keys(&with_hooks(&rig, hooks, &[]).start(), &[("x Up", "\x1b[A")]);
    assert_eq!(
        rig.read("notes"),
        "press 120 78\nrelease 120\npress 65362 1b5b41\nrelease 65362\n"
    );
}

#[test]
fn print_screen_goes_to_the_print_pipe() {
    let term = start(&["--print-pipe", "cat > ~/printed"]);
    term.print("shown");
    term.keys("Print");
    wait_until("the screen to be printed", || {
        term.rig.read("printed").starts_with("shown\n")
    });
}

#[test]
fn composed_text_survives_being_passed_on_by_its_key_code() {
    let rig = Rig::new();
    let hooks =
        "sub on_key_press { my ($self, $event) = @_; return if $self->{busy}; local $self->{busy} = 1;
                                    $self->key_press ($event->{state}, $event->{keycode}); 1 }";
    let term = with_hooks(&rig, hooks, &[]).start();
    rig.run("setxkbmap", &["de"]).success();
    check_keys(&term, &[("a #21 e", "aé")]);
}
