//! Reading and changing what the terminal shows.

use super::*;

/// History holds "old"; rows 1 and 2 are one wrapped line.
fn filled() -> Term {
    fill(headless())
}

fn fill(term: Term) -> Term {
    term.print(format!(
        "old\r\n\x1b[1;31mbold\x1b[m 日本\r\n{}\r\nlast\r\n$ ",
        "0123456789".repeat(3)
    ));
    term
}

#[test]
fn sizes_describe_the_window() {
    let term = small(
        &Rig::new(),
        &["-b", "3", "-w", "4", "-lsp", "2", "-letsp", "1", "+sb"],
    );
    let (width, height) = term.cell_size();
    let pixels = format!("{width},{height},{},{}", 20 * width, 5 * height);
    check(
        &term,
        &[
            (
                "map $term->$_, qw(ncol nrow saveLines total_rows top_row nsaved)",
                "20,5,10,15,0,0",
            ),
            (
                "map $term->$_, qw(int_bwidth ext_bwidth lineSpace letterSpace focus mapped)",
                "3,4,2,1,1,1",
            ),
            ("map $term->$_, qw(fwidth fheight width height)", &pixels),
            ("$term->fbase > 0, $term->fbase < $term->fheight", "1,1"),
        ],
    );
}

#[test]
fn numbers_take_new_values() {
    let term = terminal();
    term.print("line\r\n".repeat(12));
    check(
        &term,
        &[
            ("$term->top_row (-5), $term->top_row", "-8,-5"),
            (
                "$term->saveLines (2), $term->top_row, $term->total_rows",
                "10,-2,7",
            ),
            (
                "$term->int_bwidth (7), $term->int_bwidth, $term->nrow (9), $term->nrow",
                "2,7,5,9",
            ),
        ],
    );
    term.resize(20, 6);
    assert_eq!(term.perl("$term->nrow"), "6");
}

#[test]
fn rows_read_cell_by_cell() {
    check(
        &filled(),
        &[
            (
                "$term->top_row, $term->nsaved, $term->ROW_t (-1)",
                "-1,1,old                 ",
            ),
            (
                "$term->ROW_t (0) =~ s/$urxvt::NOCHAR/_/gr",
                "bold 日_本_           ",
            ),
            ("map $term->ROW_l ($_), 0 .. 2", "9,20,10"),
            ("map 0 + $term->ROW_is_longer ($_), 0 .. 2", "0,1,0"),
            ("0 + $term->is_longer (1)", "1"),
            (
                "my $r = $term->ROW_r (0); 0 + @$r, urxvt::GET_BASEFG $r->[0], !!($r->[0] & urxvt::RS_Bold)",
                "20,3,1",
            ),
            (
                "map +([$term->$_ (5)], [$term->$_ (-2)]), qw(ROW_t ROW_r ROW_l ROW_is_longer)",
                "[],[],[],[],[],[],[],[]",
            ),
        ],
    );
}

#[test]
fn rows_are_written_in_part_and_give_their_old_value() {
    check(
        &filled(),
        &[
            (
                "$term->ROW_t (3, 'NEW', 2) =~ s/ +$//r, $term->ROW_t (3) =~ s/ +$//r",
                "last,laNEW",
            ),
            (
                "$term->ROW_t (-1, 'abcdef', 1, 2, 3); $term->ROW_t (-1) =~ s/ +$//r",
                "ocde",
            ),
            ("$term->ROW_l (3, 7), $term->ROW_l (3)", "4,7"),
            (
                "map 0 + $_, $term->ROW_is_longer (3, 1), $term->ROW_is_longer (3)",
                "0,1",
            ),
            (
                "$term->ROW_r (4, [1 .. 9], 2, 5, 2); map urxvt::GET_BASEBG $_, @{ $term->ROW_r (4) }[1 .. 4]",
                "1,6,7,1",
            ),
        ],
    );
}

#[test]
fn a_combining_sequence_is_one_cell_that_decodes() {
    let term = headless();
    term.print("x\u{323}\u{302}y");
    check(
        &term,
        &[
            (
                "$term->special_decode (substr $term->ROW_t (0), 0, 2)",
                "x\u{323}\u{302}y",
            ),
            (
                r#"my $t = $term->special_encode ("q\x{323}日"); length $t, $term->special_decode ($t)"#,
                "3,q\u{323}日",
            ),
            (
                r#"$term->strwidth ("a日q\x{323}"), urxvt::wcswidth "日本""#,
                "4,4",
            ),
            (
                r#"unpack ("H*", $term->locale_encode ("é")), $term->locale_decode ("\xc3\xa9")"#,
                "c3a9,é",
            ),
            (
                "$term->locale_encode (undef), $term->locale_decode (undef), $term->locale",
                "undef,undef,en_US.UTF-8",
            ),
        ],
    );
}

#[test]
fn a_line_joins_wrapped_rows() {
    check(
        &filled(),
        &[
            (
                "$l = $term->line (2); $l->beg, $l->end, $l->l, 0 + @{ $l->r }",
                "1,2,30,30",
            ),
            ("$l->t", "012345678901234567890123456789"),
            (
                "$l->offset_of (2, 3), [$l->coord_of (25)], [$l->coord_of (-21)]",
                "23,[2,5],[0,-1]",
            ),
            ("$l->t ('é' x 22); substr $term->ROW_t (2), 0, 4", "éé23"),
            (
                "$l->r ([(7) x 21]); map urxvt::GET_BASEBG $_, @{ $term->ROW_r (2) }[0, 1]",
                "7,1",
            ),
        ],
    );
}

#[test]
fn an_exact_colour_survives_being_read_and_written_back() {
    let term = terminal();
    term.print("\x1b[48;2;1;2;3m  \x1b[m");
    term.perl(
        "$term->ROW_r (0, [map $_ | urxvt::RS_Bold, @{ $term->ROW_r (0) }]); $term->want_refresh",
    );
    assert!(term.drawn().cell(0, 1).is_all(0x010203));
}

#[test]
fn renditions_are_taken_apart_and_put_together() {
    check(
        &headless(),
        &[
            (
                "$r = urxvt::SET_COLOR urxvt::DEFAULT_RSTYLE, 3, 200; urxvt::GET_BASEFG $r, urxvt::GET_BASEBG $r",
                "3,200",
            ),
            ("urxvt::GET_BASEFG urxvt::SET_FGCOLOR $r, -5", "0"),
            ("urxvt::GET_BASEBG urxvt::SET_BGCOLOR $r, 9", "9"),
            ("urxvt::GET_CUSTOM urxvt::SET_CUSTOM $r, 15", "15"),
            (
                "urxvt::rend2mask 'Bold fg3 bg-12 -Uline Nope', urxvt::RS_Uline",
                "134217728,3,12,[Nope]",
            ),
        ],
    );
}

#[test]
fn output_uses_the_cursor_and_the_current_rendition() {
    let term = headless();
    check(
        &term,
        &[
            ("$term->screen_cur (1, 5), $term->screen_cur", "0,0,1,5"),
            (
                "$term->rstyle (urxvt::DEFAULT_RSTYLE | urxvt::RS_Bold)",
                "1",
            ),
            (
                r#"$term->scr_add_lines ("é\r\nb"); !!($term->ROW_r (1)->[5] & urxvt::RS_Bold)"#,
                "1",
            ),
            (
                r#"$term->cmd_parse ("\e[2Cc\e(0\e[?1000h"); $term->cur_charset, $term->screen_cur"#,
                "0,2,4",
            ),
            (
                "!!($term->priv_modes & urxvt::PrivMode_mouse_report), $term->hidden_cursor",
                "1,0",
            ),
        ],
    );
    assert_eq!(term.lines(), ["", "     é", "b  c"]);
    assert_eq!(
        term.perl("$term->scr_change_screen (1); $term->current_screen"),
        "1"
    );
    assert!(term.lines().is_empty());
}

#[test]
fn input_reaches_the_program() {
    let term = fill(terminal());
    assert_eq!(
        term.perl("$term->view_start (-9), $term->view_start"),
        "0,-1"
    );
    term.perl(r#"$term->tt_write ("a"); $term->tt_write_user_input ("b"); $term->key_press (1, 54); $term->key_release (1, 54);
                 $term->cmd_parse ("\e[?2004h"); $term->tt_paste ("d\ne")"#);
    assert_eq!(term.received(), "abC\x1b[200~d\re\x1b[201~");
}

#[test]
fn output_waits_while_the_pty_is_not_watched() {
    let term = headless();
    assert_eq!(term.perl("$term->pty_ev_events (urxvt::EV_NONE)"), "1");
    term.write("held");
    wait_eq("output to be pending", "1", || {
        term.perl("vec (my $r, $term->pty_fd, 1) = 1; scalar select $r, undef, undef, 0")
    });
    assert!(term.lines().is_empty());
    assert_eq!(term.perl("$term->pty_ev_events (urxvt::EV_READ)"), "0");
    term.wait_for_text("held");
}

#[test]
fn spans_and_rectangles_flip_bits() {
    let reversed = "join '|', map { join '', map $_ & urxvt::RS_RVid ? 1 : 0, @{ $term->ROW_r ($_) }[0 .. 3] } 1, 2";
    check(
        &filled(),
        &[
            (
                &format!("$term->scr_xor_span (1, 2, 2, 1); {reversed}"),
                "0011|1000",
            ),
            (
                &format!("$term->scr_xor_rect (1, 1, 2, 3); {reversed}"),
                "0101|1110",
            ),
        ],
    );
}

#[test]
fn a_selection_is_made_replaced_and_requested() {
    let term = fill(terminal());
    check(
        &term,
        &[
            ("$term->selection", "undef"),
            (
                "$term->selection_mark (1, 2); $term->selection_beg (1, 2); $term->selection_end (2, 4); $term->selection_make (0)",
                "",
            ),
            (
                "[$term->selection_mark], [$term->selection_beg], [$term->selection_end], $term->selection_screen",
                "[1,2],[1,2],[2,4],0",
            ),
        ],
    );
    assert_eq!(term.rig.selection("PRIMARY"), "2345678901234567890123");
    check(
        &term,
        &[
            (
                "$term->selection_make (0, 1); $term->selection ('new'), $term->selection",
                "23\n23\n,new",
            ),
            (
                "$term->selection ('clip', 1); $term->selection_grab (0, 1)",
                "1",
            ),
            ("$term->selection_end (2, 0); $term->selection_end", "1,20"),
        ],
    );
    assert_eq!(term.rig.selection("CLIPBOARD"), "clip");
    term.perl("$term->selection_request (0, 3)");
    term.expect("clip");
    assert_eq!(term.perl("$term->selection_clear; $term->selection_clear (1); $term->selection, $term->selection (undef, 1)"), "undef,undef");
}

#[test]
fn an_overlay_covers_cells_while_it_is_held_and_shown() {
    const YELLOW: u32 = 0xffff00;
    let term = terminal();
    let covers = |cell: (usize, usize), wanted: bool| {
        term.wait_for_picture("the overlay", |picture| {
            (picture.cell(cell.0, cell.1).count(YELLOW) > 0) == wanted
        })
    };
    term.perl(
        "$keep{o} = $term->overlay (-1, -1, 4, 1, urxvt::OVERLAY_RSTYLE, 0); $keep{o}->set (1, 0, 'x', [1])",
    );
    assert_eq!(covers((4, 16), true).cell(4, 17).count(YELLOW), 0);
    assert!(term.lines().is_empty());
    for (code, wanted) in [
        ("$keep{o}->hide", false),
        ("$keep{o}->show", true),
        ("delete $keep{o}", false),
    ] {
        term.perl(code);
        covers((4, 16), wanted);
    }
    term.perl(r#"$keep{o} = $term->overlay_simple (2, 1, "two\nlines")"#);
    assert_eq!(covers((4, 8), true).cell(4, 9).count(YELLOW), 0);
    term.perl("delete $keep{o}; $term->scr_overlay (10, 0, 'old')");
    covers((2, 14), true);
    term.perl("$term->scr_overlay_new (1, 0, 3, 1); $term->scr_overlay_set (0, 0, 'a'); $term->scr_overlay_set_char (1, 0, 98, 1)");
    assert_eq!(covers((1, 2), true).cell(1, 3).count(YELLOW), 0);
    term.perl("$term->scr_overlay_off");
    covers((1, 2), false);
}

#[test]
fn links_and_the_working_directory_are_readable() {
    let term = headless();
    assert_eq!(term.perl("$term->working_directory"), "undef");
    term.print("a\x1b]8;;https://example.org/\x07b\x1b]8;;\x07\x1b]7;file:///tmp/a%20b\x07");
    check(
        &term,
        &[
            (
                "map $term->hyperlink (0, $_), -1 .. 2",
                "undef,undef,https://example.org/,undef",
            ),
            ("$term->working_directory", "/tmp/a b"),
        ],
    );
}

#[test]
fn each_string_that_a_loop_gets_is_its_own() {
    let term = headless();
    term.print("a\r\né\r\nb\r\n\n\n\n\n\n");
    check(
        &term,
        &[
            (
                "map { length $$_, substr $$_, 0, 1 } map { \\$term->ROW_t ($_) } -4 .. -2",
                "20,a,20,é,20,b",
            ),
            (
                "@r = (); push @r, $term->ROW_t ($_) for -4 .. -2; map { ord } @r",
                "97,233,98",
            ),
        ],
    );
}
