use super::kitty::compressed;
use super::*;

/// Three of these fit in the memory, and four do not.
fn large(keys: &str) -> String {
    kitty(
        &format!("s=250,v=200,o=z,{keys}"),
        &compressed(&vec![255; 200_000]),
    )
}

#[test]
fn the_oldest_picture_makes_room_unless_it_is_in_sight() {
    let mut gallery = Gallery::after(&large("a=T,i=1,C=1"));
    for id in 2..=5 {
        gallery.view();
        assert_eq!(
            gallery.print(&large(&format!("i={id}"))),
            format!("i={id};OK")
        );
    }
    let is_kept =
        [1, 2, 3, 4, 5].map(|id| gallery.kitty(&format!("a=p,i={id}"), b"").ends_with("OK"));
    assert_eq!(is_kept, [true, false, false, true, true]);
}

#[test]
fn what_is_too_large_is_refused_and_the_rest_is_kept() {
    let bomb = compressed(&vec![0; 4 * MEMORY]);
    let mut gallery = Gallery::after(&sixel("r"));
    assert_eq!(gallery.kitty("i=1,s=30000,v=30000", b""), "i=1;EFBIG");
    assert_eq!(gallery.kitty("i=1,s=4294967295,v=1", b""), "i=1;EFBIG");
    assert_eq!(gallery.kitty("i=1,s=9,v=9,o=z", &bomb), "i=1;EFBIG");
    gallery.print("\x1b[2H\x1bPq\"1;1;9000;9000~\x1b\\ab");
    assert_eq!((&*gallery.shown(), gallery.cursor()), ("r", (1, 2)));
    assert_eq!(gallery.kitty("i=1,f=100,o=z", &bomb), "i=1;EFBIG");
}

#[test]
fn an_animation_is_not_dropped_for_its_own_frames() {
    let mut gallery = Gallery::after(&large("i=1"));
    assert_eq!(gallery.print(&large("a=f,i=1")), "i=1,r=2;OK");
    assert_eq!(gallery.print(&large("a=f,i=1")), "i=1;ENOSPC");
    assert_eq!(gallery.kitty("a=p,i=1", b""), "i=1;OK");
}

#[test]
fn a_row_is_covered_only_so_many_times() {
    let mut gallery = Gallery::after(&floating("i=1", "rrrrrr"));
    gallery.print(&kitty("a=p,i=1,C=1", b"").repeat(999));
    assert_eq!(gallery.view().rows[0].len(), 16);
}

#[test]
fn turned_off_nothing_is_shown_or_answered() {
    let mut gallery = Gallery::after(&sixel("r"));
    gallery.vt.pictures.borrow_mut().configure(false, MEMORY);
    assert_eq!(
        gallery.print(&format!("{}{}\x1b[?1;1S", sixel("g"), floating("i=1", "b"))),
        ""
    );
    assert_eq!((&*gallery.shown(), gallery.used_memory()), ("", 0));
}
