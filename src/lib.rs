//! A drop-in replacement for rxvt-unicode. `docs/architecture.md` describes how the parts fit.

#[macro_use]
mod report;

mod app;
mod check;
mod config;
mod daemon;
mod font;
mod headless;
mod input;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod locale;
mod perl;
mod picture;
mod process;
mod pty;
mod reactor;
mod render;
mod screen;
mod shared;
mod terminal;
mod vt;
mod window;
mod x11;

pub use app::main;
pub use daemon::main as daemon_main;
