//! Glyphs that we draw ourselves, so that they join their neighbours at any cell size.

mod lines;
mod mosaics;
mod rule;
mod slopes;

pub use rule::Rule;

use super::bitmap::Bitmap;

/// The picture of a character that is built in, filling a box of the given size.
pub(super) fn draw(ch: char, width: i32, height: i32) -> Option<Bitmap> {
    match ch {
        '\u{2500}'..='\u{259f}' => Some(lines::draw(ch, width, height)),
        '\u{2800}'..='\u{28ff}' => Some(braille(ch as u8, width, height)),
        '\u{e0b0}'..='\u{e0bf}' => Some(powerline(ch as u8 & 0xf, width, height)),
        '\u{1cc00}'..='\u{1fbff}' => {
            mosaics::draw(ch, width, height).or_else(|| slopes::draw(ch, width, height))
        }
        _ => None,
    }
}

/// The outline that stands for a character that no font has.
pub(super) fn missing(width: i32, height: i32) -> Bitmap {
    // Two pixels clear of the top and the left, and one of the other sides.
    let right = width - 4;
    let bottom = height - 4;
    Bitmap::stencil(right.max(0) + 1, bottom.max(0) + 1, |x, y| {
        x == 0 || y == 0 || x == right || y == bottom
    })
    .moved(2, 2)
}

/// Square dots of one size, each centred in its eighth of the cell.
fn braille(dots: u8, width: i32, height: i32) -> Bitmap {
    const BITS: [[u8; 2]; 4] = [[0, 3], [1, 4], [2, 5], [6, 7]];
    let size = ((width + 2) / 4).min((height + 4) / 8).max(1);
    let dot_at = |position: i32, extent: i32, count: i32| {
        (0..count).position(|n| {
            (0..size).contains(&(position - ((2 * n + 1) * extent / count - size) / 2))
        })
    };
    Bitmap::stencil(width, height, |x, y| {
        let dot = dot_at(x, width, 2).zip(dot_at(y, height, 4));
        dot.is_some_and(|(column, row)| dots >> BITS[row][column] & 1 != 0)
    })
}

/// Arrows, half circles and two kinds of slope: each solid and outlined, then the same mirrored.
fn powerline(index: u8, width: i32, height: i32) -> Bitmap {
    let is_outline = index & 1 != 0;
    let is_mirrored = index & 2 != 0;
    let right = width as f32;
    let bottom = height as f32;
    let half = bottom / 2.0;
    let stroke = (right / 8.0).max(1.0);
    // How many pixels a point is inside the solid shape.
    let depth = |x: f32, y: f32| {
        let under_slope = |y: f32, rise: f32| (y * right - x * rise) / right.hypot(rise);
        match index / 4 {
            0 => under_slope(half - (y - half).abs(), half),
            1 => {
                let across = x / right;
                let down = (y - half) / half;
                let distance = across.hypot(down);
                (1.0 - distance) * distance / (across / right).hypot(down / half)
            }
            2 => under_slope(y, bottom),
            _ => under_slope(bottom - y, bottom),
        }
    };
    // An outlined slope is centred on the diagonal, to continue into the next row.
    let outline = if index < 8 {
        0.0..stroke
    } else {
        -stroke / 2.0..stroke / 2.0
    };
    Bitmap::smooth(width, height, |x, y| {
        let depth = depth(if is_mirrored { right - x } else { x }, y);
        if is_outline {
            outline.contains(&depth)
        } else {
            depth >= 0.0
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::bitmap::{CLEAR, COVERED};

    fn sizes() -> impl Iterator<Item = (i32, i32)> {
        (4..14).flat_map(|width| (2 * width - 1..2 * width + 4).map(move |height| (width, height)))
    }

    /// Which pixels have ink along the left, top, right and bottom edges.
    fn edges(ch: char, (width, height): (i32, i32)) -> [Vec<bool>; 4] {
        let bitmap = draw(ch, width, height).unwrap();
        let column = |x| (0..height).map(|y| bitmap.at(x, y) != CLEAR).collect();
        let row = |y| (0..width).map(|x| bitmap.at(x, y) != CLEAR).collect();
        [column(0), row(0), column(width - 1), row(height - 1)]
    }

    fn picture(ch: char, width: i32, height: i32) -> String {
        let bitmap = draw(ch, width, height).unwrap();
        let row = |y| {
            (0..width)
                .map(|x| if bitmap.at(x, y) == CLEAR { '.' } else { '#' })
                .collect::<String>()
        };
        (0..height).map(row).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn lines_meet_their_neighbours_at_every_size() {
        for size in sizes().filter(|&(width, _)| width > 4) {
            for (left, right) in [
                ('┌', '─'),
                ('─', '┤'),
                ('┏', '━'),
                ('═', '╗'),
                ('╭', '╮'),
                ('╰', '─'),
                ('─', '╯'),
            ] {
                let leaving = &edges(left, size)[2];
                let arriving = &edges(right, size)[0];
                assert!(
                    leaving.iter().zip(arriving).any(|(a, b)| a & b),
                    "{left}{right} at {size:?}"
                );
            }
            for (upper, lower) in [
                ('┌', '│'),
                ('┃', '┻'),
                ('╦', '║'),
                ('╭', '│'),
                ('╮', '╯'),
                ('│', '╰'),
            ] {
                assert_eq!(
                    edges(upper, size)[3],
                    edges(lower, size)[1],
                    "{upper} over {lower} at {size:?}"
                );
            }
        }
    }

    #[test]
    fn blocks_and_arrows_reach_the_edges() {
        for size @ (width, height) in sizes() {
            assert!(
                draw('█', width, height)
                    .unwrap()
                    .pixels
                    .iter()
                    .all(|&pixel| pixel == COVERED)
            );
            for (arrow, edge) in [
                ('\u{e0b0}', 0),
                ('\u{e0b2}', 2),
                ('\u{e0b4}', 0),
                ('\u{e0b6}', 2),
            ] {
                assert!(
                    edges(arrow, size)[edge].iter().all(|&inked| inked),
                    "{arrow:?} at {size:?}"
                );
            }
        }
    }

    #[test]
    fn arms_have_their_weights() {
        assert_eq!(picture('┢', 5, 5), "..#.. ..### .#### .#### .###.");
        assert_eq!(picture('╒', 5, 5), "..... ..### ..#.. ..### ..#..");
    }

    #[test]
    fn braille_dots_are_numbered_down_then_across() {
        assert_eq!(
            picture('⡡', 4, 8),
            "#... .... .... .... ..#. .... #... ...."
        );
    }

    /// The legacy computing characters that are built in.
    fn legacy() -> impl Iterator<Item = char> {
        ('\u{1cc00}'..='\u{1fbff}').filter(|&ch| draw(ch, 1, 1).is_some())
    }

    #[test]
    fn mosaics_have_the_parts_that_their_names_give() {
        // SEXTANT-1, -235 and -23456, then OCTANT-3, -235 and -2345678.
        assert_eq!(picture('\u{1fb00}', 2, 3), "#. .. ..");
        assert_eq!(picture('\u{1fb14}', 2, 3), ".# #. #.");
        assert_eq!(picture('\u{1fb3b}', 2, 3), ".# ## ##");
        assert_eq!(picture('\u{1cd00}', 2, 4), ".. #. .. ..");
        assert_eq!(picture('\u{1cd0e}', 2, 4), ".# #. #. ..");
        assert_eq!(picture('\u{1cde5}', 2, 4), ".# ## ## ##");
        // LEFT HALF UPPER ONE QUARTER BLOCK, and MIDDLE RIGHT ONE QUARTER BLOCK.
        assert_eq!(picture('\u{1cea8}', 2, 4), "#. .. .. ..");
        assert_eq!(picture('\u{1fbe7}', 2, 4), ".. .# .# ..");
    }

    #[test]
    fn a_mosaic_and_its_opposite_fill_the_cell_exactly_at_every_size() {
        let sextants = ('\u{1fb00}'..='\u{1fb3b}').zip(('\u{1fb00}'..='\u{1fb3b}').rev());
        let wedges = ('\u{1fb3c}'..='\u{1fb51}').zip('\u{1fb52}'..);
        let others = [
            ('\u{1cd00}', '\u{1cde3}'),
            ('▒', '\u{1fb90}'),
            ('\u{1fb68}', '\u{1fb6c}'),
        ];
        for (one, other) in sextants.chain(wedges).chain(others) {
            for (width, height) in sizes().step_by(3) {
                let [a, b] = [one, other].map(|ch| draw(ch, width, height).unwrap().pixels);
                let is_full =
                    |(a, b): (&[u8; 4], &[u8; 4])| matches!(a[3].checked_add(b[3]), Some(254..));
                assert!(a.iter().zip(&b).all(is_full), "{one:?} at {width}x{height}");
            }
        }
    }

    #[test]
    fn every_legacy_glyph_has_ink_and_a_picture_of_its_own() {
        assert_eq!(legacy().count(), 562);
        let mut seen = Vec::new();
        // The heavy horizontal fill is rightly the same as an octant.
        for ch in legacy().filter(|&ch| ch != '\u{1fb97}') {
            let picture = draw(ch, 16, 32).unwrap();
            assert!(picture.has_ink() && !seen.contains(&picture), "{ch:?}");
            seen.push(picture);
        }
    }

    #[test]
    fn every_glyph_can_be_drawn_in_the_smallest_cells() {
        let all = ('\u{2500}'..='\u{259f}')
            .chain('\u{2800}'..='\u{28ff}')
            .chain('\u{e0b0}'..='\u{e0bf}')
            .chain(legacy());
        for (ch, (width, height)) in
            all.flat_map(|ch| [(1, 1), (1, 9), (2, 2), (9, 1)].map(|size| (ch, size)))
        {
            assert_eq!(
                draw(ch, width, height).unwrap().pixels.len() as i32,
                width * height
            );
        }
    }
}
