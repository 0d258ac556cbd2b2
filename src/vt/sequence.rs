//! Collecting the parameters of a control sequence.

/// Further parameters are dropped.
const MAX_PARAMETERS: usize = 32;
/// Larger values count as this.
const MAX_VALUE: u32 = u16::MAX as u32;

/// A control sequence as far as it has arrived.
#[derive(Default)]
pub struct Sequence {
    values: [u16; MAX_PARAMETERS],
    /// How many parameters have ended.
    count: usize,
    /// One bit for each parameter that has digits.
    given: u32,
    /// One bit for each parameter that a colon joins to the next.
    joined: u32,
    value: u32,
    has_digits: bool,
    is_started: bool,
    /// One of `< = > ? !` at the start, or 0.
    pub marker: u8,
    /// The last intermediate byte, or 0.
    pub intermediate: u8,
}

impl Sequence {
    #[inline]
    pub fn clear(&mut self) {
        *self = Self { values: self.values, ..Self::default() };
    }

    /// Takes bytes up to the first that is neither parameter nor intermediate. Returns how many.
    #[inline]
    pub fn collect(&mut self, bytes: &[u8]) -> usize {
        let mut taken = 0;
        if let Some(&first) = bytes.first().filter(|_| !self.is_started) {
            self.is_started = true;
            if matches!(first, b'<'..=b'?' | b'!') {
                (self.marker, taken) = (first, 1);
            }
        }
        // Locals, so that the digits of a number go from register to register.
        let (mut value, mut has_digits) = (self.value, self.has_digits);
        while let Some(&byte) = bytes.get(taken) {
            let digit = byte.wrapping_sub(b'0');
            if digit < 10 {
                (value, has_digits) = ((value * 10 + u32::from(digit)).min(MAX_VALUE), true);
            } else if byte | 1 == b';' {
                self.push(value, has_digits, byte == b':');
                (value, has_digits) = (0, false);
            } else if byte.wrapping_sub(0x20) < 0x20 {
                self.intermediate = byte;
            } else {
                break;
            }
            taken += 1;
        }
        (self.value, self.has_digits) = (value, has_digits);
        taken
    }

    /// Ends the last parameter. A sequence always has at least one.
    #[inline]
    pub fn finish(&mut self) {
        self.push(self.value, self.has_digits, false);
    }

    #[inline]
    fn push(&mut self, value: u32, has_digits: bool, is_joined: bool) {
        if let Some(slot) = self.values.get_mut(self.count) {
            *slot = value as u16;
            self.given |= u32::from(has_digits) << self.count;
            self.joined |= u32::from(is_joined) << self.count;
            self.count += 1;
        }
    }

    /// The parameters, with 0 for those that were left empty.
    #[inline]
    pub fn values(&self) -> &[u16] {
        &self.values[..self.count]
    }

    /// A parameter that defaults to 0.
    #[inline]
    pub fn value(&self, index: usize) -> u16 {
        self.values().get(index).copied().unwrap_or(0)
    }

    /// A parameter that defaults to 1. An explicit 0 stays 0.
    #[inline]
    pub fn count(&self, index: usize) -> u16 {
        if self.given >> index & 1 == 1 { self.values[index] } else { 1 }
    }

    /// How many sub-parameters colons attach to the parameter at `index`.
    #[inline]
    pub fn attached_to(&self, index: usize) -> usize {
        if self.joined == 0 {
            return 0;
        }
        ((self.joined >> index).trailing_ones() as usize).min(self.count - index - 1)
    }
}
