//! How each thing is measured.

use std::thread;
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::{ConfigureWindowAux, ConnectionExt};

use crate::contender::{Contender, LARGE_COLS, LARGE_ROWS};
use crate::results::{Figures, median};
use crate::rig::{Process, Rig, Server, wait_until};
use crate::session::{self, Mark, Session};

/// The file in the home folder that holds a part's input.
pub const INPUT: &str = "input";

pub fn input_megabytes(rig: &Rig) -> f64 {
    rig.home().join(INPUT).metadata().unwrap().len() as f64 / 1e6
}

pub fn ms(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e3
}

/// The milliseconds that `action` takes, unless it fails.
fn time(action: impl FnOnce() -> Option<()>) -> Option<f64> {
    let start = Instant::now();
    action().map(|()| ms(start.elapsed()))
}

/// One terminal's turn at one part.
pub struct Trial<'a> {
    pub rig: &'a Rig,
    pub contender: Contender,
    pub history: usize,
    /// How many pictures the input holds.
    pub frames: usize,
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

    pub fn flood(&self, extra: &[&str]) -> Option<Figures> {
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
    pub fn film(&self, judge: Contender) -> Option<Figures> {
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

    /// urxvt takes minutes over some input.
    pub fn our_flood(&self) -> Option<Figures> {
        match self.contender {
            Contender::Ours => self.flood(&[]),
            _ => Some(Vec::new()),
        }
    }

    /// A flood in a window that fills a 4K screen.
    pub fn large_flood(&self) -> Option<Figures> {
        let rig = Rig::on(Server::start(&["-screen", "0", "3840x2160x24"]));
        std::os::unix::fs::symlink(self.rig.path(INPUT), rig.path(INPUT)).ok()?;
        let trial = Trial { rig: &rig, ..*self };
        trial.flood(&["-g", &format!("{LARGE_COLS}x{LARGE_ROWS}+0+0")])
    }

    pub fn startup(&self, extra: &[&str]) -> Option<Figures> {
        (0..3)
            .map(|_| Some(("ms", ms(self.start(extra)?.startup))))
            .collect()
    }

    pub fn startup_and_memory(&self, extra: &[&str]) -> Option<Figures> {
        let mut figures = self.startup(extra)?;
        figures.push(("idle MB", self.start(extra)?.resident()?));
        Some(figures)
    }

    pub fn latency(&self) -> Option<Figures> {
        Some(vec![("ms", echo(&self.start(&[])?)?)])
    }

    /// An echo in a daemon's window while nothing else happens, and then while another window floods.
    pub fn echo_beside_flood(&self) -> Option<Figures> {
        let daemon = self.start_daemon();
        let measure = || {
            let other = Session::start(self.rig, &self.client(), "", Some(&daemon))?;
            other.show(Mark::Green)?;
            let other_tty = self.rig.read("tty");
            // The first window stays in view beside the second.
            let aside = ConfigureWindowAux::new().x(200).y(200);
            self.rig
                .x
                .conn
                .configure_window(other.window()?, &aside)
                .ok()?;
            self.rig.x.sync();

            let session = Session::start(self.rig, &self.client(), "", Some(&daemon))?;
            let idle = echo(&session)?;
            let endless = format!("while cat {INPUT}; do :; done >{}", other_tty.trim());
            session::spawn_apart(self.rig, "sh", &["-c", &endless]);
            Some(vec![("idle ms", idle), ("in a flood ms", echo(&session)?)])
        };
        let figures = measure();
        session::close(self.rig, &daemon);
        figures
    }

    fn start_daemon(&self) -> Process {
        let daemon = session::spawn_apart(self.rig, &(self.contender.program() + "d"), &[]);
        wait_until("the daemon", || {
            (daemon.stdout() + &daemon.stderr()).contains("listening")
        });
        daemon
    }

    fn client(&self) -> Vec<String> {
        let mut command = self.command(&[]);
        command[0].push('c');
        command
    }

    pub fn search(&self) -> Option<Figures> {
        Some(vec![("ms", search(&self.with_history(&[])?)?)])
    }

    pub fn resize(&self) -> Option<Figures> {
        Some(vec![("ms", resize(&self.with_history(&[])?)?)])
    }

    pub fn memory(&self) -> Option<Figures> {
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
    pub fn row_loop(&self, extra: &[&str]) -> Option<Figures> {
        let session = self.with_history(extra)?;
        // Frames keep to the pace of the flood for a moment longer.
        thread::sleep(Duration::from_millis(200));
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
    pub fn further_windows(&self) -> Option<Figures> {
        const COUNT: usize = 10;
        let daemon = self.start_daemon();
        let command = self.client();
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
    ///
    /// That is measured twice: urxvt paints an erased screen at once, but text only with its next frame.
    pub fn interrupt(&self) -> Option<Figures> {
        let react = |mark: &str| self.react_to_interrupt(&[], mark);
        Some(vec![
            ("to text ms", react(&Mark::Green.as_text())?),
            ("to erase ms", react(&Mark::Green.sequence())?),
        ])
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
        let x = &self.rig.x;
        // The clock leaves out Control, and the release of either key.
        x.holding("Control_L", || {
            let start = Instant::now();
            x.holding("c", || {
                session.watch_for_mark(Mark::Green)?;
                Some(ms(start.elapsed()))
            })
        })
    }

    pub fn scaling(&self) -> Option<Figures> {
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

    pub fn hostile(&self) -> Option<Figures> {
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

/// The milliseconds from a key press until its echo is on the screen, as the median of thirty.
fn echo(session: &Session) -> Option<f64> {
    let x = &session.rig.x;
    x.focus(session.window());
    let corner = || session.pixels(0, 0, 48, 20);
    let sample = |_| {
        session.print("\x1b[?25l\x1b[2J\x1b[H")?;
        // The random pause keeps us out of step with a terminal's frame timer.
        thread::sleep(Duration::from_micros(fastrand::u64(60_000..80_000)));
        let before = corner();
        let wait = || session.poll(Duration::from_micros(100), || corner() != before);
        time(|| x.holding("m", wait))
    };
    Some(median(&(0..30).map(sample).collect::<Option<Vec<_>>>()?))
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
