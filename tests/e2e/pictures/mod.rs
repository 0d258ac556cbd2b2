//! Pictures in the text, judged by the window's pixels.

mod clients;
mod drawing;
mod limits;
mod perl;

use std::io::Cursor;

use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use image::{ImageFormat, RgbaImage};

use crate::rig::*;

const RED: u32 = 0xff0000;
const GREEN: u32 = 0x00ff00;
const BLUE: u32 = 0x0000ff;
const BLACK: u32 = 0x000000;
const WHITE: u32 = 0xffffff;

/// White on black, in cells of 9x15 pixels.
const ARGS: [&str; 9] = [
    "-fn", "9x15", "-g", "80x24", "+sb", "-bg", "black", "-fg", "white",
];

fn start(more: &[&str]) -> Term {
    let term = Term::with_probe(&[&ARGS, more].concat());
    term.print("\x1b[?25l");
    term
}

/// A PNG that is red on the left and blue on the right.
fn flag(width: u32, height: u32) -> Vec<u8> {
    let colour = |x, _| match x < width / 2 {
        true => [255, 0, 0, 255].into(),
        false => [0, 0, 255, 255].into(),
    };
    png(&RgbaImage::from_fn(width, height, colour))
}

fn png(image: &RgbaImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

fn kitty(keys: &str, data: &[u8]) -> String {
    format!("\x1b_G{keys};{}\x1b\\", BASE64_STANDARD.encode(data))
}

/// Four cells by two of one colour at the cursor, which stays.
fn patch(keys: &str, rgba: [u8; 4]) -> String {
    kitty(&format!("a=T,q=2,s=1,v=1,c=4,r=2,C=1,{keys}"), &rgba)
}

/// Waits for a flag of four cells by two, with its corner in that cell.
#[track_caller]
fn wait_for_flag(term: &Term, row: usize, col: usize) {
    term.wait_for_picture("the flag", |picture| {
        picture.cell(row, col).is_all(RED) && picture.cell(row + 1, col + 3).is_all(BLUE)
    });
}

#[track_caller]
fn wait_for_no_flag(term: &Term) {
    term.wait_for_picture("no flag", |picture| {
        picture.count(RED) + picture.count(BLUE) == 0
    });
}
