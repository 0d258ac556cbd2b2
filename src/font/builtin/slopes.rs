//! The slanted and round glyphs of the legacy computing block: wedges, triangles, diagonals and circles.

use super::mosaics::is_in_shade;
use crate::font::bitmap::Bitmap;

/// A place in the cell: halves of its width from the left, and sixths of its height from the top.
type Anchor = (u8, u8);

const TOP_LEFT: Anchor = (0, 0);
const TOP: Anchor = (1, 0);
const TOP_RIGHT: Anchor = (2, 0);
const HIGH_LEFT: Anchor = (0, 2);
const HIGH_RIGHT: Anchor = (2, 2);
const LEFT: Anchor = (0, 3);
const CENTRE: Anchor = (1, 3);
const RIGHT: Anchor = (2, 3);
const LOW_LEFT: Anchor = (0, 4);
const LOW_RIGHT: Anchor = (2, 4);
const BOTTOM_LEFT: Anchor = (0, 6);
const BOTTOM: Anchor = (1, 6);
const BOTTOM_RIGHT: Anchor = (2, 6);

/// From U+1FB3C on, what is under each of these lines. Then the same again, with what is over them.
#[rustfmt::skip]
const WEDGES: [[Anchor; 2]; 22] = [
    [LOW_LEFT, BOTTOM], [LOW_LEFT, BOTTOM_RIGHT], [HIGH_LEFT, BOTTOM], [HIGH_LEFT, BOTTOM_RIGHT],
    [TOP_LEFT, BOTTOM], [HIGH_LEFT, TOP], [HIGH_LEFT, TOP_RIGHT], [LOW_LEFT, TOP],
    [LOW_LEFT, TOP_RIGHT], [BOTTOM_LEFT, TOP], [LOW_LEFT, HIGH_RIGHT], [BOTTOM, LOW_RIGHT],
    [BOTTOM_LEFT, LOW_RIGHT], [BOTTOM, HIGH_RIGHT], [BOTTOM_LEFT, HIGH_RIGHT], [BOTTOM, TOP_RIGHT],
    [TOP, HIGH_RIGHT], [TOP_LEFT, HIGH_RIGHT], [TOP, LOW_RIGHT], [TOP_LEFT, LOW_RIGHT],
    [TOP, BOTTOM_RIGHT], [HIGH_LEFT, LOW_RIGHT],
];

const DIAMOND: [[Anchor; 2]; 4] = [[TOP, LEFT], [TOP, RIGHT], [LEFT, BOTTOM], [RIGHT, BOTTOM]];
/// From U+1FBA0 on, which sides of the diamond are drawn.
const DIAMOND_SIDES: [u8; 15] = [1, 2, 4, 8, 5, 10, 12, 3, 9, 6, 14, 13, 11, 7, 15];

/// From U+1FBD0 on, lines through these places.
#[rustfmt::skip]
const DIAGONALS: [&[Anchor]; 16] = [
    &[RIGHT, BOTTOM_LEFT], &[TOP_RIGHT, LEFT], &[TOP_LEFT, RIGHT], &[LEFT, BOTTOM_RIGHT],
    &[TOP_LEFT, BOTTOM], &[TOP, BOTTOM_RIGHT], &[TOP_RIGHT, BOTTOM], &[TOP, BOTTOM_LEFT],
    &[TOP_LEFT, CENTRE, TOP_RIGHT], &[TOP_RIGHT, CENTRE, BOTTOM_RIGHT],
    &[BOTTOM_LEFT, CENTRE, BOTTOM_RIGHT], &[TOP_LEFT, CENTRE, BOTTOM_LEFT],
    &[TOP_LEFT, BOTTOM, TOP_RIGHT], &[TOP_RIGHT, LEFT, BOTTOM_RIGHT],
    &[BOTTOM_LEFT, TOP, BOTTOM_RIGHT], &[TOP_LEFT, RIGHT, BOTTOM_LEFT],
];

/// The centres of the half circles, and then of the quarter circles.
const CIRCLES: [Anchor; 8] = [
    TOP,
    RIGHT,
    BOTTOM,
    LEFT,
    TOP_RIGHT,
    BOTTOM_LEFT,
    BOTTOM_RIGHT,
    TOP_LEFT,
];

/// The width of a line, in pixels: that of the light box-drawing lines.
const STROKE: f32 = 1.0;

#[derive(Clone, Copy)]
struct Plane {
    width: i32,
    height: i32,
}

impl Plane {
    /// On the pixels where sextants change, so that wedges meet them exactly.
    fn place(self, (halves, sixths): Anchor) -> (f32, f32) {
        let x = (f32::from(halves) * self.width as f32 / 2.0).ceil();
        let y = (f32::from(sixths) * self.height as f32 / 6.0).ceil();
        (x, y)
    }

    /// Whether a point is under the endless line through two places, which are given from the left.
    fn is_under(self, line: [Anchor; 2], x: f32, y: f32) -> bool {
        let [(x0, y0), (x1, y1)] = line.map(|anchor| self.place(anchor));
        (y - y0) * (x1 - x0) > (x - x0) * (y1 - y0)
    }

    /// Which of the triangles between the diagonals has a point: the left, upper, right or lower.
    fn triangle_at(self, x: f32, y: f32) -> usize {
        let under_falling = self.is_under([TOP_LEFT, BOTTOM_RIGHT], x, y);
        let under_rising = self.is_under([BOTTOM_LEFT, TOP_RIGHT], x, y);
        match (under_falling, under_rising) {
            (true, false) => 0,
            (false, false) => 1,
            (false, true) => 2,
            (true, true) => 3,
        }
    }

    fn is_on(self, line: [Anchor; 2], x: f32, y: f32) -> bool {
        let [(x0, y0), (x1, y1)] = line.map(|anchor| self.place(anchor));
        let run = x1 - x0;
        let rise = y1 - y0;
        let along =
            (((x - x0) * run + (y - y0) * rise) / (run * run + rise * rise)).clamp(0.0, 1.0);
        (x - x0 - along * run).hypot(y - y0 - along * rise) <= STROKE / 2.0
    }

    fn is_on_diamond(self, sides: u8, x: f32, y: f32) -> bool {
        (0..)
            .zip(DIAMOND)
            .any(|(bit, side)| sides >> bit & 1 != 0 && self.is_on(side, x, y))
    }

    /// How far a point is inside a circle as wide as the cell.
    fn depth_in_circle(self, centre: Anchor, x: f32, y: f32) -> f32 {
        let (centre_x, centre_y) = self.place(centre);
        self.width.min(self.height) as f32 / 2.0 - (x - centre_x).hypot(y - centre_y)
    }

    /// Stripes that repeat twice across a cell and four times down it, and so go on in the next.
    fn is_in_hatching(self, x: f32, y: f32) -> bool {
        (2.0 * x / self.width as f32 - 4.0 * y / self.height as f32).rem_euclid(1.0) < 0.4
    }
}

pub fn draw(ch: char, width: i32, height: i32) -> Option<Bitmap> {
    let plane = Plane { width, height };
    let code = u32::from(ch);
    let after = |first: u32| (code - first) as usize;
    let smooth = |covers: &dyn Fn(f32, f32) -> bool| Bitmap::smooth(width, height, covers);
    Some(match code {
        0x1fb3c..=0x1fb51 => smooth(&|x, y| plane.is_under(WEDGES[after(0x1fb3c)], x, y)),
        0x1fb52..=0x1fb67 => smooth(&|x, y| !plane.is_under(WEDGES[after(0x1fb52)], x, y)),
        0x1fb68..=0x1fb6b => smooth(&|x, y| plane.triangle_at(x, y) != after(0x1fb68)),
        0x1fb6c..=0x1fb6f => smooth(&|x, y| plane.triangle_at(x, y) == after(0x1fb6c)),
        0x1fb98 => smooth(&|x, y| plane.is_in_hatching(x, y)),
        0x1fb99 => smooth(&|x, y| plane.is_in_hatching(-x, y)),
        0x1fb9a => smooth(&|x, y| matches!(plane.triangle_at(x, y), 1 | 3)),
        0x1fb9b => smooth(&|x, y| matches!(plane.triangle_at(x, y), 0 | 2)),
        // Each shaded corner is two neighbouring triangles.
        0x1fb9c..=0x1fb9f => Bitmap::stencil(width, height, |x, y| {
            let triangle = plane.triangle_at(x as f32 + 0.5, y as f32 + 0.5);
            let first = after(0x1fb9c);
            is_in_shade(x, y) && (triangle == first || triangle == (first + 1) % 4)
        }),
        0x1fba0..=0x1fbae => {
            smooth(&|x, y| plane.is_on_diamond(DIAMOND_SIDES[after(0x1fba0)], x, y))
        }
        // A line that meets `─`, with a short stroke through it.
        0x1fbaf => Bitmap::stencil(width, height, |x, y| {
            let from_line = (y - (height - 1) / 2).abs();
            from_line == 0 || (x == (width - 1) / 2 && from_line <= height / 6)
        }),
        0x1fbbd => smooth(&|x, y| {
            !plane.is_on([TOP_LEFT, BOTTOM_RIGHT], x, y)
                && !plane.is_on([BOTTOM_LEFT, TOP_RIGHT], x, y)
        }),
        0x1fbbe => smooth(&|x, y| !plane.is_on([RIGHT, BOTTOM], x, y)),
        0x1fbbf => smooth(&|x, y| !plane.is_on_diamond(0b1111, x, y)),
        0x1fbd0..=0x1fbdf => smooth(&|x, y| {
            let mut lines = DIAGONALS[after(0x1fbd0)].windows(2);
            lines.any(|line| plane.is_on([line[0], line[1]], x, y))
        }),
        0x1fbe0..=0x1fbe3 => smooth(&|x, y| {
            (0.0..STROKE).contains(&plane.depth_in_circle(CIRCLES[after(0x1fbe0)], x, y))
        }),
        0x1fbe8..=0x1fbef => {
            smooth(&|x, y| plane.depth_in_circle(CIRCLES[after(0x1fbe8)], x, y) >= 0.0)
        }
        _ => return None,
    })
}
