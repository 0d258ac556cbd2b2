//! `urxvtd` and `urxvtc`.
