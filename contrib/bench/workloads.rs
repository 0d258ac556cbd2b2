//! What gets printed. A workload is a function that makes one more piece.

use fastrand::Rng;

use crate::contender::{COLS, LARGE_COLS, LARGE_ROWS, ROWS};

pub type Workload = fn(&mut Source) -> Vec<u8>;

/// Seeded randomness, with a vocabulary.
pub struct Source {
    pub rng: Rng,
    words: Vec<String>,
    foreign_words: Vec<String>,
    pieces: u32,
}

impl Source {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut word = |letters: &[char], longest| -> String {
            (0..rng.usize(2..=longest))
                .map(|_| letters[rng.usize(..letters.len())])
                .collect()
        };
        let latin: Vec<_> = ('a'..='z').chain("_/.".chars()).collect();
        let scripts =
            ['а'..='я', 'α'..='ρ', '一'..='叛', 'ぁ'..='ゐ', 'à'..='ö'].map(Vec::from_iter);
        let words = (0..5000).map(|_| word(&latin, 11)).collect();
        let foreign_words = scripts
            .iter()
            .cycle()
            .take(2000)
            .map(|letters| word(letters, 6))
            .collect();
        Self {
            rng,
            words,
            foreign_words,
            pieces: 0,
        }
    }

    pub fn next(&mut self, workload: Workload) -> Vec<u8> {
        self.pieces += 1;
        workload(self)
    }

    fn sentence(&mut self, longest: usize) -> String {
        sentence(&mut self.rng, &self.words, longest)
    }

    /// A screenful of letters, each in a style of its own.
    fn cells(&mut self, count: usize, style: fn(&mut Rng) -> String) -> Vec<u8> {
        let cells = (1..count)
            .map(|_| format!("\x1b[{}m{}", style(&mut self.rng), self.rng.char('a'..='h')));
        format!("\x1b[H{}", cells.collect::<String>()).into()
    }
}

fn sentence(rng: &mut Rng, words: &[String], longest: usize) -> String {
    let chosen: Vec<_> = (0..rng.usize(1..=longest))
        .map(|_| words[rng.usize(..words.len())].as_str())
        .collect();
    chosen.join(" ")
}

pub fn plain(source: &mut Source) -> Vec<u8> {
    (source.sentence(16) + "\n").into()
}

pub fn coloured(source: &mut Source) -> Vec<u8> {
    let word = |_| {
        format!(
            "\x1b[{};{}m{}\x1b[m",
            source.rng.u8(0..=1),
            source.rng.u8(31..=36),
            source.sentence(1)
        )
    };
    ([(); 8].map(word).join(" ") + "\n").into()
}

pub fn unicode(source: &mut Source) -> Vec<u8> {
    (sentence(&mut source.rng, &source.foreign_words, 12) + "\n").into()
}

/// Lines inserted and deleted inside a scrolling region.
pub fn editor(source: &mut Source) -> Vec<u8> {
    let (row, edit, text) = (
        source.rng.usize(2..ROWS),
        source.rng.char('L'..='M'),
        source.sentence(8),
    );
    format!(
        "\x1b[2;{}r\x1b[{row}H\x1b[{edit}\x1b[33m{text}\x1b[m\x1b[K\x1b[r",
        ROWS - 1
    )
    .into()
}

pub fn cells256(source: &mut Source) -> Vec<u8> {
    source.cells(COLS * ROWS, |rng| {
        format!("38;5;{};48;5;{}", rng.u8(..), rng.u8(50..200))
    })
}

pub fn truecolour(source: &mut Source) -> Vec<u8> {
    source.cells(COLS * ROWS, exact_colours)
}

pub fn large_truecolour(source: &mut Source) -> Vec<u8> {
    source.cells(LARGE_COLS * LARGE_ROWS, exact_colours)
}

fn exact_colours(rng: &mut Rng) -> String {
    let text = format!("38;2;{};{};9", rng.u8(..), rng.u8(..));
    let background = format!("48;2;9;{};{}", rng.u8(..200), rng.u8(..));
    format!("{text};{background}")
}

pub fn cyrillic(source: &mut Source) -> Vec<u8> {
    source.rng.char('а'..='я').to_string().into()
}

/// Plain text with a URL on every fourth line.
pub fn urls(source: &mut Source) -> Vec<u8> {
    match source.pieces % 4 {
        0 => format!(
            "{} https://example.org/{}\n",
            source.sentence(6),
            source.sentence(1)
        )
        .into(),
        _ => plain(source),
    }
}

pub fn endless_osc(source: &mut Source) -> Vec<u8> {
    if source.pieces == 1 {
        b"\x1b]2;".into()
    } else {
        vec![b'x'; 4096]
    }
}

pub fn endless_dcs(source: &mut Source) -> Vec<u8> {
    if source.pieces == 1 {
        b"\x1bP".into()
    } else {
        vec![b'x'; 4096]
    }
}

pub fn distinct_colours(source: &mut Source) -> Vec<u8> {
    let [_, red, green, blue] = source.pieces.to_be_bytes();
    format!("\x1b[38;2;{red};{green};{blue}mx").into()
}

pub fn distinct_clusters(source: &mut Source) -> Vec<u8> {
    let mut cluster = String::from(source.rng.lowercase());
    cluster.extend((0..4).map(|_| source.rng.char('\u{300}'..='\u{33f}')));
    cluster.into()
}

pub fn distinct_links(source: &mut Source) -> Vec<u8> {
    format!("\x1b]8;;https://example.org/{}\x1b\\x", source.pieces).into()
}

pub fn huge_counts(source: &mut Source) -> Vec<u8> {
    let command = source
        .rng
        .choice(*b"@ABCDEFGHILMPSTXZ`abde")
        .map(char::from)
        .unwrap();
    format!("x\x1b[{}{command}", source.rng.u32(30_000..)).into()
}

pub fn random_bytes(source: &mut Source) -> Vec<u8> {
    let mut bytes = vec![0; 4096];
    source.rng.fill(&mut bytes);
    bytes
}
