//! Keyboard, mouse, selections and input methods.
