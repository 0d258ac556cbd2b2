//! Reading escape sequences, control sequences and DCS headers with the `vte` crate.
//!
//! `vte` is given only the printable ASCII of one sequence at a time. Text, controls and the bodies
//! of strings never reach it.

use super::sequence::{MAX_PARAMETERS, Sequence};

/// What a header starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Introducer {
    Escape,
    Csi,
    Dcs,
}

impl Introducer {
    fn bytes(self) -> &'static [u8] {
        match self {
            Self::Escape => b"\x1b",
            Self::Csi => b"\x1b[",
            Self::Dcs => b"\x1bP",
        }
    }

    /// The lowest final byte. Those from space up to it are parameters and intermediates.
    fn first_final(self) -> u8 {
        match self {
            Self::Escape => b'0',
            Self::Csi | Self::Dcs => b'@',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The final byte has not come yet.
    Unfinished,
    /// It has ended, but breaks the grammar or has more intermediates than any function that we know.
    Unusable,
    Complete,
}

#[derive(Default)]
pub struct HeaderReader {
    /// With no room for OSC strings.
    vte: vte::Parser<0>,
    /// `vte` reads an empty parameter as 0, so the ones with digits are noted here, a bit each.
    with_digits: u32,
    ended_parameters: u32,
}

impl HeaderReader {
    #[inline]
    pub fn begin(&mut self, introducer: Introducer) {
        // An escape starts afresh in any state, and calls nothing that a receiver acts on.
        let mut unused = Sequence::default();
        self.feed(introducer.bytes(), &mut unused);
        self.with_digits = 0;
        self.ended_parameters = 0;
    }

    /// Takes bytes up to the end of the header, or to one that cannot be in it. Returns how many.
    pub fn read(
        &mut self,
        introducer: Introducer,
        bytes: &[u8],
        sequence: &mut Sequence,
    ) -> (usize, Progress) {
        let first_final = introducer.first_final();
        let is_inner = |byte: &&u8| (b' '..first_final).contains(byte);
        let inner = bytes.iter().take_while(is_inner).count();
        let is_ended = matches!(bytes.get(inner), Some(b' '..=b'~'));
        let taken = &bytes[..inner + usize::from(is_ended)];
        for byte in &bytes[..inner] {
            match byte {
                b'0'..=b'9' => self.with_digits |= 1_u32.unbounded_shl(self.ended_parameters),
                b':' | b';' => self.ended_parameters = self.ended_parameters.saturating_add(1),
                _ => {}
            }
        }
        sequence.with_digits = self.with_digits;
        let progress = match self.feed(taken, sequence) {
            true => Progress::Complete,
            false if is_ended => Progress::Unusable,
            false => Progress::Unfinished,
        };
        (taken.len(), progress)
    }

    /// Returns whether the bytes completed a sequence.
    fn feed(&mut self, bytes: &[u8], sequence: &mut Sequence) -> bool {
        let mut receiver = Receiver {
            sequence,
            is_complete: false,
        };
        self.vte.advance(&mut receiver, bytes);
        receiver.is_complete
    }
}

fn is_marker(byte: u8) -> bool {
    matches!(byte, b'<'..=b'?')
}

/// Copies what `vte` has read into a [`Sequence`].
struct Receiver<'a> {
    sequence: &'a mut Sequence,
    is_complete: bool,
}

impl Receiver<'_> {
    /// `vte` counts the marker among the intermediates.
    fn set_name(&mut self, intermediates: &[u8], final_byte: u8) {
        let (marker, intermediate) = match *intermediates {
            [] => (0, 0),
            [marker] if is_marker(marker) => (marker, 0),
            [marker, intermediate] if is_marker(marker) => (marker, intermediate),
            [intermediate] => (0, intermediate),
            _ => return,
        };
        self.sequence.set_name(marker, intermediate, final_byte);
        self.is_complete = true;
    }
}

impl vte::Perform for Receiver<'_> {
    fn esc_dispatch(&mut self, intermediates: &[u8], _overflowed: bool, final_byte: u8) {
        self.set_name(intermediates, final_byte);
    }

    fn csi_dispatch(
        &mut self,
        parameters: &vte::Params,
        intermediates: &[u8],
        overflowed: bool,
        final_byte: char,
    ) {
        // As in urxvt, too many parameters only cost the last ones.
        let only_parameters_overflowed =
            parameters.len() == MAX_PARAMETERS && intermediates.len() < 2;
        if !overflowed || only_parameters_overflowed {
            self.sequence.set_parameters(parameters);
            self.set_name(intermediates, final_byte as u8);
        }
    }

    fn hook(
        &mut self,
        parameters: &vte::Params,
        intermediates: &[u8],
        overflowed: bool,
        final_byte: char,
    ) {
        self.csi_dispatch(parameters, intermediates, overflowed, final_byte);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn describe(sequence: &Sequence) -> impl PartialEq + std::fmt::Debug + use<> {
        (
            sequence.name(),
            sequence.values().to_vec(),
            [0, 1, 2].map(|index| sequence.given(index)),
            sequence.has_sub_parameters(),
        )
    }

    fn parameter(rng: &mut fastrand::Rng) -> String {
        match rng.u8(..40) {
            0 => String::new(),
            1 => char::from(rng.u8(..)).into(),
            2 => rng.u32(..100_000).to_string(),
            _ => {
                let digits = rng.u32(1..=4);
                let value = rng.u32(..10_u32.pow(digits));
                format!("{value:0width$}", width = rng.usize(..3))
            }
        }
    }

    #[test]
    fn the_fast_path_reads_what_vte_reads() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut reader = HeaderReader::default();
        let mut quick = Sequence::default();
        let mut slow = Sequence::default();
        let mut plain = 0;
        for _ in 0..20_000 {
            let marker = rng.choice(["", "", "", "?", "?", ">"]).unwrap();
            let parameters: Vec<_> = (0..rng.usize(..20)).map(|_| parameter(&mut rng)).collect();
            let ending = rng.char('?'..='\x7f');
            let text = format!("{marker}{}{ending}{:60}", parameters.join(";"), ";1");
            let Some(len) = quick.read_plain(text.as_bytes()) else {
                continue;
            };
            reader.begin(Introducer::Csi);
            let outcome = reader.read(Introducer::Csi, text.as_bytes(), &mut slow);
            assert_eq!(outcome, (len, Progress::Complete), "{text:?}");
            assert_eq!(describe(&quick), describe(&slow), "{text:?}");
            plain += 1;
        }
        assert!(plain > 5000, "only {plain} were plain");
    }
}
