//! Rotations from which to seek the pose.
//!
//! Principal axes alone fail for a shape with equal moments, such as a square or a cube, so in
//! space the farthest point of one shape is also tried against each far point of the other.

use std::f64::consts::TAU;

use super::specimen::Specimen;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Point, complement};
use crate::linalg::{Matrix, symmetric_eigen};

/// Turns tried round one axis, in the plane and in space.
const PLANE_TURNS: usize = 120;
const SPACE_TURNS: usize = 24;
/// Far points tried, and the least distance between their directions.
const TIPS: usize = 24;
const TIP_SPACING: f64 = 0.25;

/// `tip` is the first shape's farthest point and `points` cover the second, both about centroids.
pub(super) fn rotations(
    from: &Specimen,
    to: &Specimen,
    planar: bool,
    tip: Point,
    points: &[Point],
) -> Result<Vec<Matrix3>> {
    // Match each pair of principal axes, and spin about it.
    let first = principal_axes(from, planar)?;
    let second = principal_axes(to, planar)?;
    let cycled = |axes: &Matrix3, k: usize| [axes[(k + 1) % 3], axes[(k + 2) % 3], axes[k]];
    let mut starts = vec![IDENTITY];
    if planar {
        starts.extend(spins(first, second, PLANE_TURNS));
        return Ok(starts);
    }
    for k in 0..3 {
        let [x, y, z] = cycled(&second, k);
        for axes in [[x, y, z], [y, x, vector::scale(z, -1.0)]] {
            starts.extend(spins(cycled(&first, k), axes, SPACE_TURNS));
        }
    }

    // Match the tip with each far point, and spin about that.
    let mut far = points.to_vec();
    far.sort_unstable_by(|&a, &b| vector::norm(b).total_cmp(&vector::norm(a)));
    let mut tips: Vec<Point> = Vec::new();
    for direction in far.into_iter().filter_map(vector::unit) {
        if tips.len() < TIPS
            && tips.iter().all(|&other| vector::distance(other, direction) > TIP_SPACING)
        {
            tips.push(direction);
        }
    }
    let basis = |axis: Point| [complement(axis)[0], complement(axis)[1], axis];
    let own = basis(vector::unit(tip).unwrap_or(IDENTITY[2]));
    starts.extend(tips.into_iter().flat_map(|other| spins(own, basis(other), SPACE_TURNS)));
    Ok(starts)
}

/// The rotations that take one basis to another turned about its third vector.
fn spins(from: Matrix3, to: Matrix3, count: usize) -> impl Iterator<Item = Matrix3> {
    (0..count).map(move |k| {
        let (sine, cosine) = (TAU * k as f64 / count as f64).sin_cos();
        let spin = [[cosine, -sine, 0.0], [sine, cosine, 0.0], IDENTITY[2]];
        vector::multiply(&vector::transpose(&to), &vector::multiply(&spin, &from))
    })
}

/// The rows of a right-handed basis. In the plane the third is the z axis.
fn principal_axes(shape: &Specimen, planar: bool) -> Result<Matrix3> {
    let mut moments = [[0.0; 3]; 3];
    for &(offset, share) in &shape.masses {
        (0..3).for_each(|k| moments[k] = vector::step(moments[k], share * offset[k], offset));
    }
    let size = if planar { 2 } else { 3 };
    let vectors = symmetric_eigen(Matrix::from_fn(size, size, |a, b| moments[a][b]))?.1;
    let column =
        |k: usize| std::array::from_fn(|row| if row < size { vectors[(row, k)] } else { 0.0 });
    let third = if planar { IDENTITY[2] } else { column(2) };
    Ok([column(0), vector::cross(third, column(0)), third])
}
