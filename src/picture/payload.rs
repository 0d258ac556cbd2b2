//! Collecting a picture's data as it streams in: base64, and zlib under that.

use base64::Engine as _;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use flate2::{Decompress, FlushDecompress, Status};

use super::budget::{Buffer, Memory};
use super::refusal::{Fault, Result};

const LENIENT_BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);
/// Base64 writes three bytes as this many characters.
const GROUP: usize = 4;
const INFLATED_AT_ONCE: usize = 32 << 10;

/// Decodes base64 that is split anywhere. Programs pad each chunk, only the last, or none, and
/// scripts leave in the line breaks of `base64`.
#[derive(Default)]
pub struct Base64 {
    undecoded: Vec<u8>,
    decoded: Vec<u8>,
}

impl Base64 {
    /// Returns the bytes that `text` completes.
    pub fn decode(&mut self, mut text: &[u8]) -> Result<&[u8]> {
        self.decoded.clear();
        while let Some(end) = memchr::memchr3(b'=', b'\n', b'\r', text) {
            self.undecoded.extend_from_slice(&text[..end]);
            if text[end] == b'=' {
                self.convert(self.undecoded.len())?;
            }
            text = &text[end + 1..];
        }
        self.undecoded.extend_from_slice(text);
        self.convert(self.undecoded.len() / GROUP * GROUP)?;
        Ok(&self.decoded)
    }

    /// Returns the last bytes of text that was not padded.
    pub fn finish(&mut self) -> Result<&[u8]> {
        self.decode(b"=")
    }

    fn convert(&mut self, characters: usize) -> Result<()> {
        LENIENT_BASE64
            .decode_vec(&self.undecoded[..characters], &mut self.decoded)
            .map_err(|_| Fault::Invalid.because("the data is not base64"))?;
        self.undecoded.drain(..characters);
        Ok(())
    }
}

/// Data that may not grow past a limit, however well it is compressed.
pub struct Payload {
    buffer: Buffer,
    limit: usize,
    inflater: Option<Inflater>,
}

struct Inflater {
    state: Decompress,
    output: Vec<u8>,
    has_ended: bool,
}

impl Payload {
    pub fn new(buffer: Buffer, limit: usize, is_compressed: bool) -> Self {
        let inflater = is_compressed.then(|| Inflater {
            state: Decompress::new(true),
            output: vec![0; INFLATED_AT_ONCE],
            has_ended: false,
        });
        Self {
            buffer,
            limit,
            inflater,
        }
    }

    pub fn push(&mut self, mut bytes: &[u8], memory: &mut dyn Memory) -> Result<()> {
        let mut store = |bytes: &[u8]| {
            if self.buffer.len() + bytes.len() > self.limit {
                return Err(Fault::TooLarge.because("there is too much data"));
            }
            self.buffer.extend(bytes, memory)
        };
        let Some(inflater) = &mut self.inflater else {
            return store(bytes);
        };
        while !inflater.has_ended {
            let (taken, produced) = inflater.step(bytes)?;
            if taken == 0 && produced == 0 {
                break;
            }
            store(&inflater.output[..produced])?;
            bytes = &bytes[taken..];
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Buffer> {
        if self.inflater.is_some_and(|inflater| !inflater.has_ended) {
            return Err(Fault::Invalid.because("the compressed data is cut short"));
        }
        Ok(self.buffer)
    }
}

impl Inflater {
    /// Returns how many bytes were taken, and how many are in `output`.
    fn step(&mut self, input: &[u8]) -> Result<(usize, usize)> {
        let taken_before = self.state.total_in();
        let produced_before = self.state.total_out();
        let status = self
            .state
            .decompress(input, &mut self.output, FlushDecompress::None)
            .map_err(|_| Fault::Invalid.because("the compressed data is damaged"))?;
        self.has_ended = status == Status::StreamEnd;
        let taken = self.state.total_in() - taken_before;
        let produced = self.state.total_out() - produced_before;
        Ok((taken as usize, produced as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn base64_may_be_split_padded_and_broken_into_lines_anywhere() {
        let text = b"YQ==YmM=ZG\r\nVmZw";
        for size in 1..=text.len() {
            let mut base64 = Base64::default();
            let mut bytes: Vec<u8> = Vec::new();
            for chunk in text.chunks(size) {
                bytes.extend(base64.decode(chunk).unwrap());
            }
            bytes.extend(base64.finish().unwrap());
            assert_eq!(bytes, b"abcdefg");
        }
        assert!(Base64::default().decode(b"ab!d").is_err());
    }
}
