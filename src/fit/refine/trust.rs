//! A trust region in the space round the zero set.
//!
//! The data holds a polynomial only near itself. Elsewhere a step could bring it to zero at no cost
//! to the model, and grow a new sheet. So a change δ also costs the mean over the enclosure of
//!
//! ```text
//! δ² / (f² + b²·‖∇f‖²).
//! ```
//!
//! Away from the zero set that is the squared relative change, as in Dikin's affine scaling. Within
//! the band b it is the squared movement of the zero set, over b². It is largest where f is both
//! small and flat, which is where the topology would change.

use crate::error::Result;
use crate::fit::data::sides::lattice;
use crate::geometry::{Frame, Point, vector};
use crate::poly::Polynomial;

/// b, in local coordinates. At 0.15, most full steps of degree 12 on a scanned figure grew a sheet.
const BAND: f64 = 0.025;

/// Places in the unit ball, each with its weight in that mean and the value of f.
pub(crate) fn relative_weights(polynomial: &Polynomial) -> Result<Vec<(Point, f64, f64)>> {
    let dimension = polynomial.dimension();
    let degree = polynomial.degree();
    // A few to each wave of the polynomial.
    let ticks = if dimension == 2 { 2 * degree + 8 } else { degree + 20 };
    let places = lattice(dimension, ticks, 1.0);
    let tangents = polynomial.tangents(&Frame::identity(dimension)?, places.iter().copied());
    let count = places.len() as f64;
    let weighted = |(place, (value, gradient)): (Point, (f64, Point))| {
        let size = value * value + BAND * BAND * vector::dot(gradient, gradient);
        size.is_normal().then(|| (place, 1.0 / (count * size), value))
    };
    Ok(places.into_iter().zip(tangents).filter_map(weighted).collect())
}
