use super::*;
use crate::input::bindings::Chord;
use crate::report::capture;

/// What comes of each chord: `-` if it passes, `.` if it is swallowed, or else the text.
fn type_all(composer: &mut Composer, chords: &str) -> String {
    let show = |chord: &str| {
        let Chord { keysym, modifiers } = chord.parse().unwrap();
        match composer.feed(keysym, modifiers.bits()) {
            Composition::Unrelated => "-".into(),
            Composition::Swallowed => ".".into(),
            Composition::Finished(typed) => typed.text,
        }
    };
    chords.split(' ').map(show).collect()
}

/// Types in a home with these files, and also returns the messages.
fn type_at_home(locale: &str, files: &[(&str, &[u8])], chords: &str) -> (String, String) {
    let home = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::write(home.path().join(name), content).unwrap();
    }
    let env = Env::from_entries([format!("HOME={}", home.path().display())]);
    let mut composer = Composer::new(Locale::open(locale).unwrap(), &env);
    let (typed, messages) = capture(|| type_all(&mut composer, chords));
    (typed, String::from_utf8(messages).unwrap())
}

fn type_with(rules: &str, chords: &str) -> (String, String) {
    type_at_home("C", &[(".XCompose", rules.as_bytes())], chords)
}

#[test]
fn the_table_waits_for_a_dead_key() {
    let mut composer = Composer::new(Locale::posix(), &Env::default());
    assert_eq!(type_all(&mut composer, "a"), "-");
    assert!(composer.table.is_none());
    assert_eq!(type_all(&mut composer, "dead_acute Shift_L S-E"), ".-É");
    assert_eq!(type_all(&mut composer, "dead_acute F1 e"), "..-");
}

#[test]
fn every_line_of_the_common_table_is_understood() {
    let table = std::fs::read("/usr/share/X11/locale/en_US.UTF-8/Compose").unwrap();
    for line in table.split(|&byte| byte == b'\n') {
        // Xlib may know keys that this xkbcommon does not.
        if let Err(error) = syntax::parse(line) {
            assert!(error.0.contains("no key called"), "{}", line.escape_ascii());
        }
    }
}

#[test]
fn includes_reach_the_terminals_home_and_the_system() {
    let files: [(&str, &[u8]); 2] = [
        (".XCompose", b"include \"%L\"\ninclude \"%H/100%%\"\n"),
        ("100%", b"<F1> <a> : \"100%H\"\n"),
    ];
    let (typed, messages) = type_at_home("C", &files, "F1 a dead_grave a");
    assert_eq!(typed, ".100%H.à");
    assert_eq!(messages, "");
    let (typed, _) = type_with("include \"%S/pt_BR.UTF-8/Compose\"", "dead_acute c");
    assert_eq!(typed, ".ç");
}

#[test]
fn a_missing_file_is_named_and_the_systems_table_used() {
    let env = Env::from_entries(["XCOMPOSEFILE=/nonesuch"]);
    let mut composer = Composer::new(Locale::posix(), &env);
    let (typed, messages) = capture(|| type_all(&mut composer, "dead_grave a"));
    assert_eq!(typed, ".à");
    assert!(String::from_utf8(messages).unwrap().contains("/nonesuch"));
}

#[test]
fn bad_lines_and_includes_cost_only_themselves() {
    let includes = "include \"%H/gone\"\ninclude \"%H/.XCompose\"\ninclude \"%H\"\n";
    let rubbish = "<nonesuch> : \"x\"\n".repeat(50);
    let rules = format!("<F1> : \"first\"\n{includes}{rubbish}<F2> : \"last\"");
    let (typed, messages) = type_with(&rules, "F1 F2");
    assert_eq!(typed, "firstlast");
    let messages: Vec<&str> = messages.lines().collect();
    let expected = [":2: cannot read", "itself", "regular", ":5: ", "'nonesuch'"];
    assert_eq!(messages.len(), expected.len());
    for (message, part) in messages.iter().zip(expected) {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn a_rule_with_modifiers_leaves_the_plain_key_alone() {
    let rules = "Ctrl <period> <a> : \"control\"\n<F1> <a> : \"any\"\n<F1> Alt <a> : \"alt\"";
    let (typed, _) = type_with(rules, "period C-period a F1 a F1 1-a");
    assert_eq!(typed, "-.control.any.alt");
}

#[test]
fn a_text_may_be_long() {
    let text = "é".repeat(5000);
    assert_eq!(type_with(&format!("<F1> : \"{text}\""), "F1").0, text);
}

#[test]
fn the_later_rule_wins_and_the_longer_one_before_that() {
    let rules = "<F1> : a\n<F1> : b\n<F2> <F2> : c\n<F2> : d\n<F3> : e\n<F3> <F3> : f";
    assert_eq!(type_with(rules, "F1 F2 F2 F3 F3").0, "b.c.f");
}

#[test]
fn text_that_is_not_utf8_is_in_the_locales_encoding() {
    let files: [(&str, &[u8]); 1] = [(".XCompose", b"<F1> : \"\xd1\"")];
    assert_eq!(type_at_home("ru_RU.KOI8-R", &files, "F1").0, "я");
}
