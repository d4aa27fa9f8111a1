//! Rotation invariants of a shape's moments.
//!
//! The moments are those of harmonics times radial polynomials, on the sphere that stereographic
//! projection wraps space round. They are bounded, so no tip or spike dominates them. A rotation
//! mixes the moments of one angular order unitarily, and so keeps their Gram matrix.

use num_complex::Complex64;

use super::specimen::Specimen;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};

/// The highest angular order, in the plane and in space.
const PLANE_ORDER: usize = 16;
const SPACE_ORDER: usize = 8;
/// The number of radial polynomials.
const SHELLS: usize = 4;
const CHUNK: usize = 2048;

type Moments = [Complex64; SHELLS];

/// The number of invariants of a shape of this dimension.
pub(crate) fn invariant_count(dimension: usize) -> usize {
    let real = SHELLS * (SHELLS + 1) / 2;
    2 + real + if dimension == 2 { PLANE_ORDER * SHELLS * SHELLS } else { SPACE_ORDER * real }
}

impl Specimen<'_> {
    pub(super) fn invariants(&self, control: &Control) -> Result<Vec<f64>> {
        let planar = self.prepared.dimension == 2;
        let harmonics = Harmonics::new(planar);
        let empty = || vec![Moments::default(); harmonics.terms.len()];
        let parts = control.map(self.masses.chunks(CHUNK), |group, _| {
            let mut sums = empty();
            let mut values = Vec::new();
            for &(offset, share) in group {
                // Project onto the sphere. The radial polynomials are Chebyshev's, in the height.
                let scaled = vector::scale(offset, 1.0 / self.radius);
                let shrink = 2.0 / (1.0 + vector::dot(scaled, scaled));
                let height = 1.0 - shrink;
                let mut radial = [share, share * height, 0.0, 0.0];
                (2..SHELLS).for_each(|n| radial[n] = 2.0 * height * radial[n - 1] - radial[n - 2]);
                harmonics.evaluate(vector::scale(scaled, shrink), &mut values);
                for (sum, value) in sums.iter_mut().zip(&values) {
                    (0..SHELLS).for_each(|n| sum[n] += value * radial[n]);
                }
            }
            Ok(sums)
        })?;
        let mut moments = empty();
        for (sum, part) in parts.iter().flat_map(|part| part.iter().enumerate()) {
            (0..SHELLS).for_each(|n| moments[sum][n] += part[n]);
        }

        // The size, the bulk, and then a Gram matrix for each order.
        let mut invariants = vec![1.0, self.bulk / self.radius / std::f64::consts::TAU];
        for order in 0..=if planar { PLANE_ORDER } else { SPACE_ORDER } {
            let own = harmonics.terms.iter().zip(&moments).filter(|(term, _)| term.order == order);
            let rows: Vec<_> = own
                .map(|(term, row)| (if term.turns == 0 || planar { 1.0 } else { 2.0 }, row))
                .collect();
            gram(&rows, planar && order > 0, &mut invariants);
        }
        invariants.iter_mut().for_each(|entry| *entry *= self.radius * self.prepared.scale);
        ensure!(
            invariants.iter().all(|entry| entry.is_finite()),
            NotFinite,
            "the invariants overflow; use a larger unit"
        );
        Ok(invariants)
    }
}

/// Adds the Gram matrix of weighted rows, divided by the root of its trace so that it grows like
/// the moments themselves. Its imaginary part tells a plane shape from its mirror image.
fn gram(rows: &[(f64, &Moments)], complex: bool, invariants: &mut Vec<f64>) {
    let entry = |a: usize, b: usize| {
        rows.iter().map(|(weight, row)| row[a] * row[b].conj() * weight).sum::<Complex64>()
    };
    let norm = (0..SHELLS).map(|n| entry(n, n).re).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    for a in 0..SHELLS {
        invariants.push(entry(a, a).re / norm);
        for b in 0..a {
            let value = entry(a, b) * (std::f64::consts::SQRT_2 / norm);
            invariants.push(value.re);
            invariants.extend(complex.then_some(value.im));
        }
    }
}

/// Solid harmonics, scaled so that those of one order have the same norm.
struct Harmonics {
    terms: Vec<Term>,
}

struct Term {
    order: usize,
    /// How often it turns round the z axis.
    turns: usize,
    /// The factors of its recurrence.
    factors: [f64; 2],
}

impl Harmonics {
    fn new(planar: bool) -> Self {
        let mut terms = Vec::new();
        for turns in 0..=if planar { PLANE_ORDER } else { SPACE_ORDER } {
            let m = turns as f64;
            let factor = if planar || turns == 0 { 1.0 } else { (1.0 - 0.5 / m).sqrt() };
            terms.push(Term { order: turns, turns, factors: [factor, 0.0] });
            for order in (turns + 1..=SPACE_ORDER).filter(|_| !planar) {
                let root = |l: f64| (l * l - m * m).sqrt();
                let l = order as f64;
                terms.push(Term {
                    order,
                    turns,
                    factors: [(2.0 * l - 1.0) / root(l), root(l - 1.0) / root(l)],
                });
            }
        }
        Self { terms }
    }

    fn evaluate(&self, point: Point, values: &mut Vec<Complex64>) {
        let across = Complex64::new(point[0], point[1]);
        let square = vector::dot(point, point);
        let mut sectoral = Complex64::ONE;
        let mut last = Complex64::ZERO;
        let mut before = Complex64::ZERO;
        values.clear();
        for &Term { order, turns, factors } in &self.terms {
            if order > turns {
                // Legendre's recurrence raises the order.
                let next = last * (factors[0] * point[2]) - before * (factors[1] * square);
                before = last;
                last = next;
            } else {
                sectoral *= if turns > 0 { across * factors[0] } else { Complex64::ONE };
                before = Complex64::ZERO;
                last = sectoral;
            }
            values.push(last);
        }
    }
}
