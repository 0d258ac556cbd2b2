//! What is measured, and how.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::thread;
use std::time::{Duration, Instant};

use nix::pty::openpty;
use x11rb::protocol::xproto::{ConfigureWindowAux, ConnectionExt};

use crate::contender::{Contender, ROWS};
use crate::films;
use crate::results::{Figures, median};
use crate::rig::{Rig, wait_until};
use crate::session::{self, Mark, Session};
use crate::workloads::{self as text, Source, Workload};
use Group::*;
use Input::*;

const HISTORY: usize = 10_000;
const INPUT: &str = "input";

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Output,
    Basics,
    Features,
    Pictures,
    Scaling,
    Hostile,
}

impl Group {
    pub fn name(self) -> &'static str {
        [
            "output", "basics", "features", "pictures", "scaling", "hostile",
        ][self as usize]
    }

    /// Whether terminals other than the two urxvts take part.
    pub fn is_for_all(self) -> bool {
        matches!(self, Output | Basics | Pictures)
    }

    pub fn is_slow(self) -> bool {
        matches!(self, Scaling | Hostile)
    }
}

enum Input {
    Nothing,
    Megabytes(usize, Workload),
    Frames(usize, Workload),
    /// Plain lines, after a magenta page that has the only digit in its middle.
    Lines(usize),
}

pub struct Part {
    pub group: Group,
    pub name: &'static str,
    input: Input,
    measure: fn(&Trial) -> Option<Figures>,
}

const fn part(
    group: Group,
    name: &'static str,
    input: Input,
    measure: fn(&Trial) -> Option<Figures>,
) -> Part {
    Part {
        group,
        name,
        input,
        measure,
    }
}

pub const PARTS: &[Part] = &[
    part(Output, "plain", Megabytes(32, text::plain), |trial| {
        trial.flood(&[])
    }),
    part(Output, "coloured", Megabytes(24, text::coloured), |trial| {
        trial.flood(&[])
    }),
    part(Output, "unicode", Megabytes(16, text::unicode), |trial| {
        trial.flood(&[])
    }),
    part(Output, "editor", Megabytes(24, text::editor), |trial| {
        trial.flood(&[])
    }),
    part(Output, "cells256", Megabytes(24, text::cells256), |trial| {
        trial.flood(&[])
    }),
    part(
        Output,
        "truecolour",
        Megabytes(24, text::truecolour),
        |trial| trial.flood(&[]),
    ),
    part(Basics, "start-up", Nothing, |trial| trial.startup()),
    part(Basics, "latency", Nothing, |trial| trial.latency()),
    part(Basics, "memory", Lines(100_000), |trial| trial.memory()),
    part(Features, "matcher", Megabytes(24, text::urls), |trial| {
        trial.flood(&["-pe", "matcher"])
    }),
    part(
        Features,
        "on_add_lines",
        Megabytes(16, text::plain),
        |trial| trial.flood(&["-pe", "hooks"]),
    ),
    part(
        Features,
        "on_add_lines-coloured",
        Megabytes(3, text::coloured),
        |trial| trial.flood(&["-pe", "hooks"]),
    ),
    part(Features, "core-font", Megabytes(32, text::plain), |trial| {
        trial.flood(&["-fn", "8x13"])
    }),
    part(Features, "ROW_t", Lines(100_000), |trial| trial.row_loop()),
    part(Features, "resize", Lines(100_000), |trial| {
        Some(vec![("ms", resize(&trial.with_history(&[])?)?)])
    }),
    part(Features, "urxvtc", Nothing, |trial| trial.further_windows()),
    part(
        Features,
        "interrupt",
        Megabytes(4, text::coloured),
        |trial| trial.interrupt(),
    ),
    part(Pictures, "sixel", Frames(60, films::sixel), |trial| {
        trial.film(Contender::Xterm)
    }),
    part(Pictures, "kitty", Frames(60, films::kitty), |trial| {
        trial.film(Contender::Kitty)
    }),
    part(Scaling, "100k-lines", Lines(100_000), |trial| {
        trial.scaling()
    }),
    part(Scaling, "1M-lines", Lines(1_000_000), |trial| {
        trial.scaling()
    }),
    part(
        Hostile,
        "endless-osc",
        Megabytes(120, text::endless_osc),
        |trial| trial.hostile(),
    ),
    part(
        Hostile,
        "endless-dcs",
        Megabytes(120, text::endless_dcs),
        |trial| trial.hostile(),
    ),
    part(
        Hostile,
        "colours",
        Megabytes(120, text::distinct_colours),
        |trial| trial.hostile(),
    ),
    part(
        Hostile,
        "clusters",
        Megabytes(120, text::distinct_clusters),
        |trial| trial.hostile(),
    ),
    part(
        Hostile,
        "links",
        Megabytes(120, text::distinct_links),
        |trial| trial.hostile(),
    ),
    part(
        Hostile,
        "huge-counts",
        Megabytes(120, text::huge_counts),
        |trial| trial.hostile(),
    ),
    part(
        Hostile,
        "random-bytes",
        Megabytes(120, text::random_bytes),
        |trial| trial.hostile(),
    ),
];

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
        if part.group != Output {
            return Vec::new();
        }
        let pty = openpty(None, None).unwrap();
        let start = Instant::now();
        let mut cat = self
            .rig
            .command("cat", &[INPUT])
            .stdout(pty.slave)
            .spawn()
            .unwrap();
        // Reading ends with an error when `cat` has closed the other end.
        _ = io::copy(&mut File::from(pty.master), &mut io::sink());
        cat.wait().unwrap();
        vec![(
            "MB/s",
            input_megabytes(&self.rig) / start.elapsed().as_secs_f64(),
        )]
    }
}

fn input_megabytes(rig: &Rig) -> f64 {
    rig.home().join(INPUT).metadata().unwrap().len() as f64 / 1e6
}

fn ms(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e3
}

/// The milliseconds that `action` takes, unless it fails.
fn time(action: impl FnOnce() -> Option<()>) -> Option<f64> {
    let start = Instant::now();
    action().map(|()| ms(start.elapsed()))
}

/// One terminal's turn at one part.
struct Trial<'a> {
    rig: &'a Rig,
    contender: Contender,
    history: usize,
    /// How many pictures the input holds.
    frames: usize,
}

impl Trial<'_> {
    fn command(&self, extra: &[&str]) -> Vec<String> {
        let mut command = vec![self.contender.program()];
        command.extend(self.contender.options(self.history));
        command.extend(extra.iter().map(|&word| word.to_owned()));
        command.extend((self.contender != Contender::Kitty).then(|| "-e".to_owned()));
        command
    }

    fn start(&self, extra: &[&str]) -> Option<Session> {
        Session::start(self.rig, &self.command(extra), "", None)
    }

    fn with_history(&self, extra: &[&str]) -> Option<Session> {
        self.start(extra)
            .filter(|session| session.flood(INPUT).is_some())
    }

    fn flood(&self, extra: &[&str]) -> Option<Figures> {
        let (flood, size) = (self.start(extra)?.flood(INPUT)?, input_megabytes(self.rig));
        Some(vec![
            ("MB/s", size / flood.time.as_secs_f64()),
            ("CPU ms/MB", ms(flood.cpu) / size),
            (
                "pictures/s",
                flood.pictures as f64 / flood.time.as_secs_f64(),
            ),
        ])
    }

    /// Only we and `judge` take part, since the others do not know the protocol.
    fn film(&self, judge: Contender) -> Option<Figures> {
        let extra: &[&str] = match self.contender {
            Contender::Ours => &[],
            other if other != judge => return Some(Vec::new()),
            Contender::Xterm => &["-ti", "vt340", "-xrm", "*numColorRegisters: 256"],
            _ => &[],
        };
        let flood = self.start(extra)?.flood(INPUT)?;
        let seconds = flood.time.as_secs_f64();
        Some(vec![
            ("frames/s", self.frames as f64 / seconds),
            ("CPU ms/frame", ms(flood.cpu) / self.frames as f64),
            ("pictures/s", flood.pictures as f64 / seconds),
            ("Ctrl-C ms", self.key_during_film(extra)?),
        ])
    }

    /// From a key press while pictures pour in until the program's reaction to it is on the screen.
    fn key_during_film(&self, extra: &[&str]) -> Option<f64> {
        // The mark starts by ending whatever string was broken off.
        let mark = format!("\x1b\\\\{}", Mark::Green.sequence());
        self.react_to_interrupt(extra, &mark)
    }

    fn startup(&self) -> Option<Figures> {
        (0..3)
            .map(|_| Some(("ms", ms(self.start(&[])?.startup))))
            .collect()
    }

    /// From a key press until its echo is on the screen.
    fn latency(&self) -> Option<Figures> {
        let session = self.start(&[])?;
        self.rig.x.focus(session.window());
        let corner = || session.pixels(0, 0, 48, 20);
        let sample = |_| {
            session.print("\x1b[?25l\x1b[2J\x1b[H")?;
            // The random pause keeps us out of step with a terminal's frame timer.
            thread::sleep(Duration::from_micros(fastrand::u64(60_000..80_000)));
            let before = corner();
            time(|| {
                self.rig.x.holding("m", || {
                    session.poll(Duration::from_micros(100), || corner() != before)
                })
            })
        };
        Some(vec![(
            "ms",
            median(&(0..30).map(sample).collect::<Option<Vec<_>>>()?),
        )])
    }

    fn memory(&self) -> Option<Figures> {
        let session = self.start(&[])?;
        let (idle, before) = (session.resident()?, session.wakeups()?);
        thread::sleep(Duration::from_secs(2));
        let wakeups = session.wakeups()?.saturating_sub(before) as f64 / 2.0;
        let mut figures = vec![("idle MB", idle), ("idle wake-ups/s", wakeups)];
        // st keeps no history.
        if self.contender != Contender::St {
            session.flood(INPUT)?;
            figures.push(("MB with 100k lines", session.resident()?));
        }
        Some(figures)
    }

    /// An extension reads every row of the history.
    fn row_loop(&self) -> Option<Figures> {
        let session = self.with_history(&["-pe", "hooks"])?;
        Some(vec![(
            "ms",
            time(|| {
                session
                    .print("\x1b]777;rows\x07")
                    .and_then(|()| session.show(Mark::Magenta))
            })?,
        )])
    }

    /// What each window after a daemon's first costs.
    fn further_windows(&self) -> Option<Figures> {
        const COUNT: usize = 10;
        let daemon = session::spawn_apart(self.rig, &(self.contender.program() + "d"), &[]);
        wait_until("the daemon", || {
            (daemon.stdout() + &daemon.stderr()).contains("listening")
        });
        let mut command = self.command(&[]);
        command[0].push('c');
        let open = |_| {
            let session = Session::start(self.rig, &command, "", Some(&daemon))?;
            session.show(Mark::Green)?;
            Some((ms(session.startup), session.resident()?))
        };
        let samples: Option<(Vec<_>, Vec<_>)> = (0..=COUNT).map(open).collect();
        session::close(self.rig, &daemon);
        let (times, sizes) = samples?;
        Some(vec![
            ("ms a window", median(&times[1..])),
            ("MB a window", (sizes[COUNT] - sizes[0]) / COUNT as f64),
        ])
    }

    /// From Control-C during a flood until the next output is on the screen.
    fn interrupt(&self) -> Option<Figures> {
        Some(vec![(
            "ms",
            self.react_to_interrupt(&[], Mark::Green.sequence())?,
        )])
    }

    /// `mark` is a format for `printf`.
    fn react_to_interrupt(&self, extra: &[&str], mark: &str) -> Option<f64> {
        let script =
            format!("trap : INT; read -r _; (while :; do cat {INPUT}; done); printf '{mark}'");
        let session = Session::start(self.rig, &self.command(extra), &script, None)?;
        self.rig.x.focus(session.window());
        self.rig.x.key("Return");
        // A fixed pause would keep in step with the frames that the flood has started.
        thread::sleep(Duration::from_micros(fastrand::u64(500_000..600_000)));
        time(|| {
            self.rig
                .x
                .holding("C-c", || session.wait_for_mark(Mark::Green))
        })
    }

    fn scaling(&self) -> Option<Figures> {
        let session = self.start(&[])?;
        let (fill, size) = (ms(session.flood(INPUT)?.time), session.resident()?);
        let search = search(&session)?;
        Some(vec![
            ("fill ms", fill),
            ("MB", size),
            ("search ms", search),
            ("resize ms", resize(&session)?),
        ])
    }

    fn hostile(&self) -> Option<Figures> {
        // Answers must not be echoed, and a stray print command must not reach a printer.
        let command = self.command(&["-xrm", "*print-pipe: cat >/dev/null"]);
        let session = Session::start(self.rig, &command, "stty -echo", None)?;
        let flood = session.flood(INPUT)?;
        Some(vec![
            ("s", flood.time.as_secs_f64()),
            ("peak MB", session.megabytes("status", "VmHWM:")?),
        ])
    }
}

/// The milliseconds that `searchable-scrollback` takes to find and show the oldest page.
fn search(session: &Session) -> Option<f64> {
    let (x, window) = (&session.rig.x, session.window()?);
    x.focus(Some(window));
    x.key("M-s");
    x.ping(window);
    let found = time(|| x.holding("7", || session.wait_for_mark(Mark::Magenta)));
    x.key("Escape");
    x.ping(window);
    found
}

/// The milliseconds from making the window a third narrower until it draws again.
fn resize(session: &Session) -> Option<f64> {
    let (x, window) = (&session.rig.x, session.window()?);
    session.show(Mark::Green)?;
    let narrower = ConfigureWindowAux::new().width(u32::from(x.area(window).width) * 2 / 3);
    time(|| {
        x.conn.configure_window(window, &narrower).ok()?;
        x.ping(window);
        session.show(Mark::Magenta)
    })
}
