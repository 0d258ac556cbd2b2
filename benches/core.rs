//! The speed of the parser and the screen alone, without a pty or an X server.

#[allow(
    dead_code,
    reason = "the side-by-side benchmark uses the other workloads"
)]
#[path = "../contrib/bench/workloads.rs"]
mod workloads;

use std::time::Instant;

use contender::{COLS, ROWS};
use urxvt_rs::internals::Core;
use workloads::{Source, Workload};

mod contender {
    pub const COLS: usize = 120;
    pub const ROWS: usize = 40;
    pub const LARGE_COLS: usize = 470;
    pub const LARGE_ROWS: usize = 125;
}

const BYTES: usize = 16 << 20;
/// As much as one read from a pty gives.
const READ: usize = 4096;

fn cyrillic(source: &mut Source) -> Vec<u8> {
    let letters = (0..COLS - 1).map(|_| source.rng.char('а'..='я'));
    letters.chain(['\n']).collect::<String>().into()
}

/// Letters with three marks each, so that hardly a cluster comes twice.
fn new_clusters(source: &mut Source) -> Vec<u8> {
    let mut line = String::new();
    for _ in 1..COLS {
        line.push(source.rng.char('а'..='я'));
        line.extend((0..3).map(|_| source.rng.char('\u{300}'..='\u{36f}')));
    }
    (line + "\n").into()
}

/// The output as it leaves a pty, which turns LF into CR LF.
fn output(workload: Workload, is_enough: impl Fn(usize, usize) -> bool) -> Vec<u8> {
    let (mut source, mut output, mut pieces) = (Source::new(0), Vec::new(), 0);
    while !is_enough(output.len(), pieces) {
        output.extend(
            source
                .next(workload)
                .split(|&byte| byte == b'\n')
                .collect::<Vec<_>>()
                .join(&b"\r\n"[..]),
        );
        pieces += 1;
    }
    output
}

/// The shortest of five runs, in seconds.
fn fastest(mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..5).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    let workloads: [(&str, Workload); 8] = [
        ("plain", workloads::plain),
        ("coloured", workloads::coloured),
        ("unicode", workloads::unicode),
        ("cyrillic", cyrillic),
        ("clusters", new_clusters),
        ("editor", workloads::editor),
        ("cells256", workloads::cells256),
        ("truecolour", workloads::truecolour),
    ];
    println!("| Core alone | |\n|---|--:|");
    for (name, workload) in workloads.into_iter().filter(|(name, _)| is_wanted(name)) {
        let (output, mut core) = (
            output(workload, |bytes, _| bytes >= BYTES),
            Core::new(COLS, ROWS, 10_000),
        );
        let seconds = fastest(|| output.chunks(READ).for_each(|read| core.print(read)));
        println!(
            "| {name} MB/s | {:.0} |",
            output.len() as f64 / 1e6 / seconds
        );
    }
    for lines in [100_000, 1_000_000]
        .into_iter()
        .filter(|_| is_wanted("rewrap"))
    {
        let mut core = Core::new(COLS, ROWS, 2 * lines);
        core.print(&output(workloads::plain, |_, pieces| pieces >= lines));
        let seconds = fastest(|| {
            [COLS * 2 / 3, COLS]
                .into_iter()
                .for_each(|cols| core.resize(cols, ROWS))
        });
        println!(
            "| rewrapping {lines} lines, ms | {:.1} |",
            seconds * 1e3 / 2.0
        );
    }
}
