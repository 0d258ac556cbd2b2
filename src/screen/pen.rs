//! The style that new text gets, and changes to it as values.

use super::style::{Color, Effects, Paint};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    /// Bits of [`super::style::Style::ATTRIBUTES`].
    pub attributes: u32,
    pub paint: Paint,
}

type Bits = [u32; 6];

impl Pen {
    /// SGR 0. A link and protection are not attributes: they last until they are ended.
    #[inline]
    pub fn reset(&mut self) {
        self.attributes = 0;
        self.paint = Paint {
            link: self.paint.link,
            effects: self.paint.effects & Effects::PROTECTED.union(Effects::GUARDED),
            ..Paint::DEFAULT
        };
    }

    #[inline(always)]
    fn to_bits(self) -> Bits {
        let Paint {
            fg,
            bg,
            underline,
            effects,
            link,
        } = self.paint;
        [
            self.attributes,
            fg.0,
            bg.0,
            underline.0,
            effects.bits(),
            link,
        ]
    }

    #[inline(always)]
    fn from_bits([attributes, fg, bg, underline, effects, link]: Bits) -> Self {
        let [fg, bg, underline] = [fg, bg, underline].map(Color);
        let effects = Effects::from_bits_retain(effects);
        Self {
            attributes,
            paint: Paint {
                fg,
                bg,
                underline,
                effects,
                link,
            },
        }
    }
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            attributes: 0,
            paint: Paint::DEFAULT,
        }
    }
}

/// Which bits of a pen some edit sets, and which it keeps.
#[derive(Clone, Copy)]
pub struct PenChange {
    set: Bits,
    kept: Bits,
}

impl PenChange {
    /// Records an edit that writes to the pen without regard to what it holds, as all of SGR does.
    pub fn made_by(edit: impl Fn(&mut Pen)) -> Self {
        let [set, kept] = [0, u32::MAX].map(|bits| {
            let mut pen = Pen::from_bits([bits; 6]);
            edit(&mut pen);
            pen.to_bits()
        });
        Self { set, kept }
    }

    #[inline(always)]
    pub fn apply(&self, pen: &mut Pen) {
        let old = pen.to_bits();
        *pen = Pen::from_bits(std::array::from_fn(|at| {
            old[at] & self.kept[at] | self.set[at]
        }));
    }
}
