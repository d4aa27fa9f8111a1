//! Syzygies, and the matrix representations built from them (Gavriil 2016; Busé 2014).
//!
//! A syzygy is a line or plane that moves with the parameters and always holds the shape's point.
//! Those of degree ν are the columns of a matrix, linear in space, whose rank drops on the shape.

mod construct;
mod degree;
mod exact;
mod fit;
mod invert;
mod listing;
mod mu;
mod options;
mod pencil;
mod place;
mod representation;
mod samples;
mod shape;
mod space;

pub use exact::ExactListing;
pub use invert::Preimage;
pub use listing::SyzygyBasis;
pub use mu::Syzygy;
pub use options::{Grading, RepresentationOptions};
pub use pencil::LineRoots;
pub use representation::{MatrixRank, Representation, RepresentationInfo};

pub(crate) use exact::ExactMap;
pub(crate) use shape::{LocalShape, Recovery};
pub(crate) use space::Syzygies;
