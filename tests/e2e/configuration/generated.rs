//! The manual page and the completions, in the programs that read them.

use crate::rig::*;

fn generate(rig: &Rig, what: &str, name: &str) -> String {
    rig.write(name, rig.run("urxvt", &["--generate", what]).success())
}

#[test]
fn the_manual_page_formats_without_warnings() {
    let rig = Rig::headless();
    let page = generate(&rig, "man", "urxvt.1");
    let output = rig.run(
        "/usr/bin/groff",
        &["-man", "-ww", "-Tascii", "-P-cbou", &page],
    );
    assert_eq!(output.stderr, "");
    assert!(
        output.stdout.contains("saveLines: number, -sl number"),
        "{}",
        output.stdout
    );
}

#[test]
fn bash_completes_options_and_their_values() {
    let rig = Rig::headless();
    let script = generate(&rig, "bash", "urxvt.bash");
    let complete = |previous: &str, word: &str| {
        let code =
            format!(". {script}; _urxvt urxvt {word} {previous}; echo \"${{COMPREPLY[*]}}\"");
        rig.run("/bin/bash", &["-c", &code]).success()
    };
    assert_eq!(
        complete("urxvt", "++scrollBar_"),
        "++scrollBar_right ++scrollBar_floating\n"
    );
    assert_eq!(complete("-rm", "a"), "auto always\n");
    assert_eq!(complete("-pe", "match"), "matcher\n");
}

#[test]
fn fish_completes_options_and_their_values() {
    let rig = Rig::headless();
    let script = generate(&rig, "fish", "urxvt.fish");
    let code =
        format!("source {script}; complete -C 'urxvt --saveL'; complete -C 'urxvtc -rm nev'");
    let offers = rig.run("/usr/bin/fish", &["-c", &code]).success();
    assert_eq!(
        offers
            .lines()
            .filter_map(|line| line.split('\t').next())
            .collect::<Vec<_>>(),
        ["--saveLines", "never"]
    );
}

#[test]
fn zsh_completes_options_and_their_values() {
    let rig = Rig::new();
    generate(&rig, "zsh", "functions/_urxvt");
    rig.write(
        ".zshrc",
        "fpath=(~/functions $fpath); autoload compinit; compinit -u -D; PS1='ready> '",
    );
    let term = rig.urxvt(&[]).command(&["zsh", "--no-globalrcs"]).start();
    term.wait_for_text("ready>");
    term.type_text("urxvt --rewr");
    term.keys("Tab n Tab");
    term.wait_for_text("urxvt --rewrapMode never");
}
