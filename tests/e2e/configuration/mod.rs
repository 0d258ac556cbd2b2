//! Options, resources and the configuration checker.
