//! A zero set to first order near a point, and Newton's step onto it.
//!
//! For one equation the shortest step that cancels the value is `−f ∇f / |∇f|²`. A space curve may
//! have many equations. Its two most independent ones are solved, the second across the gradient of
//! the first.

use crate::geometry::{Point, vector};

/// Gradients within this angle are parallel. It is the accuracy of equations that come from a
/// numerical kernel.
const PARALLEL: f64 = 1e-12;

/// The flat that stands in for a zero set near a point.
pub(crate) struct Linearization {
    /// Orthonormal and across the zero set. One equation leaves the second zero.
    pub normals: [Point; 2],
    /// From the point to the flat. It is not finite where a value has no gradient to cancel it.
    pub step: Point,
}

impl Linearization {
    #[inline]
    pub fn of_equation(value: f64, gradient: Point) -> Self {
        let slope = vector::norm(gradient);
        let inverse = if value == 0.0 && slope == 0.0 { 0.0 } else { 1.0 / slope };
        let normal = vector::scale(gradient, inverse);
        Self { normals: [normal, [0.0; 3]], step: vector::scale(normal, -value * inverse) }
    }

    /// From the value and gradient of each of several equations.
    pub fn of_system(rows: &[(f64, Point)]) -> Self {
        let ([first, second], across) = independent_pair(rows.iter().map(|row| row.1));
        let of_first = Self::of_equation(rows[first].0, rows[first].1);
        let (value, gradient) = rows[second];
        if vector::norm(across) <= PARALLEL * vector::norm(gradient) {
            return of_first;
        }
        let of_second = Self::of_equation(value + vector::dot(gradient, of_first.step), across);
        Self {
            normals: [of_first.normals[0], of_second.normals[0]],
            step: vector::add(of_first.step, of_second.step),
        }
    }

    /// The part of a vector that lies along the zero set.
    #[inline]
    pub fn tangential(&self, vector: Point) -> Point {
        vector::without(vector::without(vector, self.normals[0]), self.normals[1])
    }
}

/// The indices of the longest gradient and of the one with most across it, and that part of it.
pub(crate) fn independent_pair(
    gradients: impl Iterator<Item = Point> + Clone,
) -> ([usize; 2], Point) {
    let (first, steepest) = longest(gradients.clone());
    let axis = vector::unit(steepest).unwrap_or_default();
    let (second, across) = longest(gradients.map(|gradient| vector::without(gradient, axis)));
    ([first, second], across)
}

fn longest(vectors: impl Iterator<Item = Point>) -> (usize, Point) {
    let by_length =
        |a: &(usize, Point), b: &(usize, Point)| vector::norm(a.1).total_cmp(&vector::norm(b.1));
    vectors.enumerate().max_by(by_length).unwrap_or_default()
}
