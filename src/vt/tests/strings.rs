use super::Bench;
use crate::vt::{Event, Osc, Terminator};

fn osc(number: u32, text: &str, terminator: Terminator) -> Event {
    Event::Osc(Osc {
        number,
        text: text.into(),
        terminator,
    })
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
    assert!(
        Bench::after(&format!("\x1b]52;{payload}\x07")).events
            == [osc(52, &payload, Terminator::Bell)]
    );
}

#[test]
fn printer_output_bypasses_the_screen() {
    let mut bench = Bench::after("a\x1b[5ié\x1b[1m\x1b[4ib\x1b[5ix\x1b[?4i");
    assert_eq!(bench.text(), "ab||||");
    assert_eq!(
        bench.events,
        [Event::Print("é\x1b[1m".into()), Event::Print(b"x".into())]
    );
}

#[test]
fn long_runs_of_utf8_decode_as_they_do_byte_by_byte() {
    let mut rng = fastrand::Rng::with_seed(0);
    let odd: [&[u8]; 8] = [
        b"\x80",
        b"\xc0\xaf",
        b"\xe0\x9f\xbf",
        b"\xed\xa0\x80",
        b"\xef\xbf\xbf",
        b"\xc2\x9c",
        b"\xe6\x97",
        b"\xc3\xa9\xa9",
    ];
    let usual = ["a", " ", "é", "ж", "日", "€"].map(str::as_bytes);
    let piece = |_| {
        if rng.u8(..150) == 0 {
            rng.choice(odd)
        } else {
            rng.choice(usual)
        }
        .unwrap()
    };
    let output = (0..20_000).flat_map(piece).copied().collect::<Vec<u8>>();
    let mut whole = Bench::new(77, 4, 1000);
    let mut bytewise = Bench::new(77, 4, 1000);
    assert_eq!(
        whole.print(&output).text(),
        bytewise.feed(&output, crate::vt::Parser::take_one).text()
    );
}

#[test]
fn stray_bytes_show_as_latin1() {
    assert_eq!(
        Bench::after("")
            .print(b"\xe9a\xe6")
            .print(b"\x97b\xed\xa0\x80")
            .text(),
        "éaæbí\u{a0}||||"
    );
}
