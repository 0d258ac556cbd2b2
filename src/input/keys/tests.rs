use std::rc::Rc;

use xkeysym::Keysym;

use super::*;
use crate::input::bindings::Chord;
use crate::locale::Locale;
use crate::screen::modes::Modes;
use crate::vt::KittyFlags;

fn plain() -> KeySettings<'static> {
    let locale: &Rc<Locale> = Box::leak(Box::new(Locale::open("C.UTF-8").unwrap()));
    KeySettings {
        modes: Modes::BACKSPACE_SWITCHABLE,
        kitty_flags: KittyFlags::empty(),
        modify_other_keys: 0,
        xterm_keys: false,
        meta8: false,
        backspace: b"DEC",
        delete: b"\x1b[3~",
        locale,
    }
}

fn kitty(flags: u16) -> KeySettings<'static> {
    KeySettings {
        kitty_flags: KittyFlags::from_bits(flags).unwrap(),
        ..plain()
    }
}

/// A chord such as `C-a`, with the text that the layout gives it.
fn press(chord: &str, text: &str) -> Keystroke {
    let Chord { keysym, modifiers } = chord.parse().unwrap();
    Keystroke {
        keysym,
        text: text.into(),
        faces: Faces::only(keysym),
        modifiers,
        action: KeyAction::Press,
    }
}

fn sent(settings: KeySettings, key: &Keystroke) -> String {
    String::from_utf8(encode(key, &settings)).unwrap()
}

#[track_caller]
fn check(settings: KeySettings, chord: &str, text: &str, expected: &str) {
    assert_eq!(sent(settings, &press(chord, text)), expected);
}

/// What a press, a repeat and a release send, with `^` for CSI.
fn life_of(flags: u16, key: Keystroke) -> [String; 3] {
    [KeyAction::Press, KeyAction::Repeat, KeyAction::Release].map(|action| {
        let key = Keystroke {
            action,
            ..key.clone()
        };
        sent(kitty(flags), &key).replace("\x1b[", "^")
    })
}

#[test]
fn cursor_keys_follow_their_mode_unless_modified() {
    check(plain(), "Up", "", "\x1b[A");
    check(plain(), "C-S-Left", "", "\x1b[d");
    check(plain(), "M-Down", "", "\x1b\x1b[B");
    let mut application = plain();
    application.modes = Modes::APPLICATION_CURSOR;
    check(application, "Right", "", "\x1bOC");
    check(application, "C-Right", "", "\x1bOc");
}

#[test]
fn function_keys_end_in_their_modifiers() {
    check(plain(), "F5", "", "\x1b[15~");
    check(plain(), "F6", "", "\x1b[17~");
    check(plain(), "F35", "", "\x1b[49~");
    check(plain(), "S-F1", "", "\x1b[23~");
    check(plain(), "S-F11", "", "\x1b[23$");
    check(plain(), "C-S-F10", "", "\x1b[34^");
    check(plain(), "C-S-Delete", "\x7f", "\x1b[3@");
    check(plain(), "Shift_L", "", "");
    check(plain(), "M-Shift_L", "", "");
}

#[test]
fn the_keypad_has_two_modes() {
    check(plain(), "KP_Home", "", "\x1b[7~");
    check(plain(), "KP_Add", "+", "+");
    check(plain(), "S-KP_Add", "+", "\x1bOk");
    let mut application = plain();
    application.modes = Modes::APPLICATION_KEYPAD;
    check(application, "KP_Home", "", "\x1bOw");
    check(application, "KP_Enter", "\r", "\x1bOM");
    check(application, "N-KP_7", "7", "7");
}

#[test]
fn backspace_and_return_can_be_switched() {
    check(plain(), "BackSpace", "\x08", "\x7f");
    check(plain(), "C-BackSpace", "\x08", "\x08");
    let mut changed = plain();
    changed.modes = Modes::NEWLINE;
    changed.backspace = b"bs";
    check(changed, "BackSpace", "\x08", "bs");
    check(changed, "Return", "\r", "\r\n");
}

#[test]
fn meta8_sets_the_high_bit() {
    let mut meta8 = plain();
    meta8.meta8 = true;
    assert_eq!(encode(&press("M-a", "a"), &meta8), b"\xe1");
    assert_eq!(encode(&press("M-Up", ""), &meta8), b"\x1b[\xc1");
}

#[test]
fn xterm_keys_change_only_modified_keys() {
    let mut xterm = plain();
    xterm.xterm_keys = true;
    check(xterm, "Home", "", "\x1b[7~");
    check(xterm, "C-Home", "", "\x1b[1;5H");
    check(xterm, "M-Up", "", "\x1b[1;3A");
    check(xterm, "S-F1", "", "\x1b[1;2P");
    check(xterm, "C-S-F5", "", "\x1b[15;6~");
    check(xterm, "M-a", "a", "\x1ba");
}

#[test]
fn modify_other_keys_level_1_keeps_well_known_chords() {
    let mut level = plain();
    level.modify_other_keys = 1;
    check(level, "C-a", "\x01", "\x01");
    check(level, "M-a", "a", "\x1ba");
    check(level, "S-ISO_Left_Tab", "", "\x1b[Z");
    check(level, "C-comma", ",", "\x1b[27;5;44~");
    check(level, "S-Return", "\r", "\x1b[27;2;13~");
}

#[test]
fn modify_other_keys_level_2_keeps_only_typing() {
    let mut level = plain();
    level.modify_other_keys = 2;
    check(level, "C-i", "\t", "\x1b[27;5;105~");
    check(level, "C-S-A", "\x01", "\x1b[27;6;65~");
    check(level, "S-space", " ", "\x1b[27;2;32~");
    check(level, "M-BackSpace", "\x08", "\x1b[27;3;127~");
    check(level, "S-A", "A", "A");
    check(level, "C-Up", "", "\x1bOa");
    check(level, "C-Shift_L", "", "");
}

#[test]
fn kitty_disambiguates_all_but_typing() {
    check(kitty(1), "S-a", "A", "A");
    check(kitty(1), "S-KP_Add", "+", "+");
    check(kitty(1), "Escape", "\x1b", "\x1b[27u");
    check(kitty(1), "C-i", "\t", "\x1b[105;5u");
    check(kitty(1), "M-S-a", "A", "\x1b[97;4u");
    check(kitty(1), "S-Return", "\r", "\x1b[13;2u");
    check(kitty(1), "KP_Enter", "\r", "\x1b[57414u");
    check(kitty(1), "N-Up", "", "\x1b[1;129A");
    check(kitty(1), "Control_L", "", "");
}

#[test]
fn kitty_names_keys_by_the_table_of_its_specification() {
    let table = "Insert 2~ Delete 3~ Left D Next 6~ Home H End F KP_Begin E F1 P F3 13~ F4 S F12 24~ \
        Caps_Lock 57358u Menu 57363u F13 57376u F35 57398u KP_0 57399u KP_9 57408u KP_Add 57413u \
        KP_Delete 57426u XF86AudioPlay 57428u XF86AudioStop 57432u XF86AudioMute 57440u \
        Shift_L 57441u Alt_R 57449u ISO_Level5_Shift 57454u ISO_Left_Tab 9u";
    let words: Vec<&str> = table.split(' ').collect();
    for [name, ending] in words.as_chunks().0 {
        check(kitty(8), name, "", &format!("\x1b[{ending}"));
    }
}

#[test]
fn kitty_overrides_the_older_modes() {
    let mut settings = kitty(1);
    settings.modes = Modes::APPLICATION_CURSOR | Modes::APPLICATION_KEYPAD;
    settings.modify_other_keys = 2;
    settings.meta8 = true;
    check(settings, "Up", "", "\x1b[A");
    check(settings, "KP_Add", "+", "+");
    check(settings, "M-a", "a", "\x1b[97;3u");
}

#[test]
fn a_user_can_type_reset_unless_all_keys_are_reported() {
    for chord in ["Return", "N-L-Return"] {
        assert_eq!(life_of(7, press(chord, "\r")), ["\r", "\r", ""]);
    }
    assert_eq!(life_of(7, press("Tab", "\t")), ["\t", "\t", ""]);
    assert_eq!(life_of(7, press("BackSpace", "\x08")), ["\x7f", "\x7f", ""]);
    assert_eq!(
        life_of(10, press("Tab", "\t")),
        ["^9u", "^9;1:2u", "^9;1:3u"]
    );
}

#[test]
fn kitty_tells_repeats_and_releases_only_on_request() {
    assert_eq!(life_of(1, press("Up", "")), ["^A", "^A", ""]);
    assert_eq!(life_of(3, press("Up", "")), ["^A", "^1;1:2A", "^1;1:3A"]);
    assert_eq!(life_of(3, press("a", "a")), ["a", "a", "^97;1:3u"]);
    assert_eq!(
        life_of(2, press("C-a", "\x01")),
        ["\x01", "^97;5:2u", "^97;5:3u"]
    );
    assert_eq!(
        life_of(2, press("KP_End", "")),
        ["^F", "^1;1:2F", "^1;1:3F"]
    );
}

#[test]
fn alternate_keys_and_text_only_add_to_sequences() {
    assert_eq!(life_of(20, press("C-Up", "")), ["\x1bOa", "\x1bOa", ""]);
    let on_russian_key = |chord, text| Keystroke {
        faces: Faces {
            shifted: Keysym::Cyrillic_ES,
            base_layout: Some('c'),
            ..Faces::only(Keysym::Cyrillic_es)
        },
        ..press(chord, text)
    };
    let control = on_russian_key("C-c", "\x03");
    assert_eq!(sent(kitty(1), &control), "\x1b[1089;5u");
    assert_eq!(sent(kitty(29), &control), "\x1b[1089::99;5u");
    let shifted = on_russian_key("S-Cyrillic_ES", "С");
    assert_eq!(sent(kitty(5), &shifted), "С");
    assert_eq!(sent(kitty(29), &shifted), "\x1b[1089:1057:99;2;1057u");
    check(kitty(24), "a", "a", "\x1b[97;;97u");
}

#[test]
fn text_without_a_key_is_never_lost() {
    let text = |text: &str| Keystroke {
        text: text.into(),
        ..Keystroke::default()
    };
    assert_eq!(sent(kitty(24), &text("한글")), "\x1b[0;;54620:44544u");
    assert_eq!(sent(kitty(8), &text("한글")), "한글");
    assert_eq!(sent(kitty(31), &text("a\nb")), "a\nb");
}

#[test]
fn a_key_that_kitty_lacks_keeps_its_old_encoding() {
    assert_eq!(life_of(31, press("Help", "")), ["^28~", "^28~", ""]);
}
