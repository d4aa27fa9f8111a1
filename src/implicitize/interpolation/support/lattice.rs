//! What the exponents of a map say about its symmetry, whatever its coefficients.

use std::array::from_fn;
use std::collections::BTreeMap;

use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// The powers of the two parameters.
pub(super) type Planar = [i64; 2];

pub(super) fn exponents(polynomial: &IntegerPolynomial) -> impl Iterator<Item = Planar> {
    polynomial.terms().iter().map(|([i, j, _], _)| [*i as i64, *j as i64])
}

/// The integer combinations of `row` and `[0, corner]`.
#[derive(Default)]
struct Lattice {
    row: Planar,
    corner: i64,
}

impl Lattice {
    /// Adds the differences between these points.
    fn span(&mut self, mut points: impl Iterator<Item = Planar>) {
        let base = points.next().unwrap_or_default();
        for point in points {
            let mut other: Planar = from_fn(|k| point[k] - base[k]);
            while other[0] != 0 {
                (self.row, other) =
                    (other, from_fn(|k| self.row[k] - self.row[0] / other[0] * other[k]));
            }
            while other[1] != 0 {
                (self.corner, other[1]) = (other[1], self.corner % other[1]);
            }
            self.row[1] = self.row[1].checked_rem(self.corner).unwrap_or(self.row[1]);
        }
    }

    /// The same for two points if and only if they differ by a point of the lattice.
    fn coset(&self, [i, j]: Planar) -> Planar {
        let times = i.checked_div_euclid(self.row[0]).unwrap_or(0);
        let j = j - times * self.row[1];
        [i - times * self.row[0], j.checked_rem_euclid(self.corner).unwrap_or(j)]
    }
}

/// How often its monomials alone make a map trace its surface.
pub(super) fn tracings(map: &RationalMap) -> i64 {
    let mut lattice = Lattice::default();
    lattice.span(map.components().flat_map(exponents));
    (lattice.row[0] * lattice.corner).abs().max(1)
}

/// Splits a support into parts that share no power of the parameters once the map is substituted,
/// such as the even and odd monomials of a symmetric shape. The kernel splits in the same way.
pub(in super::super) fn independent_parts(
    map: &RationalMap,
    support: &[Exponent],
) -> Vec<Vec<Exponent>> {
    let mut lattice = Lattice::default();
    map.components().for_each(|component| lattice.span(exponents(component)));
    let first = |component| exponents(component).next().unwrap_or_default();
    let below = first(&map.denominator);
    let steps: Vec<Planar> = map.numerators.iter().map(first).collect();
    let mut parts = BTreeMap::<_, Vec<_>>::new();
    for &exponent in support {
        let sum = |k: usize| {
            steps
                .iter()
                .zip(exponent)
                .map(|(step, power)| (step[k] - below[k]) * power as i64)
                .sum()
        };
        parts.entry(lattice.coset(from_fn(sum))).or_default().push(exponent);
    }
    parts.into_values().collect()
}

/// The corners of the convex hull of the first two exponents, anticlockwise.
pub(super) fn newton_polygon(polynomial: &IntegerPolynomial) -> Vec<Planar> {
    let mut points: Vec<_> = exponents(polynomial).collect();
    points.sort_unstable();
    let mut corners = Vec::new();
    for _ in 0..2 {
        let mut chain: Vec<Planar> = Vec::new();
        for &point in &points {
            while matches!(chain[..], [.., a, b] if turn(a, b, point) <= 0) {
                chain.pop();
            }
            chain.push(point);
        }
        corners.extend(&chain[..(chain.len() - 1).max(1)]);
        points.reverse();
    }
    corners
}

/// Twice the signed area of a triangle.
pub(super) fn turn(a: Planar, b: Planar, c: Planar) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The monomials in the Newton polygon of a plane curve's equation, in graded order.
pub(in super::super) fn lattice_points_of_polygon(equation: &IntegerPolynomial) -> Vec<Exponent> {
    let corners = newton_polygon(equation);
    let is_held = |&[i, j, _]: &Exponent| {
        let point = [i as i64, j as i64];
        let mut edges = corners.iter().zip(corners.iter().cycle().skip(1));
        // The second test bounds a polygon that is only a segment.
        let is_between = |k: usize| {
            corners.iter().any(|c| c[k] <= point[k]) && corners.iter().any(|c| c[k] >= point[k])
        };
        edges.all(|(&a, &b)| turn(a, b, point) >= 0) && (0..2).all(is_between)
    };
    monomial::exponents(2, equation.degree()).into_iter().filter(is_held).collect()
}
