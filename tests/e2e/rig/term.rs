//! A running terminal.

use std::collections::BTreeMap;
use std::os::unix::net::UnixStream;
use std::{fs, thread};

use nix::unistd::Pid;
use x11rb::protocol::xproto::{ConfigureWindowAux, ConnectionExt, Window};

use super::tty::{self, Tty};
use super::{Process, Rig, wait_eq, wait_for, wait_until};

pub struct Term {
    pub rig: Rig,
    /// The `urxvt`, or the `urxvtc` that asked for the window.
    pub process: Process,
    pub window: Window,
    pub child: Pid,
    pub child_env: BTreeMap<String, String>,
    pub tty: Tty,
    pub(super) owns_tty: bool,
    pub(super) probe: Option<UnixStream>,
}

impl Term {
    /// A terminal in a world of its own.
    #[track_caller]
    pub fn start(args: &[&str]) -> Self {
        Rig::new().urxvt(args).start()
    }

    /// A terminal in a world of its own, with the probe for [`Term::perl`].
    #[track_caller]
    pub fn with_probe(args: &[&str]) -> Self {
        Rig::new().urxvt(args).probe().start()
    }

    /// As [`Term::start`], with no X server.
    #[track_caller]
    pub fn headless(args: &[&str]) -> Self {
        Rig::headless().urxvt(args).start()
    }

    /// As [`Term::with_probe`], with no X server.
    #[track_caller]
    pub fn headless_with_probe(args: &[&str]) -> Self {
        Rig::headless().urxvt(args).probe().start()
    }

    /// Prints as a program does, without waiting.
    #[track_caller]
    pub fn write(&self, bytes: impl AsRef<[u8]>) {
        self.tty.write(bytes.as_ref());
    }

    /// Prints, and waits until the terminal has handled it. The tty is raw, so a new line is `\r\n`.
    #[track_caller]
    pub fn print(&self, bytes: impl AsRef<[u8]>) {
        assert!(self.owns_tty, "a program is reading this tty");
        self.tty.write_and_wait(bytes.as_ref());
        // The terminal answers on the tty before it sends its X requests, such as that for motion events.
        self.sync();
    }

    /// Prints, and takes all that the terminal has sent.
    #[track_caller]
    pub fn ask(&self, bytes: impl AsRef<[u8]>) -> String {
        self.print(bytes);
        self.received()
    }

    /// Takes all that the terminal has sent, in answer to output and events so far.
    #[track_caller]
    pub fn received(&self) -> String {
        String::from_utf8_lossy(&self.received_bytes()).into_owned()
    }

    #[track_caller]
    pub fn received_bytes(&self) -> Vec<u8> {
        self.sync();
        self.print("");
        self.tty.take_all()
    }

    /// Waits for bytes that come in their own time, as a paste does, and checks them.
    #[track_caller]
    pub fn expect(&self, expected: impl AsRef<[u8]>) {
        let expected = expected.as_ref();
        for part in expected.chunks(4096) {
            assert_eq!(
                self.tty.take(part.len()).escape_ascii().to_string(),
                part.escape_ascii().to_string()
            );
        }
    }

    /// Waits until the terminal has handled all X events so far, and the server all its requests.
    #[track_caller]
    pub fn sync(&self) {
        if !self.rig.is_headless() {
            self.rig.x.ping(self.window);
        }
    }

    /// Types chords that are separated by spaces, such as `C-a S-Left Return`.
    #[track_caller]
    pub fn keys(&self, chords: &str) {
        for chord in chords.split_whitespace() {
            self.rig.x.key(chord);
        }
        self.sync();
    }

    #[track_caller]
    pub fn type_text(&self, text: &str) {
        self.rig.x.type_text(text);
        self.sync();
    }

    #[track_caller]
    pub fn focus(&self, focused: bool) {
        self.rig.x.focus(focused.then_some(self.window));
        self.sync();
    }

    /// The window of the text area: the largest one inside.
    #[track_caller]
    pub fn vt(&self) -> Window {
        let x = &self.rig.x;
        let size = |&window: &Window| {
            x.try_area(window)
                .map(|a| u32::from(a.width) * u32::from(a.height))
        };
        x.children(self.window)
            .into_iter()
            .max_by_key(size)
            .expect("the window has gone")
    }

    /// Columns and rows, as the child knows them.
    pub fn size(&self) -> (usize, usize) {
        let size = self.tty.size();
        (size.ws_col.into(), size.ws_row.into())
    }

    /// A cell's width and height in pixels.
    pub fn cell_size(&self) -> (usize, usize) {
        let size = self.tty.size();
        (
            (size.ws_xpixel / size.ws_col).into(),
            (size.ws_ypixel / size.ws_row).into(),
        )
    }

    /// Resizes the window as a window manager does, and waits until the child has been told.
    #[track_caller]
    pub fn resize(&self, cols: usize, rows: usize) {
        let (area, (old_cols, old_rows)) = (self.rig.x.area(self.window), self.size());
        let (cell_width, cell_height) = self.cell_size();
        let width = usize::from(area.width) + cols * cell_width - old_cols * cell_width;
        let height = usize::from(area.height) + rows * cell_height - old_rows * cell_height;
        let size = ConfigureWindowAux::new()
            .width(width as u32)
            .height(height as u32);
        self.rig
            .x
            .conn
            .configure_window(self.window, &size)
            .unwrap();
        self.rig.x.sync();
        wait_eq("the new size", (cols, rows), || self.size());
        self.sync();
    }

    pub fn title(&self) -> String {
        self.sync();
        self.rig.x.text_property(self.window, "_NET_WM_NAME")
    }

    #[track_caller]
    pub fn wait_until_closed(&self) {
        wait_until("the window to close", || !self.rig.x.exists(self.window));
    }

    #[track_caller]
    pub fn wait_until_program_sleeps(&self) {
        wait_until("the program to sleep", || {
            tty::is_foreground_asleep(self.child)
        });
    }

    /// The cursor's row and column, from 0.
    #[track_caller]
    pub fn cursor(&self) -> (usize, usize) {
        let report = self.ask("\x1b[6n");
        let position = report
            .rsplit('[')
            .next()
            .and_then(|rest| rest.strip_suffix('R')?.split_once(';'));
        let (row, col) = position.unwrap_or_else(|| panic!("{report:?} is no cursor report"));
        (
            row.parse::<usize>().unwrap() - 1,
            col.parse::<usize>().unwrap() - 1,
        )
    }

    /// The rows in view, without trailing blanks and trailing empty rows.
    ///
    /// They come from the probe, or else from printing the screen with `CSI i`. That could land inside
    /// another writer's control sequence, so full-screen programs need the probe.
    #[track_caller]
    pub fn lines(&self) -> Vec<String> {
        let text = if self.probe.is_some() {
            self.probed_screen()
        } else {
            self.printed_screen()
        };
        text.trim_end()
            .lines()
            .map(|line| line.trim_end().to_owned())
            .collect()
    }

    #[track_caller]
    fn probed_screen(&self) -> String {
        self.perl(r#"join "\n", map $term->special_decode ($term->ROW_t ($term->view_start + $_)), 0 .. $term->nrow - 1"#)
    }

    #[track_caller]
    fn printed_screen(&self) -> String {
        let path = self.rig.folder.path().join("printed");
        self.write("\x1b[i");
        let bytes = wait_for("the screen to be printed", || {
            fs::read(&path).map_err(|_| String::new())
        });
        fs::remove_file(path).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Waits until a row in view contains `text`, and returns the first such row's number.
    #[track_caller]
    pub fn wait_for_text(&self, text: &str) -> usize {
        wait_for(&format!("{text:?} on the screen"), || {
            let lines = self.lines();
            lines
                .iter()
                .position(|line| line.contains(text))
                .ok_or_else(|| lines.join("\n"))
        })
    }
}

impl Drop for Term {
    /// Shows how far typed keys can have come, as the screen of a failing test does not tell.
    fn drop(&mut self) {
        if thread::panicking() && !self.rig.is_headless() {
            let focus = self
                .rig
                .x
                .conn
                .get_input_focus()
                .ok()
                .and_then(|cookie| cookie.reply().ok());
            let is_focused = focus.is_some_and(|reply| reply.focus == self.window);
            eprintln!(
                "--- focused: {is_focused}; foreground: {}",
                self.tty.describe_reader(self.child)
            );
        }
    }
}
