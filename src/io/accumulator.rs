//! Saved fit accumulators.
