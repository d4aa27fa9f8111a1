//! The rigid motion between two shapes: many starts, refined against tangent planes, and the best
//! few against the second shape itself.
//!
//! Coordinates here are about each shape's centroid, in units of the larger RMS radius.

use nalgebra::{Matrix6, Rotation3, Vector6};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Comparison, Shape, starts};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Point, complement};

/// The most nodes of the second shape that stand in for it.
const SAMPLES: usize = 12_000;
/// The points of the first shape that rank the starts.
const RANKING_PROBES: usize = 32;
/// Per stage, the poses that enter it, the points of the first shape, and the steps.
const ROUGH: (usize, usize, usize) = (40, 64, 12);
const FINE: (usize, usize, usize) = (4, 128, 16);
/// The error of a tangent plane as a stand-in for the shape.
const PLANE_ERROR: f64 = 1e-3;
/// Residuals tie if they differ by less than this fraction, or this amount.
const TIE: (f64, f64) = (0.01, 1e-8);
/// Rotations that differ by less than this are the same.
const SAME_ROTATION: f64 = 0.05;
/// Damps the motions that a symmetric shape leaves free, and detects them.
const DAMPING: f64 = 1e-12;
/// One shape may be at most this many times the size of the other.
const MAX_SIZE_RATIO: f64 = 1e50;

#[derive(Clone, Copy)]
struct Pose {
    rotation: Matrix3,
    shift: Point,
    residual: f64,
    /// Some motion changes nothing to first order.
    slides: bool,
}

impl Pose {
    fn gap(&self, rotation: &Matrix3) -> f64 {
        vector::norm(std::array::from_fn(|k| vector::distance(self.rotation[k], rotation[k])))
    }
}

/// The second shape's nodes, each with its normal or tangent.
struct Target {
    tree: RTree<GeomWithData<Point, Point>>,
    /// 1 for a space curve, 2 for a plane curve and 3 for a surface.
    rank: usize,
}

pub(super) fn align(
    from: &Shape,
    to: &Shape,
    distance: f64,
    control: &Control,
) -> Result<Comparison> {
    let [first, second] = [from, to].map(|shape| shape.radius * shape.locus.scale);
    let size = first.max(second);
    ensure!(
        size / first.min(second) <= MAX_SIZE_RATIO,
        InvalidArgument,
        "the shapes differ too much in size to align; check their units"
    );
    let own = samples(from, from.aligned_reach(), size, control)?;
    let other = samples(to, f64::INFINITY, size, control)?;
    let probes = spread(&own, FINE.1);
    let points: Vec<Point> = other.iter().map(|sample| *sample.geom()).collect();
    let starts = starts::rotations(from, to, from.locus.dimension == 2, probes[0], &points)?;
    let target = Target {
        tree: RTree::bulk_load(other),
        rank: if to.locus.is_space_curve() { 1 } else { to.locus.dimension },
    };
    let coarse = |poses: &[Pose], count: usize, steps: usize| {
        let mut poses = control.map(poses, |&pose, _| {
            target.refine(pose, &probes[..count.min(probes.len())], steps, |_| Ok(None))
        })?;
        let unturned = poses[0];
        poses.sort_unstable_by(|a, b| a.residual.total_cmp(&b.residual));
        Result::Ok((poses, unturned))
    };
    let starts: Vec<Pose> = starts
        .into_iter()
        .map(|rotation| Pose { rotation, shift: [0.0; 3], residual: 0.0, slides: false })
        .collect();
    let (ranked, unturned) = coarse(&starts, RANKING_PROBES, 0)?;
    let (mut rough, unturned) = coarse(&distinct(unturned, &ranked, ROUGH.0), ROUGH.1, ROUGH.2)?;
    let bar = rough[0].residual * (1.0 + 10.0 * TIE.0) + PLANE_ERROR;
    rough.retain(|pose| pose.residual <= bar);
    let finalists =
        distinct(if unturned.residual <= bar { unturned } else { rough[0] }, &rough, FINE.0);
    let (finder, ratio) = (to.locus.finder(control)?, size / to.locus.scale);
    let finalists = control.map(finalists, |pose, control| {
        let mut finder = finder.fork();
        target.refine(pose, &probes, FINE.2, |point| {
            control.check()?;
            let foot = finder.nearest(vector::step(to.centre, ratio, point), control)?.0.point;
            Ok(Some(vector::scale(vector::sub(foot, to.centre), 1.0 / ratio)))
        })
    })?;
    let least = finalists.iter().map(|pose| pose.residual).fold(f64::INFINITY, f64::min);
    let tied = finalists.iter().filter(|pose| pose.residual <= least * (1.0 + TIE.0) + TIE.1);
    let best = tied
        .clone()
        .min_by(|a, b| a.gap(&IDENTITY).total_cmp(&b.gap(&IDENTITY)))
        .unwrap_or(&finalists[0]);
    let [start, end] = [from, to].map(|shape| shape.locus.to_world(shape.centre));
    Ok(Comparison {
        distance,
        rotation: best.rotation,
        translation: vector::step(
            vector::sub(end, vector::apply(&best.rotation, start)),
            size,
            best.shift,
        ),
        residual: best.residual * size,
        symmetric: best.slides
            || tied.into_iter().any(|pose| pose.gap(&best.rotation) > SAME_ROTATION),
    })
}

/// `first`, and then the earliest poses that differ from those before them.
fn distinct(first: Pose, poses: &[Pose], most: usize) -> Vec<Pose> {
    poses.iter().fold(vec![first], |mut kept, pose| {
        if kept.len() < most && kept.iter().all(|other| pose.gap(&other.rotation) > SAME_ROTATION) {
            kept.push(*pose);
        }
        kept
    })
}

/// Points of a shape within a unit distance of its centre, in units of `size`.
fn samples(
    shape: &Shape,
    reach: f64,
    size: f64,
    control: &Control,
) -> Result<Vec<GeomWithData<Point, Point>>> {
    let near = shape
        .samples(SAMPLES, control)?
        .into_iter()
        .filter(|sample| vector::norm(sample.0) <= reach);
    let place = |(offset, direction)| {
        GeomWithData::new(vector::scale(offset, shape.locus.scale / size), direction)
    };
    let samples: Vec<_> = near.map(place).collect();
    ensure!(
        !samples.is_empty(),
        Degenerate,
        "a shape changes sign nowhere near its centre, so it cannot be aligned"
    );
    Ok(samples)
}

/// Points that are each the farthest from those before them, so that any prefix is well spread.
fn spread(samples: &[GeomWithData<Point, Point>], count: usize) -> Vec<Point> {
    let mut gaps: Vec<f64> = samples.iter().map(|sample| vector::norm(*sample.geom())).collect();
    let mut next = |index: usize| {
        let farthest = (0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
        let point = *samples[farthest].geom();
        for (gap, sample) in gaps.iter_mut().zip(samples) {
            *gap = vector::distance(point, *sample.geom()).min(if index == 0 {
                f64::INFINITY
            } else {
                *gap
            });
        }
        point
    };
    (0..count.min(samples.len())).map(&mut next).collect()
}

impl Target {
    /// Gauss–Newton steps on the distances of the probes. `foot` may give the true nearest point.
    fn refine(
        &self,
        mut pose: Pose,
        probes: &[Point],
        steps: usize,
        mut foot: impl FnMut(Point) -> Result<Option<Point>>,
    ) -> Result<Pose> {
        let mut best = Pose { residual: f64::INFINITY, ..pose };
        for _ in 0..=steps {
            let (mut normal, mut right, mut squares) = (Matrix6::zeros(), Vector6::zeros(), 0.0);
            for &probe in probes {
                let point = vector::add(vector::apply(&pose.rotation, probe), pose.shift);
                let Some(sample) = self.tree.nearest_neighbor(&point) else { continue };
                let exact = foot(point)?;
                let offset = vector::sub(point, exact.unwrap_or(*sample.geom()));
                let across =
                    if self.rank == 1 { complement(sample.data) } else { [sample.data, [0.0; 3]] };
                for direction in across {
                    let height = vector::dot(direction, offset);
                    let row = Vector6::from_iterator(
                        vector::cross(*sample.geom(), direction).into_iter().chain(direction),
                    );
                    normal += row * row.transpose();
                    right -= row * height;
                    squares += if exact.is_none() { height * height } else { 0.0 };
                }
                squares += if exact.is_some() { vector::dot(offset, offset) } else { 0.0 };
            }
            let (count, before) = (probes.len() as f64, best.residual);
            let Some(factor) = (normal / count + Matrix6::identity() * DAMPING).cholesky() else {
                break;
            };
            let free = factor
                .l()
                .diagonal()
                .iter()
                .filter(|pivot| pivot.powi(2) < DAMPING.powf(0.75))
                .count();
            pose.slides = free > if self.rank == 2 { 3 } else { 0 };
            pose.residual = (squares / count).sqrt();
            if pose.residual < before {
                best = pose;
            }
            if pose.residual > (1.0 - TIE.0) * before || pose.residual < DAMPING {
                break;
            }
            let step = factor.solve(&(right / count));
            let turn: Matrix3 =
                Rotation3::new(step.fixed_rows::<3>(0).into_owned()).matrix().transpose().into();
            pose.rotation = vector::multiply(&turn, &pose.rotation);
            pose.shift = vector::add(vector::apply(&turn, pose.shift), [step[3], step[4], step[5]]);
        }
        Ok(best)
    }
}
