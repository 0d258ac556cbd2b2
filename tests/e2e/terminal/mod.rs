//! Control functions, as a program inside the terminal sees them.
