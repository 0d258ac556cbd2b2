//! The extensions that manage windows.

use x11rb::protocol::shape::{ConnectionExt, SK};

use super::*;

struct Tabs {
    first: Using,
    launch: Launch,
    frame: Window,
}

impl Tabs {
    fn start() -> Self {
        let rig = Rig::new();
        // Only the first tab gets the command of `-e`; later ones run the shell.
        rig.set_env(
            "SHELL",
            rig.script(
                "later",
                &format!("exec sh {PROJECT}/tests/e2e/rig/child.sh sleep infinity"),
            ),
        );
        let first = Using::launch("tabbed", launch(&rig, &["-pe", "tabbed"]).probe().hidden());
        let frame = wait_for("the window", || {
            rig.x.windows().pop().ok_or_else(String::new)
        });
        rig.x.focus(Some(frame));
        rig.x.move_pointer(700, 500);
        Self {
            first,
            launch: rig.urxvt(&[]).probe().hidden(),
            frame,
        }
    }

    fn key(&self, chord: &str) {
        self.first.rig.x.key(chord);
        self.first.rig.x.ping(self.frame);
    }

    fn adopt(&self) -> Term {
        self.launch.adopt(self.first.process.clone())
    }

    #[track_caller]
    fn wait_for_bar(&self, text: &str) {
        let bar = "(grep $_->pty_fd < 0, urxvt::termlist)[0]->ROW_t (0) =~ s/ +$//r";
        wait_eq("the bar", text, || self.first.perl(bar));
    }
}

#[test]
fn keys_open_switch_and_move_tabs() {
    let tabs = Tabs::start();
    tabs.key("S-Down");
    let second = tabs.adopt();
    tabs.key("b");
    second.expect("b");
    tabs.first.print("news");
    tabs.wait_for_bar("[NEW] |*1*| 2 |");

    tabs.key("C-Left");
    tabs.wait_for_bar("[NEW] | 1 |*2*|");
    tabs.key("S-Left");
    tabs.key("a");
    tabs.first.expect("a");
    tabs.wait_for_bar("[NEW] | 1 | 2 |");
}

#[test]
fn the_window_has_the_title_of_the_clicked_tab_and_closes_with_the_last() {
    let tabs = Tabs::start();
    let (x, width) = (&tabs.first.rig.x, tabs.first.cell_size().0 as i16);
    let click = |column: i16| {
        x.move_pointer(column * width + 1, 3);
        x.click(1, 1);
    };
    tabs.first.print("\x1b]2;one\x07");
    click(1);
    let second = tabs.adopt();
    second.print("\x1b]2;two\x07");
    wait_eq("the title", "two", || {
        x.text_property(tabs.frame, "WM_NAME")
    });
    click(8);
    wait_eq("the title", "one", || {
        x.text_property(tabs.frame, "WM_NAME")
    });

    x.close(second.window);
    tabs.wait_for_bar("[NEW] | 1 |");
    x.close(tabs.frame);
    assert_eq!(tabs.first.process.wait().status, 0);
}

#[test]
fn a_tab_fills_the_window_after_its_font_changes() {
    let tabs = Tabs::start();
    let tab = &tabs.first;
    let area = tab.rig.x.area(tab.window);
    tab.print("\x1b]50;10x20\x07");
    wait_eq("the tab's rows", usize::from(area.height) / 20, || {
        tab.size().1
    });
    assert_eq!(tab.rig.x.area(tab.window).width, area.width);
}

#[test]
fn the_hotkey_shows_and_hides_the_window() {
    for args in [["-kuake-hotkey", "F12"], ["-pe", "kuake<F12>"]] {
        let rig = Rig::new();
        let term = Using::launch("kuake", launch(&rig, &args).probe().hidden());
        let wait_until_visible = |visible: bool| {
            term.sync();
            let state = || {
                (
                    rig.x.is_visible(term.window),
                    term.perl("$term->mapped") == "1",
                )
            };
            wait_eq("the window's visibility", (visible, visible), state);
        };
        term.print("");
        wait_until_visible(false);
        for (chord, visible) in [("F12", true), ("C-F12", false)] {
            rig.x.key(chord);
            wait_until_visible(visible);
        }
    }
}

#[test]
fn clicks_pass_through_only_when_allowed() {
    let takes_input = |term: &Term| {
        term.sync();
        let shape = term
            .rig
            .x
            .conn
            .shape_get_rectangles(term.window, SK::INPUT)
            .unwrap();
        !shape.reply().unwrap().rectangles.is_empty()
    };
    let switch = |term: &Term, mode: &str| term.print(format!("\x1b]777;clickthrough:{mode}\x07"));

    let term = Using::start("clickthrough", &["-clickthrough", "on"]);
    assert!(!takes_input(&term));
    switch(&term, "off");
    assert!(takes_input(&term));
    switch(&term, "on");
    assert!(!takes_input(&term));

    let term = Using::start("clickthrough", &["-clickthrough", "disable"]);
    switch(&term, "on");
    assert!(takes_input(&term));
}
