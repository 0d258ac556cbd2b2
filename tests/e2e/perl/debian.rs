//! The extension files of Debian's rxvt-unicode, unchanged.

use std::fs;

use super::*;

fn folder() -> String {
    let libraries = fs::read_dir("/usr/lib")
        .unwrap()
        .flatten()
        .map(|entry| entry.path().join("urxvt/perl"));
    let mut folders = libraries.chain(["/usr/lib/urxvt/perl".into()]);
    let folder = folders
        .find(|folder| folder.join("matcher").exists())
        .expect("rxvt-unicode is not installed");
    folder.to_str().unwrap().to_owned()
}

#[test]
fn every_file_loads_and_runs_with_no_warning_that_rxvt_unicode_does_not_give() {
    let (rig, folder) = (Rig::new(), folder());
    let loaded = r#"open my $fh, '>', 'loaded'; print $fh map "$_\n", $TERM->extension_path ($ENV{NAME}), grep /ext/, keys %{ $TERM->{_pkg} }"#;
    // On its own, the helper behind popups has no menu to show.
    let names = fs::read_dir(&folder)
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap());
    for name in names.filter(|name| name != "urxvt-popup") {
        rig.set_env("NAME", &name);
        let script = r"printf 'see https://example.org/\a\n\033[5n'; stty raw; head -c 4";
        let args = [
            "--perl-lib",
            &folder,
            "--perl-ext-common",
            "",
            "-pe",
            &name,
            "--perl-eval",
            loaded,
            "-e",
            "sh",
            "-c",
            script,
        ];
        let ours = rig.run("urxvt", &args);
        assert!(
            rig.read("loaded")
                .starts_with(&format!("{folder}/{name}\n")),
            "{name}"
        );
        assert_eq!(ours.status, 0, "{name}: {}", ours.stderr);
        if !ours.stderr.is_empty() {
            assert_eq!(
                ours.stderr,
                rig.run("/usr/bin/urxvt", &args).stderr,
                "{name}"
            );
        }
    }
}

#[test]
fn the_popup_helper_shows_our_menus() {
    let rig = Rig::new();
    rig.set_env("URXVT_PERL_LIB", folder());
    let term = small(&rig, &["-pe", "option-popup"]);
    term.point((1, 1));
    rig.x.holding("Control_L", || rig.x.press(2));
    wait_eq("the menu to open", 2, || rig.x.windows().len());
    assert_eq!(
        term.perl("(urxvt::termlist)[1]->extension_path ('urxvt-popup')"),
        format!("{}/urxvt-popup", folder())
    );
    rig.x.move_pointer(900, 700);
    rig.x.release(2);
    wait_eq("the menu to close", 1, || rig.x.windows().len());
    assert_eq!(term.process.stderr(), "");
}

#[test]
fn matcher_underlines_a_url_and_launches_it() {
    let rig = Rig::new();
    rig.script("browser", r#"echo "$1" > launched"#);
    rig.resources(
        "URxvt.url-launcher: browser\nURxvt.matcher.button: 1\nURxvt.font: xft:DejaVu Sans Mono:size=11",
    );
    let term = rig
        .urxvt(&["--perl-lib", &folder(), "-pe", "matcher"])
        .start();
    term.print("see https://example.org/a now");
    term.wait_for_picture("the underline", |picture| {
        !picture.cells(0, 4, 21).lines_of(0).is_empty()
    });
    term.click(1, (0, 10));
    rig.wait_for_file("launched", "https://example.org/a\n");
}
