//! Built-in, combined, oversized and missing glyphs.

use super::*;

/// A character that Unicode has not assigned, and so no font has.
const UNASSIGNED: char = '\u{d0000}';

#[test]
fn boxes_and_blocks_join_whatever_the_spacing() {
    let picture = picture(
        &["-fn", MONO, "-lsp", "5", "-letsp", "3"],
        "───\r\n██\r\n│\r\n│",
    );
    assert_eq!(picture.cells(0, 0, 3).lines_of(BLACK).len(), 1);
    assert!(picture.cells(1, 0, 2).is_all(BLACK));
    let bar = picture.cell(2, 0);
    assert!(
        picture
            .crop((bar.width - 1) / 2, 2 * bar.height, 1, 2 * bar.height)
            .is_all(BLACK)
    );
}

#[test]
fn skipping_built_in_glyphs_takes_them_from_the_font() {
    let picture = picture(
        &[
            "-fn",
            "-misc-fixed-medium-r-normal--20-*-iso10646-1",
            "-lsp",
            "5",
            "-sbg",
        ],
        "█",
    );
    assert_eq!(picture.cell(0, 0).lines_of(BLACK), Vec::from_iter(0..20));
}

#[test]
fn powerline_arrows_and_braille_need_no_font() {
    let picture = picture(&["-fn", "10x20"], "\u{e0b0}\u{e0b2}⠁⣿");
    let edges = [picture.crop(0, 1, 1, 18), picture.crop(19, 1, 1, 18)];
    assert!(
        edges.iter().all(|edge| edge.is_all(BLACK)),
        "{:?}",
        picture.cells(0, 0, 2)
    );
    assert!((90..=120).contains(&ink(&picture.cell(0, 0))));
    assert_eq!(ink(&picture.cell(0, 3)), 8 * ink(&picture.cell(0, 2)));
}

#[test]
fn combining_marks_are_drawn_on_their_base() {
    let picture = picture(
        &["-fn", MONO],
        "q q\u{301} q\u{301}\u{200d} q\u{301}\u{335}",
    );
    let [bare, accented, joined, barred] = [0, 2, 4, 6].map(|col| picture.cell(0, col));
    assert!(ink(&bare) < ink(&accented) && ink(&accented) < ink(&barred));
    assert_eq!(joined, accented);
}

#[test]
fn a_character_that_no_font_has_is_an_outline() {
    let cell = picture(&["-fn", "10x20"], &UNASSIGNED.to_string()).cell(0, 0);
    assert_eq!(ink(&cell), 2 * (6 + 16));
    assert!(cell.crop(2, 2, 7, 1).is_all(BLACK));
}

#[test]
fn a_symbol_that_the_listed_font_lacks_comes_from_a_fallback() {
    for (font, symbol) in [("10x20", '☂'), (MONO, '⟹')] {
        let picture = picture(&["-fn", font], &format!("{symbol}{UNASSIGNED}"));
        assert!(
            ink(&picture.cell(0, 0)) > 0 && picture.cell(0, 0) != picture.cell(0, 1),
            "{symbol}"
        );
    }
}

#[test]
fn a_glyph_too_wide_for_its_cell_spreads_into_a_blank_or_else_shrinks() {
    let term = start(&["-fn", &format!("{MONO},xft:DejaVu Sans:pixelsize=16")]);
    let outline = show(&term, &UNASSIGNED.to_string()).cell(0, 0);
    let picture = show(&term, "⟺ x\r\n⟺x\r\n x");
    assert!(ink(&picture.cell(0, 0)) > 0 && ink(&picture.cell(0, 1)) > 0);
    assert!(ink(&picture.cell(1, 0)) > 0 && picture.cell(1, 0) != outline);
    assert_eq!(picture.cell(1, 1), picture.cell(2, 1));
}

#[test]
#[cfg(feature = "freetype")]
fn emoji_are_in_colour_and_stay_in_their_cells() {
    for font in ["fixed", MONO] {
        let picture = picture(&["-fn", font], " 🦀 \r\n\r\n❤\u{fe0f}x❤");
        assert!(
            has_hue(&picture.cell(0, 1)) && has_hue(&picture.cell(0, 2)),
            "{font}"
        );
        assert_eq!(
            ink(&picture.cells(0, 0, 20)) + ink(&picture.cells(1, 0, 20)),
            ink(&picture.cells(0, 1, 2))
        );
        assert!(
            has_hue(&picture.cell(2, 0)) && !has_hue(&picture.cells(2, 1, 3)),
            "{font}"
        );
    }
}

#[test]
#[cfg(feature = "freetype")]
fn any_installed_font_supplies_what_no_listed_one_has() {
    let term = start(&["-fn", MONO]);
    let outline = show(&term, &UNASSIGNED.to_string()).cell(0, 0);
    // Only DejaVu's mathematical and serif fonts have Fraktur and script letters.
    let picture = show(&term, "𝔄x𝒜x");
    let [fraktur, script] = [0, 2].map(|col| picture.cell(0, col));
    assert!(ink(&fraktur) > 0 && fraktur != outline && script != outline && fraktur != script);
}
