//! The Rust side of the Perl API.
