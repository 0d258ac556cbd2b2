//! The Perl API and its hooks.
