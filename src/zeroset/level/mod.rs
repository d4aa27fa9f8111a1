//! Points, distances, roots and reach of the zero set of any implicit function.

mod clearance;
mod descent;
mod horizon;
mod hull;
mod pieces;
mod reach;
mod roots;
mod search;
mod set;
mod trace;

pub(super) use hull::Hull;
pub(super) use pieces::pieces_within;
pub(super) use reach::Reach;
pub(super) use search::SearchTree;
pub(super) use set::LevelSet;
