//! Piecewise polynomials fitted to points. docs/piecewise.md has the method.
//!
//! | Files | Stage |
//! |---|---|
//! | `scan`, `outline`, `samples`, `guides`, `noise` | the points, sorted in the unit cube; their spacing and noise |
//! | `cascade`, `refinement`, `clusters`, `creases` | the levels of the spline, and where each is needed |
//! | `system`, `band`, `observation` | the least squares of one level |
//! | `repair`, `handles`, `lids`, `brush` | the proof, and the removal of what the data does not support |
//! | `report`, `distances`, `feet` | the distances both ways, and the warnings |
//!
//! `rounds` runs them, and `pace` reports its progress.

mod band;
mod brush;
mod cascade;
mod clusters;
mod creases;
mod distances;
mod feet;
mod guides;
mod handles;
mod lids;
mod noise;
mod observation;
mod outline;
mod pace;
mod problem;
mod refinement;
mod repair;
mod report;
mod rounds;
mod samples;
mod scan;
mod system;

pub(crate) use rounds::fit;
