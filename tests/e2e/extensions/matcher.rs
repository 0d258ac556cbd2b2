//! Finding and opening URLs and other patterns.

use super::*;

pub fn start(resources: &str) -> Using {
    let common = "URxvt.url-launcher: record
        URxvt.keysym.F1: matcher:last
        URxvt.keysym.F2: matcher:list
        URxvt.keysym.F3: matcher:select\n";
    Using::within(
        &with_recorder(&format!("{common}{resources}")),
        "matcher",
        &[],
    )
}

#[test]
fn a_click_opens_a_url_and_a_key_offers_it_to_other_clients() {
    let term = start("");
    term.print("see ftp://a\r\n");
    term.click(2, (0, 6));
    term.rig.wait_for_file("ran", "[ftp://a]\n");
    term.keys("F3 Up y");
    term.rig.wait_for_selection("CLIPBOARD", "ftp://a");
}
