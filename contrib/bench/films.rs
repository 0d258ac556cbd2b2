//! Frames of 800x600 pixels, as a video player sends them. Each is drawn over the last.

use std::fmt::Write;

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;

use crate::workloads::Source;

const WIDTH: usize = 800;
const HEIGHT: usize = 600;
const BAND_HEIGHT: usize = 6;
/// The most base64 that kitty's protocol allows in one chunk.
const CHUNK: usize = 4096;

/// Moving stripes of 256 colours, with the grain that dithering gives.
fn colour_numbers(source: &mut Source) -> Vec<u8> {
    let shift = source.rng.usize(..256);
    let stripe = |index: usize| (index % WIDTH / 16 + index / WIDTH / 8 + shift) as u8;
    let grainy = |index| stripe(index).wrapping_add(source.rng.u8(..3));
    (0..WIDTH * HEIGHT).map(grainy).collect()
}

/// In percent. None is the green that marks the end of a run.
fn colour(number: u8) -> [u8; 3] {
    [number % 8 * 14, number / 8 % 8 * 12, number / 64 * 33]
}

pub fn sixel(source: &mut Source) -> Vec<u8> {
    let mut text = format!("\x1b[H\x1bPq\"1;1;{WIDTH};{HEIGHT}");
    for number in 0..=u8::MAX {
        let [red, green, blue] = colour(number);
        write!(text, "#{number};2;{red};{green};{blue}").unwrap();
    }
    for band in colour_numbers(source).chunks(WIDTH * BAND_HEIGHT) {
        let mut passes = vec![[b'?'; WIDTH]; 256];
        for (index, &number) in band.iter().enumerate() {
            passes[usize::from(number)][index % WIDTH] += 1 << (index / WIDTH);
        }
        for (number, pass) in passes.iter().enumerate() {
            if let Some(last) = pass.iter().rposition(|&sixel| sixel != b'?') {
                write!(text, "#{number}{}$", with_repeats(&pass[..=last])).unwrap();
            }
        }
        text.push('-');
    }
    (text + "\x1b\\").into()
}

fn with_repeats(sixels: &[u8]) -> String {
    let encode = |run: &[u8]| match run.len() {
        ..4 => String::from_utf8_lossy(run).into_owned(),
        count => format!("!{count}{}", char::from(run[0])),
    };
    sixels.chunk_by(u8::eq).map(encode).collect()
}

pub fn kitty(source: &mut Source) -> Vec<u8> {
    let rgb = |number| colour(number).map(|percent| percent * 2);
    let pixels: Vec<u8> = colour_numbers(source).into_iter().flat_map(rgb).collect();
    let data = BASE64_STANDARD.encode(pixels);
    let mut text = String::from("\x1b[H");
    let mut keys = format!("a=T,i=1,q=2,C=1,f=24,s={WIDTH},v={HEIGHT},");
    for start in (0..data.len()).step_by(CHUNK) {
        let end = data.len().min(start + CHUNK);
        let more = u8::from(end < data.len());
        write!(text, "\x1b_G{keys}m={more};{}\x1b\\", &data[start..end]).unwrap();
        keys.clear();
    }
    text.into()
}
