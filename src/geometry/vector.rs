//! Arithmetic on three-component vectors and 3×3 matrices, stored by rows.
//!
//! The components are written out, so that these stay inline in builds that optimize little.

/// A point or vector. In the plane its third component is zero.
pub type Point = [f64; 3];

pub(crate) type Matrix3 = [[f64; 3]; 3];

pub(crate) const IDENTITY: Matrix3 = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

#[inline]
pub(crate) fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline]
pub(crate) fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub(crate) fn scale(a: Point, factor: f64) -> Point {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

/// `a + factor · b`.
#[inline]
pub(crate) fn step(a: Point, factor: f64, b: Point) -> Point {
    add(a, scale(b, factor))
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The Euclidean length, also where its square would overflow or underflow.
#[inline]
pub(crate) fn norm(a: Point) -> f64 {
    let square = dot(a, a);
    if square.is_normal() { square.sqrt() } else { a[0].hypot(a[1]).hypot(a[2]) }
}

#[inline]
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    norm(sub(a, b))
}

/// `a` at unit length, or `None` if it has no direction.
#[inline]
pub(crate) fn unit(a: Point) -> Option<Point> {
    let length = norm(a);
    (length > 0.0 && length.is_finite()).then(|| [a[0] / length, a[1] / length, a[2] / length])
}

#[inline]
pub(crate) fn apply(matrix: &Matrix3, a: Point) -> Point {
    [dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a)]
}

#[inline]
pub(crate) fn transpose(matrix: &Matrix3) -> Matrix3 {
    let [a, b, c] = matrix;
    [[a[0], b[0], c[0]], [a[1], b[1], c[1]], [a[2], b[2], c[2]]]
}

#[inline]
pub(crate) fn multiply(a: &Matrix3, b: &Matrix3) -> Matrix3 {
    let columns = transpose(b);
    [apply(&columns, a[0]), apply(&columns, a[1]), apply(&columns, a[2])]
}

/// A bound on each component of the image of a box that reaches `half` from the origin.
#[inline]
pub(crate) fn apply_absolute(matrix: &Matrix3, half: Point) -> Point {
    let row = |[a, b, c]: Point| dot([a.abs(), b.abs(), c.abs()], half);
    [row(matrix[0]), row(matrix[1]), row(matrix[2])]
}

/// The root of the sum of the squared entries, which bounds how much the matrix stretches a vector.
#[inline]
pub(crate) fn frobenius_norm(matrix: &Matrix3) -> f64 {
    norm(matrix.map(norm))
}

/// `a` less its part along the unit vector `axis`.
#[inline]
pub(crate) fn without(a: Point, axis: Point) -> Point {
    step(a, -dot(a, axis), axis)
}

/// The point of the segment from `a` to `b` that is nearest to `point`: how far along it is, from 0
/// to 1, and its distance.
#[inline]
pub(crate) fn to_segment(point: Point, a: Point, b: Point) -> (f64, f64) {
    let chord = sub(b, a);
    let on_line = dot(sub(point, a), chord) / dot(chord, chord);
    // A segment of no length gives NaN, which this also turns into 0.
    let along = if on_line > 0.0 { on_line.min(1.0) } else { 0.0 };
    (along, distance(point, step(a, along, chord)))
}

/// The eigenvalues of `[[a, b], [b, c]]`, the greater first, and the unit eigenvector of that one.
pub(crate) fn principal_axes([a, b, c]: [f64; 3]) -> ([f64; 2], [f64; 2]) {
    let mean = 0.5 * (a + c);
    let radius = (0.5 * (a - c)).hypot(b);
    let (sine, cosine) = (0.5 * (2.0 * b).atan2(a - c)).sin_cos();
    ([mean + radius, mean - radius], [cosine, sine])
}
