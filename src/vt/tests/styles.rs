use super::Bench;
use crate::screen::style::{Color, Effects, Paint, Style};
use crate::screen::{Column, Point, RowNumber};

fn style_after(parameters: &str) -> (u32, Paint) {
    let (_, attributes, paint) = Bench::after(&format!("\x1b[{parameters}mx"))
        .vt
        .screen
        .row_contents(RowNumber(0))
        .cells[0]
        .clone();
    (attributes, paint)
}

#[test]
fn attributes_are_set_and_cleared() {
    assert_eq!(style_after("1;3;4;5;7").0, Style::EMPHASIS);
    assert_eq!(
        style_after("1;2;3;4:3;5;7;8;9;53;22;23;24;25;27;28;29;55"),
        (0, Paint::DEFAULT)
    );
    assert_eq!(style_after("1;31;58;5;1;"), (0, Paint::DEFAULT));
    let effects = Effects::DIM | Effects::CONCEALED | Effects::STRUCK | Effects::OVERLINED;
    assert_eq!(style_after("2;8;9;53").1.effects, effects);
}

#[test]
fn colours_come_in_every_form() {
    for (parameters, expected) in [
        ("31", Color::slot(3)),
        ("97", Color::slot(17)),
        ("38;5;200", Color::slot(202)),
        ("38:5:200", Color::slot(202)),
        ("31;38;5;999", Color::FOREGROUND),
        ("38;2;1;2;3", Color::rgb([1, 2, 3])),
        ("38:2:1:2:3", Color::rgb([1, 2, 3])),
        ("38:2::1:2:3", Color::rgb([1, 2, 3])),
    ] {
        assert_eq!(
            style_after(&format!("{parameters};1")),
            (Style::BOLD, Paint::colors(expected, Color::BACKGROUND))
        );
    }
}

#[test]
fn an_underline_has_a_shape_and_a_colour() {
    let expected = Paint {
        underline: Color::rgb([9, 8, 7]),
        effects: Effects::CURLY_UNDERLINE,
        ..Paint::DEFAULT
    };
    assert_eq!(
        style_after("4:2;4:3;58:2::9:8:7"),
        (Style::UNDERLINE, expected)
    );
    assert_eq!(style_after("4:3;58;5;1;4:0;59"), (0, Paint::DEFAULT));
}

#[test]
fn blanks_keep_only_the_colours() {
    let cell = Bench::after("\x1b[4:3;7;9;48;2;1;2;3m\x1b[K")
        .vt
        .screen
        .row_contents(RowNumber(0))
        .cells[9]
        .clone();
    assert_eq!(
        cell,
        (
            " ".into(),
            0,
            Paint::colors(Color::FOREGROUND, Color::rgb([1, 2, 3]))
        )
    );
}

#[test]
fn a_link_outlasts_sgr_and_scrolling() {
    let mut bench = Bench::after("");
    bench.vt.screen.set_link(";https://example.org/");
    bench.print("\x1b[ma").vt.screen.set_link(";");
    let screen = &mut bench.print("b\n\n\n\n").vt.screen;
    assert_eq!(
        screen
            .link_at(Point {
                row: RowNumber(-1),
                col: Column(0)
            })
            .map(|(_, target)| target),
        Some("https://example.org/")
    );
    assert_eq!(
        screen.link_at(Point {
            row: RowNumber(-1),
            col: Column(1)
        }),
        None
    );
}

#[test]
fn any_number_of_colours_and_clusters_stays_exact_in_bounded_tables() {
    let mut bench = Bench::new(10, 4, 10_000);
    let cluster = |n: u32| {
        format!(
            "{}{}",
            char::from_u32(0x4e00 + n / 100).unwrap(),
            char::from_u32(0x300 + n % 100).unwrap()
        )
    };
    for n in 0..100_000_u32 {
        let [_, r, g, b] = n.to_be_bytes();
        bench.print(format!("\x1b[38;2;{r};{g};{b}m{}", cluster(n)));
        assert!(bench.vt.screen.tables.styles.len() < 5000);
    }
    for n in (50_000..100_000_u32).step_by(5) {
        let (text, _, paint) = bench
            .vt
            .screen
            .row_contents(RowNumber(n as i32 / 5 - 19_997))
            .cells[0]
            .clone();
        let [_, r, g, b] = n.to_be_bytes();
        assert_eq!((text, paint.fg), (cluster(n), Color::rgb([r, g, b])));
    }
}
