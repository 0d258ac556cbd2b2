//! What must hold for any output, tried on seeded random streams.

use fastrand::Rng;

use super::Bench;
use crate::screen::frame::Frame;
use crate::screen::selection::{Gesture, Unit};
use crate::screen::{Column, Point, RowNumber};
use crate::vt::Parser;

const SEEDS: u64 = 200;

fn text(rng: &mut Rng) -> String {
    let alphabet = [
        'a',
        'b',
        ' ',
        '/',
        'é',
        'ж',
        '日',
        '本',
        '😀',
        '\u{301}',
        '\u{323}',
        '\u{100001}',
        '❤',
        '\u{fe0f}',
        '\u{200d}',
        '🇩',
    ];
    let variety = rng.usize(3..=alphabet.len());
    (0..rng.usize(1..30))
        .map(|_| alphabet[rng.usize(..variety)])
        .collect()
}

fn style(rng: &mut Rng) -> String {
    match rng.u8(..4) {
        0 => format!(
            "\x1b[{};2;{};{};7m",
            38 + 10 * rng.u8(..3),
            rng.u8(..),
            rng.u8(..)
        ),
        1 => format!("\x1b[4:{}m", rng.u8(..6)),
        _ => format!("\x1b[{}m", rng.choice([0, 0, 1, 2, 7, 31, 44, 49]).unwrap()),
    }
}

fn vt420_function(rng: &mut Rng) -> String {
    let names = [
        "$v", "$x", "$z", "${", "$r", "$t", "'}", "'~", " @", " A", "\"q", "*x", "s",
    ];
    let name = rng.choice(names).unwrap();
    let start = match name {
        "s" => "\x1b[?69h\x1b[",
        "$x" => "\x1b[35;",
        _ => "\x1b[",
    };
    let parameters: Vec<_> = (0..rng.usize(..8))
        .map(|_| rng.u8(..12).to_string())
        .collect();
    let erasing = rng
        .choice(["", "", "\x1b[?K", "\x1b[?1J", "\x1bV", "\x1bW"])
        .unwrap();
    format!("{start}{}{name}{erasing}", parameters.join(";"))
}

/// Text and sequences in no sensible order, with some plain rubbish.
fn stream(rng: &mut Rng) -> Vec<u8> {
    let piece = |rng: &mut Rng| match rng.u8(..16) {
        0..4 => text(rng).into_bytes(),
        4 => vec![rng.choice(*b"\r\n\n\t\x08\x07\x0e\x0f").unwrap()],
        5 => style(rng).into_bytes(),
        6..9 => format!(
            "\x1b[{};{}{}",
            rng.u8(..9),
            rng.u8(..9),
            rng.choice(*b"@ABCDEFGHIJKLMPSTXZbdghlnr").unwrap() as char
        )
        .into_bytes(),
        9 => format!(
            "\x1b[?{}{}",
            rng.choice([6, 7, 7, 25, 2027, 41, 45, 47, 69, 1047, 1049])
                .unwrap(),
            rng.choice(['h', 'l']).unwrap()
        )
        .into_bytes(),
        10 => format!(
            "\x1b{}",
            rng.choice([
                "6", "7", "8", "9", "D", "E", "H", "M", "(0", "(B", "(B", "#8", "[!p"
            ])
            .unwrap()
        )
        .into_bytes(),
        11 => format!("\x1b]2;{}\x1b\\", text(rng)).into_bytes(),
        12 => b"\r\n".into(),
        13 | 14 => vt420_function(rng).into_bytes(),
        _ => (0..rng.usize(..4)).map(|_| rng.u8(..)).collect(),
    };
    (0..80).flat_map(|_| piece(rng)).collect()
}

/// Lines of short words, each in a style of its own, as `ls` and compilers print them.
fn styled_words(rng: &mut Rng) -> Vec<u8> {
    let piece = |rng: &mut Rng| match rng.u8(..40) {
        0..34 => {
            (0..rng.usize(..20))
                .map(|_| rng.alphanumeric())
                .collect::<String>()
                + &style(rng)
        }
        34..37 => "\r\n".into(),
        37 => format!("\x1b[?2l{} word{} \x1b<", style(rng), style(rng)),
        _ => format!("\x1b[{}", rng.choice(["m", "K", "2b", "3C", "3D"]).unwrap()),
    };
    (0..150).flat_map(|_| piece(rng).into_bytes()).collect()
}

fn any_sequences(rng: &mut Rng) -> Vec<u8> {
    let input: Vec<_> = (0..600).map(|_| rng.u8(..)).collect();
    crate::vt::fuzz::spell(&input).into_bytes()
}

/// Checks that `feed` ends with the screen and the events of one plain `print`.
fn same_as_whole(feed: impl Fn(&mut Bench, &[u8], &mut Rng)) {
    for seed in 0..3 * SEEDS {
        let mut rng = Rng::with_seed(seed);
        let make = [stream, styled_words, any_sequences][seed as usize % 3];
        let cols = rng.usize(1..100);
        let rows = rng.usize(1..7);
        let history = rng.usize(..20);
        let output = make(&mut rng);
        let mut whole = Bench::new(cols, rows, history);
        let mut other = Bench::new(cols, rows, history);
        whole.print(&output);
        feed(&mut other, &output, &mut rng);
        assert_eq!(whole.text(), other.text(), "seed {seed}");
        assert!(
            whole.vt.screen.contents() == other.vt.screen.contents(),
            "seed {seed}"
        );
        assert_eq!(whole.events, other.events, "seed {seed}");
    }
}

#[test]
fn any_split_of_a_stream_gives_the_same_screen() {
    same_as_whole(|bench, mut output, rng| {
        while !output.is_empty() {
            let (piece, rest) = output.split_at(rng.usize(1..=output.len().min(6)));
            bench.print(piece);
            output = rest;
        }
    });
}

#[test]
fn the_fast_paths_equal_the_plain_path() {
    same_as_whole(|bench, output, _| {
        bench.feed(output, Parser::take_one);
    });
}

#[test]
fn text_handed_to_extensions_first_gives_the_same_screen() {
    same_as_whole(|bench, output, rng| {
        bench.vt.lines_per_batch = Some(rng.usize(1..4));
        bench.print(output);
    });
}

#[test]
fn lent_batches_give_the_same_screen() {
    same_as_whole(|bench, output, rng| {
        bench.vt.lines_per_batch = Some(rng.usize(1..4));
        bench.feed(output, |parser, vt, bytes| {
            let Some((text, taken)) = parser.lend_batch(vt, bytes) else {
                return parser.advance(vt, bytes);
            };
            vt.screen.write_text(text);
            taken
        });
    });
}

#[test]
fn no_answer_could_press_return() {
    for seed in 0..SEEDS {
        let output = any_sequences(&mut Rng::with_seed(seed));
        let replies = Bench::after("").print(output).replies();
        assert!(!replies.contains(['\r', '\n']), "seed {seed}");
    }
}

#[test]
fn invariants_hold_through_output_resizes_and_selections() {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut bench = Bench::new(12, 5, rng.usize(..20));
        bench.vt.screen.options.view_follows_text = rng.bool();
        bench.vt.screen.options.follow_output = rng.bool();
        for piece in stream(&mut rng).chunks(12) {
            let screen = &mut bench.print(piece).vt.screen;
            let point = Point {
                row: RowNumber(rng.i32(-8..8)),
                col: Column(rng.usize(..20)),
            };
            match rng.u8(..6) {
                0 => screen.resize(rng.usize(1..20), rng.usize(1..8)),
                1 => screen.select_from(
                    point,
                    rng.choice([Unit::Character, Unit::Word, Unit::Line])
                        .unwrap(),
                ),
                2 | 3 => screen.select_to(
                    point,
                    rng.choice([
                        Gesture::Drag,
                        Gesture::Grab,
                        Gesture::Adjust,
                        Gesture::Cycle,
                    ])
                    .unwrap(),
                ),
                4 => {
                    screen.selection.rectangular = rng.bool();
                    screen.selection.rules.line_from_word = rng.bool();
                }
                _ => _ = screen.scroll_view_to(point.row),
            }
            screen.selected_text();
            screen.snapshot(&mut Frame::default());
            screen.check_invariants();
        }
    }
}

#[test]
fn rows_come_back_from_history_as_they_went_in() {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut bench = Bench::new(rng.usize(1..150), 6, 1000);
        let screen = &mut bench.print(stream(&mut rng)).vt.screen;
        screen.end_line();
        screen.remove_margins();
        let before: Vec<_> = (0..5)
            .map(|row| screen.row_contents(RowNumber(row)))
            .collect();
        screen.scroll_region_up(6);
        assert!(
            before
                == (-6..-1)
                    .map(|row| screen.row_contents(RowNumber(row)))
                    .collect::<Vec<_>>(),
            "seed {seed}"
        );
    }
}

#[test]
fn any_series_of_resizes_keeps_the_text() {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut bench = Bench::new(20, 6, 1000);
        for _ in 0..rng.usize(1..12) {
            bench.print(format!(
                "{}x{}{}y\x1b[m\r\n",
                style(&mut rng),
                text(&mut rng),
                style(&mut rng)
            ));
        }
        let written = |bench: &mut Bench| {
            let mut rows = bench.vt.screen.contents().0;
            rows.retain(|row| row.len > 0);
            rows.into_iter()
                .map(|row| (row.cells[..row.len].to_vec(), row.wrapped))
                .collect::<Vec<_>>()
        };
        let before = written(&mut bench);
        let in_program = rng.bool();
        bench.print(if in_program { "\x1b[?1049h" } else { "" });
        for _ in 0..6 {
            bench.vt.screen.resize(rng.usize(1..50), rng.usize(1..30));
            bench.vt.screen.check_invariants();
        }
        bench.vt.screen.options.rewrap = crate::screen::Rewrap::Always;
        bench.vt.screen.resize(21, 6);
        bench.vt.screen.resize(20, 6);
        bench.print(if in_program { "\x1b[?1049l" } else { "" });
        assert!(before == written(&mut bench), "seed {seed}");
    }
}
