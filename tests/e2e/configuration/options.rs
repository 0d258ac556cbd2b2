//! The command line.

use crate::rig::*;

/// rxvt-unicode itself, from the distribution's package.
const REFERENCE: &str = "/usr/bin/urxvt";

/// The first two words of each row of the reference's help.
fn reference_rows(rig: &Rig, help: &str) -> Vec<(String, String)> {
    let text = rig.run(REFERENCE, &[help]).stderr;
    assert!(
        text.starts_with("rxvt-unicode"),
        "{REFERENCE} is not rxvt-unicode: {text}"
    );
    let rows = text
        .lines()
        .filter(|line| line.starts_with("  ") && !line.contains(" to list "));
    let words = rows.map(|row| {
        let mut words = row.split(' ').filter(|word| !word.is_empty());
        // In `-help`, an option's argument stands one space after it, and its description further off.
        let first = words.next().unwrap();
        let has_second = first.ends_with(':') || !row[2 + first.len()..].starts_with("  ");
        (
            first.to_owned(),
            words
                .next()
                .filter(|_| has_second)
                .unwrap_or_default()
                .to_owned(),
        )
    });
    words.collect()
}

/// `--version` answers only if it is reached, and reached as an option rather than as a value.
fn assert_accepted(rig: &Rig, option: &str, takes_value: bool) {
    let value = takes_value.then_some("name: value");
    let words: Vec<&str> = [option]
        .into_iter()
        .chain(value)
        .chain(["--version"])
        .collect();
    let output = rig.run("urxvt", &words);
    assert!(
        output.status == 0 && output.stdout.starts_with("urxvt-rs"),
        "{words:?}: {}",
        output.stderr
    );
}

#[test]
fn every_resource_of_the_reference_is_a_long_option() {
    let rig = Rig::headless();
    if rig.is_too_old(REFERENCE, "-help", [9, 30]) {
        return;
    }
    let rows = reference_rows(&rig, "--help");
    assert!(rows.len() > 130, "{rows:?}");
    for (name, kind) in rows {
        let name = name.trim_end_matches(':').replace('*', "1");
        let option = if name.starts_with("keysym.") {
            name
        } else {
            name.replace('.', "-")
        };
        assert_accepted(&rig, &format!("--{option}"), kind != "boolean");
    }
}

#[test]
fn every_short_option_of_the_reference_is_accepted() {
    let rig = Rig::headless();
    if rig.is_too_old(REFERENCE, "-help", [9, 30]) {
        return;
    }
    let rows = reference_rows(&rig, "-help");
    assert!(rows.len() > 90, "{rows:?}");
    for (option, argument) in rows.iter().filter(|(option, _)| option != "-e") {
        match option.strip_prefix("-/+") {
            Some(name) => ["-", "+"]
                .iter()
                .for_each(|sign| assert_accepted(&rig, &format!("{sign}{name}"), false)),
            None => assert_accepted(&rig, &option.replace("...", "1"), !argument.is_empty()),
        }
    }
}

#[test]
fn an_unknown_option_is_named_and_fails() {
    let output = Rig::headless().run("urxvt", &["-goemetry", "80x24"]);
    assert_eq!(output.status, 1);
    assert_eq!(
        output.stderr,
        "urxvt: unknown option \"-goemetry\"; did you mean -geometry?\n"
    );
}

#[test]
fn help_needs_no_display_and_lists_installed_extensions() {
    let rig = Rig::headless();
    rig.unset_env("DISPLAY");
    rig.write(
        ".urxvt/ext/zoom",
        "#:META:RESOURCE:%.step:number:how far to zoom\n",
    );
    let [options, resources] = ["-help", "--help"].map(|help| rig.run("urxvt", &[help]).stderr);
    assert!(
        options.contains("-sl number") && options.contains("-zoom-step number"),
        "{options}"
    );
    assert!(
        resources.contains("saveLines: number") && resources.contains("zoom.step: number"),
        "{resources}"
    );
}

#[test]
fn an_extensions_option_loads_it_and_gives_it_the_value() {
    let rig = Rig::headless();
    let source = "#:META:RESOURCE:%.step:number:how far\nsub on_start { $::step = $_[0]->x_resource ('%.step'); () }";
    rig.write(".urxvt/ext/zoom", source);
    assert_eq!(
        rig.urxvt(&["-zoom-step", "9"])
            .probe()
            .start()
            .perl("$::step"),
        "9"
    );
}
