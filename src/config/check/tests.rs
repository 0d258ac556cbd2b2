use std::path::Path;

use super::*;
use crate::config::{Env, Invocation, NAME, ServerResources, Settings, parse_command_line};
use crate::report::Result;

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

    fn has_terminfo(&self, name: &str) -> bool {
        name == "rxvt"
    }
}

const THIRD_PARTY: &str =
    "sub on_start { $_[0]->x_resource ('copyCommand') } sub on_user_command { /^clip:/ }";

/// Runs `check` in a home that holds `.Xresources` and one extension.
fn in_home(resources: &str, check: impl FnOnce(&Path, &Settings) -> Result<Report>) -> Vec<String> {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join(".Xresources");
    std::fs::create_dir_all(home.path().join(".urxvt/ext")).unwrap();
    std::fs::write(home.path().join(".urxvt/ext/clipper"), THIRD_PARTY).unwrap();
    std::fs::write(&path, resources).unwrap();
    let env = Env::from_entries([
        format!("HOME={}", home.path().display()),
        "XAPPLRESDIR=/nonexistent".into(),
    ]);
    let Ok(Invocation::Run(settings)) = parse_command_line(vec![NAME.into()], env) else {
        panic!("no settings")
    };
    let report = check(&path, &settings).unwrap();
    let findings = report.findings.iter().map(ToString::to_string);
    (report.preset.iter().cloned())
        .chain(findings)
        .map(|line| line.replace(path.to_str().unwrap(), "X"))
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
        ("URxvt.tintColor: bleu", "write blue"),
        ("URxvt.shading: dark", "write a number"),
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
fn a_missing_fork_is_not_taken_for_its_original() {
    let findings = check("URxvt.perl-ext: tabbedex");
    assert_eq!(findings.len(), 1);
    for part in ["tabbedex is not installed", "/.urxvt/ext, ", "put its file"] {
        assert!(findings[0].contains(part), "{findings:?}");
    }
    assert_found(&[("URxvt.perl-ext: matchers", "write matcher")]);
}

#[test]
fn what_a_value_names_must_exist() {
    assert_found(&[
        ("URxvt.perl-lib: /usr:/gone", "no directory /gone"),
        ("URxvt.perl-lib: ~/.urxvt", "not expanded"),
        ("URxvt.chdir: /gone", "no directory /gone"),
        ("URxvt.iconFile: /gone.png", "no file /gone.png"),
        ("URxvt.iconFile: \"/bin/sh\"", "remove the quotes"),
        ("*backgroundPixmap: /gone;style=tiled", "no file /gone;"),
        ("URxvt.imLocale: xx_XX.UTF-8", "no locale xx_XX.UTF-8"),
        ("URxvt.termName: gone", "no terminfo entry gone"),
        ("URxvt.kuake.hotkey: F99", "bad key"),
    ]);
}

#[test]
fn commands_that_cannot_run_are_found() {
    assert_found(&[
        ("URxvt.print-pipe: \"cat > /dev/null\"", "remove the quotes"),
        ("URxvt.bell-command: 'echo ding'", "remove the quotes"),
        ("URxvt.bell-command: gone -v", "no program gone"),
        ("URxvt.url-launcher: /gone/w3m", "no program /gone/w3m"),
        ("URxvt.url-launcher: sh -n", "add $0"),
        ("URxvt.matcher.launcher.1: gone $1", "no program gone"),
    ]);
}

#[test]
fn a_backslash_that_swallows_a_resource_is_the_one_finding() {
    assert_found(&[
        (
            "URxvt.keysym.C-a: abc\\\nURxvt.scrollBar: false",
            "X:1: a backslash joins the line for URxvt.scrollBar",
        ),
        ("URxvt.font: fixed,\\\nfixed,\\\n*color0: red", "*color0"),
        ("XTerm.title: a \\\nURxvt.title: b", "URxvt.title"),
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
        URxvt.urlLauncher: sh -n
        URxvt.url-launcher: /bin/sh
        URxvt.matcher.launcher.1: sh -n $1
        URxvt.print-pipe: cat > "$HOME/printed"
        URxvt.remote-clipboard.store: "$HOME/bin/store" "a b"
        URxvt.remote-clipboard.fetch: cd / && ls
        URxvt.perl-lib: /usr:/etc:
        URxvt.chdir: /
        URxvt.iconFile: /bin/sh
        URxvt.backgroundPixmap: /bin/sh;style=tiled
        URxvt.imLocale: C
        URxvt.termName: rxvt
        URxvt.shading: 40
        XTerm*translations: #override \
            Ctrl<Key>V: insert-selection(CLIPBOARD)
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

#[test]
fn the_preset_is_shown_with_what_the_user_has_replaced() {
    let lines = check(
        "URxvt.preset: modern
        URxvt.rewrapMode: never
        URxvt.keysym.C-V: text
        URxvt.perl-ext: -matcher",
    );
    for expected in [
        "The preset modern gives:",
        "  xtermKeys: true",
        "  rewrapMode: always (unused: X:2 sets it)",
        "  the extension font-size",
        "  the extension matcher (unused: your list of extensions leaves out matcher)",
        "  keysym.C-S-C: eval:selection_to_clipboard",
        "  keysym.C-S-V: eval:paste_clipboard (unused: X:3 binds those keys)",
    ] {
        assert!(lines.iter().any(|line| line == expected), "{lines:#?}");
    }
    assert!(check("URxvt.preset: classic").is_empty());
    assert_found(&[("URxvt.preset: new", "classic, modern")]);
}
