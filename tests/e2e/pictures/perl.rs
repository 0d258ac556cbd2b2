use super::*;

#[test]
fn files_and_images_are_placed_listed_and_removed() {
    let term = start(&[]);
    let path = term.rig.write("flag.png", flag(72, 60));
    term.perl(&format!(
        "$keep{{id}} = $term->place_file ('{path}', 2, 3, 4, 9)"
    ));
    wait_for_flag(&term, 2, 3);
    term.perl(
        "my $i = $term->new_img (undef, 0, 0, 36, 30); $i->fill ('blue'); $i->fill ('red', 0, 0, 18, 30);
         $term->place_img ($i, 8, 0, 0, 0, -5)",
    );
    wait_for_flag(&term, 8, 0);
    term.print(format!("\x1b[3S{}", patch("", [0, 255, 0, 255])));
    assert_eq!(
        term.perl("map qq(@$_{qw(protocol row col cols rows z width height)}), $term->placements"),
        "perl -1 3 4 2 0 72 60,perl 5 0 4 2 -5 36 30,kitty 0 0 4 2 0 1 1"
    );
    assert_eq!(
        term.perl("map 0 + $term->remove_placement ($keep{id}), 1, 2"),
        "1,0"
    );
    term.perl("$term->remove_placement ($_->{id}) for $term->placements; 1");
    wait_for_no_flag(&term);
}

#[test]
fn a_bad_placement_croaks_with_the_reason() {
    let term = start(&[]);
    let path = term.rig.write("flag.png", flag(2, 2));
    for (arguments, reason) in [
        ("'/nonesuch.png', 0, 0".to_owned(), "No such file"),
        (format!("'{path}', 24, 0"), "no cell"),
        (format!("'{path}', 0, -1"), "no cell"),
    ] {
        let error = term.try_perl(&format!("$term->place_file ({arguments})"));
        assert!(error.unwrap_err().contains(reason), "{arguments}");
    }
}

#[test]
fn a_hook_can_refuse_a_picture() {
    let term = start(&[]);
    term.perl(
        "$self->enable (picture => sub { shift; push @{ $keep{seen} }, qq(@_); $_[1] > 9 }); 1",
    );
    let answer = term.ask(kitty("a=T,i=1,f=100", &flag(36, 30)));
    assert!(answer.starts_with("\x1b_Gi=1;EPERM:"));
    term.print("\x1bPq#1;2;100;0;0!10~\x1b\\\x1bPq#1;2;0;100;0!9~\x1b\\");
    let picture = term.drawn();
    assert_eq!([RED, GREEN].map(|colour| picture.count(colour)), [0, 9 * 6]);
    assert_eq!(
        term.perl("@{ $keep{seen} }"),
        "kitty 36 30,sixel 10 6,sixel 9 6"
    );
}

#[test]
fn the_file_under_the_pointer_is_previewed() {
    let term = start(&["-pe", "picture-preview", "-xrm", "*picture-preview.rows: 2"]);
    term.rig.write("a flag.png", flag(72, 60));
    term.print("see 'a flag.png' or missing.png");
    term.point((0, 6));
    wait_for_flag(&term, 1, 6);
    term.point((0, 22));
    wait_for_no_flag(&term);
}
