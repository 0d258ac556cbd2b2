//! Text that is drawn together: marks, scripts that join, emoji sequences and ligatures.

use super::*;

const FIRA: &str = "xft:Fira Code:pixelsize=16";
const JETBRAINS: &str = "xft:JetBrains Mono:pixelsize=16";

/// Whether some row of pixels has ink on both sides of the edge before a column.
fn is_joined_at(picture: &Picture, col: usize) -> bool {
    let [left, right] = [col - 1, col].map(|col| picture.cell(0, col));
    let is_dark = |colour: u32| colour & 0xff < 0xc0;
    (0..left.height).any(|y| is_dark(left.pixel(left.width - 1, y)) && is_dark(right.pixel(0, y)))
}

/// The total coverage of black text on white.
fn darkness(picture: &Picture) -> usize {
    let shades = picture.colours().into_iter();
    shades
        .map(|colour| picture.count(colour) * (0xff - (colour >> 8 & 0xff) as usize))
        .sum()
}

#[test]
fn hebrew_points_are_drawn_in_their_letters_cell() {
    for font in ["fixed", MONO, "xft:Terminus:pixelsize=16"] {
        let picture = picture(&["-fn", font], "ש\u{5b8}\r\nש\u{5b4}\r\nש");
        let [qamats, hiriq, bare] = [0, 1, 2].map(|row| picture.cell(row, 0));
        assert!(qamats != hiriq && hiriq != bare && qamats != bare, "{font}");
        assert_eq!(ink(&picture.cells(0, 1, 19)), 0, "{font}");
    }
}

#[test]
fn marks_are_stacked_and_not_printed_over_each_other() {
    let picture = picture(
        &["-fn", "xft:Noto Sans:pixelsize=24"],
        "\r\nx\u{304} x\u{304}\u{304}",
    );
    let top = |col| {
        let cell = picture.cell(1, col);
        (0..cell.height).find(|&y| !cell.crop(0, y, cell.width, 1).is_all(WHITE))
    };
    assert!(top(2) < top(0));
}

#[test]
fn an_accent_on_a_capital_is_whole_wherever_it_stands() {
    for size in [13, 15, 17, 24] {
        let font = format!("xft:DejaVu Sans Mono:pixelsize={size}");
        let term = start(&["-fn", &font]);
        let accent = |before: &str| {
            let [with, without] =
                ["Ä", "A"].map(|text| darkness(&show(&term, &format!("{before}{text}"))));
            with - without
        };
        let on_small_letter = darkness(&show(&term, "ä")) - darkness(&show(&term, "a"));
        // In the first row, under an ordinary one, and under one of another colour.
        for before in ["", "\r\n", "\x1b[41m \x1b[m\r\n"] {
            assert!(
                accent(before) * 10 > on_small_letter * 9,
                "{size} after {before:?}"
            );
        }
    }
}

#[test]
fn a_risen_accent_goes_with_its_letter() {
    // Whether an accent fits its cell depends on how the rasteriser rounds at that size.
    let with_risen_accent = (12..32).find_map(|size| {
        let term = start(&["-fn", &format!("xft:DejaVu Sans Mono:pixelsize={size}")]);
        let above = show(&term, "\r\nǞÅ").cells(0, 0, 2);
        (ink(&above) > 0).then_some(term)
    });
    let term = with_risen_accent.expect("no accent rises at any size");
    term.print("\r  ");
    assert_eq!(ink(&term.drawn()), 0);
}

#[test]
fn arabic_letters_join_whatever_the_spacing_and_the_colours() {
    for spacing in ["0", "4"] {
        let term = start(&["-fn", MONO, "-letsp", spacing]);
        let word = show(&term, "ببب");
        assert!(
            is_joined_at(&word, 1) && is_joined_at(&word, 2),
            "{spacing}"
        );
        assert_ne!(word.cell(0, 1), show(&term, " ب").cell(0, 1));
        let coloured = show(&term, "\x1b[34mب\x1b[mب\x1b[32mب");
        let alone = show(&term, "\x1b[34mب \x1b[mب \x1b[32mب");
        assert_ne!(coloured.cell(0, 1), alone.cell(0, 2));
    }
}

#[test]
fn arabic_that_is_shaped_already_is_left_as_it_is() {
    let picture = picture(&["-fn", MONO], "\u{fe8f}\u{fe8f}\r\n\u{fe8f}");
    assert_eq!(picture.cell(0, 1), picture.cell(1, 0));
}

#[test]
#[cfg(feature = "freetype")]
fn a_devanagari_vowel_goes_before_its_consonant_and_the_headline_is_unbroken() {
    let term = start(&["-fn", MONO]);
    let syllables = show(&term, "कि\r\nका\r\nक्ष\r\nक\u{94d} ष");
    assert_ne!(syllables.cell(0, 0), syllables.cell(1, 0));
    assert_ne!(syllables.cell(2, 1), syllables.cell(3, 2));
    let word = show(&term, "किताब");
    assert!(is_joined_at(&word, 2) && is_joined_at(&word, 4));
}

#[test]
#[cfg(feature = "freetype")]
fn a_thai_tone_mark_makes_way_for_a_vowel() {
    let picture = picture(
        &["-fn", "xft:DejaVu Sans Mono:pixelsize=32"],
        "ท\u{e48} ท\u{e35}\u{e48}",
    );
    let top = |col| {
        let cell = picture.cell(0, col);
        (0..cell.height).find(|&y| !cell.crop(0, y, cell.width, 1).is_all(WHITE))
    };
    assert!(top(2) < top(0));
}

#[test]
#[cfg(feature = "freetype")]
fn an_emoji_sequence_is_one_picture_in_its_first_two_cells() {
    let england = "🏴\u{e0067}\u{e0062}\u{e0065}\u{e006e}\u{e0067}\u{e007f}";
    for font in ["fixed", MONO] {
        let term = start(&["-fn", font]);
        for sequence in [
            "🇩🇪",
            "👍🏽",
            "👩\u{200d}🚀",
            "👨\u{200d}👩\u{200d}👧",
            "1\u{fe0f}\u{20e3}",
            england,
        ] {
            let first = show(&term, &String::from_iter(sequence.chars().take(1)));
            let whole = show(&term, sequence);
            assert!(ink(&whole) > 0 && whole != first, "{sequence}");
            assert_eq!(ink(&whole), ink(&whole.cells(0, 0, 2)), "{sequence}");
        }
    }
}

#[test]
#[cfg(feature = "freetype")]
fn emoji_that_the_font_cannot_join_keep_their_cells() {
    let term = start(&["-fn", MONO]);
    assert_eq!(show(&term, "🦀\u{200d}🐪"), show(&term, "🦀🐪"));
}

#[test]
#[cfg(feature = "freetype")]
fn overwriting_half_of_a_flag_redraws_the_other_half() {
    let term = start(&["-fn", MONO]);
    show(&term, "🇩🇪");
    term.print("\x1b[1;2Hx");
    assert_eq!(term.drawn(), show(&term, "🇩x"));
}

#[test]
#[cfg(feature = "freetype")]
fn the_text_selector_takes_the_colour_out_of_an_emoji() {
    let term = start(&["-fn", "10x20"]);
    assert!(has_hue(&show(&term, "☔")));
    let plain = show(&term, "☔\u{fe0e}");
    assert!(ink(&plain) > 0 && !has_hue(&plain));
}

#[test]
fn ligatures_are_drawn_only_when_asked_for() {
    for font in [FIRA, JETBRAINS] {
        let is_joined = |args: &[&str]| {
            let picture = picture(&[&["-fn", font], args].concat(), "!=\r\n! =");
            picture.cell(0, 0) != picture.cell(1, 0)
        };
        assert!(!is_joined(&[]), "{font}");
        assert!(is_joined(&["--ligatures"]), "{font}");
        assert!(is_joined(&["--preset", "modern"]), "{font}");
    }
}

#[test]
fn ligatures_leave_other_text_as_it_was() {
    let text = "Quick brown dogs, 42";
    for (font, text) in [
        (FIRA, text),
        (JETBRAINS, text),
        (MONO, "fi != fl"),
        ("fixed", "!="),
    ] {
        assert_eq!(
            picture(&["-fn", font, "--ligatures"], text),
            picture(&["-fn", font], text),
            "{font}"
        );
    }
}

#[test]
fn a_ligature_breaks_at_a_style_under_the_cursor_and_when_half_is_overwritten() {
    let [joining, plain] =
        [&["--ligatures"][..], &[]].map(|more| start(&[&["-fn", FIRA], more].concat()));
    for text in ["!\x1b[31m=", "!=\x1b[D\x1b[?25h", "!=\r\x1b[?25h"] {
        assert_eq!(show(&joining, text), show(&plain, text), "{text:?}");
    }
    assert_ne!(show(&joining, "\x1b[?25l!="), show(&plain, "\x1b[?25l!="));
    joining.print("\x1b[1;2Hx");
    assert_eq!(joining.drawn(), show(&plain, "!x"));
}

#[test]
fn a_long_arrow_has_no_gaps_in_wide_cells() {
    let picture = picture(&["-fn", FIRA, "--ligatures", "-letsp", "3"], "=====>");
    assert!((1..6).all(|col| is_joined_at(&picture, col)));
}

#[test]
fn features_in_a_fonts_name_change_single_letters_and_ligatures() {
    let with = |features: &str, more: &[&str], text| {
        picture(
            &[&["-fn", &format!("{FIRA}{features}")], more].concat(),
            text,
        )
    };
    assert_ne!(with(":fontfeatures=zero", &[], "0"), with("", &[], "0"));
    assert_eq!(with(":fontfeatures=zero", &[], "a!="), with("", &[], "a!="));
    assert_eq!(
        with(":fontfeatures=zero -calt", &["--ligatures"], "00!="),
        with(":fontfeatures=zero", &[], "00!=")
    );
}

#[test]
#[cfg(feature = "freetype")]
fn a_variable_font_takes_any_weight() {
    // Its name differs from one release to the next.
    let installed = ["Inter", "Inter Variable"].into_iter().find(|family| {
        let pattern = format!("{family}:variable=true");
        !Rig::headless()
            .run("fc-list", &[&pattern])
            .success()
            .is_empty()
    });
    let Some(family) = installed else {
        return skip("the variable font Inter is not installed");
    };
    let weights = [50, 80, 90, 130, 200].map(|weight| {
        darkness(&picture(
            &["-fn", &format!("xft:{family}:pixelsize=20:weight={weight}")],
            "H",
        ))
    });
    assert!(
        weights.is_sorted_by(|lighter, bolder| lighter < bolder),
        "{weights:?}"
    );
}
