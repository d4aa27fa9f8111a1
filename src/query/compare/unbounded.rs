//! A centre and a mass for an unbounded curve or surface, from its coefficients.
//!
//! A shift s changes the part of degree k by about `s·∇f`, taken at that degree. From the top down,
//! the centre makes each part as small in the Bombieri norm as the freedom left by those above
//! allows. For a central quadric this is the centre, and for a parabola the vertex. The mass is the
//! square of the polynomial, on spheres about that point.

use std::array::from_fn;
use std::f64::consts::TAU;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::geometry::vector::{self, IDENTITY};
use crate::linalg::{Matrix, symmetric_eigen};
use crate::poly::{Polynomial, gauss, monomial};
use crate::zeroset::polynomial::bombieri::product;

/// The radii of the spheres, in units of the shape's own length: one for each radial polynomial of
/// the invariants.
const SPHERES: [f64; 4] = [0.4, 0.8, 1.3, 2.0];
/// The rule on each sphere is exact for the square times harmonics up to this order, the highest
/// that the invariants use.
const EXACT_ORDER: usize = 16;
/// A part of the polynomial whose square is below this fraction of the whole's is rounding error.
const NEGLIGIBLE: f64 = 1e-14;

/// The centre, and the polynomial about it.
pub(super) fn centred(mut polynomial: Polynomial) -> Result<(Point, Polynomial)> {
    let dimension = polynomial.dimension();
    let top = polynomial.degree();
    let mut centre = [0.0; 3];
    let mut free = IDENTITY[..dimension].to_vec();
    let mut whole: f64 = squares(&polynomial).iter().sum();
    for degree in (0..top).rev() {
        if free.is_empty() {
            break;
        }
        let shift = best_shift(&polynomial, degree, &mut free)?;
        centre = vector::add(centre, shift);
        polynomial = polynomial.substitute(&IDENTITY, shift)?;
        whole = whole.max(squares(&polynomial).iter().sum());
    }

    // Drop the parts that only rounding has left.
    let sizes = squares(&polynomial);
    let is_kept = |degree: usize| degree == top || sizes[degree] > NEGLIGIBLE.powi(2) * whole;
    let terms: Vec<_> = polynomial.terms().filter(|it| is_kept(monomial::degree(it.0))).collect();
    Ok((centre, Polynomial::from_terms(dimension, &terms)?))
}

/// The squared norm of each degree.
fn squares(polynomial: &Polynomial) -> Vec<f64> {
    (0..=polynomial.degree()).map(|degree| product(polynomial, polynomial, degree)).collect()
}

/// The least-squares shift for one degree, within the span of the `free` axes. It leaves in `free`
/// the axes along which that degree does not change.
fn best_shift(polynomial: &Polynomial, degree: usize, free: &mut Vec<Point>) -> Result<Point> {
    // The normal equations.
    let axes = std::mem::take(free);
    let derivatives = (0..polynomial.dimension()).map(|axis| polynomial.derivative(axis));
    let slopes = derivatives.collect::<Result<Vec<_>>>()?;
    let against = |other: &Polynomial| -> Point {
        from_fn(|k| slopes.get(k).map_or(0.0, |slope| product(slope, other, degree)))
    };
    let gram = from_fn(|k| slopes.get(k).map_or([0.0; 3], against));
    let entry = |a: usize, b: usize| vector::dot(axes[a], vector::apply(&gram, axes[b]));
    let (values, vectors) = symmetric_eigen(Matrix::from_fn(axes.len(), axes.len(), entry))?;
    let pull = against(polynomial);

    // Solve them along each eigenvector that is not null.
    let above: f64 = squares(polynomial)[degree + 1..].iter().sum();
    let floor = NEGLIGIBLE * polynomial.degree().pow(2) as f64 * above;
    let mut shift = [0.0; 3];
    for (column, value) in values.into_iter().enumerate() {
        let parts = (0..axes.len()).map(|row| vector::scale(axes[row], vectors[(row, column)]));
        let axis = parts.fold([0.0; 3], vector::add);
        if value > floor {
            shift = vector::step(shift, -vector::dot(pull, axis) / value, axis);
        } else {
            free.push(axis);
        }
    }
    Ok(shift)
}

/// Offsets from the centre, with shares that add up to one.
pub(super) fn squares_on_spheres(
    polynomial: &Polynomial,
    radius: f64,
    control: &Control,
) -> Result<Vec<(Point, f64)>> {
    // A Gauss rule in z, times even steps round it.
    let order = polynomial.degree() + EXACT_ORDER / 2 + 1;
    let heights = if polynomial.dimension() == 2 { vec![(0.5, 1.0)] } else { gauss(order) };
    let mut roots = Vec::new();
    for sphere in SPHERES {
        let fade = sphere.hypot(1.0).powi(-(polynomial.degree() as i32));
        for &(height, weight) in &heights {
            control.check()?;
            let z = 2.0 * height - 1.0;
            let ring = (1.0 - z * z).sqrt();
            for step in 0..2 * order {
                let (sine, cosine) = (TAU * step as f64 / (2 * order) as f64).sin_cos();
                let offset = vector::scale([ring * cosine, ring * sine, z], sphere * radius);
                roots.push((offset, weight.sqrt() * fade * polynomial.value(offset)));
            }
        }
    }

    let norm = roots.iter().fold(0.0, |norm: f64, root| norm.hypot(root.1));
    ensure!(
        norm.is_normal(),
        NotFinite,
        "the polynomial overflows at the shape's own size; use another unit"
    );
    Ok(roots.into_iter().map(|(offset, root)| (offset, (root / norm).powi(2))).collect())
}
