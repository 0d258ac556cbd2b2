//! The window, its scrollbar and its child process.
