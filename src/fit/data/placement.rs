//! Local coordinates in which the data is round and of unit size.

use super::cloud::Site;
use crate::control::memory;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, to_point, vector};
use crate::implicit::certificate::Ellipsoid;
use crate::linalg::{Matrix, right_singular_vectors};

/// Data thinner than this fraction of its length is flat.
const FLAT: f64 = 1e-10;
/// So is data thinner than this fraction of its distance from the origin, which rounding blurs.
const BLUR: f64 = 4.0 * f64::EPSILON;
/// The least length whose reciprocal leaves room for arithmetic.
const SHORTEST: f64 = 1e-305;

/// The mean and principal standard deviations of weighted points, and whether they are flat. A flat
/// direction gets a tiny length, so that the ellipsoid always has a frame.
pub(crate) fn principal_axes(
    dimension: usize,
    points: &[(Point, f64)],
) -> Result<(Ellipsoid, bool)> {
    let total: f64 = points.iter().map(|entry| entry.1).sum();
    let first = points[0].0;
    let add = |sum, &(point, weight)| vector::step(sum, weight / total, vector::sub(point, first));
    let centre = vector::add(first, points.iter().fold([0.0; 3], add));
    let offsets = Matrix::from_fn(points.len(), dimension, |row, axis| {
        (points[row].1 / total).sqrt() * (points[row].0[axis] - centre[axis])
    });
    let (deviations, vectors) =
        right_singular_vectors(offsets).map_err(|error| error.about("points"))?;
    let mut directions = Ellipsoid::directions_from(&vectors);
    let mut semi_axes = to_point(&deviations);
    let mut flat = false;
    for (length, direction) in semi_axes.iter_mut().zip(&mut directions).take(dimension) {
        let blur = vector::dot(direction.map(f64::abs), centre.map(|x| BLUR * x.abs()));
        let least = (FLAT * deviations[0]).max(blur).max(SHORTEST);
        flat |= *length <= least;
        *length = length.max(least);
        // The skew picks the sign, so that turned data gets the same local coordinates.
        let along = |point| vector::dot(*direction, vector::sub(point, centre)) / *length;
        let skew: f64 = points.iter().map(|&(point, weight)| weight * along(point).powi(3)).sum();
        *direction = vector::scale(*direction, skew.signum());
    }
    Ok((Ellipsoid { dimension, centre, semi_axes, directions }, flat))
}

/// The principal ellipsoid of the sites, scaled to hold them all.
pub(crate) fn round(dimension: usize, sites: &[Site]) -> Result<Ellipsoid> {
    round_weighted(dimension, sites, |_| 1.0)
}

/// The same with a weight for each site.
pub(crate) fn round_weighted(
    dimension: usize,
    sites: &[Site],
    weight: impl Fn(&Site) -> f64,
) -> Result<Ellipsoid> {
    let count = sites.len();
    ensure!(
        count > dimension,
        Degenerate,
        "points: {count} of nonzero weight determine no shape; give at least {}",
        dimension + 1
    );
    let points: Vec<_> = sites.iter().map(|site| (site.point, weight(site))).collect();
    let (axes, flat) = principal_axes(dimension, &points)?;
    ensure!(
        !flat || dimension == 3,
        Degenerate,
        "points: they are collinear, so they enclose nothing; give points off that line"
    );
    ensure!(
        !flat,
        Degenerate,
        "points: they are coplanar, so they enclose nothing; to fit a curve, give two coordinates \
         in their plane"
    );
    Ok(scaled(axes, reach(&axes.frame()?, &points)))
}

/// The sites' points moved and scaled into the cube from −1 to 1, where their squared distances are
/// safe, and the caller's length of one unit there.
pub(crate) fn in_unit_cube(dimension: usize, sites: &[Site]) -> Result<(Vec<Point>, f64)> {
    let Some(bounds) = Bounds::around(sites.iter().map(|site| site.point)) else {
        return Ok((Vec::new(), 1.0));
    };
    let frame = Frame::around(dimension, &bounds)?;
    let points = memory::collect(sites.iter().map(|site| frame.to_local(site.point)))?;
    Ok((points, frame.inverse()[0][0]))
}

pub(crate) fn scaled(ellipsoid: Ellipsoid, factor: f64) -> Ellipsoid {
    Ellipsoid { semi_axes: vector::scale(ellipsoid.semi_axes, factor), ..ellipsoid }
}

/// The largest local distance of a point from the frame's origin.
pub(crate) fn reach(frame: &Frame, points: &[(Point, f64)]) -> f64 {
    let square = |entry: &(Point, f64)| {
        let local = frame.to_local(entry.0);
        vector::dot(local, local)
    };
    points.iter().map(square).fold(0.0, f64::max).sqrt()
}

impl Site {
    pub(crate) fn to_local(self, frame: &Frame) -> Self {
        let normal = vector::apply(&vector::transpose(frame.inverse()), self.normal);
        let normal = vector::unit(normal).unwrap_or_default();
        Self { point: frame.to_local(self.point), normal, ..self }
    }
}
