//! Colour fonts of the COLR kind, and fonts whose glyphs cannot be drawn. The font is made here.

use super::*;

/// Has a gradient from red on the left to blue on the right.
const PAINTED: char = '😀';
/// Has an empty outline and no paint, as every glyph of a font with only SVG pictures has for us.
const EMPTY: char = '☂';

fn words(values: &[i32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|&value| (value as u16).to_be_bytes())
        .collect()
}

fn longs(values: &[u32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect()
}

/// Glyph 1 is `PAINTED`, 2 is `EMPTY`, and 3 the square that is painted. An em is 1000 units.
fn tables() -> [(&'static [u8; 4], Vec<u8>); 10] {
    let square = [
        words(&[1, 0, -200, 1000, 800, 3, 0]),
        vec![1; 4],
        words(&[0, 0, 1000, 0, -200, 1000, 0, -1000, 0]),
    ]
    .concat();
    let colr = [
        // The header of version 1, and a list of one glyph.
        words(&[1, 0, 0, 0, 0, 0, 0]),
        longs(&[34, 0, 0, 0, 0, 1]),
        words(&[1, 0, 10]),
        // PaintGlyph, PaintLinearGradient, and a colour line with two stops.
        vec![10, 0, 0, 6, 0, 3, 4, 0, 0, 16],
        words(&[300, 0, 700, 0, 300, 1000]),
        vec![0],
        words(&[2, 0, 0, 0x4000, 0x4000, 1, 0x4000]),
    ];
    let cmap = [
        words(&[0, 1, 3, 10, 0, 12, 12, 0]),
        longs(&[
            40,
            0,
            2,
            EMPTY.into(),
            EMPTY.into(),
            2,
            PAINTED.into(),
            PAINTED.into(),
            1,
        ]),
    ];
    let family = words(&Vec::from_iter("Painted".bytes().map(i32::from)));
    let head = [
        longs(&[0x10000, 0, 0, 0x5f0f_3cf5]),
        words(&[
            0, 1000, 0, 0, 0, 0, 0, 0, 0, 0, 0, -200, 1000, 800, 0, 8, 2, 0, 0,
        ]),
    ];
    [
        (b"COLR", colr.concat()),
        (
            b"CPAL",
            [
                words(&[0, 2, 1, 2, 0, 14, 0]),
                longs(&[0x0000_ffff, 0xff00_00ff]),
            ]
            .concat(),
        ),
        (b"cmap", cmap.concat()),
        (b"glyf", square.clone()),
        (b"head", head.concat()),
        (
            b"hhea",
            words(&[
                1, 0, 800, -200, 0, 1000, 0, 0, 1000, 1, 0, 0, 0, 0, 0, 0, 0, 1,
            ]),
        ),
        (b"hmtx", words(&[1000, 0, 0, 0, 0])),
        (b"loca", words(&[0, 0, 0, 0, square.len() as i32 / 2])),
        (
            b"maxp",
            words(&[1, 0, 4, 4, 1, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0]),
        ),
        (
            b"name",
            [
                words(&[0, 1, 18, 3, 1, 0x409, 1, family.len() as i32, 0]),
                family,
            ]
            .concat(),
        ),
    ]
}

fn font_file() -> Vec<u8> {
    let tables = tables();
    let mut directory = words(&[1, 0, tables.len() as i32, 128, 3, 32]);
    let start = directory.len() + 16 * tables.len();
    let mut data = Vec::new();
    for (tag, table) in tables {
        directory.extend(tag);
        directory.extend(longs(&[0, (start + data.len()) as u32, table.len() as u32]));
        data.extend(table);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    [directory, data].concat()
}

fn start_with_font(list: &str) -> Term {
    let rig = Rig::new();
    rig.write(".fonts/Painted.ttf", font_file());
    start_on(&rig, &["-fn", list])
}

#[test]
fn a_colr_version_1_glyph_is_painted_with_its_gradient() {
    let picture = show(&start_with_font("10x20,xft:Painted"), &PAINTED.to_string());
    let [left, middle, right] = [3, 10, 16].map(|x| picture.pixel(x, 10));
    assert_eq!([left, right], [RED, BLUE]);
    assert!(middle & RED != 0 && middle & BLUE != 0 && middle & 0xff00 == 0);
}

#[test]
fn a_font_whose_glyph_comes_out_empty_is_passed_over() {
    let text = EMPTY.to_string();
    let shown = show(
        &start_with_font(&format!("fixed,xft:Painted,{MONO}")),
        &text,
    );
    assert!(ink(&shown) > 0);
    assert_eq!(shown, picture(&["-fn", &format!("fixed,{MONO}")], &text));
}
