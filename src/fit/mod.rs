//! Implicit functions fitted to points, with a proven shape.
//!
//! The families of polynomials are those of Keren and Gotsman, *Fitting Curves and Surfaces With
//! Constrained Implicit Polynomials* (1999). A fit goes through these stages:
//!
//! | Folder | Stage |
//! |---|---|
//! | `data` | a sample of the points, with its frame, normals, density and outliers: the `Job` |
//! | `start` | the member of a `family` with the least linear cost |
//! | `refine` | Gauss–Newton steps on the distances between the points and the zero set |
//! | `report` | the exact proof, the distances and the warnings |
//!
//! `connected` guides the middle two so that the zero set is one piece. `search` runs them for each
//! degree and picks the best, and `quadric` has the rules of degree 2.

mod accumulator;
mod connected;
mod data;
mod dispatch;
mod family;
mod job;
mod loss;
mod options;
pub(crate) mod piecewise;
pub(crate) mod primitive;
mod quadric;
mod refine;
mod report;
mod search;
mod setback;
mod start;

pub(crate) use accumulator::Summary;
pub(crate) use data::cloud::{Site, sample_size};
pub(crate) use data::moments::Moments;

pub use accumulator::Accumulator;
pub use data::cloud::Cloud;
pub use loss::Loss;
pub use options::{FitMethod, FitOptions, Refinement};
