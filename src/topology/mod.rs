//! Certified topology of a polynomial's zero set in a box. docs/topology.md has the proof.
//!
//! `tree` cuts the box until `cell` accepts every part as empty or as holding one arc or disc.
//! `crossing` finds where the zero set crosses the edges of the cuts, and `pieces` counts with them.

mod cell;
pub(crate) mod critical;
mod crossing;
mod pieces;
mod prove;
mod scaled;
mod survey;
mod tree;

pub(crate) use prove::{grown, prove_one_piece, round_unit_ball, survey, survey_scaled};
pub(crate) use scaled::{ScaledPolynomial, check_degree};
pub(crate) use survey::Survey;
pub use survey::{Doubt, DoubtReason, TopologyPiece};
