//! Ways in for the benchmarks and the fuzz targets. Only built with the `internals` feature.

pub use crate::config::fuzz as fuzz_resources;
pub use crate::daemon::fuzz as fuzz_daemon;
pub use crate::font::fuzz as fuzz_fonts;
pub use crate::input::fuzz as fuzz_keysyms;
use crate::locale::Locale;
pub use crate::picture::formats::xpm::fuzz as fuzz_xpm;
pub use crate::picture::fuzz::{iterm2 as fuzz_iterm2, kitty as fuzz_kitty, sixel as fuzz_sixel};
pub use crate::pty::fuzz_terminfo;
use crate::screen::Screen;
use crate::screen::frame::Frame;
use crate::vt::{Event, Parser, Vt};
pub use crate::x11::text::fuzz as fuzz_compound_text;

/// The parser and the screen, with no window and no child.
pub struct Core {
    parser: Parser,
    vt: Vt,
    frame: Frame,
}

impl Core {
    pub fn new(cols: usize, rows: usize, history: usize) -> Self {
        let locale = Locale::open("C.UTF-8").unwrap_or_else(Locale::posix);
        Self {
            parser: Parser::default(),
            vt: Vt::new(Screen::new(cols, rows, history, locale)),
            frame: Frame::default(),
        }
    }

    pub fn print(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            bytes = &bytes[self.parser.advance(&mut self.vt, bytes)..];
            while let Some(event) = self.vt.next_event() {
                match event {
                    Event::Text(text) => self.vt.screen.write_text(&text),
                    Event::Osc(osc) if osc.number == 8 => self.vt.screen.set_link(&osc.text),
                    Event::Window([8, rows, cols]) => {
                        self.resize(usize::from(cols % 40) + 1, usize::from(rows % 12) + 1)
                    }
                    _ => {}
                }
            }
        }
    }

    pub fn resize(&mut self, cols: usize, rows: usize) {
        self.vt.screen.resize(cols, rows);
    }

    pub fn snapshot(&mut self) {
        self.vt.screen.snapshot(&mut self.frame);
    }
}

/// Output must keep the screen's invariants, and give the same screen whole as byte by byte.
pub fn fuzz_output(input: &[u8]) {
    let Some((&[cols, rows, history, batch], output)) = input.split_first_chunk() else {
        return;
    };
    let new = || {
        Core::new(
            usize::from(cols % 80) + 1,
            usize::from(rows % 8) + 1,
            usize::from(history % 16),
        )
    };
    let mut whole = new();
    let mut bytewise = new();
    bytewise.vt.lines_per_batch = (batch % 2 == 1).then_some(1);
    whole.print(output);
    whole.snapshot();
    whole.vt.screen.check_invariants();
    output.chunks(1).for_each(|byte| bytewise.print(byte));
    assert_eq!(whole.vt.screen.contents(), bytewise.vt.screen.contents());
}

/// The same for output that is made of well-formed sequences.
pub fn fuzz_sequences(input: &[u8]) {
    if let Some((size, rest)) = input.split_first_chunk::<4>() {
        fuzz_output(&[size, crate::vt::fuzz::spell(rest).as_bytes()].concat());
    }
}
