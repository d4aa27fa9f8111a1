//! Null spaces and rank.
