//! The primitive nearest to points, in orthogonal least squares, with its uncertainty.
//!
//! | File | Stage |
//! |---|---|
//! | `search` | the least minima on a sample, from many starts |
//! | `robust` | the same among outliers |
//! | `choose` | the simplest kind that the noise allows |
//! | `ties` | minima that fit equally well |
//! | `stages` | their order, and the last iteration, on all points |
//! | `report`, `covariance`, `warnings` | distances, standard deviations and warnings |
//! | `ellipsoid` | standard deviations for a polynomial fit of degree 2 |

mod choose;
mod covariance;
pub(super) mod ellipsoid;
mod options;
mod problem;
mod report;
mod robust;
mod search;
mod stages;
mod ties;
mod warnings;

pub use options::PrimitiveFitOptions;
pub use report::PrimitiveFit;
