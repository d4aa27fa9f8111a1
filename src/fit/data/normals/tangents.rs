//! Normals of unordered points, from planes through their neighbours.
//!
//! Points are first merged on a grid, which removes duplicates and evens out the density. The grid
//! is coarsened until neighbourhoods look flat, which averages away noise, pixel steps and scan lines.

use nalgebra::{Matrix3, Vector3};

use super::orient::orient;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::neighbours::Neighbours;
use crate::geometry::{Point, to_point, vector};
use crate::linalg::{Matrix, right_singular_vectors};

/// In the plane and in space: the finest grid, for data of unit radius;
const FINEST_CELL: [f64; 2] = [1.0 / 128.0, 1.0 / 40.0];
/// the neighbours of a point;
const NEIGHBOURS: [usize; 2] = [4, 10];
/// and the fewest points for which neighbourhoods say more than a sphere through them all.
const LEAST_POINTS: [usize; 2] = [16, 40];
/// The ratio of one grid's cell to that of the one before.
const COARSENING: f64 = 1.6;
/// A neighbourhood is flat if its variance across is under this fraction of that along.
const FLAT: f64 = 0.1;
/// In space it must also be no line: its second variance is over this fraction of the first.
const BROAD: f64 = 0.05;
/// A grid is good enough if this fraction of its neighbourhoods is flat.
const MOSTLY: f64 = 0.8;

/// The merged points of one grid, with normals of either sign.
pub(super) struct Patches {
    pub dimension: usize,
    pub points: Vec<Point>,
    pub normals: Vec<Point>,
    /// From 1 for a perfectly flat neighbourhood, down towards 0.
    pub trust: Vec<f64>,
    pub neighbours: Neighbours,
    /// The patch of each original point.
    owners: Vec<usize>,
}

/// Outward unit normals for points in the unit ball.
pub(super) fn estimate(
    dimension: usize,
    points: &[Point],
    control: &Control,
) -> Result<Vec<Point>> {
    let (mut cell, mut best) = (FINEST_CELL[dimension - 2], None::<(f64, Patches)>);
    while let Some(patches) = Patches::new(dimension, points, cell, control)? {
        let flat = patches.trust.iter().filter(|&&trust| trust > 0.5).count();
        let fraction = flat as f64 / patches.points.len() as f64;
        best = best.filter(|best| best.0 >= fraction).or(Some((fraction, patches)));
        if fraction >= MOSTLY {
            break;
        }
        cell *= COARSENING;
    }
    let Some((_, patches)) = best else { return from_sphere(dimension, points) };
    let normals = orient(&patches, control)?;
    Ok(patches.owners.iter().map(|&owner| normals[owner]).collect())
}

impl Patches {
    /// `None` if the grid leaves too few points.
    fn new(
        dimension: usize,
        points: &[Point],
        cell: f64,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (points, owners) = merge(points, cell);
        if points.len() < LEAST_POINTS[dimension - 2] {
            return Ok(None);
        }
        let neighbours = Neighbours::new(&points, NEIGHBOURS[dimension - 2], control)?;
        let planes = (0..points.len()).map(|at| plane(dimension, &points, at, neighbours.of(at)));
        let (normals, trust) = planes.unzip();
        Ok(Some(Self { dimension, points, normals, trust, neighbours, owners }))
    }
}

/// The mean of the points in each cell, and the cell of each point.
fn merge(points: &[Point], cell: f64) -> (Vec<Point>, Vec<usize>) {
    let key = |point: Point| point.map(|coordinate| (coordinate / cell).round() as i32);
    let mut keyed: Vec<_> =
        points.iter().enumerate().map(|(at, &point)| (key(point), at)).collect();
    keyed.sort_unstable();
    let (mut means, mut owners) = (Vec::new(), vec![0; points.len()]);
    for members in keyed.chunk_by(|a, b| a.0 == b.0) {
        members.iter().for_each(|member| owners[member.1] = means.len());
        let share = 1.0 / members.len() as f64;
        means.push(members.iter().fold([0.0; 3], |sum, it| vector::step(sum, share, points[it.1])));
    }
    (means, owners)
}

/// The normal of the best plane through a point and its neighbours, and the trust in it.
fn plane(dimension: usize, points: &[Point], at: usize, neighbours: &[u32]) -> (Point, f64) {
    let members = || {
        neighbours
            .iter()
            .map(|&it| it as usize)
            .chain([at])
            .map(|index| Vector3::from(points[index]))
    };
    let mean = members().sum::<Vector3<f64>>() / (neighbours.len() + 1) as f64;
    let mut scatter: Matrix3<f64> = members().map(|it| (it - mean) * (it - mean).transpose()).sum();
    if dimension == 2 {
        // A curve is treated as the wall that stands on it.
        scatter[(2, 2)] = scatter.trace();
    }
    let eigen = scatter.symmetric_eigen();
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
    let [across, second, first] = order.map(|k| eigen.eigenvalues[k].max(0.0));
    let trust = if second > BROAD * first { 1.0 / (1.0 + across / (FLAT * second)) } else { 0.1 };
    (eigen.eigenvectors.column(order[0]).into(), trust)
}

/// The normals of the algebraic circle or sphere of the points.
fn from_sphere(dimension: usize, points: &[Point]) -> Result<Vec<Point>> {
    let terms = |point: Point| [vector::dot(point, point), 1.0, point[0], point[1], point[2]];
    let rows =
        Matrix::from_fn(points.len(), dimension + 2, |row, column| terms(points[row])[column]);
    let vectors = right_singular_vectors(rows)?.1;
    let sphere = vectors.column(dimension + 1) * vectors[(0, dimension + 1)].signum();
    let linear = to_point(&sphere.as_slice()[2..]);
    let normal = |&point| vector::unit(vector::step(linear, 2.0 * sphere[0], point));
    Ok(points.iter().map(|point| normal(point).unwrap_or_default()).collect())
}
