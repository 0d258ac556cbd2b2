//! Choosing fonts, and the cell size that follows.

use super::*;

#[test]
fn core_fonts_are_found_by_alias_prefix_and_wildcard() {
    let sizes = [
        ("", (6, 13)),
        ("x:9x15", (9, 15)),
        ("-misc-fixed-medium-r-*--20-*-iso10646-1", (10, 20)),
    ];
    for (name, size) in sizes {
        assert_eq!(start(&["-fn", name]).cell_size(), size, "{name}");
    }
}

#[test]
fn spacing_adds_to_the_cell_and_erasing_leaves_no_pixel() {
    assert_eq!(start(&["-lsp", "3", "-letsp", "2"]).cell_size(), (8, 16));
    for spacing in [["-letsp", "-2"], ["-lsp", "5"]] {
        let term = start(&[&spacing[..], &["-fn", MONO]].concat());
        assert!(ink(&show(&term, "\x1b[3m W_fj \x1b[m W@ \r\n _gÅ")) > 0);
        term.print("\x1b[1;2H\x1b[4X\x1b[1;8H\x1b[2X\x1b[2;2H\x1b[3X");
        assert_eq!(ink(&term.drawn()), 0);
    }
}

#[test]
fn points_become_pixels_by_the_dpi_resource() {
    let rig = Rig::new();
    rig.resources("Xft.dpi: 144");
    let by_points = start_on(&rig, &["-fn", "xft:DejaVu Sans Mono:size=8"]);
    assert_eq!(by_points.cell_size(), start(&["-fn", MONO]).cell_size());
}

#[test]
fn text_is_antialiased_unless_the_name_says_otherwise() {
    assert!(picture(&["-fn", MONO], "S").colours().len() > 10);
    assert_eq!(
        picture(&["-fn", &format!("{MONO}:antialias=false")], "S")
            .colours()
            .len(),
        2
    );
}

#[test]
#[cfg(feature = "freetype")]
fn xft_resources_fill_in_what_the_name_leaves_open() {
    let is_subpixel = |name: &str| {
        let rig = Rig::new();
        rig.resources("Xft.rgba: rgb");
        // The system's rules may name an order, which would come first.
        let rules = "<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir></fontconfig>";
        rig.set_env("FONTCONFIG_FILE", rig.write("fonts.conf", rules));
        has_hue(&show(&start_on(&rig, &["-fn", name]), "S"))
    };
    assert!(is_subpixel(MONO) && !is_subpixel(&format!("{MONO}:rgba=none")));
}

#[test]
#[cfg(feature = "freetype")]
fn subpixel_text_has_coloured_edges_in_the_order_given() {
    let [rgb, bgr] =
        ["rgb", "bgr"].map(|order| picture(&["-fn", &format!("{MONO}:rgba={order}")], "S"));
    let swapped = bgr
        .colours()
        .into_iter()
        .map(|colour| colour.swap_bytes() >> 8);
    assert!(has_hue(&rgb) && rgb != bgr);
    assert_eq!(rgb.colours(), swapped.collect());
}

#[test]
#[cfg(feature = "freetype")]
fn a_bitmap_font_through_xft_takes_its_nearest_size_and_stays_sharp() {
    let term = start(&["-fn", "xft:Terminus:pixelsize=16.4"]);
    let picture = show(&term, "A\x1b[1mA");
    assert_eq!(
        (term.cell_size(), picture.colours()),
        ((8, 16), [BLACK, WHITE].into())
    );
    assert!(ink(&picture.cell(0, 1)) > ink(&picture.cell(0, 0)));
}

#[test]
fn bold_and_italic_come_from_the_same_family_unless_named_or_switched_off() {
    let text = "R\x1b[1mR\x1b[0;3mR";
    for font in ["7x13", MONO] {
        let derived = picture(&["-fn", font], text);
        assert!(
            ink(&derived.cell(0, 1)) > ink(&derived.cell(0, 0)),
            "{font}"
        );
        assert!(
            ink(&derived.cell(0, 2)) > 0 && derived.cell(0, 2) != derived.cell(0, 0),
            "{font}"
        );
    }
    let named = picture(&["-fn", "9x15bold", "-fb", "9x15", "-fi", ""], text);
    assert_eq!(named.cell(0, 1), picture(&["-fn", "9x15"], "R").cell(0, 0));
    assert_eq!(named.cell(0, 2), named.cell(0, 0));
}

#[test]
fn later_fonts_of_a_list_supply_what_the_first_lacks_whatever_their_encoding() {
    let font = |encoding: &str| format!("-misc-fixed-medium-r-normal--14-*-{encoding}");
    let unicode = picture(&["-fn", &font("iso10646-1")], "жλ€");
    let list = ["iso8859-1", "koi8-r", "iso8859-7", "iso8859-15"]
        .map(font)
        .join(", ");
    assert_eq!(picture(&["-fn", &list], "жλ€"), unicode);
}

#[test]
fn a_codeset_keeps_a_font_closed_until_one_of_its_characters_comes() {
    let list = format!("9x15,[codeset=KOI8-R]{MONO}");
    assert_eq!(picture(&["-fn", &list], "λ").colours().len(), 2);
    assert!(picture(&["-fn", &list], "ж").colours().len() > 2);
}

#[test]
fn a_program_can_change_the_font() {
    let term = start(&[]);
    term.print("Ag\x1b]710;10x20\x07");
    wait_eq("the new cell size", (10, 20), || term.cell_size());
    assert_eq!(term.drawn(), picture(&["-fn", "10x20"], "Ag"));
}

#[test]
fn a_font_that_cannot_be_used_is_named_and_changes_nothing() {
    let term = start(&[]);
    let before = show(&term, "Ag");
    for name in ["nosuchfont", "xft:mono:pixelsize=99999", "cursor"] {
        term.print(format!("\x1b]710;{name}\x07"));
        term.process.wait_for_stderr(name);
    }
    assert_eq!(term.drawn(), before);
}

#[test]
fn an_empty_font_name_followed_by_a_rare_character_is_harmless() {
    let term = start(&[]);
    let picture = show(
        &term,
        "\x1b]710;\x07\x1b]711;,\x07\u{10fffd}\u{1f9ff}\x1b[1m\u{2a6d6}\r\nok",
    );
    assert!(ink(&picture.cell(1, 0)) > 0);
}
