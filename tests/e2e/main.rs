//! End-to-end tests: the real binaries on a real X server.
//!
//! `URXVT_BINARY=/usr/bin/urxvt cargo test --test e2e` runs them on another terminal.

mod rig;

mod configuration;
mod daemon;
mod desktops;
mod drawing;
mod extensions;
mod input;
mod install;
mod perl;
mod pictures;
mod programs;
mod system;
mod terminal;
mod window;
