//! With only bundled extensions that declare what wakes them, Perl starts when one of them is first needed.

use super::*;

/// Perl loads these XS modules when it starts, so the process's mappings show whether it has.
fn perl_runs(term: &Term) -> bool {
    term.sync();
    std::fs::read_to_string(format!("/proc/{}/maps", term.process.pid))
        .unwrap()
        .contains("List/Util")
}

fn waiting(rig: &Rig, args: &[&str]) -> Term {
    let term = rig.urxvt(&[&["-geometry", "40x5"], args].concat()).start();
    assert!(!perl_runs(&term));
    term
}

#[test]
fn ordinary_use_does_not_start_perl() {
    let term = waiting(&Rig::new(), &[]);
    term.print(format!(
        "{}one two\x07\x1b]0;title\x07\x1b]777;unclaimed\x07",
        "line\r\n".repeat(9)
    ));
    term.keys("a M-a S-Prior S-Next");
    term.drag(1, (4, 0), (4, 3));
    term.click(2, (0, 0));
    term.expect("a\x1baone");
    term.click(4, (0, 0));
    term.resize(30, 6);
    assert!(!perl_runs(&term));
}

#[test]
fn the_first_double_click_selects_as_the_extension_does() {
    let term = waiting(&Rig::new(), &[]);
    term.print("see https://example.org/a?b=1 now");
    term.clicks(1, 2, (0, 14));
    term.rig
        .wait_for_selection("PRIMARY", "https://example.org/a?b=1");
}

#[test]
fn the_first_meta_s_searches() {
    let term = waiting(&Rig::new(), &[]);
    term.keys("M-s x Escape y");
    assert_eq!(term.received(), "y");
}

#[test]
fn a_users_binding_of_meta_s_wins_before_and_after_perl_starts() {
    let term = waiting(&Rig::new(), &["-keysym.M-s", "mine"]);
    term.keys("M-s");
    term.clicks(1, 2, (0, 0));
    assert!(perl_runs(&term));
    term.keys("M-s");
    assert_eq!(term.received(), "minemine");
}

#[test]
fn the_first_control_click_opens_its_menu() {
    for button in [2, 3] {
        let term = waiting(&Rig::new(), &[]);
        let x = &term.rig.x;
        term.print("text");
        term.drag(1, (0, 0), (0, 4));
        x.holding("Control_L", || x.press(button));
        wait_eq("the menu to open", 2, || x.windows().len());
    }
}

#[test]
fn the_first_shift_click_moves_the_cursor() {
    let term = waiting(&Rig::new(), &[]);
    term.print("$ echo");
    term.rig.x.holding("Shift_L", || term.click(1, (0, 4)));
    assert_eq!(term.received(), "\x1b[D\x1b[D");
}

#[test]
fn the_first_paste_of_several_lines_asks() {
    let term = waiting(&Rig::new(), &[]);
    term.rig.set_selection("PRIMARY", "one\ntwo");
    term.keys("S-Insert");
    wait_until("the question", || perl_runs(&term));
    assert_eq!(term.received(), "");
    term.keys("n x");
    assert_eq!(term.received(), "x");
}

#[test]
fn a_claimed_sequence_loads_its_extension() {
    let rig = Rig::new();
    rig.write(
        ".urxvt/ext/greeter",
        "#:META:OSC_PERL:greet:x\nsub on_osc_seq_perl { $_[0]->tt_write ($_[1]) }",
    );
    assert_eq!(
        waiting(&rig, &[]).ask("\x1b]777;greet;you\x07"),
        "greet;you"
    );
}

#[test]
fn the_modern_preset_needs_no_perl_until_a_url_shows() {
    let term = waiting(&Rig::new(), &["--preset", "modern"]);
    term.print("\x1b[?25lnothing: to/see\r\n");
    term.drawn();
    assert!(!perl_runs(&term));
    term.print(format!("{} ftp://a", "x".repeat(34)));
    term.wait_for_picture("the underline", |picture| {
        !picture.cell(1, 36).lines_of(0x000000).is_empty() && perl_runs(&term)
    });
}

#[test]
fn the_first_zoom_works_and_is_undone_to_the_font_of_the_start() {
    let term = waiting(
        &Rig::new(),
        &["-pe", "font-size", "-fn", "xft:monospace:size=9"],
    );
    let start = term.cell_size();
    term.print("\x1b]50;xft:monospace:size=20\x07");
    term.keys("C-0");
    wait_eq("the first font", start, || term.cell_size());
}

#[test]
fn a_selection_a_bell_and_a_notification_wake_their_extensions() {
    let rig = Rig::new();
    rig.script("note", r#"echo "$1" >>~/noted"#);
    let term = waiting(&rig, &["-pe", "selection-to-clipboard"]);
    term.print("text");
    term.drag(1, (0, 0), (0, 4));
    rig.wait_for_selection("CLIPBOARD", "text");

    waiting(&rig, &["-bell-command", "note bell"]).print("\x07");
    rig.wait_for_file("noted", "bell\n");
    waiting(&rig, &["-notifications-command", "note"]).print("\x1b]9;done\x07");
    rig.wait_for_file("noted", "bell\ndone\n");
}

#[test]
fn anything_else_starts_perl_at_once() {
    let rig = Rig::new();
    for args in [
        ["-pe", "digital-clock"],
        ["-matcher-pattern-1", "word"],
        ["--perl-eval", "1"],
        ["-pe", "searchable-scrollback<F1>"],
        ["-xrm", "URxvt.searchable-scrollback: F1"],
    ] {
        assert!(perl_runs(&rig.urxvt(&args).start()), "{args:?}");
    }
    rig.write(".urxvt/ext/selection", "");
    assert!(perl_runs(&rig.urxvt(&[]).start()));
}

#[test]
fn waiting_terminals_are_listed_once_perl_runs() {
    let rig = Rig::new();
    rig.daemon(&[]);
    let _waiting = rig.urxvtc(&[]).start();
    let probed = rig.urxvtc(&[]).probe().start();
    assert_eq!(
        probed.perl("map 0 + grep (/::ext::/, keys %{ $_->{_pkg} }), urxvt::termlist"),
        "6,6"
    );
}

/// If this fails, the extensions' `#:META:WAKE:` lines must follow the change.
#[test]
fn the_default_extensions_do_at_start_up_only_what_is_stood_in_for() {
    let rig = Rig::new();
    rig.write(
        ".urxvt/ext/0-spy",
        r#"for my $name (grep { prototype "urxvt::term::$_" } keys %urxvt::term::) {
               next if $name =~ /^(_|set_should_invoke|extension_path|resource|env)/;
               no strict 'refs';
               my $method = \&{"urxvt::term::$name"};
               *{"urxvt::term::$name"} = sub { push @probe::log, "$name @_[1 .. $#_]"; goto &$method };
           }"#,
    );
    let term = rig.urxvt(&["-pe", "0-spy"]).probe().start();
    assert_eq!(
        term.perl("sort @log"),
        "bind_action M-s searchable-scrollback:start,grab_button 2 4,grab_button 3 4,x_resource searchable-scrollback"
    );
    let hooks = "map { my $pkg = $_; join ' ', /ext::(.*)/, map lc $urxvt::HOOKNAME[$_], grep $term->{_hook}[$_]{$pkg}, 0 .. 49 }
                 sort grep /ext::\\D/, keys %{ $term->{_pkg} }";
    assert_eq!(
        term.perl(hooks),
        "confirm_paste tt_paste,option_popup start button_press,readline init button_press,\
         searchable_scrollback init action user_command,selection init sel_extend action user_command,\
         selection_popup start button_press"
    );
}
