//! Real programs inside the terminal.
