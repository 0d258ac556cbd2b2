//! Another client's side of the selections, which are named `PRIMARY` and `CLIPBOARD`.

use x11rb::NONE;
use x11rb::protocol::xproto::{ConnectionExt, Window};

use super::{World, wait_eq, wait_until};

impl World {
    pub fn selection_owner(&self, selection: &str) -> Option<Window> {
        let reply = self
            .x
            .conn
            .get_selection_owner(self.x.atom(selection))
            .unwrap()
            .reply()
            .unwrap();
        Some(reply.owner).filter(|&owner| owner != NONE)
    }

    /// Has another client own a selection with UTF-8 text.
    #[track_caller]
    pub fn set_selection(&self, selection: &str, text: impl AsRef<[u8]>) {
        self.set_selection_as(selection, "UTF8_STRING", text);
    }

    #[track_caller]
    pub fn set_selection_as(&self, selection: &str, target: &str, data: impl AsRef<[u8]>) {
        let before = self.selection_owner(selection);
        let file = self.write("../selection", data);
        self.spawn(
            "xclip",
            &[
                "-quiet",
                "-selection",
                &selection.to_lowercase(),
                "-t",
                target,
                &file,
            ],
        );
        wait_until("xclip to own the selection", || {
            ![None, before].contains(&self.selection_owner(selection))
        });
    }

    /// The text that another client gets when it pastes; empty if nothing is selected.
    #[track_caller]
    pub fn selection(&self, selection: &str) -> String {
        String::from_utf8_lossy(&self.selection_as(selection, "UTF8_STRING")).into_owned()
    }

    #[track_caller]
    pub fn selection_as(&self, selection: &str, target: &str) -> Vec<u8> {
        let xclip = self.spawn(
            "xclip",
            &["-o", "-selection", &selection.to_lowercase(), "-t", target],
        );
        xclip.wait();
        xclip.stdout_bytes()
    }

    #[track_caller]
    pub fn wait_for_selection(&self, selection: &str, text: &str) {
        wait_eq(selection, text, || self.selection(selection));
    }
}
