//! Whatever Perl code does wrong, it croaks or warns and the terminal carries on.

use super::*;

#[track_caller]
fn croaks(term: &Term, steps: &[(&str, &str)]) {
    for (code, message) in steps {
        let error = term.try_perl(code).expect_err(code);
        assert!(error.contains(message), "{code}: {error}");
    }
}

#[track_caller]
fn assert_alive(term: &Term) {
    term.print("\x1bcalive");
    assert_eq!(term.cursor(), (0, 5));
    assert!(
        !term.process.stderr().contains("panicked"),
        "{}",
        term.process.stderr()
    );
}

#[test]
fn wrong_types_croak() {
    let term = terminal();
    croaks(
        &term,
        &[
            (
                "urxvt::term::ncol ({})",
                "object of type urxvt::term expected",
            ),
            (
                "urxvt::term::ncol (bless [], 'urxvt::term')",
                "object of type urxvt::term expected",
            ),
            (
                "(bless urxvt::iw->new, 'urxvt::term')->ncol",
                "object of type urxvt::term expected",
            ),
            (
                "urxvt::timer::stop ($term)",
                "object of type urxvt::timer expected",
            ),
            ("$term->tt_write", "Usage: urxvt::term::tt_write"),
            ("$term->parent (1)", "Usage: urxvt::term::parent"),
            ("$term->tt_write (chr 300)", "Wide character"),
            ("$term->ROW_r (0, 'text')", "array reference expected"),
            (
                "sub Huge::TIEARRAY { bless [], 'Huge' } sub Huge::FETCHSIZE { 1e9 } tie @huge, 'Huge'; $term->ROW_r (0, \\@huge)",
                "array of more than",
            ),
            ("$term->ROW_t (0, 'x' x 21)", "beyond horizontal margins"),
            ("$term->ROW_r (0, [1], -1)", "beyond horizontal margins"),
            ("$term->special_encode (chr 0x301)", "combining character"),
            ("urxvt::SET_CUSTOM 0, 16", "out of range"),
            ("$term->set_should_invoke (999, 1)", "no such hook"),
            (
                "$term->XChangeProperty ($term->parent, 1, 1, 7, 'x')",
                "format",
            ),
            (
                "$self->enable (nope => sub { })",
                "unsupported hook type 'nope'",
            ),
            ("$self->no_such_method", "no_such_method"),
        ],
    );
    assert_alive(&term);
}

#[test]
fn extreme_numbers_are_survived_by_every_method() {
    let term = terminal();
    term.perl(
        r#"my @skipped = qw(destroy _fail _open pty_ev_events grab XGrabKey grab_button XUnmapWindow XReparentWindow exec_async);
           for my $name (grep { prototype "urxvt::term::$_" } sort keys %urxvt::term::) {
               next if grep $_ eq $name, @skipped;
               for my $value (undef, -1, 3, 2**31 - 1, -2**31, 2**63, 'nan') {
                   eval { my @result = $term->$name (($value) x $_) } for 0 .. 7;
               }
           }
           for my $n (-2**31, -1, 0, 99999) {
               $term->overlay ($n, $n, $n, $n)->set ($n, $n, 'x', [1]);
               eval { $term->ROW_t (0, 'text', 0, $n, $n); $term->ROW_r (0, [1], 0, $n, $n); $term->line ($n)->t };
           }"#,
    );
    assert_alive(&term);
}

#[test]
fn methods_are_safe_before_there_is_a_window() {
    let rig = Rig::new();
    rig.write(
        ".urxvt/ext/early",
        r#"sub on_init {
               my $term = $_[0]{term};
               for my $name (grep { prototype "urxvt::term::$_" } sort keys %urxvt::term::) {
                   next if $name =~ /^(destroy|_fail|_open|pty_ev_events|option|_?resource|set_should_invoke)$/;
                   eval { my @result = $term->$name ((1) x $_) } for 0 .. 5;
               }
           }"#,
    );
    assert_alive(&small(&rig, &["-pe", "early"]));
}

#[test]
fn handles_croak_after_their_terminal_closed() {
    let term = terminal();
    term.perl(
        "$t = urxvt::term->new ($term->env, qw(other --perl-eval 1 -e sleep 999));
               ($o, $l) = ($t->overlay (0, 0, 1, 1), $t->line (0)); $t->destroy",
    );
    let gone = "already destroyed";
    croaks(
        &term,
        &[
            ("$t->ncol", gone),
            ("$t->destroy", gone),
            ("$o->set (0, 0, 'x')", gone),
            ("$o->show", gone),
            ("$l->t", gone),
        ],
    );
    term.perl("undef $o; undef $t");
    assert_alive(&term);
}

#[test]
fn die_stays_inside_its_hook() {
    let term = terminal();
    term.perl(r#"$self->enable (osc_seq_perl => sub { $_[0]->cmd_parse ("\a"); push @log, 'went on'; die bless [], 'Nasty' }, bell => sub { die "inner\n" });
                 package Nasty; use overload '""' => sub { die 'unprintable' }, bool => sub { die 'undecided' };"#);
    term.print("\x1b]777;\x07");
    term.process.wait_for_stderr("inner\n");
    term.perl("$self->enable (bell => sub { bless [], 'Nasty' }); $term->scr_bell; $w = urxvt::timer->new->cb (sub { die qq{late\\n} })");
    term.process.wait_for_stderr("undecided");
    term.process
        .wait_for_stderr("urxvt::timer callback evaluation error: late\n");
    assert_eq!(term.perl("@log"), "went on");
    assert_alive(&term);
}

#[test]
fn nothing_around_a_hook_for_output_can_die_outside_it() {
    let term = headless();
    term.perl(
        r#"package Nasty; use overload bool => sub { die 'undecided' }; sub TIESCALAR { bless [] } sub FETCH { die } sub STORE { }
           package No; use overload bool => sub { 0 }"#,
    );
    for (hook, shown) in [
        ("bless [], 'Nasty'", "a"),
        ("bless [], 'No'", "ab"),
        ("[]", "ab"),
        ("undef $urxvt::TERM; die", "abd"),
        ("tie $urxvt::TERM, 'Nasty'; ()", "abde"),
        ("Internals::SvREADONLY (%{ $_[0]{term} }, 1); ()", "abdef"),
    ] {
        term.perl(&format!("$self->enable (add_lines => sub {{ {hook} }})"));
        term.perl("$letter = $letter ? chr 1 + ord $letter : 'a'");
        term.print(term.perl("$letter"));
        assert_eq!(term.lines(), [shown], "{hook}");
    }
    term.process.wait_for_stderr("undecided");
}

#[test]
fn a_dying_hook_gives_up_its_grab() {
    let term = terminal();
    term.perl("$self->enable (key_press => sub { push @log, 0 + $_[0]->grab ($_[1]{time}); die })");
    term.keys("a");
    wait_for_log(&term, "1");
    wait_until("the grab to end", || !super::windows::is_grabbed(&term.rig));
}

#[test]
fn arguments_may_die_or_pull_the_terminal_away() {
    let term = terminal();
    term.perl(
        r#"package Runs; use overload '""' => sub { $_[0]->() }, '0+' => sub { $_[0]->() }, fallback => 1"#,
    );
    croaks(
        &term,
        &[
            (
                "$term->ROW_t (0, bless sub { die 'in text' }, 'Runs')",
                "in text",
            ),
            (
                "$term->ROW_r (0, [1, bless sub { die 'in element' }, 'Runs'])",
                "in element",
            ),
            (
                "$t = urxvt::term->new ($term->env, qw(other --perl-eval 1 -e sleep 999)); $t->tt_write (bless sub { $t->destroy; 1 }, 'Runs')",
                "already destroyed",
            ),
        ],
    );
    term.perl("my %h = (text => 'freed' x 2); $term->ROW_t ((bless sub { %h = (); 0 }, 'Runs'), $h{text});
               my $r = [0, 1, 2]; $r->[0] = bless sub { undef @$r; undef $r; 1 }, 'Runs'; $term->ROW_r (0, $r)");
    assert_eq!(term.lines(), ["freedfreed"]);
}

#[test]
fn loop_controls_cannot_leave_a_hook() {
    let term = terminal();
    let code = "$self->enable (bell => sub { last OUTER }); OUTER: for (1, 2) { $term->scr_bell; push @log, $_ } @log";
    assert_eq!(term.perl(code), "1,2");
    assert_alive(&term);
}

/// For each hook, opens a terminal that does `deed` inside it, and provokes every hook there.
fn inside_every_hook(deed: &str) {
    let term = terminal();
    term.perl(&format!("sub deed {{ my $t = shift; {deed} }}"));
    term.perl(
        r#"sub culprit::on_attach { my $hook = $hook; $_[0]->enable ($hook => sub { deed ($_[0]{term}) if !$done{$hook}++; () }); 1 }
           sub provoke {
               my $t = shift;
               $t->cmd_parse ("text\r\n" x 9 . "\a\e]777;x\a\e[?47h\e[?47l\e[8;6;30t\e[?5h\e[6n\ec" . "more\r\n" x 9);
               $t->view_start (-1); $t->focus_in; $t->focus_out;
               $t->bind_action (a => 'perl:x'); $t->key_press (0, 38); $t->key_release (0, 38);
               $t->selection_beg (0, 0); $t->selection_end (1, 2); $t->selection_make (0); $t->selection_request (0, 1);
           }"#,
    );
    let hooks = "init reset child_start start add_lines scroll_back bell osc_seq osc_seq_perl resize_all_windows size_change \
                 tt_write view_change focus_in focus_out register_command key_press user_command key_release tt_paste \
                 sel_make sel_grab line_update refresh_begin refresh_end x_event map_notify configure_notify destroy";
    for hook in hooks.split(' ') {
        term.perl(&format!(
            "$hook = '{hook}'; push @urxvt::TERM_EXT, 'culprit'; undef $t;
             eval {{ $t = urxvt::term->new ($term->env, qw(other -g 20x5+300+0 -insecure --perl-eval 1 -e sleep 999)); provoke ($t) }};
             $t->destroy if $hook eq 'destroy'"
        ));
        wait_eq(hook, "1", || term.perl("!!$done{$hook}"));
        term.perl("eval { $t->destroy }");
    }
    assert_eq!(term.perl("urxvt::termlist"), "urxvt::term");
    wait_eq("the other windows to close", 1, || {
        term.rig.x.windows().len()
    });
    assert_alive(&term);
}

#[test]
fn any_hook_may_destroy_its_terminal() {
    inside_every_hook("$t->destroy");
}

#[test]
fn any_hook_may_resize_its_terminal() {
    inside_every_hook(r#"$t->cmd_parse ("\e[8;2;7t\e]710;9x15\a")"#);
}

#[test]
fn a_forked_child_never_returns_to_the_event_loop() {
    let term = terminal();
    for (ending, status) in [("exit 4", "4"), ("return", "0"), ("die qq{child\\n}", "0")] {
        term.perl(&format!("$self->enable (bell => sub {{ my $pid = fork or {ending}; waitpid $pid, 0; @log = $? >> 8; () }})"));
        term.print("\x07");
        assert_eq!(term.perl("@log"), status, "{ending}");
    }
    assert_alive(&term);
}

#[test]
fn exit_in_a_nested_hook_ends_the_process_with_its_status() {
    let term = terminal();
    term.perl(
        r#"$self->enable (bell => sub { print 'bye'; exit 5 }, osc_seq_perl => sub { $_[0]->scr_bell })"#,
    );
    term.write("\x1b]777;\x07");
    assert_eq!(term.process.wait().status, 5);
    assert_eq!(term.process.stderr(), "bye");
}

#[test]
fn another_thread_cannot_reach_the_terminal() {
    let term = terminal();
    let code = "require threads; threads->create (sub { eval { $term->ncol }; $@ })->join =~ /main thread/, $term->ncol";
    assert_eq!(term.perl(code), "1,20");
    assert_alive(&term);
}

#[test]
fn endless_recursion_through_the_terminal_croaks() {
    let term = terminal();
    term.perl("$self->enable (bell => sub { $_[0]->scr_bell; () })");
    term.print("\x07");
    term.process.wait_for_stderr("nested too deeply");
    assert_alive(&term);
}
