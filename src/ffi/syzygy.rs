//! Matrix representations.
