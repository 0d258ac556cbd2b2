use super::*;
use crate::config::{Invocation, parse_command_line};
use crate::report::Result;
use crate::report::capture;

/// A home directory, and what is on the X server.
struct Setup {
    home: tempfile::TempDir,
    env: Env,
    server: ServerResources,
}

impl Setup {
    fn new(resources: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let env = Env::from_entries(["HOME=.", "XAPPLRESDIR=app"]).with_directory(home.path());
        Self {
            home,
            env,
            server: server(resources),
        }
    }

    fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    fn parse(&self, words: &[&str]) -> Result<Invocation> {
        let argv = ["/usr/bin/urxvt"]
            .iter()
            .chain(words)
            .map(|&word| word.into())
            .collect();
        parse_command_line(argv, self.env.clone())
    }

    fn start(&self, words: &[&str]) -> Settings {
        let Ok(Invocation::Run(mut settings)) = self.parse(words) else {
            panic!("{words:?} did not run")
        };
        settings.load_resources(&self.server);
        settings.apply_defaults();
        *settings
    }
}

fn server(resources: &str) -> ServerResources {
    ServerResources {
        resource_manager: Some(resources.into()),
        ..ServerResources::default()
    }
}

fn texts<const N: usize>(settings: &Settings, resources: [Resource; N]) -> [String; N] {
    resources.map(|resource| settings.text(resource).unwrap_or("unset".into()).into())
}

fn title(resources: &str, words: &[&str]) -> String {
    Setup::new(resources)
        .start(words)
        .text(Resource::Title)
        .unwrap()
        .into()
}

const SIDES: [Resource; 3] = [
    Resource::Color(slot::FOREGROUND),
    Resource::Color(slot::BACKGROUND),
    Resource::Color(slot::BORDER),
];

#[test]
fn options_come_short_long_and_negated() {
    let settings = Setup::new("").start(&[
        "-sl",
        "5",
        "--cursorBlink",
        "++scrollBar",
        "-color1",
        "red",
        "-si",
        "+j",
    ]);
    assert_eq!(settings.save_lines(), 5);
    let flags = [
        Flag::CursorBlink,
        Flag::ScrollBar,
        Flag::ScrollTtyOutput,
        Flag::JumpScroll,
        Flag::SkipScroll,
    ];
    assert_eq!(
        flags.map(|flag| settings.flag(flag)),
        [true, false, false, false, true]
    );
    assert_eq!(
        texts(&settings, [Resource::color(3), Resource::ScrollTtyOutput]),
        ["red", "off"]
    );
}

#[test]
fn a_plus_before_a_value_option_ignores_the_resource() {
    assert_eq!(
        Setup::new("URxvt.font: 9x15")
            .start(&["+fn"])
            .get(Resource::Font),
        None
    );
}

#[test]
fn everything_after_e_is_the_command() {
    let settings = Setup::new("").start(&["-e", "/bin/ls", "-help"]);
    assert_eq!(settings.command().unwrap(), [&b"/bin/ls"[..], b"-help"]);
    assert_eq!(
        texts(&settings, [Resource::Title, Resource::IconName]),
        ["ls", "ls"]
    );
}

#[test]
fn a_bad_command_line_is_named() {
    let setup = Setup::new("");
    let complaint = |words: &[&str]| setup.parse(words).unwrap_err().0;
    assert_eq!(
        complaint(&["--savelines"]),
        "unknown option \"--savelines\"; did you mean --saveLines?"
    );
    assert_eq!(
        complaint(&["--fn", "x"]),
        "unknown option \"--fn\"; did you mean -fn?"
    );
    assert_eq!(complaint(&["-fn"]), "option \"-fn\" needs a value after it");
    assert_eq!(complaint(&["-e"]), "option \"-e\" needs a value after it");
    assert!(complaint(&["vim"]).starts_with("\"vim\" is not an option"));
}

#[test]
fn the_name_outranks_the_class_and_the_class_the_old_class() {
    let lines = [
        "work.title: work",
        "URxvt*title: class",
        "Rxvt.title: old",
        "*title: any",
    ];
    let winners =
        [0, 1, 2, 3, 4].map(|skipped| title(&lines[skipped..].join("\n"), &["-name", "work"]));
    assert_eq!(winners, ["work", "class", "old", "any", "work"]);
}

#[test]
fn options_outrank_xrm_which_outranks_the_server() {
    assert_eq!(
        title("URxvt.title: server", &["-xrm", "URxvt.title: a\\040b"]),
        "a b"
    );
    assert_eq!(
        title("", &["-T", "option", "-xrm", "urxvt.title: xrm"]),
        "option"
    );
}

#[test]
fn later_sources_replace_earlier_ones() {
    let from = |source: &str, first: usize| -> String {
        (first..5)
            .map(|n| format!("*color{n}: {source}\n"))
            .collect()
    };
    let mut setup = Setup::new(&from("server", 2))
        .file("app/URxvt", from("app", 0))
        .file(".Xdefaults", from("home", 1))
        .file(".Xresources", from("only xrdb reads this", 0))
        .file("other", from("environment", 4));
    setup.server.screen_resources = Some(from("screen", 3).into());
    setup.env.set("XENVIRONMENT", "other");
    let colors = [0, 1, 2, 3, 4].map(|n| Resource::color(slot::PALETTE + n));
    assert_eq!(
        texts(&setup.start(&[]), colors),
        ["app", "home", "server", "screen", "environment"]
    );
}

#[test]
fn a_file_saved_on_windows_reads_like_a_clean_one() {
    let text = "\u{feff}#define BG #102030\r\n! café\r\n*background: BG \r\n*cursorBlink: true\t\r\n*title: é";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [text.as_bytes(), &utf16] {
        let settings = Setup::new("").file(".Xdefaults", content).start(&[]);
        assert_eq!(
            texts(&settings, [SIDES[1], Resource::Title]),
            ["#102030", "é"]
        );
        assert!(settings.flag(Flag::CursorBlink));
    }
}

#[test]
fn an_oversized_file_is_reported_and_left_out() {
    let setup = Setup::new("").file(".Xdefaults", "*title: big\n".repeat(800_000));
    let (settings, said) = capture(|| setup.start(&[]));
    assert_eq!(texts(&settings, [Resource::Title]), ["urxvt"]);
    assert!(String::from_utf8_lossy(&said).contains(".Xdefaults: resources are limited to 8 MiB"));
}

#[test]
fn colours_are_reversed_then_aliases_resolved() {
    let settings = Setup::new("*color4: navy\n*foreground: 4").start(&["-rv"]);
    assert_eq!(texts(&settings, SIDES), ["rgb:ff/ff/ff", "navy", "unset"]);
}

#[test]
fn no_history_means_no_scrollbar() {
    let (settings, said) = capture(|| Setup::new("*saveLines: lots").start(&["-sb"]));
    assert!(!settings.flag(Flag::ScrollBar));
    assert_eq!(
        said,
        b"urxvt: saveLines: \"lots\" is not a number, using 0\n"
    );
}

#[test]
fn bindings_come_weakest_first() {
    let lines = "urxvt.keysym.F1: name\n*keysym.F1: any\nURxvt*keysym.F1: loose\nURxvt.keysym.F1: replaced\n\
                 URxvt.keysym.F1: class\nRxvt.keysym.F2: old\nXTerm.keysym.F1: foreign";
    let keysyms = Setup::new(lines)
        .start(&["-keysym.C-a", "\\033x"])
        .keysyms();
    let listed: Vec<_> = keysyms
        .iter()
        .map(|(key, action)| format!("{key} {}", action.escape_ascii()))
        .collect();
    assert_eq!(
        listed,
        [
            "F2 old",
            "F1 class",
            "F1 loose",
            "F1 any",
            "F1 name",
            "C-a \\x1bx"
        ]
    );
}

const ZOOM: &str =
    "#:META:RESOURCE:%.size:string:a size\n#:META:RESOURCE:%.fancy:boolean:a switch\n";

#[test]
fn an_extensions_options_set_its_resources() {
    let setup = Setup::new("urxvt.zoom.size: 1").file("lib/zoom", ZOOM);
    let settings = setup.start(&["--perl-lib", "lib", "-zoom-size", "\\9", "+zoom-fancy"]);
    assert_eq!(
        ["zoom.size", "zoom.fancy"].map(|name| settings.x_resource(name).unwrap()),
        [&b"\\9"[..], b"false"]
    );
    let Ok(Invocation::Help(help)) = setup.parse(&["--perl-lib", "lib", "-help"]) else {
        panic!("no help")
    };
    assert!(help.contains("-zoom-size string") && help.contains("-/+zoom-fancy"));
}

#[test]
fn options_resources_and_bindings_load_their_extension() {
    let loads = |resources: &str, words: &[&str]| {
        Setup::new(resources)
            .file(".urxvt/ext/zoom", ZOOM)
            .start(words)
            .extensions(&[])
            .load
            .contains_key("zoom")
    };
    assert!(
        loads("", &["-zoom-fancy"])
            && loads("URxvt*zoom.size: 2", &[])
            && loads("*keysym.F1: zoom:in", &[])
    );
    assert!(!loads("XTerm.zoom.size: 2", &[]) && !loads("URxvt.zoom.size: 2", &["-pe", "-zoom"]));
}

#[test]
fn every_way_to_set_a_bundled_resource_loads_its_extension_and_reaches_it() {
    let catalog = Catalog::bundled();
    for (owner, declared) in catalog.resources() {
        let suffix = if declared.is_prefix() { "1" } else { "" };
        let name = format!("{}{suffix}", declared.name);
        let check = |resources: &str, words: &[&str], expected: &str, is_loaded: bool| {
            let words = [&["--perl-ext-common", "eval"], words].concat();
            let settings = Setup::new(resources).start(&words);
            let value = settings.x_resource(&name).map(String::from_utf8_lossy);
            assert_eq!(value.as_deref(), Some(expected), "{resources} {words:?}");
            let loaded = settings.extensions(&[]).load;
            assert_eq!(
                loaded.contains_key(&owner.name),
                is_loaded,
                "{resources} {words:?}"
            );
        };

        for program in ["URxvt.", "URxvt*", "urxvt.", "Rxvt*", "*", "*."] {
            let line = format!("{program}{name}: true");
            check(&line, &[], "true", !declared.is_prefix());
            check("", &["-xrm", &line], "true", !declared.is_prefix());
        }
        let outranked = format!("urxvt.{name}: resource");
        for (sign, switched) in [
            ("-", "true"),
            ("--", "true"),
            ("+", "false"),
            ("++", "false"),
        ] {
            let option = format!("{sign}{}{suffix}", declared.option());
            if declared.is_boolean() {
                check(&outranked, &[&option], switched, true);
            } else {
                check(&outranked, &[&option, "value"], "value", true);
            }
        }
    }
}

#[test]
fn a_declared_name_that_ends_in_a_dash_stands_for_a_family() {
    let setup = Setup::new("URxvt.zoom-level-3: x")
        .file(".urxvt/ext/zoom", "#:META:RESOURCE:zoom-level-:string:x\n");
    assert!(setup.start(&[]).extensions(&[]).load.contains_key("zoom"));
}

#[test]
fn an_old_resource_name_stands_in_for_the_new() {
    assert_eq!(
        Setup::new("URxvt.urlLauncher: w3m")
            .start(&[])
            .x_resource("url-launcher"),
        Some(&b"w3m"[..])
    );
}

#[test]
fn a_reload_keeps_options_and_good_old_values() {
    let before =
        Setup::new("*background: navy\n*font: old\n*title: old").start(&["-rv", "-T", "option"]);
    let (after, said) =
        capture(|| before.reloaded(&server("*background: nvay\n*font: new\n*title: new")));
    assert_eq!(
        texts(&after, [Resource::Font, Resource::Title]),
        ["new", "option"]
    );
    assert_eq!(texts(&after, SIDES), texts(&before, SIDES));
    assert!(String::from_utf8_lossy(&said).contains("background: \"nvay\" is not a valid colour"));
}

#[test]
fn a_preset_changes_defaults_and_loses_to_whatever_is_set() {
    let flags = |resources: &str, words: &[&str]| {
        let settings = Setup::new(resources).start(words);
        [Flag::XtermKeys, Flag::SecondaryScroll].map(|flag| settings.flag(flag))
    };
    assert_eq!(flags("", &[]), [false, true]);
    assert_eq!(flags("URxvt.preset: Modern ", &[]), [true, false]);
    assert_eq!(
        flags("*xtermKeys: no", &["--preset", "modern"]),
        [false, false]
    );
    assert_eq!(flags("URxvt.preset: modern", &["-ssr"]), [true, true]);
    assert_eq!(flags("URxvt.preset: modern", &["+preset"]), [false, true]);

    let button = |resources: &str| {
        let settings = Setup::new(resources).start(&["--preset", "modern"]);
        settings
            .x_resource("matcher.button")
            .map(Vec::from)
            .unwrap()
    };
    assert_eq!(button(""), b"C1,2");
    assert_eq!(button("*matcher.button: 3"), b"3");
}

#[test]
fn a_presets_keys_are_bound_where_they_are_free_and_their_extension_is_loaded() {
    let keys = |resources: &str| {
        let settings = Setup::new(resources).start(&["--preset", "modern"]);
        let chords: Vec<_> = settings.keysyms().into_iter().map(|(key, _)| key).collect();
        chords.join(" ")
    };
    assert_eq!(keys(""), "C-S-C C-S-V C-S-Z C-S-X C-S-G C-S-N");
    assert_eq!(keys("*perl-ext: -prompts\n*keysym.C-V: x"), "C-S-C C-V");
    assert_eq!(keys("*perl-ext-common: eval"), "C-S-C C-S-V");
    assert_eq!(keys("*perl-ext-common:"), "");
}
