//! Syzygies and matrix representations.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod exact;
mod files;
mod inversion;
mod lines;
mod matrices;
mod recovery;
mod shapes;
