//! `urxvt::img`, and the terminal's methods for its background.

pub fn define() {}
