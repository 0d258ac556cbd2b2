//! Keys, mouse and paste, turned into the bytes a program reads.
