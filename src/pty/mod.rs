//! The pty and the child.
