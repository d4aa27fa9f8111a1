//! The topology of a model.
