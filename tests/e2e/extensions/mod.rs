//! The bundled extensions, where X matters. `tests/perl` has the rest.

mod background;
mod commands;
mod display;
mod font_size;
mod injection;
mod loading;
mod matcher;
mod menus;
mod preset;
mod prompts;
mod search;
mod selection;
mod third_party;
mod windows;

use std::ops::Deref;
use std::thread;

use x11rb::protocol::xproto::Window;

use crate::rig::*;

/// A terminal that must load our file of an extension, and never warn unasked, by the end of the test.
struct Using {
    term: Term,
    extension: &'static str,
    expected_warnings: Vec<&'static str>,
}

impl Using {
    /// Starts a terminal with the probe, in a world of its own.
    #[track_caller]
    fn start(extension: &'static str, args: &[&str]) -> Self {
        Self::within(&Rig::new(), extension, args)
    }

    #[track_caller]
    fn within(rig: &Rig, extension: &'static str, args: &[&str]) -> Self {
        Self::launch(extension, launch(rig, args).probe())
    }

    #[track_caller]
    fn launch(extension: &'static str, launch: Launch) -> Self {
        Self {
            term: launch.start(),
            extension,
            expected_warnings: Vec::new(),
        }
    }

    #[track_caller]
    fn wait_for_warning(&mut self, text: &'static str) {
        self.process.wait_for_stderr(text);
        self.expected_warnings.push(text);
    }

    /// Prints a line of text at the top, and drags over it.
    #[track_caller]
    fn select(&self, text: &str) {
        self.print(format!("\x1b[H\x1b[2J{text}"));
        self.drag(1, (0, 0), (0, text.chars().count() as i16));
    }

    /// Runs an entry of the selection menu, counted from the last one.
    #[track_caller]
    fn choose_from_end(&self, index: usize) {
        let menu = Menu::open(self, 3);
        let last = menu.entries().len() - 1;
        menu.choose(last - index);
    }

    fn view(&self) -> i32 {
        self.perl("$term->view_start").parse().unwrap()
    }
}

impl Deref for Using {
    type Target = Term;

    fn deref(&self) -> &Term {
        &self.term
    }
}

impl Drop for Using {
    fn drop(&mut self) {
        if thread::panicking() {
            return;
        }
        let log = self.process.stderr();
        let ours = format!("loading extension '<bundled>/{}'", self.extension);
        assert!(
            log.contains(&ours),
            "our {} was not loaded:\n{log}",
            self.extension
        );

        let is_expected = |line: &str| {
            line.contains("loading extension '<bundled>/")
                || self
                    .expected_warnings
                    .iter()
                    .any(|text| line.contains(text))
        };
        assert!(log.lines().all(is_expected), "unexpected messages:\n{log}");
    }
}

/// A small terminal that logs which files it loads.
fn launch(rig: &Rig, args: &[&str]) -> Launch {
    // The default commands of some extensions would reach other hosts.
    for program in ["sensible-browser", "xdg-open", "rcp", "rsh"] {
        rig.script(program, r#"echo "the default command ran: $0" >&2"#);
    }
    let common = [
        "-g",
        "60x8+0+0",
        "-b",
        "0",
        "+sb",
        "++iso14755",
        "++iso14755_52",
    ];
    rig.urxvt(&[&common, args].concat())
        .env("URXVT_PERL_VERBOSITY", "3")
}

/// A world with a program `record`, which adds its arguments in brackets as a line of the file `ran`.
fn with_recorder(resources: &str) -> Rig {
    let rig = Rig::new();
    rig.script("record", r#"echo "$(printf '[%s]' "$@")" >>~/ran"#);
    rig.resources(resources);
    rig
}

/// A popup menu, with its button still down.
struct Menu<'a> {
    owner: &'a Term,
    window: Window,
    button: u8,
}

impl<'a> Menu<'a> {
    #[track_caller]
    fn open(owner: &'a Term, button: u8) -> Self {
        let x = &owner.rig.x;
        owner.point((1, 30));
        x.holding("Control_L", || x.press(button));
        let other = || {
            x.windows()
                .into_iter()
                .find(|&window| window != owner.window)
        };
        let window = wait_for("the menu", || other().ok_or_else(String::new));
        x.ping(window);
        Self {
            owner,
            window,
            button,
        }
    }

    fn entries(&self) -> Vec<String> {
        let rows = r#"my ($menu) = grep $_ != $term, urxvt::termlist;
            join "\n", map $menu->ROW_t ($_), 0 .. $menu->nrow - 1"#;
        self.owner
            .perl(rows)
            .lines()
            .map(|row| row.trim().to_owned())
            .collect()
    }

    #[track_caller]
    fn choose_entry(self, label: &str) {
        let entries = self.entries();
        let index = entries.iter().position(|entry| entry.contains(label));
        self.choose(index.unwrap_or_else(|| panic!("no {label:?} in {entries:?}")));
    }

    #[track_caller]
    fn choose(self, index: usize) {
        let (area, height) = (self.owner.rig.x.area(self.window), self.owner.cell_size().1);
        self.release_at(area.x + 10, area.y + (index * height + height / 2) as i16);
    }

    #[track_caller]
    fn release_at(self, x: i16, y: i16) {
        let server = &self.owner.rig.x;
        server.move_pointer(x, y);
        server.release(self.button);
        wait_until("the menu to close", || !server.exists(self.window));
        self.owner.sync();
    }
}
