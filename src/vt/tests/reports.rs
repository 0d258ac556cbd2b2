use super::{Bench, check_reply};

#[test]
fn the_terminal_says_what_it_is() {
    let attributes = Bench::after("\x1b[c").replies();
    assert!(attributes.starts_with("\x1b[?62;") && attributes.ends_with(";6;21;22;28;52c"));
    check_reply("\x1bZ", &attributes);
    check_reply("\x1b[>c", "\x1b[>85;95;0c");
    check_reply("\x1b[=c", "\x1bP!|00000000\x1b\\");
    let version = concat!("\x1bP>|urxvt-rs(", env!("CARGO_PKG_VERSION"), ")\x1b\\");
    check_reply("\x1b[>q", version);
}

#[test]
fn the_user_can_have_the_old_attributes() {
    let mut bench = Bench::after("");
    bench.vt.preferences.legacy_device_attributes = true;
    assert_eq!(bench.print("\x1b[c").replies(), "\x1b[?1;2c");
}

#[test]
fn an_answer_that_is_echoed_asks_nothing() {
    let questions = "\x1b[c\x1b[>c\x1b[=c\x1b[6n\x1b[?15n\x1b[?26n\x1b[?56n\x1b[4$p\x1bP$qm\x1b\\";
    check_reply(&Bench::after(questions).replies(), "");
}

#[test]
fn status_reports() {
    check_reply("\x1b[5n\x1b[2;3H\x1b[6n", "\x1b[0n\x1b[2;3R");
    check_reply("\x1b[x", "\x1b[2;1;1;128;128;1;0x");
    check_reply("\x1b[?15n\x1b[?25n\x1b[?75n", "\x1b[?10n\x1b[?21n\x1b[?70n");
    check_reply("\x1b[?62n\x1b[?63;7n", "\x1b[0*{\x1bP7!~0000\x1b\\");
    check_reply("\x1b[>4;2m\x1b[?4m\x1b[>4m\x1b[?4m", "\x1b[>4;2m\x1b[>4;0m");
}

#[test]
fn a_setting_is_reported_as_the_sequence_that_makes_it() {
    for (name, setting) in [
        ("m", "0m"),
        ("m", "0;1;3;4:3;7;9;31;102;58:5:3m"),
        ("m", "0;2;4;5;8;53;38:5:200;48:2::1:2:3m"),
        ("r", "2;3r"),
        ("s", "2;5s"),
        (" q", "5 q"),
        ("\"p", "63;1\"p"),
        ("\"q", "1\"q"),
        ("*x", "2*x"),
        (">4m", ">4;1m"),
    ] {
        check_reply(
            &format!("\x1b[?69h\x1b[{setting}\x1bP$q{name}\x1b\\"),
            &format!("\x1bP1$r{setting}\x1b\\"),
        );
    }
    check_reply("\x1bP$qt\x1b\\", "\x1bP1$r4t\x1b\\");
}

#[test]
fn an_unknown_setting_is_not_repeated() {
    check_reply("\x1bP$q;ls\r\x1b\\", "\x1bP0$r\x1b\\");
}
