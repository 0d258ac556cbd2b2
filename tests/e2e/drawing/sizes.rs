//! Cell sizes and fallback fonts, held to those of the original urxvt on the same machine.

use super::*;

const ORIGINAL: &str = "/usr/bin/urxvt";

/// Our terminal and the original, with the same fonts.
fn both(rig: &Rig, fonts: &str) -> [Term; 2] {
    [0, 1].map(|index| {
        let geometry = format!("20x6+0+{}", 300 * index);
        let launch = rig.urxvt(&["-g", &geometry, "-fn", fonts]);
        let term = if index == 0 {
            launch
        } else {
            launch.program(ORIGINAL)
        }
        .hidden()
        .start();
        wait_until("the window to show", || rig.x.is_visible(term.window));
        term.print("\x1b[?25l");
        term
    })
}

#[test]
fn cells_are_as_large_as_in_the_original() {
    for family in [
        "DejaVu Sans Mono",
        "DejaVu Serif:italic",
        "Fira Code",
        "Terminus",
    ] {
        for size in [11, 15, 22] {
            let font = format!("xft:{family}:pixelsize={size}");
            let [ours, original] = both(&Rig::new(), &font).map(|term| term.cell_size());
            assert_eq!(ours, original, "{font}");
        }
    }
}

#[test]
fn later_fonts_and_fallbacks_look_as_in_the_original() {
    for (fonts, text) in [
        ("fixed", "ő ж λ ґ ש"),
        ("fixed", "➜ ✓"),
        ("9x15", "日本語 かな"),
        (MONO, "日本語 かな"),
        (
            "xft:Terminus:pixelsize=16,xft:DejaVu Sans Mono:pixelsize=18",
            "➜ ✓",
        ),
        ("10x20,xft:Noto Sans CJK JP", "日本語"),
    ] {
        let [ours, original] = both(&Rig::new(), fonts).map(|term| show(&term, text));
        assert_eq!(ours, original, "{text} in {fonts}");
    }
}
