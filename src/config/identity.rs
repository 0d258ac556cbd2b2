//! The names under which resources are looked up.

/// The resource class, as in `URxvt.font`.
pub const CLASS: &str = "URxvt";

/// The class shared with the original rxvt, which counts when [`CLASS`] says nothing.
pub const FALLBACK_CLASS: &str = "Rxvt";

/// The usual instance name.
pub const NAME: &str = "urxvt";
