//! A terminal's windows and their hints.
