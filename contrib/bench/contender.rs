//! The terminals, each set to the same size and font.

use std::env;
use std::path::Path;

use crate::rig::binary;

pub const COLS: usize = 120;
pub const ROWS: usize = 40;
/// As many cells as a 4K screen holds.
pub const LARGE_COLS: usize = 470;
pub const LARGE_ROWS: usize = 125;
const FONT: &str = "DejaVu Sans Mono";

#[derive(Clone, Copy, PartialEq)]
pub enum Contender {
    Ours,
    Urxvt,
    Xterm,
    St,
    Alacritty,
    Kitty,
}

impl Contender {
    pub fn installed_peers() -> Vec<Self> {
        let peers = [
            Self::Urxvt,
            Self::Xterm,
            Self::St,
            Self::Alacritty,
            Self::Kitty,
        ];
        peers
            .into_iter()
            .filter(|peer| peer.locate().is_some())
            .collect()
    }

    pub fn peer(name: &str) -> Result<Self, String> {
        let found = Self::installed_peers()
            .into_iter()
            .find(|peer| peer.name() == name);
        found.ok_or(format!(
            "{name} is not installed, or is not a terminal that can be measured"
        ))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ours => "urxvt-rs",
            Self::Urxvt => "urxvt",
            Self::Xterm => "xterm",
            Self::St => "st",
            Self::Alacritty => "alacritty",
            Self::Kitty => "kitty",
        }
    }

    /// Whether it takes urxvt's options and extensions, and has a daemon.
    pub fn is_urxvt(self) -> bool {
        matches!(self, Self::Ours | Self::Urxvt)
    }

    fn locate(self) -> Option<String> {
        let on_path = |name| {
            env::split_paths(&env::var_os("PATH")?)
                .map(|dir| dir.join(name))
                .find(|p| p.is_file())
        };
        let path = match self {
            Self::Ours => binary("urxvt"),
            // The PATH may lead to an installed copy of ours.
            Self::Urxvt => Some(Path::new("/usr/bin/urxvt"))
                .filter(|path| path.is_file())?
                .to_owned(),
            Self::St => on_path("stterm").or_else(|| on_path("st"))?,
            _ => on_path(self.name())?,
        };
        path.into_os_string().into_string().ok()
    }

    pub fn program(self) -> String {
        self.locate().expect("only installed terminals take part")
    }

    /// The options for a window in the screen's corner, with `history` lines of history.
    pub fn options(self, history: usize) -> Vec<String> {
        let geometry = format!("-g|{COLS}x{ROWS}+0+0");
        let options = match self {
            Self::Ours | Self::Urxvt => {
                format!("{geometry}|-sl|{history}|-fn|xft:{FONT}:pixelsize=14")
            }
            Self::Xterm => format!("{geometry}|-sl|{history}|-fa|{FONT}:pixelsize=14"),
            Self::St => format!("{geometry}|-f|{FONT}:pixelsize=14"),
            Self::Alacritty => format!(
                "-o|window.dimensions.columns={COLS}|window.dimensions.lines={ROWS}|window.position.x=0|\
                 window.position.y=0|scrolling.history={history}|font.normal.family={FONT}|font.size=10"
            ),
            Self::Kitty => format!(
                "-o|remember_window_size=no|-o|initial_window_width={COLS}c|-o|initial_window_height={ROWS}c|\
                 -o|scrollback_lines={history}|-o|font_family={FONT}|-o|font_size=10|-o|cursor_blink_interval=0"
            ),
        };
        options.split('|').map(str::to_owned).collect()
    }
}
