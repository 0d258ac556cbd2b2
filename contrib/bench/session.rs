//! One running terminal, timed by what is on the screen.
//!
//! Output is known to have been drawn when a mark that follows it, a screenful of one colour, shows.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::thread;
use std::time::{Duration, Instant};

use nix::sys::signal::Signal;
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat, Window};

use crate::rig::{Process, Rig};

/// A terminal that takes longer than this over one step has failed the part.
const TIME_LIMIT: Duration = Duration::from_secs(120);

#[derive(Clone, Copy)]
pub enum Mark {
    Magenta,
    Green,
}

impl Mark {
    fn color(self) -> &'static str {
        match self {
            Self::Magenta => "\x1b[0;48;5;201m",
            Self::Green => "\x1b[0;48;5;46m",
        }
    }

    /// Erases the screen in the mark's colour.
    pub fn sequence(self) -> String {
        format!("{}\x1b[2J\x1b[m", self.color())
    }

    /// Writes coloured blanks over the corner that is watched, as a prompt would.
    pub fn as_text(self) -> String {
        let row = |number| format!("\x1b[{number}H{:20}", "");
        let rows: String = (3..=7).map(row).collect();
        format!("{}{rows}\x1b[m", self.color())
    }

    fn fills(self, pixels: &[u8]) -> bool {
        let bgr = match self {
            Self::Magenta => [0xff, 0, 0xff],
            Self::Green => [0, 0xff, 0],
        };
        pixels[..3] == bgr && pixels[pixels.len() - 4..][..3] == bgr
    }
}

pub struct Session {
    pub rig: Rig,
    /// The process that draws the window.
    process: Process,
    /// Whether that process ends with this session, which a daemon does not.
    owned: bool,
    pub startup: Duration,
}

pub struct Flood {
    pub time: Duration,
    pub cpu: Duration,
    /// How many different pictures the window showed meanwhile.
    pub pictures: usize,
}

impl Session {
    /// Runs `command` with a child that shows the magenta mark and then runs `script`.
    pub fn start(
        rig: &Rig,
        command: &[String],
        script: &str,
        daemon: Option<&Process>,
    ) -> Option<Self> {
        let child = format!(
            "printf '{}'; tty >tty; {script}\nexec sleep infinity",
            Mark::Magenta.sequence()
        );
        let args: Vec<_> = command[1..]
            .iter()
            .map(String::as_str)
            .chain(["sh", "-c", &child])
            .collect();
        rig.write("tty", "");

        let start = Instant::now();
        let launcher = spawn_apart(rig, &command[0], &args);
        let process = daemon.cloned().unwrap_or(launcher);
        let mut session = Self {
            rig: rig.clone(),
            process,
            owned: daemon.is_none(),
            startup: Duration::ZERO,
        };
        session.wait_for_mark(Mark::Magenta)?;
        session.startup = start.elapsed();
        session.poll(Duration::from_millis(1), || rig.read("tty").ends_with('\n'))?;
        // Let it finish whatever it put off until after the first frame.
        thread::sleep(Duration::from_millis(400));
        Some(session)
    }

    /// Gives `None` if the terminal ends or the time limit passes first.
    pub fn poll(&self, pause: Duration, mut condition: impl FnMut() -> bool) -> Option<()> {
        let start = Instant::now();
        while !condition() {
            if start.elapsed() > TIME_LIMIT || !self.process.is_running() {
                return None;
            }
            thread::sleep(pause);
        }
        Some(())
    }

    pub fn pixels(&self, x: i16, y: i16, width: u16, height: u16) -> Vec<u8> {
        let request = self.rig.x.conn.get_image(
            ImageFormat::Z_PIXMAP,
            self.rig.x.root,
            x,
            y,
            width,
            height,
            !0,
        );
        request.unwrap().reply().unwrap().data
    }

    fn sample(&self) -> Vec<u8> {
        self.pixels(60, 60, 64, 32)
    }

    pub fn wait_for_mark(&self, mark: Mark) -> Option<()> {
        self.poll(Duration::from_millis(1), || mark.fills(&self.sample()))
    }

    /// The same for a mark that may take only a millisecond or two.
    pub fn watch_for_mark(&self, mark: Mark) -> Option<()> {
        self.poll(Duration::from_micros(100), || mark.fills(&self.sample()))
    }

    pub fn window(&self) -> Option<Window> {
        self.rig.x.windows().pop()
    }

    pub fn print(&self, text: &str) -> Option<()> {
        let tty = File::options()
            .write(true)
            .custom_flags(libc::O_NOCTTY)
            .open(self.rig.read("tty").trim());
        tty.and_then(|mut tty| tty.write_all(text.as_bytes())).ok()
    }

    pub fn show(&self, mark: Mark) -> Option<()> {
        self.print(&mark.sequence())?;
        self.wait_for_mark(mark)
    }

    /// Has `cat` print a file, and then shows the green mark.
    pub fn flood(&self, file: &str) -> Option<Flood> {
        let (start, cpu, mut pictures) = (Instant::now(), self.cpu()?, HashSet::new());
        let (tty, mark) = (self.rig.read("tty"), Mark::Green.sequence());
        self.rig.spawn(
            "sh",
            &[
                "-c",
                r#"exec >"$0"; cat "$1"; printf "$2""#,
                tty.trim(),
                file,
                &mark,
            ],
        );
        self.poll(Duration::from_millis(4), || {
            let picture = self.sample();
            let done = Mark::Green.fills(&picture);
            pictures.insert(picture);
            done
        })?;
        Some(Flood {
            time: start.elapsed(),
            cpu: self.cpu()? - cpu,
            pictures: pictures.len(),
        })
    }

    /// A size from the process's `status` or `smaps_rollup`, in megabytes.
    pub fn megabytes(&self, file: &str, field: &str) -> Option<f64> {
        let text = fs::read_to_string(format!("/proc/{}/{file}", self.process.pid)).ok()?;
        Some(number_after(&text, field)? as f64 / 1024.0)
    }

    pub fn resident(&self) -> Option<f64> {
        self.megabytes("smaps_rollup", "Rss:")
    }

    pub fn wakeups(&self) -> Option<u64> {
        self.sum_over_threads("status", "\nvoluntary_ctxt_switches:")
    }

    fn cpu(&self) -> Option<Duration> {
        self.sum_over_threads("schedstat", "")
            .map(Duration::from_nanos)
    }

    fn sum_over_threads(&self, file: &str, field: &str) -> Option<u64> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.process.pid))
            .ok()?
            .flatten();
        let texts = threads.filter_map(|thread| fs::read_to_string(thread.path().join(file)).ok());
        texts.map(|text| number_after(&text, field)).sum()
    }
}

/// Starts a program in a session of its own. A terminal is never in that of the programs that write to it,
/// and Linux shares the processor out by session.
pub fn spawn_apart(rig: &Rig, program: &str, args: &[&str]) -> Process {
    let mut command = rig.command("setsid", &[&[program], args].concat());
    // As the leader of a group, `setsid` would fork.
    command.process_group(nix::unistd::getpgrp().as_raw());
    rig.spawn_command(command)
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.split_once(label)?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// Ends a terminal, and waits until its windows are off the screen.
pub fn close(rig: &Rig, process: &Process) {
    process.signal(Signal::SIGKILL);
    process.wait();
    crate::rig::wait_until("the window to go", || rig.x.windows().is_empty());
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.owned {
            close(&self.rig, &self.process);
        }
    }
}
