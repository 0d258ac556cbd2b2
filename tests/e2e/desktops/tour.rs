//! What has to work on every desktop, and comes about differently on each.

use crate::rig::*;

/// With these, the window holds cells and nothing else.
const BARE: [&str; 5] = ["-fn", "xft:DejaVu Sans Mono:pixelsize=14", "+sb", "-b", "0"];
/// The bit of `WM_HINTS`.
const URGENT: u32 = 1 << 8;
/// The key that is Y on an American keyboard and Z on a German one.
const Y_OR_Z: &str = "#29";

pub struct Desktop {
    pub rig: Rig,
    ssh: Option<Ssh>,
}

impl Desktop {
    pub fn local(rig: Rig) -> Self {
        Self { rig, ssh: None }
    }

    /// A desktop whose terminals run on the other side of `ssh`.
    pub fn remote(rig: Rig, ssh: Ssh) -> Self {
        Self {
            rig,
            ssh: Some(ssh),
        }
    }

    #[track_caller]
    pub fn open(&self, args: &[&str]) -> Term {
        self.start(self.rig.urxvt(&[&BARE, args].concat()))
    }

    /// Leaves it to the window manager to focus the new window.
    #[track_caller]
    fn start(&self, launch: Launch) -> Term {
        let term = match &self.ssh {
            Some(ssh) => ssh.start(launch.hidden()),
            None => launch.hidden().start(),
        };
        wait_eq("the focus", term.window, || self.rig.x.focused());
        term.sync();
        term
    }

    fn close(&self, term: Term) {
        self.rig.x.close(term.window);
        term.wait_until_closed();
    }

    pub fn tour(&self) {
        self.a_shell_starts_at_the_top_and_knows_its_size();
        let term = self.open(&["--urgentOnBell"]);
        self.text_is_drawn(&term);
        self.fullscreen_comes_and_goes(&term);
        self.selections_go_both_ways(&term);
        self.focus_and_urgency_follow_the_manager(&term);
        self.a_new_layout_applies(&term);
        assert_eq!(term.process.stderr().find("urxvt:"), None);
        self.close(term);
    }

    fn a_shell_starts_at_the_top_and_knows_its_size(&self) {
        let term = self.start(self.rig.urxvt(&BARE).shell());
        self.wait_for_fitting_grid(&term);
        assert_eq!(term.wait_for_text("$"), 0);
        term.type_text("stty size\n");
        let (columns, rows) = term.size();
        let size = format!("{rows} {columns}");
        wait_eq("the screen", ["$ stty size", &size, "$"], || term.lines());
        self.close(term);
    }

    fn wait_for_fitting_grid(&self, term: &Term) {
        wait_for("the grid to fit the window", || {
            let area = self.rig.x.area(term.window);
            let (cell_width, cell_height) = term.cell_size();
            let columns = usize::from(area.width) / cell_width;
            let rows = usize::from(area.height) / cell_height;
            match term.size() {
                size if size == (columns, rows) => Ok(()),
                size => Err(format!("{size:?} in {area:?}")),
            }
        });
    }

    fn text_is_drawn(&self, term: &Term) {
        term.print("\x1b[38;2;255;255;0;48;2;0;0;255mHH\x1b[m word\r\n");
        self.wait_for_drawn_text(term);
    }

    fn wait_for_drawn_text(&self, term: &Term) {
        term.wait_for_picture("smooth yellow text on blue", |picture| {
            let colours = picture.cells(0, 0, 2).colours();
            let is_yellow = |colour: &u32| colour >> 16 > 0xc0 && colour & 0xff < 0x40;
            colours.iter().any(is_yellow) && colours.contains(&0x0000ff) && colours.len() > 2
        });
    }

    fn fullscreen_comes_and_goes(&self, term: &Term) {
        let x = &self.rig.x;
        let window_size = || {
            let area = x.area(term.window);
            (area.width, area.height)
        };
        let usual = window_size();
        // The second monitor of a wide screen lies beside the first.
        let root = x.area(x.root);
        let monitors = if root.width > 2 * root.height { 2 } else { 1 };
        let whole = (root.width / monitors, root.height);

        for (is_on, size) in [(true, whole), (false, usual)] {
            let state = x.atom("_NET_WM_STATE_FULLSCREEN");
            x.ask_manager(term.window, "_NET_WM_STATE", [is_on.into(), state, 0, 0, 0]);
            wait_eq("the window's size", size, window_size);
            self.wait_for_fitting_grid(term);
            assert_eq!(term.lines(), ["HH word"]);
            self.wait_for_drawn_text(term);
        }
    }

    fn selections_go_both_ways(&self, term: &Term) {
        // A compositor may still show the window where it was, and send the click elsewhere.
        // It only looks again when the pointer moves.
        wait_eq("the selection", "word", || {
            term.point((3, 10));
            term.clicks(1, 2, (0, 4));
            self.rig.selection("PRIMARY")
        });

        self.rig.set_selection("CLIPBOARD", "naïve");
        term.keys("C-M-v");
        term.expect("naïve");
    }

    fn focus_and_urgency_follow_the_manager(&self, term: &Term) {
        let urgency = || self.rig.x.number_property(term.window, "WM_HINTS")[0] & URGENT;
        term.print("\x1b[?1004h");
        let other = self.open(&[]);
        wait_until("the report of a lost focus", || {
            term.received().ends_with("\x1b[O")
        });
        other.keys("a");
        other.expect("a");

        term.print("\x07");
        wait_eq("the urgency hint", URGENT, urgency);
        self.close(other);
        wait_until("the report of the focus", || {
            term.received().ends_with("\x1b[I")
        });
        wait_eq("the urgency hint", 0, urgency);
        term.ask("\x1b[?1004l");
    }

    fn a_new_layout_applies(&self, term: &Term) {
        let display = &self.rig.x.seat().name;
        for (layout, letter) in [("de", "z"), ("us", "y")] {
            self.rig
                .run("setxkbmap", &["-display", display, layout])
                .success();
            // A compositor takes its time to pass the layout on.
            wait_until("the new layout", || {
                term.keys(Y_OR_Z);
                term.tty.take(1) == letter.as_bytes()
            });
        }
    }
}
