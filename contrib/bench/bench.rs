//! Makes each part's input, and gives the terminals their turns at it.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

use nix::pty::openpty;
use nix::time::ClockId;

use crate::contender::{Contender, ROWS};
use crate::parts::Group::{Hostile, Output};
use crate::parts::Input::{Frames, Lines, Megabytes, Nothing};
use crate::parts::Part;
use crate::results::Figures;
use crate::rig::Rig;
use crate::trial::{INPUT, Trial, input_megabytes, ms};
use crate::workloads::{self as text, Source};

const HISTORY: usize = 10_000;

pub struct Bench {
    rig: Rig,
    seed: u64,
    scale: f64,
}

impl Bench {
    pub fn new(rig: Rig, seed: u64, scale: f64) -> Self {
        rig.write(".urxvt/ext/hooks", include_str!("hooks.pl"));
        Self { rig, seed, scale }
    }

    fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.scale) as usize
    }

    /// Writes the part's input file.
    pub fn prepare(&self, part: &Part) {
        let mut file = BufWriter::new(File::create(self.rig.path(INPUT)).unwrap());
        let mut write = |bytes: &[u8]| {
            file.write_all(bytes)
                .map(|()| bytes.len())
                .expect("cannot write the input")
        };
        let mut source = Source::new(self.seed);
        match part.input {
            Nothing => {}
            Megabytes(count, workload) => {
                let mut size = 0;
                while size < self.scaled(count * 1_000_000) {
                    size += write(&source.next(workload));
                }
            }
            Frames(count, workload) => {
                for _ in 0..self.scaled(count) {
                    write(&source.next(workload));
                }
            }
            Lines(count) => {
                let page = format!("{:100}\n", "").repeat(ROWS);
                write(format!("\x1b[48;5;201m{page}7{page}\x1b[m").as_bytes());
                for _ in 0..self.scaled(count) {
                    write(&source.next(text::plain));
                }
            }
        }
        if part.group == Hostile {
            // Whatever state the input left the terminal in, it has to show the mark.
            write(b"\x18\x1b\\\x1b[4i\x1b<\x1bc");
        }
    }

    /// One sample of each of the part's figures, unless the terminal fails.
    pub fn measure(&self, part: &Part, contender: Contender) -> Option<Figures> {
        let history = match part.input {
            Lines(count) => self.scaled(count) + self.scaled(count) / 20 + 4 * ROWS,
            _ if part.group == Hostile => 1000,
            _ => HISTORY,
        };
        (part.measure)(&Trial {
            rig: &self.rig,
            contender,
            history,
            frames: match part.input {
                Frames(count, _) => self.scaled(count),
                _ => 0,
            },
        })
    }

    /// The speed of the same `cat` into a pty whose reader throws everything away.
    pub fn pty_limit(&self, part: &Part) -> Figures {
        if part.group != Output && part.name != "4k-truecolour" {
            return Vec::new();
        }
        let pty = openpty(None, None).unwrap();
        let start = Instant::now();
        let cpu_before = own_cpu_time();
        let mut cat = self
            .rig
            .command("cat", &[INPUT])
            .stdout(pty.slave)
            .spawn()
            .unwrap();
        // Reading ends with an error when `cat` has closed the other end.
        _ = io::copy(&mut File::from(pty.master), &mut io::sink());
        cat.wait().unwrap();
        let size = input_megabytes(&self.rig);
        vec![
            ("MB/s", size / start.elapsed().as_secs_f64()),
            ("CPU ms/MB", ms(own_cpu_time() - cpu_before) / size),
        ]
    }
}

fn own_cpu_time() -> Duration {
    ClockId::CLOCK_THREAD_CPUTIME_ID.now().unwrap().into()
}
