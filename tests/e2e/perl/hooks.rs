//! When each hook runs, with what, and what its result does.

use x11rb::protocol::xproto::{AtomEnum, ConfigureWindowAux, ConnectionExt, PropMode};
use x11rb::wrapper::ConnectionExt as _;

use super::*;

/// Writes a line to `~/trace` for each hook in `$HOOKS`, and consumes those marked with `!`.
const TRACER: &str = r#"
for (split ' ', $ENV{HOOKS}) {
    my ($hook, $consumes) = /(\w+)(!?)/;
    no strict 'refs';
    *{"on_$hook"} = sub {
        my ($self, @args) = @_;
        @args = () if $hook =~ /^(sel_|child_start)/;
        my $show = sub { my $e = shift; join ',', map "$_=$e->{$_}", grep exists $e->{$_}, qw(type button keycode state row col) };
        open my $fh, '>>:utf8', "$ENV{HOME}/trace" or die;
        print $fh join (' ', $hook, map { ref $_ ? $show->($_) : s/([\0-\x1f])/'^' . chr 64 + ord $1/ger } @args), "\n";
        $consumes
    };
}
"#;

fn tracing(hooks: &str) -> Rig {
    let rig = Rig::new();
    rig.write(".urxvt/ext/tracer", TRACER);
    rig.set_env("HOOKS", hooks);
    rig
}

/// A traced terminal whose start-up has been dropped from the trace.
fn traced(hooks: &str, args: &[&str]) -> Term {
    let term = small(&tracing(hooks), &[&["-pe", "tracer"], args].concat());
    term.rig.write("trace", "");
    term
}

#[track_caller]
fn expect_trace(term: &Term, lines: &[&str]) {
    wait_eq("the trace", lines, || {
        term.rig
            .read("trace")
            .lines()
            .map(String::from)
            .collect::<Vec<_>>()
    });
    term.rig.write("trace", "");
}

#[test]
fn a_terminals_life_is_reported_in_order() {
    let rig = tracing("attach! init reset child_start start child_exit destroy");
    rig.run("urxvt", &["-pe", "tracer", "-e", "sh", "-c", "exit 3"])
        .success();
    assert_eq!(
        rig.read("trace"),
        "attach\ninit\nreset\nchild_start\nstart\nchild_exit 768\ndestroy\n"
    );
}

#[test]
fn output_passes_through_hooks() {
    let term = traced("add_lines bell osc_seq osc_seq_perl", &[]);
    term.print("é\tb\r\n\x07\x1b]2;title\x07\x1b]777;name;a\x07");
    expect_trace(
        &term,
        &[
            "add_lines é^Ib^M^J",
            "bell",
            "osc_seq 2 title",
            "osc_seq 777 name;a",
            "osc_seq_perl name;a ^G",
        ],
    );
    assert_eq!(
        (term.lines(), term.title()),
        (vec!["é\tb".to_owned()], "title".to_owned())
    );
    term.perl("$term->scr_bell");
    expect_trace(&term, &["bell"]);
}

#[test]
fn consumed_output_has_no_effect() {
    let term = traced("add_lines! osc_seq! osc_seq_perl", &["-title", "old"]);
    term.print("text\x1b]2;new\x07\x1b]777;a\x07");
    expect_trace(&term, &["add_lines text", "osc_seq 2 new", "osc_seq 777 a"]);
    assert_eq!((term.lines(), term.title()), (vec![], "old".to_owned()));
}

#[test]
fn hooks_may_write_in_the_middle_of_output() {
    let term = headless();
    term.perl(r#"$self->enable (add_lines => sub { $_[0]->scr_add_lines (uc $_[1]); 1 }, osc_seq_perl => sub { $_[0]->cmd_parse ("\e[2C$_[1]") })"#);
    term.print("a\x1b]777;b\x07c");
    assert_eq!(term.lines(), ["A  BC"]);
}

#[test]
fn coloured_words_reach_a_hook_one_by_one_and_in_their_colours() {
    let term = headless();
    term.perl(
        "$self->enable (add_lines => sub { push @log, $_[1] . urxvt::GET_BASEFG $_[0]->rstyle; () })",
    );
    term.print("\x1b[31ma\x1b[m-\x1b[31mb\x1b[32m\x1b[31mé\x1b[m-\x1b[K\x1b[K\x1b[K");
    assert_eq!(term.perl("@log"), "a3,-0,b3,\u{e9}3,-0");
}

#[test]
fn what_a_hook_does_to_its_text_does_not_reach_the_next_call() {
    let term = headless();
    term.perl(
        r#"sub Guard::DESTROY { push @log, "freed" }
        @deeds = (
            sub { },
            sub { $kept = \$_[0] },
            sub { Internals::SvREADONLY $_[0], 1 },
            sub { $_[0] = bless [], "Guard" },
            sub { $_[0] =~ /./g },
            sub { utf8::encode $_[0] },
            sub { $_[0] = 7 },
            sub { push @log, $$kept },
        );
        $self->enable (add_lines => sub {
            push @log, $_[1] . pos ($_[1]) . utf8::is_utf8 $_[1];
            (shift @deeds)->($_[1]);
            1
        })"#,
    );
    term.print("a\x1b[mb\x1b[mc\x1b[md\x1b[me\x1b[mf\x1b[mg\x1b[mh");
    assert_eq!(term.perl("@log"), "a1,b1,c1,d1,freed,e1,f1,g1,h1,b");
}

#[test]
fn what_a_hook_does_to_the_current_terminal_does_not_reach_the_next_call() {
    let term = headless();
    term.perl(
        r#"require Scalar::Util;
        @deeds = (
            sub { },
            sub { $kept = \$urxvt::TERM },
            sub { Scalar::Util::weaken ($urxvt::TERM) },
            sub { undef $urxvt::TERM },
            sub { $urxvt::TERM = [] },
            sub { push @log, ref $$kept },
        );
        $self->enable (add_lines => sub {
            push @log, $urxvt::TERM == $_[0]{term};
            (shift @deeds)->();
            1
        })"#,
    );
    term.print("a\x1b[m".repeat(6));
    assert_eq!(term.perl("@log"), "1,1,1,1,1,1,urxvt::term");
}

#[test]
fn hooks_for_output_leave_nothing_behind() {
    let term = headless();
    term.perl("$self->enable (add_lines => sub { $calls++; $_[0]->scr_add_lines ('' x length $_[1]); [] })");
    let pages_after_flood = || {
        term.print("\x1b[1mword\x1b[m ".repeat(100_000));
        term.sync();
        let sizes = std::fs::read_to_string(format!("/proc/{}/statm", term.process.pid)).unwrap();
        sizes.split(' ').nth(5).unwrap().parse::<u32>().unwrap()
    };
    let before = pages_after_flood();
    // Sixteen bytes a call would come to more.
    assert!(pages_after_flood().max(pages_after_flood()) < before + 1000);
    assert!(term.perl("$calls").parse::<u32>().unwrap() >= 600_000);
}

#[test]
fn each_scroll_is_announced_when_the_row_has_reached_history() {
    let term = traced("scroll_back view_change", &[]);
    term.perl("$keep{g} = $self->on (scroll_back => sub { push @log, substr $_[0]->ROW_t (-1), 0, 1; () })");
    for digit in 1..=6 {
        term.print(format!("{digit}\r\n"));
    }
    term.keys("S-Prior");
    expect_trace(
        &term,
        &["scroll_back 1 -1", "scroll_back 1 -2", "view_change -2"],
    );
    wait_for_log(&term, "1,2");
}

#[test]
fn keys_and_actions_pass_through_hooks() {
    let bindings = [
        "-keysym.F2",
        "tracer:do:it",
        "-keysym.F3",
        "perl:old",
        "-keysym.F4",
        "other:no",
        "+sb",
        "-b",
        "0",
    ];
    let term = traced(
        "key_press key_release tt_write action keyboard_command",
        &bindings,
    );
    term.point((1, 2));
    term.keys("a");
    let key = "keycode=38,state=0,row=1,col=2";
    expect_trace(
        &term,
        &[
            &format!("key_press type=2,{key} 97 a"),
            "tt_write a",
            &format!("key_release type=3,{key} 97"),
        ],
    );
    term.perl("$term->{_pkg}{'urxvt::ext::tracer'}->disable (qw(key_press key_release))");
    term.keys("F4 F2 F3");
    expect_trace(&term, &["action do:it 0 ^[[12~", "keyboard_command old"]);
}

#[test]
fn consumed_input_never_reaches_the_program() {
    for hook in ["key_press", "tt_write"] {
        let term = terminal();
        term.perl(&format!(
            "$self->enable ({hook} => sub {{ $_[-1] eq 'a' }})"
        ));
        term.keys("a b");
        assert_eq!(term.received(), "b", "{hook}");
    }
}

#[test]
fn a_binding_can_be_refused() {
    let rig = tracing("register_command!");
    let term = small(&rig, &["-pe", "tracer", "-keysym.C-F1", "mine"]);
    expect_trace(&term, &["register_command 65470 4 mine"]);
    term.keys("C-F1");
    assert_eq!(term.received(), "\x1b[11^");
}

#[test]
fn selecting_and_pasting_pass_through_hooks() {
    let term = traced(
        "button_press button_release sel_extend sel_make sel_grab tt_paste",
        &[],
    );
    term.print("one two");
    term.drag(1, (0, 0), (0, 3));
    let (down, up) = (
        "button_press type=4,button=1,state=0,row=0,col=0",
        "button_release type=5,button=1,state=256,row=0,col=3",
    );
    expect_trace(&term, &[down, up, "sel_make", "sel_grab"]);
    term.perl("$term->{_pkg}{'urxvt::ext::tracer'}->disable (qw(button_press button_release))");
    term.clicks(1, 2, (0, 5));
    term.click(2, (0, 0));
    expect_trace(
        &term,
        &["sel_extend", "sel_make", "sel_grab", "tt_paste two"],
    );
    term.expect("two");
}

#[test]
fn consumed_selection_events_leave_no_selection() {
    for hook in ["button_press!", "button_release!", "sel_make!", "sel_grab!"] {
        let term = traced(hook, &[]);
        term.print("one two");
        term.drag(1, (0, 0), (0, 3));
        assert_eq!(term.rig.selection_owner("PRIMARY"), None, "{hook}");
    }
}

#[test]
fn motion_is_reported_once_it_is_asked_for() {
    let term = traced("motion_notify x_event", &[]);
    term.point((0, 0));
    term.perl("$term->vt_emask_add (urxvt::PointerMotionMask); $term->XInternAtom ('SYNC')");
    term.point((2, 3));
    wait_until("the motion", || {
        term.rig.read("trace").contains(
            "x_event type=6,state=0,row=2,col=3\nmotion_notify type=6,state=0,row=2,col=3\n",
        )
    });
}

#[test]
fn window_events_pass_through_hooks() {
    let term = traced("focus_in focus_out map_notify unmap_notify", &[]);
    term.focus(false);
    term.perl("$term->focus_in; $term->focus_out; $term->XUnmapWindow ($term->parent); $term->XMapWindow ($term->parent)");
    expect_trace(
        &term,
        &[
            "focus_out",
            "focus_in",
            "focus_out",
            "unmap_notify type=18",
            "map_notify type=19",
        ],
    );
}

#[test]
fn resizing_and_moving_pass_through_hooks() {
    let term = traced(
        "resize_all_windows size_change position_change reset configure_notify",
        &[],
    );
    let x = &term.rig.x;
    x.conn
        .configure_window(
            term.window,
            &ConfigureWindowAux::new().width(300).height(200),
        )
        .unwrap();
    x.sync();
    expect_trace(
        &term,
        &[
            "resize_all_windows 300 200",
            "size_change 300 200",
            "reset",
            "configure_notify type=22",
        ],
    );
    x.conn
        .configure_window(term.window, &ConfigureWindowAux::new().x(30).y(40))
        .unwrap();
    x.sync();
    expect_trace(
        &term,
        &["position_change 30 40", "configure_notify type=22"],
    );
    assert_eq!(term.perl("$term->parent_x, $term->parent_y"), "30,40");
}

#[test]
fn property_changes_pass_through_hooks() {
    let term = traced("property_notify rootpmap_change", &[]);
    term.perl("$term->XChangeInput ($term->parent, urxvt::PropertyChangeMask); $term->XInternAtom ('SYNC')");
    let x = &term.rig.x;
    for window in [term.window, x.root] {
        x.conn
            .change_property32(
                PropMode::REPLACE,
                window,
                x.atom("_XROOTPMAP_ID"),
                AtomEnum::PIXMAP,
                &[0],
            )
            .unwrap();
    }
    x.sync();
    expect_trace(
        &term,
        &["property_notify type=28,state=0", "rootpmap_change"],
    );
}

#[test]
fn a_close_request_can_be_refused() {
    let term = traced("client_message wm_protocols wm_delete_window!", &[]);
    term.rig.x.close(term.window);
    expect_trace(
        &term,
        &[
            "client_message type=33",
            "wm_protocols type=33",
            "wm_delete_window type=33",
        ],
    );
    assert_eq!(term.perl("$term->mapped"), "1");
}

#[test]
fn redrawing_shows_what_hooks_put_there() {
    let term = terminal();
    term.perl("$self->enable (
        line_update => sub { my $l = $_[0]->line ($_[1]); $l->r ([(3) x $l->l]) if $l->t =~ /mark/; () },
        refresh_begin => sub { $kept = $_[0]->ROW_r (4, [4]); () }, refresh_end => sub { $_[0]->ROW_r (4, $kept); () })");
    term.print("plain\r\n a line that wraps to the mark");
    term.wait_for_picture("both changes", |picture| {
        picture.cell(1, 0).is_all(0xcd0000) && picture.cell(4, 0).is_all(0x00cd00)
    });
    assert_eq!(term.perl("urxvt::GET_BASEBG $term->ROW_r (4)->[0]"), "1");
}

#[test]
fn a_hook_decides_about_the_later_hooks_of_its_event() {
    let term = headless();
    for (first, expected) in [
        ("die 'failed'", "1,2,3"),
        ("goto NOWHERE", "1,2,3"),
        ("next", "1,2,3"),
        ("last", "1"),
        ("delete $keep{2}", "1,3"),
        (
            "$keep{4} = $self->on (add_lines => sub { push @log, 4; () })",
            "1,2,3",
        ),
    ] {
        term.perl(&format!(
            "%keep = @log = ();
             $keep{{1}} = $self->on (add_lines => sub {{ push @log, 1; {first}; () }});
             for my $n (2, 3) {{
                 $keep{{$n}} = $self->on (add_lines => sub {{ push @log, $urxvt::TERM == $_[0]{{term}} && $n; () }});
             }}"
        ));
        term.print("x");
        assert_eq!(term.perl("@log"), expected, "{first}");
    }
}

#[test]
fn hooks_come_and_go() {
    let term = headless();
    for step in [
        "$keep{g} = $self->on (bell => sub { push @log, ref $_[0]; () })",
        "delete $keep{g}",
        "$self->enable (bell => sub { push @log, 'old' }); $self->enable (bell => sub { push @log, 'new' })",
        "urxvt::invoke ($term, 48); $self->disable ('bell')",
    ] {
        term.perl(step);
        term.print("\x07");
    }
    assert_eq!(term.perl("@log"), "probe,new,new");
}
