//! Pictures held on the X server.
