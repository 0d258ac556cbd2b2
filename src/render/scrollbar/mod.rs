//! The scrollbar window, in four styles.
