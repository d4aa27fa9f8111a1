//! Implicit equations by sparse interpolation.
