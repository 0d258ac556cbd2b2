//! Output that tries to exhaust the terminal. `make bench` measures the same at full size.

use crate::rig::*;

/// The most that a terminal with the default history may ever hold, in kilobytes.
const PEAK: usize = 80 << 10;

fn survives(term: &Term, flood: impl Iterator<Item = String>) {
    term.write(flood.collect::<String>());
    term.write("\x07\x1b\\\x1bc");
    term.received_bytes();
    term.print("alive");
    assert_eq!(term.lines()[0], "alive");
    let status = std::fs::read_to_string(format!("/proc/{}/status", term.process.pid)).unwrap();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .trim()
            .strip_suffix(" kB")?
            .parse()
            .ok()
    });
    assert!(peak.is_some_and(|peak: usize| peak < PEAK), "{peak:?} kB");
}

#[test]
fn endless_strings() {
    for opening in ["\x1b]2;", "\x1b]52;c;", "\x1bP"] {
        survives(
            &Term::start(&[]),
            [opening.into(), "QUJD".repeat(25 << 20)].into_iter(),
        );
    }
}

#[test]
fn countless_colours_clusters_and_links() {
    let cell = |n: u32| {
        let ([_, r, g, b], marks) = (n.to_be_bytes(), [n % 100, n / 100 % 100, n / 10_000]);
        let marks: String = marks
            .iter()
            .filter_map(|mark| char::from_u32(0x300 + mark))
            .collect();
        format!("\x1b]8;;https://example.org/{n}\x07\x1b[38;2;{r};{g};{b}mx{marks}")
    };
    survives(&Term::start(&[]), (0..70_000).map(cell));
}

#[test]
fn a_window_larger_than_the_screen_is_refused() {
    let term = Term::start(&[]);
    term.print("\x1b[8;9999;9999t");
    let (cols, rows) = term.size();
    assert!(cols < 1000 && rows < 1000, "{cols}x{rows}");
    survives(&term, std::iter::once("\x1b#8".into()));
}

#[test]
fn no_font_makes_the_terminal_huge() {
    let alphabet = ('¡'..='ӿ').collect::<String>();
    survives(
        &Term::start(&[]),
        [
            "\x1b]710;xft:DejaVu Sans Mono:pixelsize=700\x07".into(),
            alphabet,
            "\x1b]710;fixed\x07\x1b[8;9;9t".into(),
        ]
        .into_iter(),
    );
    let tiny =
        "\x1b]710;xft:DejaVu Sans Mono:pixelsize=1\x07\x1b[8;9999;9999t\x1b#8\x1b[?47h\x1b#8";
    survives(&Term::start(&[]), std::iter::once(tiny.into()));
}

#[test]
fn answers_that_nobody_reads_do_not_pile_up() {
    let rig = Rig::new();
    let script = r#"stty raw -echo; yes "$(printf '\033[x')" | tr -d '\n' | head -c 900000; head -c 1048576 >/dev/null; stty min 0 time 10; wc -c > "$HOME/count""#;
    rig.run("urxvt", &["-e", "sh", "-c", script]).success();
    let count: usize = rig.read("count").trim().parse().unwrap();
    assert!(count < 1 << 20, "{count} bytes beyond the first mebibyte");
}

#[test]
fn ctrl_c_gets_through_a_flood() {
    let rig = Rig::new();
    let script = r#"trap 'echo stopped > "$HOME/out"' INT; yes "$(printf '\033[999S\033#8')""#;
    let term = rig
        .urxvt(&[])
        .probe()
        .command(&["sh", "-c", script])
        .start();
    // A signal that came before `yes` had started would only wait in the shell.
    term.wait_for_text("EEEE");
    rig.x.key("C-c");
    rig.wait_for_file("out", "stopped\n");
}
