//! The `keysym` resources.

use super::{bare, check_keys, start, with_hooks};
use crate::rig::*;

fn with_bindings(bindings: &[&str]) -> Term {
    let rig = Rig::new();
    rig.resources(
        &bindings
            .iter()
            .map(|line| format!("URxvt.keysym.{line}\n"))
            .collect::<String>(),
    );
    bare(&rig, &[]).start()
}

#[test]
fn a_binding_covers_further_modifiers_unless_another_does() {
    let term = with_bindings(&[r"F5: five\n", "C-F5: builtin:", "Mod4-0x61: string:a:b"]);
    check_keys(
        &term,
        &[
            ("F5 M-F5", "five\nfive\n"),
            ("C-F5", "\x1b[15^"),
            ("4-a a", "a:ba"),
        ],
    );
}

#[test]
fn commands_act_as_output() {
    let term = with_bindings(&[r"F6: command:\033]2;bound\007"]);
    check_keys(&term, &[("F6", "")]);
    assert_eq!(term.title(), "bound");
}

#[test]
fn builtin_string_gives_the_terminals_own_keys_to_the_program() {
    let term = with_bindings(&["S-Insert: builtin-string:", "C-M-v: builtin-string:"]);
    check_keys(&term, &[("S-Insert C-M-v", "\x1b[2$\x1b\x16")]);
}

#[test]
fn bindings_can_be_options() {
    check_keys(&start(&["-keysym.F8", "eight"]), &[("F8", "eight")]);
}

#[test]
fn actions_reach_extensions() {
    let rig = Rig::new();
    let hooks =
        r#"sub on_action { note "action", $_[1] } sub on_user_command { note "command", $_[1] }"#;
    let term = with_hooks(
        &rig,
        hooks,
        &["-keysym.F1", "hooks:a:b", "-keysym.F2", "perl:c"],
    )
    .start();
    check_keys(&term, &[("F1 F2", "")]);
    assert_eq!(rig.read("notes"), "action a:b\ncommand c\n");
}

#[test]
fn a_key_can_reload_the_bindings() {
    let term = with_bindings(&["F1: builtin-reload:", "F2: old", "F3: dropped"]);
    term.rig.resources("URxvt.keysym.F2: new\n");
    check_keys(
        &term,
        &[("F2", "old"), ("F1", ""), ("F2 F3", "new\x1b[13~")],
    );
}
