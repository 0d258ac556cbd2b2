//! X requests, grabs, popups, and terminals opened from Perl.

use x11rb::protocol::shape::{ConnectionExt as _, SK};
use x11rb::protocol::xproto::{ConnectionExt, GrabMode, GrabStatus};

use super::*;

/// Whether some other client holds the keyboard.
pub fn is_grabbed(rig: &Rig) -> bool {
    let attempt =
        rig.x
            .conn
            .grab_keyboard(false, rig.x.root, 0_u32, GrabMode::ASYNC, GrabMode::ASYNC);
    let status = attempt.unwrap().reply().unwrap().status;
    rig.x.conn.ungrab_keyboard(0_u32).unwrap().check().unwrap();
    status != GrabStatus::SUCCESS
}

#[test]
fn properties_hold_native_longs() {
    let term = terminal();
    check(
        &term,
        &[
            ("$term->XInternAtom ('NO_SUCH_ATOM', 1)", "0"),
            (
                "$p = $term->XInternAtom ('MINE'); $w = $term->parent; $term->XGetAtomName ($p)",
                "MINE",
            ),
            (
                "$term->XChangeProperty ($w, $p, 6, 32, pack 'l!*', 1, -2); @p = $term->XGetWindowProperty ($w, $p); @p[0, 1], unpack 'l!*', $p[2]",
                "6,32,1,-2",
            ),
            ("scalar grep $_ == $p, $term->XListProperties ($w)", "1"),
        ],
    );
    assert_eq!(
        term.rig.x.number_property(term.window, "MINE"),
        [1, -2_i32 as u32]
    );
    check(
        &term,
        &[
            (
                "$term->XChangeWindowProperty ($w, $p, 31, 8, 'text'); $term->XGetWindowProperty ($w, $p)",
                "31,8,text",
            ),
            (
                "$term->XDeleteProperty ($w, $p); $term->XGetWindowProperty ($w, $p)",
                "",
            ),
        ],
    );
}

#[test]
fn windows_are_moved_mapped_and_reparented() {
    let term = small(&Rig::new(), &["+sb"]);
    let x = &term.rig.x;
    assert_eq!(
        term.perl("$term->parent, $term->vt, $term->DefaultRootWindow"),
        format!("{},{},{}", term.window, term.vt(), x.root)
    );
    term.perl("$term->XMoveResizeWindow ($term->parent, 30, 40, 200, 100)");
    wait_eq("the move", (30, 200), || {
        (x.area(term.window).x, x.area(term.window).width)
    });
    assert_eq!(
        term.perl("$term->XTranslateCoordinates ($term->vt, $term->DefaultRootWindow, 1, 1)"),
        format!("33,43,{}", term.window)
    );
    term.perl("$term->XUnmapWindow ($term->parent)");
    wait_eq("the window to hide", "0", || term.perl("$term->mapped"));
    term.perl("$term->XReparentWindow ($term->parent, $term->DefaultRootWindow, 5, 6); $term->XMapWindow ($term->parent)");
    wait_until("the window to show", || {
        x.is_visible(term.window) && x.area(term.window).y == 6
    });
    term.perl("$term->set_urgency (1)");
    wait_until("the urgency hint", || {
        x.number_property(term.window, "WM_HINTS")[0] & 256 != 0
    });
}

#[test]
fn regions_shape_the_window() {
    let term = terminal();
    let input_shape = || {
        let reply = term
            .rig
            .x
            .conn
            .shape_get_rectangles(term.window, SK::INPUT)
            .unwrap()
            .reply()
            .unwrap();
        reply
            .rectangles
            .iter()
            .map(|r| (r.x, r.y, r.width, r.height))
            .collect::<Vec<_>>()
    };
    let whole = input_shape();
    assert_eq!(term.perl("($term->XShapeQueryVersion)[0]"), "1");
    let shape =
        "$term->XShapeCombineRegion ($term->parent, urxvt::ShapeInput, 1, 0, $r, urxvt::ShapeSet)";
    term.perl("($p, $q, $r) = map urxvt::XCreateRegion, 1 .. 3;
               urxvt::XUnionRectWithRegion 0, 0, 20, 10, $p, $p; urxvt::XUnionRectWithRegion 15, 0, 15, 10, $q, $q");
    for (code, expected) in [
        ("urxvt::XUnionRegion $p, $q, $r", &[(1, 0, 30, 10)][..]),
        ("urxvt::XIntersectRegion $p, $q, $r", &[(16, 0, 5, 10)]),
        (
            "urxvt::XXorRegion $p, $q, $r",
            &[(1, 0, 15, 10), (21, 0, 10, 10)],
        ),
        ("urxvt::XSubtractRegion $p, $q, $r", &[(1, 0, 15, 10)]),
        (
            "urxvt::XOffsetRegion $r, 2, 3; urxvt::XShrinkRegion $r, 1, 2",
            &[(4, 5, 13, 6)],
        ),
    ] {
        term.perl(&format!("{code}; {shape}"));
        wait_eq(code, expected, input_shape);
    }
    assert!(
        term.try_perl(&format!("urxvt::XDestroyRegion $r; {shape}"))
            .is_err()
    );
    term.perl(
        "$term->XShapeCombineMask ($term->parent, urxvt::ShapeInput, 0, 0, urxvt::None, urxvt::ShapeSet)",
    );
    wait_eq("the shape to be removed", whole, input_shape);
    term.perl("$term->XShapeCombineShape ($term->parent, urxvt::ShapeInput, 0, 0, $term->vt, urxvt::ShapeBounding, urxvt::ShapeSet)");
    wait_eq(
        "the text area's shape",
        term.rig.x.area(term.vt()).width,
        || input_shape()[0].2,
    );
}

#[test]
fn a_grabbed_button_freezes_events_until_they_are_allowed() {
    let term = terminal();
    term.perl("$term->grab_button (2, urxvt::AnyModifier);
               $self->enable (button_press => sub { push @log, 0 + $_[0]->grab ($_[1]{time}, 1); $_[0]->allow_events_sync; 1 },
                              button_release => sub { push @log, 'up'; $_[0]->allow_events_async; 1 })");
    term.click(2, (1, 1));
    wait_for_log(&term, "1,up");
    assert!(is_grabbed(&term.rig));
    term.perl("$term->ungrab; $term->ungrab_button (2, urxvt::AnyModifier)");
    wait_until("the grab to end", || !is_grabbed(&term.rig));
}

#[test]
fn a_key_grabbed_on_the_root_window_arrives_without_the_focus() {
    let term = terminal();
    term.perl("@key = ($term->XKeysymToKeycode (0xffc7), urxvt::AnyModifier, $term->DefaultRootWindow); $term->XGrabKey (@key);
               $term->XChangeInput ($key[2], urxvt::PropertyChangeMask); $term->XInternAtom ('SYNC');
               $self->enable (root_event => sub { push @log, $_[1]{keycode} if $_[1]{type} == urxvt::KeyPress; () })");
    term.keys("F10");
    wait_for_log(&term, "76");
    term.perl("$term->XUngrabKey (@key); $term->XInternAtom ('SYNC_AGAIN')");
    term.keys("F10");
    assert_eq!(term.received(), "\x1b[21~");
}

#[test]
fn a_popup_runs_the_item_that_the_button_is_released_on() {
    let term = small(&Rig::new(), &["-geometry", "+200+200"]);
    term.perl("$self->enable (button_press => sub {
        my $menu = $_[0]->popup ($_[1]) or return 1;
        $menu->add_title ('title'); $menu->add_separator; $menu->add_button (button => sub { push @log, 'button' });
        $menu->add_toggle (toggle => 0, sub { push @log, qq{toggle $_[0]} }); $menu->show; 1 })");
    let x = &term.rig.x;
    for (row, log) in [(2, "button"), (3, "button,toggle 1")] {
        term.point((1, 1));
        x.press(3);
        wait_eq("the menu to open", 2, || x.windows().len());
        let (menu, height) = (x.windows()[1], term.cell_size().1 as i16);
        x.ping(menu);
        x.move_pointer(
            x.area(menu).x + 8,
            x.area(menu).y + row * height + height / 2,
        );
        x.release(3);
        wait_for_log(&term, log);
        wait_until("the menu to close", || {
            x.windows().len() == 1 && !is_grabbed(&term.rig)
        });
    }
}

#[test]
fn a_new_terminal_gets_the_queued_code_and_packages() {
    let term = terminal();
    check(&term, &[
        ("sub helper::on_start { push @log, 'start ' . $_[0]->ncol; () }
          push @urxvt::TERM_INIT, sub { $_[0]->resource (geometry => '33x4') }; push @urxvt::TERM_EXT, 'helper';
          $t = urxvt::term->new ({ %{ $term->env }, MINE => 'é' }, qw(name -e sleep 999)); $t, @log, $t->env->{MINE}", "urxvt::term,start 33,é"),
        ("0 + @urxvt::TERM_INIT, 0 + @urxvt::TERM_EXT, urxvt::termlist", "0,0,urxvt::term,urxvt::term"),
        ("$t->destroy; 0 + %$t, urxvt::termlist", "0,urxvt::term"),
        ("urxvt::term->new ($term->env, qw(name --perl-ext-common), '', qw(-e true))", "undef"),
        ("eval { urxvt::term->new ($term->env, qw(name -no-such-option)); 1 } || 0", "0"),
    ]);
}

#[test]
fn a_replayed_click_goes_on_to_the_window_below_the_grab() {
    let term = terminal();
    term.perl(
        "$term->grab_button (1, 0, $term->parent); $term->XInternAtom ('SYNC');
         $self->enable (button_press => sub { push @log, $_[1]{window}; 1 })",
    );
    term.click(1, (1, 1));
    assert_eq!(term.perl("$term->allow_events_replay; @log"), "");
    wait_for_log(&term, &term.vt().to_string());
}

#[test]
fn a_launcher_that_shrinks_its_window_leaves_no_history() {
    let term = Term::with_probe(&["-g", "20x3"]);
    term.print("one\r\ntwo\r\n\x1b[8;2;20t");
    assert_eq!(term.perl("$term->nrow, $term->top_row"), "2,0");
    assert_eq!(term.lines(), ["one", "two"]);
}

#[test]
fn on_size_change_has_the_new_size_and_the_old_view() {
    let term = Term::with_probe(&["-g", "20x3"]);
    term.print("\r\n".repeat(9));
    term.perl(
        r#"sub spy::on_size_change {
            $_[0]->ROW_t (0, "x" x $_[0]->ncol);
            push @log, $_[0]->ncol, $_[0]->view_start;
            ()
        }
        $term->register_package ("spy");
        $term->view_start (-2)"#,
    );
    term.resize(30, 3);
    assert_eq!(term.perl("@log"), "30,-2");
}
