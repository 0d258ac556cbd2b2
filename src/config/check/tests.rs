use super::*;
use crate::config::{Env, Invocation};

/// A machine with one font, and on which a key is its last letter.
struct Machine;

impl Inspector for Machine {
    fn key(&self, chord: &str) -> std::result::Result<u64, Fault> {
        chord
            .bytes()
            .last()
            .filter(u8::is_ascii_lowercase)
            .map(u64::from)
            .ok_or(Fault::new("bad key", "rename"))
    }

    fn fonts(&self, list: &str) -> Vec<Fault> {
        list.split(',')
            .filter(|font| *font != "fixed")
            .map(|font| Fault::new(font, "install"))
            .collect()
    }
}

const THIRD_PARTY: &str =
    "sub on_start { $_[0]->x_resource ('copyCommand') } sub on_user_command { /^clip:/ }";

/// Runs `check` in a home that holds `.Xresources` and one extension.
fn in_home(
    resources: &str,
    check: impl FnOnce(&Path, &Settings) -> Result<Findings>,
) -> Vec<String> {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join(".Xresources");
    std::fs::create_dir_all(home.path().join(".urxvt/ext")).unwrap();
    std::fs::write(home.path().join(".urxvt/ext/clipper"), THIRD_PARTY).unwrap();
    std::fs::write(&path, resources).unwrap();
    let env = Env::from_entries([
        format!("HOME={}", home.path().display()),
        "XAPPLRESDIR=/nonexistent".into(),
    ]);
    let Ok(Invocation::Run(settings)) = Settings::from_arguments(vec![NAME.into()], env) else {
        panic!("no settings")
    };
    let findings = check(&path, &settings).unwrap();
    findings
        .iter()
        .map(|finding| finding.to_string().replace(path.to_str().unwrap(), "X"))
        .collect()
}

fn check(resources: &str) -> Vec<String> {
    in_home(resources, |path, settings| file(path, settings, &Machine))
}

/// Asserts that each line alone gives one finding, which holds the text beside it.
fn assert_found(cases: &[(&str, &str)]) {
    for (line, expected) in cases {
        let findings = check(line);
        assert!(
            matches!(&findings[..], [only] if only.contains(expected)),
            "{line}: {findings:?}"
        );
    }
}

#[test]
fn a_finding_gives_the_place_the_problem_and_the_fix() {
    assert_eq!(
        check("! history\nURxvt.saveline: 9"),
        ["X:2: there is no setting called saveline; fix: write saveLines"]
    );
}

#[test]
fn misspelt_names_get_the_nearest_real_one() {
    assert_found(&[
        ("URxvt.scrollStyle: plain", "write scrollstyle"),
        ("urxvt*boldfont: fixed", "write boldFont"),
        ("URxvt.perl-ext.common: default", "write perl-ext-common"),
        ("URxvt.url_launcher: w3m", "write url-launcher"),
        ("URxvt.Keysym.C-a: x", "write keysym.C-a"),
        ("URxvt.sl: 5", "write saveLines"),
        ("URxvt.color16: red", "OSC 4"),
        ("URxvt*Xft.dpi: 96", "nothing before it"),
        (
            "URxvt.url-select.launcher: w3m",
            "install an extension called url-select",
        ),
    ]);
}

#[test]
fn prefixes_that_match_nothing_are_found() {
    assert_found(&[
        ("Urxvt.font: fixed", "prefix Urxvt matches nothing"),
        ("rxvt*font: fixed", "prefix rxvt matches nothing"),
        ("URvxt.font: fixed", "write URxvt"),
        (".cursorBlink: true", "write URxvt.cursorBlink"),
        ("URxvt font: fixed", "write URxvt.font"),
        ("URxvt.font fixed", "no colon"),
        ("URxvt.font: fixed\n  xft:Symbola", "line of its own"),
    ]);
}

#[test]
fn names_from_elsewhere_are_explained() {
    assert_found(&[
        ("URxvt*faceName: Hack", "of xterm"),
        ("URxvt.inheritPixmap: true", "obsolete"),
    ]);
}

#[test]
fn bad_values_are_found() {
    assert_found(&[
        ("URxvt.scrollBar: flase", "true or false"),
        ("URxvt.transparent: maybe", "true or false"),
        ("*background: 1d1f21", "write #1d1f21"),
        ("URxvt.background: #1d1f21cc", "write [80]#1d1f21"),
        ("URxvt.color1: \"red\"", "write just red"),
        ("URxvt.color1: magneta", "write magenta"),
        ("URxvt.saveLines: 10k", "whole number"),
        ("URxvt.geometry: 0x24", "COLUMNSxROWS"),
        ("URxvt.scrollstyle: flat", "rxvt, plain, next, xterm"),
        ("URxvt.chdir: ~/src", "absolute"),
        ("URxvt.font: fixed,gone", "gone; fix: install"),
        ("URxvt.keysym.C-1: x", "bad key"),
        ("URxvt.keysym.C-a: comand:x", "write command:"),
        ("URxvt.keysym.C-a: builtin-relaod:", "write builtin-reload:"),
    ]);
}

#[test]
fn comments_after_values_are_found() {
    let lines = [
        "scrollBar: false ! off",
        "saveLines: 9 !lots",
        "matcher.button: 1 ! left",
        "keysym.C-a: \\033[A ! up",
    ];
    for line in lines {
        assert_found(&[(&format!("URxvt.{line}"), "is part of the value")]);
    }
}

#[test]
fn missing_extensions_are_found() {
    assert_found(&[
        ("URxvt.perl-ext-common: default,macher", "write matcher"),
        (
            "URxvt.perl-ext: -confirm_paste,-gone",
            "write confirm-paste",
        ),
        (
            "URxvt.perl-ext: zoom\nURxvt.zoom.step: 2",
            "zoom is not installed",
        ),
        ("URxvt.keysym.C-a: fontsize:increase", "write font-size"),
        ("URxvt.keysym.C-a: perl:zoom:in", "zoom is not installed"),
    ]);
}

#[test]
fn overridden_lines_are_found() {
    assert_found(&[
        (
            "URxvt.title: a\nURxvt*title: b",
            "X:2: URxvt*title is overridden by URxvt.title at X:1",
        ),
        ("*color0: red\n*.color0: blue", "X:1: *color0 is overridden"),
        (
            "URxvt.keysym.C-a: x\nURxvt.keysym.Control-a: y",
            "X:1: URxvt.keysym.C-a is overridden",
        ),
    ]);
}

#[test]
fn sound_lines_and_other_programs_are_left_alone() {
    let resources = r#"
        #define DARK #101010
        # a comment: of sorts
        *faceName: Hack
        *font: gone
        *background: white
        XTerm*saveline: x
        mrxvt.font: gone
        work.title: work
        Xft.dpi: 96
        URxvt.font: fixed
        URxvt.background: [90]DARK
        URxvt.colorUL: 12
        URxvt.scrollBar: False
        URxvt*scrollBar: False
        *URxvt.depth: 32
        URxvt.perl-ext-common: default,matcher,clipper,kuake<F12>,-tabbed,/background
        URxvt*button: 1 /* left */
        URxvt.matcher.pattern.1: (?<! )a
        URxvt.selection.pattern-3: x
        URxvt.tabbed.tab-fg: 3
        URxvt.urlLauncher: w3m
        URxvt.copyCommand: xclip
        URxvt.clipper.anything: 1
        URxvt.bell-command: if ! pgrep -x mpv; then beep; fi
        URxvt.cutchars: "'() !,
        URxvt.keysym.C-a: perl:clip:copy
        URxvt.keysym.C-b: string:sudo !!\n
        URxvt.keysym.C-c: eval:paste_clipboard
    "#;
    assert_eq!(check(resources), [""; 0]);
}

#[test]
fn control_characters_in_a_finding_are_shown_as_text() {
    assert_found(&[("URxvt.\x1b]2;x\x07: 1", "\\u{1b}]2;x\\u{7}")]);
}

#[test]
fn the_servers_lines_are_traced_to_the_file() {
    let on_server = "URxvt.saveline:\t9\nURxvt.scrollBar:\tnope\n";
    let server = ServerResources {
        resource_manager: Some(on_server.into()),
        ..ServerResources::default()
    };
    let findings = in_home("\nURxvt.saveline: 9\nURxvt.title: new", |_, settings| {
        startup(Some(&server), settings, &Machine)
    });
    let starts = [
        "X:2: there is no setting",
        "X:3: the X server does not have",
        "RESOURCE_MANAGER:2: scrollBar",
    ];
    assert_eq!(findings.len(), starts.len(), "{findings:?}");
    assert!(
        findings
            .iter()
            .zip(starts)
            .all(|(finding, start)| finding.starts_with(start)),
        "{findings:?}"
    );
}
