//! Resources, options, key bindings and the terminal's environment.

use super::*;

#[test]
fn resources_are_read_and_set_by_name_and_number() {
    check(
        &small(&Rig::headless(), &["--color0", "navy", "-title", "t"]),
        &[
            (
                "$term->resource ('saveLines'), $term->resource ('boldFont'), $term->resource ('color+2')",
                "10,undef,navy",
            ),
            (
                "$term->resource (title => 'x'), $term->resource (title => undef), $term->resource ('title')",
                "t,x,undef",
            ),
            (
                "grep $term->resource (qq{+$_}) eq 'navy', 0 .. urxvt::NUM_RESOURCES - 1",
                "8",
            ),
            (
                "map eval { $term->resource ($_); 1 } || 0, 'nope', 'color+9999'",
                "0,0",
            ),
        ],
    );
}

#[test]
fn x_resources_are_found_under_the_extension_name() {
    let rig = Rig::new();
    rig.resources("URxvt.mine.size: 3\nURxvt.mine: Yes \nURxvt.no: nope\nURxvt.keysym.F1: one");
    check(
        &small(&rig, &[]),
        &[
            (
                "$self->{_name} = 'mine'; $self->x_resource ('%.size'), $self->x_resource_boolean ('%')",
                "3,1",
            ),
            (
                "$term->x_resource ('unset'), $term->x_resource_boolean ('no'), $term->x_resource ('keysym.F1')",
                "undef,0,one",
            ),
        ],
    );
}

#[test]
fn options_are_switched() {
    let term = terminal();
    check(
        &term,
        &[
            (
                "$o = $urxvt::OPTION{visualBell}; map 0 + $_, $o, $term->option ($o, 1), $term->option ($o)",
                "4,0,1",
            ),
            ("$term->option ($urxvt::OPTION{insecure}, 1); ()", ""),
        ],
    );
    assert_eq!(term.ask("\x1b[7n"), format!("{}\n", term.rig.x.name));
}

#[test]
fn keys_are_bound_and_looked_up() {
    let term = terminal();
    check(
        &term,
        &[
            (
                "map 0 + $_, $term->bind_action ('C-F1', 'one'), $term->parse_keysym ('F2', 'two'), $term->bind_action ('Nope', 'x')",
                "1,1,0",
            ),
            (
                "$term->register_command (0xffc0, urxvt::ShiftMask, 'three')",
                "",
            ),
            (
                "$term->lookup_keysym (0xffbe, urxvt::ControlMask), $term->lookup_keysym (0xffbe, 0)",
                "one,undef",
            ),
            (
                "$term->XStringToKeysym ('Return'), $term->XStringToKeysym ('nope'), $term->XKeysymToString (0xff52)",
                "65293,0,Up",
            ),
            (
                "$term->XKeysymToKeycode (97), $term->XKeycodeToKeysym (38, 1), $term->XKeysymToString (0)",
                "38,65,undef",
            ),
            (
                "$term->ModMetaMask, $term->ModNumLockMask, $term->ModLevel3Mask",
                "8,16,128",
            ),
        ],
    );
    term.keys("C-F1 F2 S-F3");
    assert_eq!(term.received(), "onetwothree");
}

#[test]
fn the_terminal_knows_how_it_was_started() {
    check(
        &terminal(),
        &[
            (
                "$term->env->{LANG}, grep /^SHELL=/, $term->envv",
                "en_US.UTF-8,SHELL=/bin/sh",
            ),
            (
                "($term->argv)[3, 4], $term->display_id eq $ENV{DISPLAY}",
                "-geometry,20x5,1",
            ),
            (
                "$urxvt::RESCLASS, $urxvt::RESNAME, $urxvt::RXVTNAME, urxvt::safe, urxvt::EVENT_WRITE",
                "URxvt,urxvt,urxvt,1,2",
            ),
        ],
    );
}

#[test]
fn exec_async_gives_the_window_id_and_ordinary_signals() {
    let term = terminal();
    term.perl(
        r#"require POSIX; POSIX::sigprocmask (POSIX::SIG_BLOCK (), POSIX::SigSet->new (POSIX::SIGHUP ()));
                 $term->exec_async (qw(grep -e SigBlk -e SigIgn /proc/self/status));
                 $term->exec_async ('echo $URXVT_EXT_WINDOWID > id'); $term->exec_async ('no-such-program')"#,
    );
    term.rig.wait_for_file("id", &format!("{}\n", term.window));
    let is_clear = |line: &&str| {
        line.get(8..)
            .and_then(|mask| u64::from_str_radix(mask, 16).ok())
            .is_some_and(|mask| mask << 33 == 0)
    };
    wait_eq("no blocked or ignored standard signal", 2, || {
        term.process.stderr().lines().filter(is_clear).count()
    });
    term.process.wait_for_stderr("cannot run no-such-program");
}
