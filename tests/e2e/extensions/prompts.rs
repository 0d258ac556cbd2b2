//! The `prompts` extension, with real shells and the lines in `contrib` that make them send marks.

use super::*;

const AWKWARD_DIRECTORY: &str = "a b%41é";

/// A shell with the prompt `ready> `, whose start-up file sources our lines.
fn start(shell: &str) -> Using {
    let rig = Rig::new();
    rig.resources("URxvt.preset: modern\nURxvt.keysym.F1: prompts:pipe-output:cat >piped");
    rig.write(&format!("{AWKWARD_DIRECTORY}/file"), "");
    let source = format!("source {PROJECT}/contrib/prompts.{shell}");
    rig.write(".bashrc", format!("PS1='ready> '\n{source}\n"));
    rig.write(".zshrc", format!("PS1='ready> '\n{source}\n"));
    rig.write(
        ".config/fish/config.fish",
        format!("set fish_greeting\nfunction fish_prompt; echo 'ready> '; end\n{source}\n"),
    );
    // Its absence has fish read every manual page in the background.
    rig.write(".local/share/fish/generated_completions/none", "");
    let term = Using::launch("prompts", launch(&rig, &[]).probe().command(&[shell]));
    term.wait_for_text("ready>");
    term
}

/// Types a command, and waits for the prompt after it.
fn run(term: &Term, command: &str) {
    let count =
        r#"scalar grep $_->[0] eq "prompt", map $term->ROW_marks ($_), $term->top_row .. 7"#;
    let before = term.perl(count);
    term.type_text(command);
    term.keys("Return");
    wait_until("the next prompt", || term.perl(count) != before);
    wait_eq("the prompt's text", Some("ready>".to_owned()), || {
        term.lines().pop()
    });
}

fn top_line(term: &Term) -> String {
    term.lines().remove(0)
}

fn everything_works_in(shell: &str) {
    let term = start(shell);
    run(&term, "seq 11 20");
    run(&term, "cd a*; seq 21 30");
    run(&term, "seq 2; false");

    term.keys("C-S-g");
    term.rig.wait_for_selection("PRIMARY", "1\n2");
    term.keys("F1");
    let piped = format!("{AWKWARD_DIRECTORY}/piped");
    term.rig.wait_for_file(&piped, "1\n2\n");
    let status = r#"(grep $_->[0] eq "end", map $term->ROW_marks ($_), 0 .. 7)[-1][2]"#;
    assert_eq!(term.perl(status), "1");
    let reported = term.perl("$term->locale_decode ($term->working_directory)");
    assert_eq!(reported, term.rig.path(AWKWARD_DIRECTORY));

    term.keys("C-S-z C-S-z");
    assert_eq!(top_line(&term), "ready> seq 11 20");
    term.keys("C-S-x");
    assert_eq!(top_line(&term), "ready> cd a*; seq 21 30");
    term.keys("C-S-g");
    let numbers: Vec<_> = (21..=30).map(|number| number.to_string()).collect();
    term.rig.wait_for_selection("PRIMARY", &numbers.join("\n"));
    term.keys("C-S-x");
    assert_eq!(term.view(), 0);
}

#[test]
fn everything_works_in_bash() {
    everything_works_in("bash");
}

#[test]
fn everything_works_in_zsh() {
    everything_works_in("zsh");
}

#[test]
fn everything_works_in_fish() {
    everything_works_in("fish");
}

#[test]
fn a_new_window_opens_in_the_reported_directory() {
    for is_daemon in [false, true] {
        let rig = Rig::new();
        rig.resources("URxvt.preset: modern");
        rig.write("there/file", "");
        rig.set_env("SHELL", rig.script("new-shell", "pwd >~/opened"));
        let _daemon = is_daemon.then(|| rig.daemon(&[]));
        let launch = if is_daemon {
            rig.urxvtc(&[])
        } else {
            rig.urxvt(&[])
        };
        let term = launch.start();
        term.print(format!("\x1b]7;file://{}\x07", rig.path("there")));
        term.keys("C-S-n");
        rig.wait_for_file("opened", &format!("{}\n", rig.path("there")));
    }
}

#[test]
fn more_output_than_a_pipe_holds_reaches_the_command_whole() {
    let binding = [
        "-keysym.F1",
        "prompts:pipe-output:cat >~/piped",
        "-sl",
        "9000",
    ];
    let term = Using::start("prompts", &binding);
    let line = format!("日本\t{}", "x".repeat(100));
    let output = format!("{line}\r\n").repeat(2000);
    term.print(format!(
        "$ cat\r\n\x1b]133;C\x07{output}tail\x1b]133;D;0\x07$ "
    ));
    term.keys("F1");
    let piped = format!("{line}\n").repeat(2000) + "tail";
    wait_until("all of the output", || term.rig.read("piped") == piped);
}
