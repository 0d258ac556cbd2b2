//! Xlib's regions: sets of pixels, from which extensions shape windows.

use std::cell::RefCell;

use x11rb::protocol::xproto::Rectangle;

use super::bridge::{Class, Handle, Package};

/// What Xlib's region functions return.
const SUCCESS: i32 = 1;
/// Beyond X's coordinates, and far from overflowing.
const FAR: i32 = 1 << 20;

#[derive(Default)]
pub struct Region(RefCell<Area>);

impl Class for Region {
    const PACKAGE: &'static str = "urxvt::region";
}

impl Region {
    /// The part of the region that X's coordinates can express.
    pub fn rectangles(&self) -> Vec<Rectangle> {
        let fit = |value: i32| value.clamp(i16::MIN.into(), i16::MAX.into());
        let rectangle = |block: &Block| {
            let [left, top, right, bottom] =
                [block.left, block.top, block.right, block.bottom].map(fit);
            Rectangle {
                x: left as i16,
                y: top as i16,
                width: (right - left) as u16,
                height: (bottom - top) as u16,
            }
        };
        self.0.borrow().0.iter().map(rectangle).collect()
    }

    fn area(&self) -> Area {
        self.0.borrow().clone()
    }

    fn store(&self, area: Area) -> i32 {
        self.0.replace(area);
        SUCCESS
    }
}

pub fn define() {
    let urxvt = Package("urxvt");
    urxvt.define("XCreateRegion", || Handle::new(Region::default()));
    urxvt.define("XDestroyRegion", |region: Handle<Region>| {
        region.revoke();
        SUCCESS
    });
    urxvt.define(
        "XUnionRectWithRegion",
        |x, y, width, height, source: Handle<Region>, result: Handle<Region>| {
            result.store(source.area().union(&Area::rectangle(x, y, width, height)))
        },
    );
    urxvt.define("XOffsetRegion", |region: Handle<Region>, dx, dy| {
        region.store(region.area().moved(dx, dy))
    });
    urxvt.define("XShrinkRegion", |region: Handle<Region>, dx, dy| {
        region.store(region.area().shrunk(dx, 0).shrunk(0, dy))
    });
    let binary = |name, combine: fn(&Area, &Area) -> Area| {
        urxvt.define(
            name,
            move |a: Handle<Region>, b: Handle<Region>, result: Handle<Region>| {
                result.store(combine(&a.area(), &b.area()))
            },
        );
    };
    binary("XUnionRegion", Area::union);
    binary("XSubtractRegion", Area::without);
    binary("XIntersectRegion", |a, b| a.without(&a.without(b)));
    binary("XXorRegion", |a, b| a.without(b).union(&b.without(a)));
}

/// A rectangle whose right and bottom edges are outside it.
#[derive(Clone, Copy)]
struct Block {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Block {
    fn is_empty(&self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    /// What lies above, below, left and right of `hole`.
    fn around(self, hole: &Self) -> Vec<Self> {
        let top = self.top.max(hole.top);
        let bottom = self.bottom.min(hole.bottom);
        let left = self.left.max(hole.left);
        let right = self.right.min(hole.right);
        if (Self {
            left,
            top,
            right,
            bottom,
        })
        .is_empty()
        {
            return vec![self];
        }
        let parts = [
            Self {
                bottom: top,
                ..self
            },
            Self {
                top: bottom,
                ..self
            },
            Self {
                top,
                bottom,
                right: left,
                ..self
            },
            Self {
                top,
                bottom,
                left: right,
                ..self
            },
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect()
    }

    /// Adds to each edge.
    fn shifted(self, [left, top, right, bottom]: [i32; 4]) -> Self {
        let add = |edge: i32, delta| edge.saturating_add(delta).clamp(-FAR, FAR);
        Self {
            left: add(self.left, left),
            top: add(self.top, top),
            right: add(self.right, right),
            bottom: add(self.bottom, bottom),
        }
    }
}

/// Blocks that do not overlap.
#[derive(Clone, Default)]
struct Area(Vec<Block>);

impl Area {
    fn rectangle(x: i32, y: i32, width: i32, height: i32) -> Self {
        let block = Block {
            left: 0,
            top: 0,
            right: width,
            bottom: height,
        }
        .shifted([x, y, x, y]);
        Self(Vec::from_iter((!block.is_empty()).then_some(block)))
    }

    fn without(&self, other: &Self) -> Self {
        let cut = |blocks: Vec<Block>, hole| {
            blocks
                .into_iter()
                .flat_map(|block| block.around(hole))
                .collect()
        };
        Self(other.0.iter().fold(self.0.clone(), cut))
    }

    fn union(&self, other: &Self) -> Self {
        Self([self.0.clone(), other.without(self).0].concat())
    }

    fn moved(&self, dx: i32, dy: i32) -> Self {
        Self(
            self.0
                .iter()
                .map(|block| block.shifted([dx, dy, dx, dy]))
                .collect(),
        )
    }

    fn grown(&self, dx: i32, dy: i32) -> Self {
        let add =
            |area: Self, block: &Block| area.union(&Self(vec![block.shifted([-dx, -dy, dx, dy])]));
        self.0.iter().fold(Self::default(), add)
    }

    /// Moves every edge inwards, or outwards for negative amounts, along one axis.
    fn shrunk(&self, dx: i32, dy: i32) -> Self {
        if dx < 0 || dy < 0 {
            return self.grown(dx.saturating_neg(), dy.saturating_neg());
        }
        let outside = Self::rectangle(-FAR, -FAR, 2 * FAR, 2 * FAR).without(self);
        self.without(&outside.grown(dx, dy))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture(area: &Area) -> Vec<String> {
        let covering = |x, y| {
            let covers =
                |b: &&Block| (b.left..b.right).contains(&x) && (b.top..b.bottom).contains(&y);
            area.0.iter().filter(covers).count().to_string()
        };
        (0..4)
            .map(|y| (0..6).map(|x| covering(x, y)).collect())
            .collect()
    }

    #[test]
    fn combined_areas_cover_each_pixel_once() {
        let a = Area::rectangle(0, 0, 4, 3);
        let b = Area::rectangle(2, 1, 4, 3);
        assert_eq!(
            picture(&a.union(&b)),
            ["111100", "111111", "111111", "001111"]
        );
        assert_eq!(
            picture(&a.without(&b)),
            ["111100", "110000", "110000", "000000"]
        );
    }

    #[test]
    fn shrinking_ignores_the_seams_between_blocks() {
        let area = Area::rectangle(0, 0, 3, 4)
            .union(&Area::rectangle(3, 0, 3, 4))
            .shrunk(2, 0)
            .shrunk(0, 1);
        assert_eq!(picture(&area), ["000000", "001100", "001100", "000000"]);
        assert_eq!(
            picture(&area.shrunk(-1, 0).moved(1, 1)),
            ["000000", "000000", "001111", "001111"]
        );
    }
}
