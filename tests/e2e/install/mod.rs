//! What `make install` puts in place, and the files in contrib/.

use std::fs;
use std::path::Path;

use crate::rig::*;

/// Making the manual pages takes most of an installation's time.
const ONLY_TERMINFO: &str = "DATA=$(TERMINFO_ENTRIES:%=terminfo/%)";

/// Runs a make target on the binaries under test, without building them again.
fn make(rig: &Rig, args: &[&str]) {
    let bin = format!("BIN={}", binary("urxvt").parent().unwrap().display());
    let share = format!("SHARE={}", rig.path("generated"));
    let fixed = [
        "-C",
        PROJECT,
        "SOURCES=",
        "SETUP=:",
        "CARGO=false",
        &bin,
        &share,
    ];
    rig.run("make", &[&fixed, args].concat()).success();
}

fn files_under(rig: &Rig, folder: &str) -> Vec<String> {
    let list = rig
        .run("find", &[folder, "-not", "-type", "d", "-printf", "%P\\n"])
        .success();
    list.lines().map(str::to_owned).collect()
}

#[test]
fn install_stages_everything_and_uninstall_removes_it() {
    let rig = Rig::new();
    let destdir = format!("DESTDIR={}", rig.path("stage area"));
    make(&rig, &["install", "PREFIX=/opt/term", &destdir]);

    let staged = files_under(&rig, "stage area");
    assert!(
        staged.iter().all(|file| file.starts_with("opt/term/")),
        "{staged:#?}"
    );
    let path = |file: &str| format!("stage area/opt/term/{file}");
    let contains = |file: &str, text: &str| {
        assert!(rig.read(&path(file)).contains(text), "{file} lacks {text}")
    };

    for program in ["urxvt", "urxvtd", "urxvtc", "urxvtcd"] {
        rig.run("test", &["-x", &path(&format!("bin/{program}"))])
            .success();
        contains(&format!("share/man/man1/{program}.1"), ".SH");
    }
    for extension in fs::read_dir(Path::new(PROJECT).join("perl/ext"))
        .unwrap()
        .flatten()
    {
        contains(
            &format!("share/man/man1/urxvt-{}.1", extension.file_name().display()),
            "NAME",
        );
    }
    contains("share/man/man1/urxvt.1", "saveLines");
    contains("share/man/man3/urxvtperl.3", "ROW_t");
    contains("share/man/man7/urxvt.7", "2026");
    contains("share/bash-completion/completions/urxvt", "geometry");
    contains("share/zsh/site-functions/_urxvt", "geometry");
    contains("share/fish/vendor_completions.d/urxvt.fish", "geometry");
    contains("share/icons/hicolor/scalable/apps/urxvt-rs.svg", "<svg");
    contains(
        "share/applications/urxvt-rs.desktop",
        "Exec=/opt/term/bin/urxvt\n",
    );
    contains(
        "lib/systemd/user/urxvtd.service",
        "ExecStart=/opt/term/bin/urxvtd ",
    );
    contains("lib/systemd/user/urxvtd.socket", "SocketMode=0600");
    rig.run(
        "desktop-file-validate",
        &[&path("share/applications/urxvt-rs.desktop")],
    )
    .success();
    rig.run(
        "infocmp",
        &["-A", &path("share/terminfo"), "rxvt-unicode-rs"],
    )
    .success();

    make(&rig, &["uninstall", "PREFIX=/opt/term", &destdir]);
    assert_eq!(files_under(&rig, "stage area"), [""; 0]);
}

#[test]
fn a_prefix_in_the_home_folder_puts_the_units_where_systemd_looks() {
    let rig = Rig::new();
    make(&rig, &["install", "PREFIX=~/.local", ONLY_TERMINFO]);
    let service = rig.read(".local/share/systemd/user/urxvtd.service");
    assert!(
        service.contains(&rig.path(".local/bin/urxvtd")),
        "{service}"
    );
}

#[test]
fn ncurses_finds_the_entries_that_are_installed_in_the_home_folder() {
    let rig = Rig::new();
    make(&rig, &["install", "PREFIX=~/.local", ONLY_TERMINFO]);
    for name in ["rxvt-unicode-rs", "rxvt-unicode-rs-direct"] {
        let entry = rig.run("infocmp", &[name]).success();
        assert!(entry.contains(&rig.path(".terminfo/r")), "{entry}");
    }

    // What the user has put in a link's place is theirs.
    let own = ".terminfo/r/rxvt-unicode-rs-direct";
    fs::remove_file(rig.path(own)).unwrap();
    rig.write(own, "mine");
    make(&rig, &["install", "PREFIX=~/.local", ONLY_TERMINFO]);
    make(&rig, &["uninstall", "PREFIX=~/.local", ONLY_TERMINFO]);
    assert_eq!(files_under(&rig, ".terminfo"), ["r/rxvt-unicode-rs-direct"]);
    assert_eq!(rig.read(own), "mine");
}

#[test]
fn the_entries_under_usr_local_are_linked_where_ncurses_looks() {
    let rig = Rig::new();
    let destdir = format!("DESTDIR={}", rig.path("stage"));
    make(&rig, &["install", &destdir, ONLY_TERMINFO]);
    let searched = rig.run("infocmp", &["-D"]).success();
    let links: Vec<_> = searched
        .lines()
        .filter_map(|folder| {
            fs::read_link(rig.path(&format!("stage{folder}/r/rxvt-unicode-rs"))).ok()
        })
        .collect();
    assert_eq!(
        links,
        [Path::new("/usr/local/share/terminfo/r/rxvt-unicode-rs")]
    );

    make(&rig, &["uninstall", &destdir]);
    assert_eq!(files_under(&rig, "stage"), [""; 0]);
}

#[test]
fn a_lone_binary_has_the_default_extensions() {
    let rig = Rig::new();
    rig.run(
        "install",
        &["-D", binary("urxvt").to_str().unwrap(), "elsewhere/urxvt"],
    )
    .success();
    let launch = rig
        .urxvt(&[])
        .program("elsewhere/urxvt")
        .env("URXVT_PERL_VERBOSITY", "3");
    let term = launch.start();

    // Only the selection extension takes a URL with a query for one word.
    term.print("see https://example.org/a?b=1 now");
    term.clicks(1, 2, (0, 14));
    rig.wait_for_selection("PRIMARY", "https://example.org/a?b=1");
    term.process.wait_for_stderr("selection");
    let log = term.process.stderr();
    assert!(!log.contains(PROJECT) && !log.contains("/usr/lib"), "{log}");
}

#[test]
fn a_terminal_still_opens_after_an_upgrade_has_removed_libperl() {
    let rig = Rig::new();
    let mut program = fs::read(binary("urxvt")).unwrap();
    let mentions: Vec<_> = memchr::memmem::find_iter(&program, "libperl.so").collect();
    if mentions.is_empty() {
        return skip("this Perl is linked statically");
    }
    for start in mentions {
        program[start..][..7].copy_from_slice(b"libgone");
    }
    let draft = rig.write("draft", program);
    rig.run("install", &["-D", &draft, "old/urxvt"]).success();

    for extensions in ["default", "matcher"] {
        let launch = rig.urxvt(&["-geometry", "200x10", "-pe", extensions]);
        let term = launch.program("old/urxvt").start();
        assert_eq!(term.wait_for_text("needs rebuilding"), 0);
        term.process.wait_for_stderr("needs rebuilding");
        term.keys("a M-s");
        assert_eq!(term.received(), "a\x1bs");
    }
}

#[test]
fn urxvtcd_starts_one_daemon_for_all_windows() {
    let rig = Rig::new();
    let script = format!("{PROJECT}/contrib/urxvtcd");
    let (daemon, client) = (binary("urxvtd"), binary("urxvtc"));
    rig.run(
        "install",
        &[
            "-Dt",
            "prefix",
            &script,
            daemon.to_str().unwrap(),
            client.to_str().unwrap(),
        ],
    )
    .success();

    let open = || {
        let term = rig.urxvtc(&[]).program("prefix/urxvtcd").start();
        assert_eq!(term.process.wait().status, 0);
        rig.x.number_property(term.window, "_NET_WM_PID")
    };
    let (first, second) = (open(), open());
    assert_eq!(first, second);
    assert_eq!(rig.x.windows().len(), 2);
    assert_eq!(rig.run("prefix/urxvtcd", &["-no-such-option"]).status, 1);
    rig.run("urxvtc", &["-k"]);
}

#[test]
fn the_example_configuration_is_clean() {
    let rig = Rig::new();
    rig.script("xdg-open", "");
    let findings = rig.run(
        "urxvt",
        &["--check-config", &format!("{PROJECT}/contrib/Xresources")],
    );
    assert_eq!(findings.status, 0, "{findings:#?}");
}

#[test]
fn the_demonstration_saves_a_screenshot_without_a_display() {
    let rig = Rig::new();
    rig.unset_env("DISPLAY");
    let script = format!("{PROJECT}/contrib/demo/screenshot");
    let message = rig
        .run(&script, &[binary("urxvt").to_str().unwrap(), "shot.png"])
        .success();
    assert!(message.contains(&rig.path("shot.png")), "{message}");

    let picture = image::open(rig.path("shot.png")).unwrap().into_rgb8();
    assert_eq!(
        picture.get_pixel(0, 0).0,
        [0x1b, 0x1e, 0x28],
        "the example's background"
    );
}
