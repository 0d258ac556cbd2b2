//! The parts of the kitty keyboard protocol.

bitflags::bitflags! {
    /// The protocol's "progressive enhancements", by their numbers in it.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct KittyFlags: u16 {
        /// Escape, and every chord that is not typing, gets a sequence of its own.
        const DISAMBIGUATE = 1;
        /// Repeats and releases are told from presses.
        const EVENT_TYPES = 2;
        /// Sequences also name the key with Shift, and as it is on a US keyboard.
        const ALTERNATE_KEYS = 4;
        /// Typing and modifier keys are sent as sequences too.
        const ALL_KEYS = 8;
        /// Sequences carry the text that the key types.
        const ASSOCIATED_TEXT = 16;
    }
}
