//! Box drawing and block elements, U+2500 to U+259F, on the same pixels as urxvt puts them.

use std::ops::RangeInclusive;

use crate::font::bitmap::Bitmap;

/// The left, upper, right and lower arm of each box character: light, heavy, double or none.
const ARMS: &str = "\
    l.l. h.h. .l.l .h.h .... .... .... .... .... .... .... .... ..ll ..hl ..lh ..hh \
    l..l h..l l..h h..h .ll. .lh. .hl. .hh. ll.. hl.. lh.. hh.. .lll .lhl .hll .llh \
    .hlh .hhl .lhh .hhh ll.l hl.l lh.l ll.h lh.h hh.l hl.h hh.h l.ll h.ll l.hl h.hl \
    l.lh h.lh l.hh h.hh lll. hll. llh. hlh. lhl. hhl. lhh. hhh. llll hlll llhl hlhl \
    lhll lllh lhlh hhll lhhl hllh llhh hhhl hlhh hhlh lhhh hhhh .... .... .... .... \
    d.d. .d.d ..dl ..ld ..dd d..l l..d d..d .ld. .dl. .dd. dl.. ld.. dd.. .ldl .dld \
    .ddd dl.l ld.d dd.d d.dl l.ld d.dd dld. ldl. ddd. dldl ldld dddd .... .... .... \
    .... .... .... .... l... .l.. ..l. ...l h... .h.. ..h. ...h l.h. .l.h h.l. .h.l";

/// The width or the height of a cell.
#[derive(Clone, Copy)]
struct Axis(i32);

impl Axis {
    fn middle(self) -> i32 {
        (self.0 - 1) / 2
    }

    /// The pixels from one eighth of the way to another.
    fn eighths(self, from: i32, to: i32) -> RangeInclusive<i32> {
        let pixel = |eighth: i32| ((self.0 - 1) * eighth + eighth * 7 / 8) / 8;
        pixel(from)..=pixel(to)
    }

    /// Whether a line of this weight, running across the axis, covers a position on it.
    fn in_stroke(self, weight: u8, position: i32) -> bool {
        matches!(
            (weight, (position - self.middle()).abs()),
            (b'l' | b'h', 0) | (b'h' | b'd', 1)
        )
    }
}

pub fn draw(ch: char, width: i32, height: i32) -> Bitmap {
    let across = Axis(width);
    let down = Axis(height);
    let index = ch as i32 - 0x2500;
    let block = |(left, right), (top, bottom)| {
        let columns = across.eighths(left, right);
        let rows = down.eighths(top, bottom);
        Bitmap::stencil(width, height, |x, y| {
            columns.contains(&x) && rows.contains(&y)
        })
    };
    match ch {
        '┄'..='┇' => dashes(index, &[(0, 1), (3, 5), (7, 8)], across, down),
        '┈'..='┋' => dashes(index, &[(0, 1), (2, 3), (4, 5), (6, 7)], across, down),
        '╌'..='╏' => dashes(index, &[(0, 3), (5, 8)], across, down),
        '╭'..='╰' => corner(
            matches!(ch, '╭' | '╰'),
            matches!(ch, '╭' | '╮'),
            width,
            height,
        ),
        '╱'..='╳' => Bitmap::stencil(width, height, |x, y| {
            let falls = |y| is_on_diagonal(x, y, width - 1, height - 1);
            (ch != '╱' && falls(y)) || (ch != '╲' && falls(height - 1 - y))
        }),
        '▀' => block((0, 8), (0, 4)),
        '▁'..='█' => block((0, 8), (0x88 - index, 8)),
        '▉'..='▏' => block((0, 0x90 - index), (0, 8)),
        '▐' => block((4, 8), (0, 8)),
        '░' => Bitmap::stencil(width, height, |x, y| (x | y) & 1 == 0),
        '▒' => Bitmap::stencil(width, height, |x, y| (x ^ y) & 1 == 0),
        '▓' => Bitmap::stencil(width, height, |x, y| x & y & 1 == 0),
        '▔' => block((0, 8), (0, 1)),
        '▕' => block((7, 8), (0, 8)),
        '▖'..='▟' => quadrants(ch, across, down),
        _ => arms(index as usize, across, down),
    }
}

fn arms(index: usize, across: Axis, down: Axis) -> Bitmap {
    let [left, up, right, below] = std::array::from_fn(|arm| ARMS.as_bytes()[index * 5 + arm]);
    Bitmap::stencil(across.0, down.0, |x, y| {
        (x <= across.middle() && down.in_stroke(left, y))
            || (x >= across.middle() && down.in_stroke(right, y))
            || (y <= down.middle() && across.in_stroke(up, x))
            || (y >= down.middle() && across.in_stroke(below, x))
    })
}

/// Each group of four is light and heavy horizontal, then light and heavy vertical.
fn dashes(index: i32, spans: &[(i32, i32)], across: Axis, down: Axis) -> Bitmap {
    let weight = if index & 1 == 0 { b'l' } else { b'h' };
    let in_dash = |axis: Axis, position| {
        spans
            .iter()
            .any(|&(from, to)| axis.eighths(from, to).contains(&position))
    };
    Bitmap::stencil(across.0, down.0, |x, y| match index & 2 {
        0 => in_dash(across, x) && down.in_stroke(weight, y),
        _ => in_dash(down, y) && across.in_stroke(weight, x),
    })
}

fn quadrants(ch: char, across: Axis, down: Axis) -> Bitmap {
    let users = [
        (0, 0, "▘▙▚▛▜"),
        (4, 0, "▛▜▝▞▟"),
        (0, 4, "▖▙▛▞▟"),
        (4, 4, "▗▙▚▜▟"),
    ];
    Bitmap::stencil(across.0, down.0, |x, y| {
        users.iter().any(|&(left, top, characters)| {
            across.eighths(left, left + 4).contains(&x)
                && down.eighths(top, top + 4).contains(&y)
                && characters.contains(ch)
        })
    })
}

/// Whether a pixel is on the thinnest unbroken line from the origin to `(right, bottom)`.
fn is_on_diagonal(x: i32, y: i32, right: i32, bottom: i32) -> bool {
    let nearest = |step: i32, rise: i32, run: i32| (2 * step * rise + run) / (2 * run).max(1);
    if bottom >= right {
        x == nearest(y, right, bottom)
    } else {
        y == nearest(x, bottom, right)
    }
}

/// A quarter of an ellipse that joins the middles of two edges.
fn corner(goes_right: bool, goes_down: bool, width: i32, height: i32) -> Bitmap {
    let radius = |size: i32| (size - 1) as f32 / 2.0;
    let radius_x = radius(width);
    let radius_y = radius(height);
    // The distance inwards from the centre, which is at or just beyond the cell's corner.
    let inwards = |position: i32, size: i32, is_far: bool| match is_far {
        true => (Axis(size).middle() - position) as f32 + radius(size),
        false => (position - Axis(size).middle()) as f32 + radius(size),
    };
    let reach = |along: f32, radius: f32, other: f32| {
        other * (1.0 - (along / radius).powi(2)).max(0.0).sqrt()
    };
    Bitmap::stencil(width, height, |x, y| {
        let dx = inwards(x, width, goes_right);
        let dy = inwards(y, height, goes_down);
        let dx = dx.abs();
        let dy = dy.abs();
        let is_nearest = |distance: f32, exact: f32| (-0.5..0.5).contains(&(exact - distance));
        let is_steep = dx * radius_y * radius_y >= dy * radius_x * radius_x;
        dx <= radius_x
            && dy <= radius_y
            && match is_steep {
                true => is_nearest(dx, reach(dy, radius_y, radius_x)),
                false => is_nearest(dy, reach(dx, radius_x, radius_y)),
            }
    })
}
