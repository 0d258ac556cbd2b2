//! How extensions are found, compiled and attached.

use super::*;

fn reporter(label: &str) -> String {
    format!(
        "sub on_attach {{ push @probe::log, join ' ', '{label}', __PACKAGE__, @{{ $_[0]{{argv}} || [] }}; 1 }}\n"
    )
}

#[test]
fn the_lists_decide_what_loads_and_the_first_folder_wins() {
    let rig = Rig::headless();
    for path in [
        "lib/one",
        "env/one",
        "env/two-words",
        ".urxvt/ext/two-words",
        ".urxvt/ext/dropped",
        ".urxvt/ext/by-key",
        ".urxvt/ext/readline",
    ] {
        rig.write(path, reporter(path));
    }
    rig.set_env("URXVT_PERL_LIB", rig.path("env"));
    let lists = [
        "--perl-ext-common",
        "default,dropped,one<a>",
        "-pe",
        "-dropped,two-words,one<b>,missing",
    ];
    let term = small(
        &rig,
        &[
            &lists[..],
            &["--perl-lib", &rig.path("lib"), "-keysym.F1", "by-key:go"],
        ]
        .concat(),
    );
    assert_eq!(
        term.perl("@log"),
        ".urxvt/ext/by-key urxvt::ext::by_key,lib/one urxvt::ext::one a b,\
         .urxvt/ext/readline urxvt::ext::readline,env/two-words urxvt::ext::two_words"
    );
    term.process.wait_for_stderr("'missing' not found");
}

#[test]
fn bundled_extensions_come_before_the_systems() {
    let rig = Rig::headless();
    rig.set_env("URXVT_PERL_VERBOSITY", "3");
    let term = small(&rig, &["-pe", "matcher"]);
    term.process.wait_for_stderr(
        "loading extension '<bundled>/matcher' into package 'urxvt::ext::matcher'",
    );
    assert_eq!(term.perl("$INC{'urxvt.pm'}"), "<bundled>/urxvt.pm");
}

#[test]
fn extensions_compile_as_published_ones_expect() {
    let rig = Rig::headless();
    let code = "\u{feff}use urxvt; $fh = Bareword; sub on_start { push @probe::log, ref $TERM, length 'é', $fh, $_[0]{_name}; () }\n__END__\n}";
    rig.write(".urxvt/ext/a-b", code);
    rig.write(".urxvt/ext/sloppy", "$undeclared = 1;");
    let term = small(&rig, &["-pe", "a-b,sloppy"]);
    assert_eq!(term.perl("@log"), "urxvt::term,1,Bareword,a-b");
    term.process
        .wait_for_stderr("Global symbol \"$undeclared\"");
}

#[test]
fn one_broken_extension_does_not_stop_the_others() {
    let rig = Rig::headless();
    rig.write(".urxvt/ext/a", "\nsub {{");
    rig.write(".urxvt/ext/b", "sub on_attach { die 'unattachable' }");
    rig.write(".urxvt/ext/c", reporter("fine"));
    let term = small(&rig, &["-pe", "a,b,c"]);
    assert_eq!(term.perl("@log"), "fine urxvt::ext::c");
    term.process.wait_for_stderr(".urxvt/ext/a line 2");
    term.process.wait_for_stderr("unattachable");
}

#[test]
fn meta_lines_load_an_extension_when_it_is_asked_for() {
    let rig = Rig::new();
    for (name, meta) in [
        ("option", "RESOURCE:%.size:string:a"),
        ("resource", "X_RESOURCE:%.on:boolean:b"),
        ("osc", "OSC:555:c"),
        ("perl", "OSC_PERL:hi:d"),
        ("banned", "OSC:555:e"),
    ] {
        rig.write(&format!(".urxvt/ext/{name}"), format!("#:META:{meta}\n{}sub on_osc_seq_perl {{ push @probe::log, $_[1] if $_[0]{{_name}} eq 'perl' }}", reporter("")));
    }
    rig.resources("URxvt.resource.on: true");
    let term = small(&rig, &["-option-size", "9", "-pe", "/banned"]);
    assert_eq!(
        term.perl("splice (@log), $term->x_resource ('option.size')"),
        " urxvt::ext::option, urxvt::ext::resource,9"
    );
    term.print("\x1b]555;\x07\x1b]777;hi;there\x07");
    assert_eq!(
        term.perl("@log"),
        " urxvt::ext::osc, urxvt::ext::perl,hi;there"
    );
    check(
        &term,
        &[
            (
                "$term->{meta}{resource}{'option.size'}",
                "[option,string,a]",
            ),
            (
                "urxvt::parse_resource ($term, 'resource-on', 1, 0, 0), $term->x_resource ('resource.on')",
                "1,false",
            ),
            (
                "urxvt::parse_resource ($term, 'nope', 1, 0, 1, 'big'), urxvt::usage ($term, 1)",
                "0",
            ),
        ],
    );
    term.process
        .wait_for_stderr("  -/+resource-on                  b (-pe resource)\n");
}

#[test]
fn warnings_go_through_a_replaceable_function() {
    let term = headless();
    term.perl("warn 'plain ', 'words'; urxvt::log qq{raw\\n}; local *urxvt::warn = sub { push @log, @_ }; warn 'caught'");
    term.process.wait_for_stderr("urxvt: plain words\nraw\n");
    assert_eq!(term.perl("@log"), "caught\n");
}

#[test]
fn sloppy_arguments_are_taken_in_silence() {
    let term = headless();
    term.perl("$self->ROW_l (undef); $self->line ('x')->coord_of (undef); $self->overlay_simple (undef, 'x', undef); $self->resource ('color+0', undef)");
    assert_eq!(term.process.stderr(), "");
}

#[test]
fn a_meta_line_binds_a_key_that_the_user_can_rebind() {
    let rig = Rig::new();
    rig.write(
        ".urxvt/ext/keys",
        "#:META:BINDING:F1:one\n#:META:BINDING:F2:two\nsub on_action { $_[0]->tt_write ($_[1]) }",
    );
    let term = small(&rig, &["-pe", "keys", "-keysym.F2", "mine"]);
    term.keys("F1 F2");
    assert_eq!(term.received(), "onemine");
}

#[test]
fn high_verbosity_traces_hooks() {
    let rig = Rig::headless();
    rig.set_env("URXVT_PERL_VERBOSITY", "11");
    let term = small(&rig, &[]);
    term.perl("$self->enable (bell => sub { 7 }); $term->scr_bell");
    term.process.wait_for_stderr("BELL (urxvt::term=HASH(");
    term.process.wait_for_stderr("BELL returning <7>");
}

#[test]
fn fatal_in_init_keeps_the_terminal_from_opening() {
    let rig = Rig::new();
    rig.write(
        ".urxvt/ext/refuses",
        r#"sub on_init { eval { urxvt::catch_fatal { urxvt::fatal "first\n" } }; urxvt::fatal "second\n" }"#,
    );
    let output = rig.run("urxvt", &["-pe", "refuses", "-e", "touch", "ran"]);
    assert_eq!(output.status, 1);
    assert!(
        output.stderr.starts_with("urxvt: first\nurxvt: second\n"),
        "{}",
        output.stderr
    );
    assert!(!rig.home().join("ran").exists());
}

#[test]
fn an_extension_loads_others_by_name_or_by_path() {
    let rig = Rig::headless();
    rig.write(".urxvt/ext/named", reporter("name"));
    rig.write("elsewhere", reporter("path"));
    check(
        &small(&rig, &[]),
        &[
            (
                "($term->perl_libdirs)[0, 1]",
                &format!("{},<bundled>", rig.path(".urxvt/ext")),
            ),
            (
                "$term->autoload_extension ('named', ['a']) for 1, 2; splice @log",
                "name urxvt::ext::named a",
            ),
            (
                "$term->load_extension_file (qq{$ENV{HOME}/elsewhere}); @log",
                "path urxvt::ext::elsewhere",
            ),
        ],
    );
}

#[test]
fn carp_works_without_being_loaded_first() {
    let term = Term::headless_with_probe(&[]);
    let error = term.try_perl("Carp::croak 'the reason'").unwrap_err();
    assert!(error.starts_with("the reason at "), "{error}");
}

#[test]
fn every_postponed_part_of_a_default_extension_compiles_when_first_called() {
    let term = small(&Rig::headless(), &["-pe", "default"]);
    let calls = [
        ("confirm_paste", "is_trusted ($_, 'x')"),
        ("option_popup", "add_toggles ($_, bless {}, 'urxvt::popup')"),
        ("readline", "is_shift_click ($_, { button => 2 })"),
        ("searchable_scrollback", "page_down ($_)"),
        ("selection", "user_patterns ($_)"),
        ("selection_popup", "launcher ($_)"),
    ];
    for (name, call) in calls {
        let package = format!("urxvt::ext::{name}");
        let function = call.split(' ').next().unwrap();
        let file = format!("B::svref_2object (\\&{package}::{function})->FILE");
        let code = format!(
            "require B; $before = {file}; $@ = 'kept'; {package}::{call} for $term->{{_pkg}}{{'{package}'}}; $before, {file}, $@"
        );
        let path = name.replace('_', "-");
        let expected = format!("<bundled>/urxvt/postponed.pm,<bundled>/{path},kept");
        assert_eq!(term.perl(&code), expected);
    }
    assert_eq!(term.process.stderr(), "");
}

#[test]
fn a_function_that_replaces_a_postponed_one_stays() {
    let term = small(&Rig::headless(), &["-pe", "selection-popup"]);
    term.perl(
        "$old = \\&urxvt::ext::selection_popup::printable;
         *urxvt::ext::selection_popup::printable = sub { uc $old->(@_) }",
    );
    let twice = "map { urxvt::ext::selection_popup::printable ($_) } qw(a b)";
    assert_eq!(term.perl(twice), "A,B");
}

#[test]
fn no_other_thread_runs_when_an_extension_does() {
    let rig = Rig::new();
    // The kernel lists a thread for a moment after its end, but without its memory.
    let count = "scalar grep { open my $file, '<', $_; <$file> =~ /^[1-9]/ } glob '/proc/self/task/*/statm'";
    rig.write(
        ".urxvt/ext/a",
        format!("BEGIN {{ push @probe::log, {count} }}"),
    );
    let term = small(&rig, &["-fn", "xft:DejaVu Sans Mono", "-pe", "a"]);
    assert_eq!(term.perl("@log"), "1");
}
