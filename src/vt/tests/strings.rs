use super::Bench;
use crate::vt::{Event, Osc, Terminator};

fn osc(number: u32, text: &str, terminator: Terminator) -> Event {
    Event::Osc(Osc { number, text: text.into(), terminator })
}

#[test]
fn each_terminator_is_remembered() {
    let bench = Bench::after("\x1b]2;é;b\x07\x1b]10;?\x1b\\\x1b]777;x\x16\ny\u{9c}\x1b]104\x1b\\");
    let expected = [
        osc(2, "é;b", Terminator::Bell),
        osc(10, "?", Terminator::SevenBit),
        osc(777, "x\ny", Terminator::EightBit),
        osc(104, "", Terminator::SevenBit),
    ];
    assert_eq!(bench.events, expected);
}

#[test]
fn a_control_character_abandons_a_string() {
    let mut bench = Bench::after("\x1b]2;title\nab\x1bPdevice\x1b\\c");
    assert_eq!((bench.text().as_str(), bench.events.len()), ("abc||||", 0));
}

#[test]
fn an_overlong_string_is_dropped_up_to_its_end() {
    let mut bench = Bench::after(&format!("\x1b]2;{}\x07ok\x1b]2;t\x07", "x".repeat(70_000)));
    assert_eq!(bench.text(), "ok||||");
    assert_eq!(bench.events, [osc(2, "t", Terminator::Bell)]);
}

#[test]
fn the_clipboard_string_holds_eight_mebibytes() {
    let payload = format!("c;{}", "A".repeat((8 << 20) / 3 * 4 + 4));
    assert!(Bench::after(&format!("\x1b]52;{payload}\x07")).events == [osc(52, &payload, Terminator::Bell)]);
}

#[test]
fn printer_output_bypasses_the_screen() {
    let mut bench = Bench::after("a\x1b[5ié\x1b[1m\x1b[4ib\x1b[5ix\x1b[?4i");
    assert_eq!(bench.text(), "ab||||");
    assert_eq!(bench.events, [Event::Print("é\x1b[1m".into()), Event::Print(b"x".into())]);
}

#[test]
fn stray_bytes_show_as_latin1() {
    assert_eq!(Bench::after("").print(b"\xe9a\xe6").print(b"\x97b\xed\xa0\x80").text(), "éaæbí\u{a0}||||");
}
