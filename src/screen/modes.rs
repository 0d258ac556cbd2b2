//! The modes that programs switch, as one set of bits.

bitflags::bitflags! {
    /// The low 28 bits are Perl's `PrivMode_*` constants, so their values are API.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Modes: u64 {
        const COLUMNS_132 = 1 << 0;
        const ALLOW_132 = 1 << 1;
        const REVERSE_VIDEO = 1 << 2;
        const ORIGIN = 1 << 3;
        const ALTERNATE_SCREEN = 1 << 4;
        const AUTOWRAP = 1 << 5;
        const APPLICATION_CURSOR = 1 << 6;
        const APPLICATION_KEYPAD = 1 << 7;
        /// `backspacekey` is `DEC`, so `BACKSPACE_SENDS_BS` decides what the key sends.
        const BACKSPACE_SWITCHABLE = 1 << 8;
        const BACKSPACE_SENDS_BS = 1 << 9;
        const SHIFT_KEYS = 1 << 10;
        const CURSOR_VISIBLE = 1 << 11;
        const MOUSE_PRESSES = 1 << 12;
        const MOUSE_BUTTONS = 1 << 13;
        const SCROLLBAR = 1 << 14;
        const STAY_ON_OUTPUT = 1 << 15;
        const SCROLL_ON_KEY = 1 << 16;
        const SMOOTH_SCROLL = 1 << 17;
        const VT52 = 1 << 18;
        const NEWLINE = 1 << 19;
        const MOUSE_DRAGS = 1 << 20;
        const MOUSE_MOTION = 1 << 21;
        const BRACKETED_PASTE = 1 << 22;
        const MOUSE_UTF8 = 1 << 23;
        const MOUSE_URXVT = 1 << 24;
        const CURSOR_BLINKS = 1 << 25;
        const FOCUS_REPORTS = 1 << 26;
        const MOUSE_SGR = 1 << 27;
        const ALTERNATE_SCROLL = 1 << 28;
        const SYNCHRONIZED = 1 << 29;
        const MOUSE_PIXELS = 1 << 32;
        const GRAPHEME_CLUSTERS = 1 << 33;
        const SIXEL_DISPLAY = 1 << 34;
        const SIXEL_PRIVATE_COLORS = 1 << 35;
        const SIXEL_CURSOR_RIGHT = 1 << 36;

        /// `CSI s` sets the left and right margins.
        const SIDE_MARGINS = 1 << 40;
        /// Backspace goes from the start of a row to the end of the one above.
        const REVERSE_WRAP = 1 << 41;
        /// A tab after a full row starts the next one.
        const TAB_WRAPS = 1 << 42;
        const INTENSITY_STYLES = 1 << 43;
        const CURSOR_SAVED = 1 << 44;
        /// A change between dark and light colours is reported.
        const COLOR_SCHEME_REPORTS = 1 << 45;
        /// A new size is reported in the input, and not only by SIGWINCH.
        const SIZE_REPORTS = 1 << 46;

        const MOUSE_REPORTING = Self::MOUSE_PRESSES.bits()
            | Self::MOUSE_BUTTONS.bits()
            | Self::MOUSE_DRAGS.bits()
            | Self::MOUSE_MOTION.bits();
    }
}

impl Modes {
    /// The modes as Perl's `priv_modes` shows them, which is 32 bits wide.
    pub fn perl_bits(self) -> u32 {
        self.bits() as u32
    }
}

impl Default for Modes {
    fn default() -> Self {
        Self::AUTOWRAP
            | Self::SHIFT_KEYS
            | Self::CURSOR_VISIBLE
            | Self::SIXEL_PRIVATE_COLORS
            | Self::REVERSE_WRAP
    }
}
