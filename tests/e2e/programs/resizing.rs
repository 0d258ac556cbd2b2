//! Shells that redraw their prompt while the window narrows, as it does under a tiling window manager.

use crate::rig::*;

/// Two lines, of which the first is one short of the window's width. `%{...%}` takes no room.
const ZSH_PROMPT: &str = r"setopt promptsubst
PS1=$'%{$mark%}top${(l:COLUMNS-4::-:)}\n> '";

/// The rows of history and of the screen that start a prompt.
fn prompts(term: &Term) -> String {
    let rows = "map $term->ROW_t ($_) =~ s/ +$//r, $term->top_row .. $term->nrow - 1";
    term.perl(&format!(r#"join "|", grep /^top/, {rows}"#))
}

fn narrow_zsh_after(setup: &str) {
    let rig = Rig::new();
    rig.write(".zshrc", format!("{setup}\n{ZSH_PROMPT}\n"));
    let launch = rig.urxvt(&["-geometry", "60x12"]);
    let term = launch.probe().command(&["zsh", "-d"]).start();
    for cols in [60, 50, 30, 45] {
        term.resize(cols, 12);
        let prompt = format!("top{}", "-".repeat(cols - 4));
        wait_until("one prompt of the new width", || prompts(&term) == prompt);
    }
}

#[test]
fn a_first_prompt_does_not_multiply() {
    narrow_zsh_after("");
}

#[test]
fn a_marked_prompt_does_not_multiply_below_history() {
    narrow_zsh_after(r"seq 40; mark=$'\e]133;A\a'");
}
