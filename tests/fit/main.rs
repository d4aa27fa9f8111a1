//! Fits, their certificates, and accumulators.

#[path = "../common/mod.rs"]
mod common;

mod accumulator;
mod accuracy;
mod bodies;
mod both_ways;
mod command;
mod contain;
mod data;
mod free;
mod input;
mod invariance;
mod promises;
mod verify;
