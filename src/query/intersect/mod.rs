//! Intersections, inversion and nearest points on parametric shapes.
//!
//! Each query turns a rational piece into a polynomial system in Bernstein form, has `solve::zeros`
//! find all its zeros, and joins the answers of neighbouring pieces.

mod contact;
mod crossings;
mod curves;
mod descent;
mod hit;
mod intersector;
mod invert;
mod merge;
mod nearest;
mod pairs;
mod piece;
mod rays;

pub(crate) use intersector::check_tolerance;

pub use hit::{Hit, HitKind, HitPoint};
pub use intersector::Intersector;
pub use pairs::BezierCurves;
pub use rays::Rays;
