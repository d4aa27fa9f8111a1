//! Equations with symbolic constants.
