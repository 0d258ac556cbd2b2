//! Programs that use 24-bit colour, curly underlines and the clipboard.

use super::tmux;
use crate::rig::*;

const TEXT: u32 = 0xfedcba;
const BACKGROUND: u32 = 0x123457;
const CURL: u32 = 0xff2001;

/// A world that sets nothing but a font.
fn with_defaults() -> Rig {
    let rig = Rig::new();
    rig.resources("URxvt.font: xft:DejaVu Sans Mono:size=14");
    rig
}

/// Has neovim show a block of text colour, then four blanks with a curly underline.
fn neovim(rig: &Rig) -> [&'static str; 7] {
    rig.write("text", "x█    |\n");
    rig.write(
        "colours.vim",
        format!(
            "set termguicolors\n\
             highlight Normal guifg=#{TEXT:06x} guibg=#{BACKGROUND:06x}\n\
             highlight Curly gui=undercurl guisp=#{CURL:06x}\n\
             match Curly / \\+/\n"
        ),
    );
    ["nvim", "--clean", "-n", "-R", "-S", "colours.vim", "text"]
}

#[track_caller]
fn wait_for_exact_colours(term: &Term) {
    term.wait_for_picture("24-bit colours", |picture| {
        picture.cell(0, 1).is_all(TEXT) && picture.cells(0, 10, 20).is_all(BACKGROUND)
    });
}

#[track_caller]
fn wait_for_curl(term: &Term) {
    // The curl may be antialiased, so any pixel that is more red than blue belongs to it.
    let has_ink = |picture: &Picture| {
        picture
            .colours()
            .iter()
            .any(|colour| colour >> 16 > colour & 0xff)
    };
    term.wait_for_picture("a wave under all four blanks", |picture| {
        let blanks = picture.cells(0, 2, 4);
        let rows: Vec<_> = (0..blanks.height)
            .map(|y| blanks.crop(0, y, blanks.width, 1))
            .filter(has_ink)
            .collect();
        let is_wave = rows.len() > 1 && rows[0].count(BACKGROUND) > 0;
        is_wave && (2..6).all(|col| has_ink(&picture.cell(0, col)))
    });
}

#[test]
fn neovim_draws_a_coloured_undercurl() {
    let rig = with_defaults();
    let term = rig.urxvt(&[]).command(&neovim(&rig)).start();
    wait_for_exact_colours(&term);
    wait_for_curl(&term);
}

#[test]
fn colours_and_undercurl_pass_through_tmux() {
    let rig = with_defaults();
    let tmux = tmux(&rig, "set -g default-terminal tmux-256color");
    let term = rig
        .urxvt(&[])
        .command(&[&tmux[..], &["new"], &neovim(&rig)].concat())
        .start();
    wait_for_exact_colours(&term);
    wait_for_curl(&term);
}

#[test]
fn tmux_copies_to_the_clipboard() {
    let rig = with_defaults();
    let tmux = tmux(&rig, "set -g set-clipboard on");
    let term = rig.urxvt(&[]).probe().command(&tmux).start();
    term.wait_for_text("tmux>");

    // A program inside names its selection, and tmux passes the text on.
    rig.script(
        "copy",
        r#"printf '\033]52;c;%s\a' "$(printf 'naïve 日本' | base64)""#,
    );
    term.type_text("copy\n");
    rig.wait_for_selection("CLIPBOARD", "naïve 日本");

    if rig.is_too_old("tmux", "-V", [3, 2]) {
        return;
    }
    term.type_text("tmux set-buffer -w 'from a buffer'\n");
    rig.wait_for_selection("CLIPBOARD", "from a buffer");
}

#[test]
fn the_direct_colour_entry_takes_24_bit_numbers() {
    let rig = Rig::new();
    let source = format!("{PROJECT}/contrib/rxvt-unicode-rs.terminfo");
    rig.run("tic", &["-x", "-o", ".terminfo", &source])
        .success();
    let term = rig.urxvt(&[]).start();
    let sequence = rig
        .run(
            "tput",
            &[
                "-T",
                "rxvt-unicode-rs-direct",
                "setab",
                &BACKGROUND.to_string(),
            ],
        )
        .success();
    term.print(sequence + "  ");
    assert!(term.drawn().cell(0, 0).is_all(BACKGROUND));
}
