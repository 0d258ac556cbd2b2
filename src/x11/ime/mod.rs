//! ime
