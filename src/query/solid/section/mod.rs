//! Plane sections of a solid.

mod chain;
mod cut;
mod graphs;
mod plane;
mod sample;
