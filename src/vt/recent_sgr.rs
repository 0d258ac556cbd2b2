//! Remembering what short SGR sequences do.
//!
//! A program uses the same few over and over, in an order that branches cannot predict. Looking the
//! bytes up takes no branch for each parameter, as reading them does.

use super::sequence::Sequence;
use super::sgr;
use crate::screen::{Pen, PenChange};

/// Far more than a program has styles, and few enough to stay in the processor's cache.
const SLOTS: usize = 256;
/// The bits of which a parameter byte has neither and a final byte has one, for each byte of a word.
const HIGH_BITS: u64 = u64::from_ne_bytes([0xc0; 8]);
/// 2^64 divided by the golden ratio. Multiplying by it mixes every byte of a key into the top bits.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The parameters of an SGR sequence, padded with bytes that cannot be among them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key(u64);

impl Key {
    const NO_PARAMETERS: Self = Self(u64::MAX);

    /// The key for the bytes after an introducer and how many it stands for, if they may be a short SGR.
    #[inline(always)]
    pub fn of(bytes: &[u8]) -> Option<(Self, usize)> {
        let (word, [_, ..]) = bytes.split_first_chunk()? else {
            return None;
        };
        let word = u64::from_le_bytes(*word);
        let len = (word & HIGH_BITS).trailing_zeros() / u8::BITS;
        let key = Self(word | u64::MAX.unbounded_shl(len * u8::BITS));
        (bytes[len as usize] == b'm').then_some((key, len as usize + 1))
    }

    #[inline(always)]
    fn slot(self) -> usize {
        (self.0.wrapping_mul(MIXER) >> (u64::BITS - SLOTS.ilog2())) as usize
    }
}

pub struct RecentSgr(Box<[(Key, PenChange); SLOTS]>);

impl Default for RecentSgr {
    fn default() -> Self {
        Self(Box::new(
            [(Key::NO_PARAMETERS, PenChange::made_by(Pen::reset)); SLOTS],
        ))
    }
}

impl RecentSgr {
    /// Applies the sequence that `bytes` starts with, and returns its length. 0 if it is not remembered.
    #[inline(always)]
    pub fn apply(&self, pen: &mut Pen, bytes: &[u8]) -> usize {
        match bytes {
            [0x1b, b'[', b'm', ..] => {
                pen.reset();
                3
            }
            [0x1b, b'[', after @ ..] => match Key::of(after) {
                Some((key, len)) if self.recall(pen, key) => 2 + len,
                _ => 0,
            },
            _ => 0,
        }
    }

    /// Applies a sequence if it is remembered, and returns whether it is.
    #[inline(always)]
    pub fn recall(&self, pen: &mut Pen, key: Key) -> bool {
        let (held, change) = &self.0[key.slot()];
        if *held == key {
            change.apply(pen);
        }
        *held == key
    }

    #[cold]
    pub fn insert(&mut self, key: Key, sequence: &Sequence) {
        self.0[key.slot()] = (key, PenChange::made_by(|pen| sgr::select(pen, sequence)));
    }
}

#[cfg(test)]
mod tests {
    use crate::locale::Locale;
    use crate::screen::Screen;
    use crate::vt::{Parser, Vt};

    #[test]
    fn a_remembered_sequence_changes_any_pen_as_it_does_when_read() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut parameters: Vec<_> = (0..110).map(|code| code.to_string()).collect();
        let odd = [
            "", "00", "4:0", "4:3", "38;5;9", "48:5:200", "58;5;1", "38;2;;;1", ">4", "?1", "1 ",
            "3\r1",
        ];
        parameters.extend(odd.repeat(5).into_iter().map(String::from));
        let [mut quick, mut slow] = [(); 2].map(|()| {
            let mut vt = Vt::new(Screen::new(10, 2, 0, Locale::open("C.UTF-8").unwrap()));
            vt.screen.set_link(";file:///kept");
            (Parser::default(), vt)
        });
        for _ in 0..20_000 {
            let chosen: Vec<_> = (0..rng.usize(1..3))
                .map(|_| &*parameters[rng.usize(..parameters.len())])
                .collect();
            let text = format!("\x1b[{}m\r\r\r\r\r\r\r\r", chosen.join(";"));
            assert_eq!(quick.0.advance(&mut quick.1, text.as_bytes()), text.len());
            text.bytes()
                .for_each(|byte| assert_eq!(slow.0.take_one(&mut slow.1, &[byte]), 1));
            assert_eq!(quick.1.screen.pen, slow.1.screen.pen, "{text:?}");
            assert_eq!(
                quick.1.modify_other_keys, slow.1.modify_other_keys,
                "{text:?}"
            );
        }
    }
}
