use std::time::Duration;

use super::*;

/// Red, green and blue, for 10, 20 and 40 ms.
fn three_frames() -> Gallery {
    let mut gallery = Gallery::after(&floating("i=1", "rr"));
    assert_eq!(
        gallery.kitty("a=f,f=100,i=1,z=20", &png("gg")),
        "i=1,r=2;OK"
    );
    assert_eq!(gallery.kitty("a=f,f=100,i=1", &png("bb")), "i=1,r=3;OK");
    assert_eq!(gallery.kitty("a=a,i=1,r=1,z=10", b""), "");
    gallery
}

impl Gallery {
    /// The first cell, every 10 ms.
    pub fn play(&mut self, steps: usize) -> String {
        let step = |_| {
            let shown = self.shown();
            self.now += Duration::from_millis(10);
            shown.chars().next().unwrap()
        };
        (0..steps).map(step).collect()
    }

    fn frame(&mut self, number: u32) -> String {
        self.kitty(&format!("a=a,i=1,c={number}"), b"");
        self.shown()
    }
}

#[test]
fn frames_are_played_for_their_gaps() {
    for (keys, played) in [
        ("s=1", "rrrrrrrrrrrrrrrr"),
        ("s=3", "rggbbbbrggbbbbrg"),
        ("s=3,v=3", "rggbbbbrggbbbbbb"),
        ("s=2", "rggbbbbbbbbbbbbb"),
        ("s=3,r=2,z=-1", "rbbbbrbbbbrbbbbr"),
    ] {
        let mut gallery = three_frames();
        gallery.kitty(&format!("a=a,i=1,{keys}"), b"");
        assert_eq!(gallery.play(16), played, "{keys}");
    }
}

#[test]
fn only_an_animation_in_sight_asks_for_frames() {
    let mut gallery = three_frames();
    gallery.kitty("a=a,i=1,s=3", b"");
    assert_eq!(
        gallery.view().next_change,
        Some(gallery.now + Duration::from_millis(10))
    );
    gallery.print("\x1b[S");
    assert_eq!(gallery.view().next_change, None);
}

#[test]
fn a_frame_is_drawn_on_a_colour_or_on_another_frame() {
    for (keys, number, shown) in [
        ("x=4", 4, ".g"),
        ("Y=65535", 4, "gb"),
        ("c=1", 4, "gr"),
        ("c=1,X=1", 4, "g"),
        ("r=3,x=4", 3, "bg"),
    ] {
        let mut gallery = three_frames();
        gallery.kitty(&format!("a=f,f=100,i=1,{keys}"), &png("g."));
        assert_eq!(gallery.frame(number), shown, "{keys}");
    }
}

#[test]
fn composing_copies_a_rectangle_between_frames() {
    let mut gallery = three_frames();
    let before = gallery.view().rows;
    assert_eq!(gallery.kitty("a=c,i=1,r=2,c=1,w=4,x=4", b""), "i=1;OK");
    assert_eq!(gallery.shown(), "rg");
    assert_ne!(gallery.view().rows, before);
    assert_eq!(gallery.kitty("a=c,i=1,r=9,c=1", b""), "i=1;ENOENT");
    assert_eq!(
        gallery.kitty("a=c,i=1,r=2,c=1,x=4294967295", b""),
        "i=1;EINVAL"
    );
    assert_eq!(gallery.kitty("a=c,i=1,r=1,c=1,w=4,x=3", b""), "i=1;EINVAL");
}

#[test]
fn the_last_frame_goes_only_with_its_picture() {
    let mut gallery = three_frames();
    let shown = ["d=f,r=2", "d=f", "d=f", "d=F"].map(|keys| {
        gallery.kitty(&format!("a=d,i=1,{keys}"), b"");
        gallery.shown()
    });
    assert_eq!(shown, ["rr", "bb", "bb", ""]);
}
