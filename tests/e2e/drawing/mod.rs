//! Fonts, colours and cursors, checked on pixels.

/// Runs the tests of every file here with one value of the `painter` resource.
macro_rules! through_painter {
    ($painter:ident) => {
        #[path = "."]
        #[allow(clippy::duplicate_mod)]
        mod $painter {
            mod colour_fonts;
            mod colours;
            mod cursor;
            mod fonts;
            mod foreign;
            mod glyphs;
            mod lines;
            mod shaping;

            use super::*;

            fn start_on(rig: &Rig, args: &[&str]) -> Term {
                super::start_on(rig, &[&["--painter", stringify!($painter)], args].concat())
            }

            fn start(args: &[&str]) -> Term {
                start_on(&Rig::new(), args)
            }

            fn picture(args: &[&str], text: &str) -> Picture {
                show(&start(args), text)
            }
        }
    };
}

through_painter!(images);
through_painter!(render);
mod servers;
#[cfg(feature = "freetype")]
mod sizes;

use crate::rig::*;

const BLACK: u32 = 0x000000;
const WHITE: u32 = 0xffffff;
const RED: u32 = 0xff0000;
const BLUE: u32 = 0x0000ff;
const MONO: &str = "xft:DejaVu Sans Mono:pixelsize=16";

/// A small, focused terminal with black text on white and no cursor.
fn start_on(rig: &Rig, args: &[&str]) -> Term {
    let term = rig.urxvt(&[&["-g", "20x6"], args].concat()).start();
    term.focus(true);
    term.print("\x1b[?25l");
    term
}

fn start(args: &[&str]) -> Term {
    start_on(&Rig::new(), args)
}

/// The picture of `text` on an otherwise empty screen.
fn show(term: &Term, text: &str) -> Picture {
    term.print(format!("\x1b[m\x1b[H\x1b[2J{text}"));
    term.drawn()
}

fn picture(args: &[&str], text: &str) -> Picture {
    show(&start(args), text)
}

/// How many pixels are not white.
fn ink(picture: &Picture) -> usize {
    picture.width * picture.height - picture.count(WHITE)
}

#[cfg(feature = "freetype")]
fn has_hue(picture: &Picture) -> bool {
    picture
        .colours()
        .iter()
        .any(|colour| colour >> 16 != colour & 0xff)
}
