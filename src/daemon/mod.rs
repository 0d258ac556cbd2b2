//! The `urxvtd` socket and its protocol.
