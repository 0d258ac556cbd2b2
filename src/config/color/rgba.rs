//! A colour.

/// A colour with sixteen bits a channel, as X counts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgba {
    pub r: u16,
    pub g: u16,
    pub b: u16,
    pub a: u16,
}

impl Rgba {
    /// An opaque colour from eight-bit channels.
    pub const fn rgb8(r: u8, g: u8, b: u8) -> Self {
        Self {
            r: widen(r),
            g: widen(g),
            b: widen(b),
            a: u16::MAX,
        }
    }
}

/// Repeats eight bits to make sixteen, so that the brightest stays the brightest.
pub(super) const fn widen(channel: u8) -> u16 {
    u16::from_be_bytes([channel, channel])
}
