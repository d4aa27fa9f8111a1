//! The rigid motion between two shapes: many starts, refined against tangent planes, and the best
//! few against the second shape itself.
//!
//! A refinement is the point-to-plane iteration of Chen and Medioni (*Object modelling by
//! registration of multiple range images*, 1992). A small turn ω and shift τ raise a point over the
//! plane through q with normal n by `(q × n)·ω + n·τ`, and each step cancels those heights in the
//! least-squares sense.
//!
//! Coordinates here are about each shape's centroid, in units of the larger RMS radius.

use nalgebra::{Matrix6, Rotation3, Vector6};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::specimen::Specimen;
use super::starts;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Point, complement};
use crate::zeroset::Locus;

/// The most points of the second shape that stand in for it.
const MARKERS: usize = 12_000;

/// One round of refinement.
#[derive(Clone, Copy)]
struct Stage {
    /// The poses that enter it.
    poses: usize,
    /// The points of the first shape that are used.
    probes: usize,
    steps: usize,
}

/// The finalists are enough to show a symmetry, which is all that is reported of the others.
const RANKING: Stage = Stage { poses: usize::MAX, probes: 32, steps: 0 };
const ROUGH: Stage = Stage { poses: 40, probes: 64, steps: 12 };
const FINE: Stage = Stage { poses: 4, probes: 128, steps: 16 };
/// The error of a tangent plane as a stand-in for the shape, with that many markers.
const PLANE_ERROR: f64 = 1e-3;
/// Residuals tie if they differ by less than this fraction, or this amount.
const TIE_SHARE: f64 = 0.01;
const TIE_AMOUNT: f64 = 1e-8;
/// Rotations that differ by less than this, about 2°, are the same.
const SAME_ROTATION: f64 = 0.05;
/// Damps the motions that a symmetric shape leaves free, and detects them.
const DAMPING: f64 = 1e-12;
/// One shape may be at most this many times the size of the other, so that squares stay in range.
const MAX_SIZE_RATIO: f64 = 1e50;

/// In the caller's units.
pub(super) struct Alignment {
    pub rotation: Matrix3,
    pub translation: Point,
    pub residual: f64,
    pub symmetric: bool,
}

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

/// A point with its normal or tangent.
type Oriented = GeomWithData<Point, Point>;

/// The second shape.
struct Target {
    tree: RTree<Oriented>,
    locus: Locus,
}

pub(super) fn align(from: &Specimen, to: &Specimen, control: &Control) -> Result<Alignment> {
    // Sample both shapes.
    let [first, second] = [from, to].map(|shape| shape.radius * shape.prepared.scale);
    let size = first.max(second);
    ensure!(
        size / first.min(second) <= MAX_SIZE_RATIO,
        InvalidArgument,
        "the shapes differ too much in size to align; check their units"
    );
    let probes = far_apart(&markers(from, from.aligned_reach(), size, control)?, FINE.probes);
    let others = markers(to, f64::INFINITY, size, control)?;
    let points: Vec<Point> = others.iter().map(|marker| *marker.geom()).collect();
    let starts = starts::rotations(from, to, to.locus() == Locus::PlaneCurve, probes[0], &points)?;
    let target = Target { tree: RTree::bulk_load(others), locus: to.locus() };

    // Refine the best starts against the true nearest points.
    let finalists = target.shortlist(starts, &probes, control)?;
    let ratio = size / to.prepared.scale;
    let finished = control.map(finalists, |pose, control| {
        let mut finder = to.prepared.zeros.finder(control)?;
        target.refine(pose, &probes, FINE, |point| {
            control.check()?;
            let foot = finder(vector::step(to.centre, ratio, point), control)?.point;
            Ok(Some(vector::scale(vector::sub(foot, to.centre), 1.0 / ratio)))
        })
    })?;

    // Among equals, take the least turn.
    let least = finished.iter().map(|pose| pose.residual).fold(f64::INFINITY, f64::min);
    let bar = least * (1.0 + TIE_SHARE) + TIE_AMOUNT;
    let tied: Vec<&Pose> = finished.iter().filter(|pose| pose.residual <= bar).collect();
    let least_turned = tied.iter().min_by(|a, b| a.gap(&IDENTITY).total_cmp(&b.gap(&IDENTITY)));
    let best = least_turned.copied().unwrap_or(&finished[0]);
    let [start, end] = [from, to].map(|shape| shape.prepared.to_world(shape.centre));
    let between_centres = vector::sub(end, vector::apply(&best.rotation, start));
    Ok(Alignment {
        rotation: best.rotation,
        translation: vector::step(between_centres, size, best.shift),
        residual: best.residual * size,
        symmetric: best.slides || tied.iter().any(|pose| pose.gap(&best.rotation) > SAME_ROTATION),
    })
}

/// `first`, and then the best poses that differ from those before them.
fn distinct(first: Pose, mut poses: Vec<Pose>, stage: Stage) -> Vec<Pose> {
    poses.sort_unstable_by(|a, b| a.residual.total_cmp(&b.residual));
    let mut kept = vec![first];
    for pose in poses {
        let is_new = kept.iter().all(|other| pose.gap(&other.rotation) > SAME_ROTATION);
        if is_new && kept.len() < stage.poses {
            kept.push(pose);
        }
    }
    kept
}

/// Points of a shape within `reach` of its centre, in units of `size`.
fn markers(shape: &Specimen, reach: f64, size: f64, control: &Control) -> Result<Vec<Oriented>> {
    let all = shape.markers(MARKERS, control)?.into_iter();
    let near: Vec<_> = all
        .filter(|marker| vector::norm(marker.offset) <= reach)
        .map(|it| {
            Oriented::new(vector::scale(it.offset, shape.prepared.scale / size), it.direction)
        })
        .collect();
    ensure!(
        !near.is_empty(),
        Degenerate,
        "a shape changes sign nowhere near its centre, so it cannot be aligned"
    );
    Ok(near)
}

/// Points that are each the farthest from those before them, so that any prefix is well spread. The
/// first is the farthest from the centre.
fn far_apart(markers: &[Oriented], count: usize) -> Vec<Point> {
    let mut gaps: Vec<f64> = markers.iter().map(|marker| vector::norm(*marker.geom())).collect();
    let mut chosen = Vec::new();
    while chosen.len() < count.min(markers.len()) {
        let farthest = (0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
        let point = *markers[farthest].geom();
        if chosen.is_empty() {
            gaps.fill(f64::INFINITY);
        }
        for (gap, marker) in gaps.iter_mut().zip(markers) {
            *gap = gap.min(vector::distance(point, *marker.geom()));
        }
        chosen.push(point);
    }
    chosen
}

/// The mean of the normal equations of one step over the probes.
#[derive(Default)]
struct NormalEquations {
    matrix: Matrix6<f64>,
    right: Vector6<f64>,
    square: f64,
}

impl Target {
    /// The few starts that deserve the last stage. The first start, no turn at all, is kept for as
    /// long as it does about as well as any.
    fn shortlist(
        &self,
        starts: Vec<Matrix3>,
        probes: &[Point],
        control: &Control,
    ) -> Result<Vec<Pose>> {
        let run = |poses: Vec<Pose>, stage: Stage| {
            control.map(poses, |pose, _| self.refine(pose, probes, stage, |_| Ok(None)))
        };
        let pose = |rotation| Pose { rotation, shift: [0.0; 3], residual: 0.0, slides: false };
        let ranked = run(starts.into_iter().map(pose).collect(), RANKING)?;
        let mut rough = run(distinct(ranked[0], ranked, ROUGH), ROUGH)?;
        let unturned = rough[0];
        let best =
            *rough.iter().min_by(|a, b| a.residual.total_cmp(&b.residual)).unwrap_or(&unturned);
        let bar = best.residual * (1.0 + 10.0 * TIE_SHARE) + PLANE_ERROR;
        rough.retain(|pose| pose.residual <= bar);
        Ok(distinct(if unturned.residual <= bar { unturned } else { best }, rough, FINE))
    }

    /// Gauss–Newton steps on the distances of the probes. `foot` may give the true nearest point.
    fn refine(
        &self,
        mut pose: Pose,
        probes: &[Point],
        stage: Stage,
        mut foot: impl FnMut(Point) -> Result<Option<Point>>,
    ) -> Result<Pose> {
        let probes = &probes[..stage.probes.min(probes.len())];
        let mut best = Pose { residual: f64::INFINITY, ..pose };
        for _ in 0..=stage.steps {
            // Judge the pose. In the plane three of the six motions are always free.
            let equations = self.linearize(&pose, probes, &mut foot)?;
            let damped = equations.matrix + Matrix6::identity() * DAMPING;
            let Some(factor) = damped.cholesky() else { break };
            let pivots = factor.l().diagonal();
            let free = pivots.iter().filter(|pivot| pivot.powi(2) < DAMPING.powf(0.75)).count();
            pose.slides = free > if self.locus == Locus::PlaneCurve { 3 } else { 0 };
            pose.residual = equations.square.sqrt();
            let has_stalled = pose.residual > (1.0 - TIE_SHARE) * best.residual;
            if pose.residual < best.residual {
                best = pose;
            }
            if has_stalled || pose.residual < DAMPING {
                break;
            }

            // Move it.
            let step = factor.solve(&equations.right);
            let turn: Matrix3 =
                Rotation3::new(step.fixed_rows::<3>(0).into_owned()).matrix().transpose().into();
            pose.rotation = vector::multiply(&turn, &pose.rotation);
            pose.shift = vector::add(vector::apply(&turn, pose.shift), [step[3], step[4], step[5]]);
        }
        Ok(best)
    }

    fn linearize(
        &self,
        pose: &Pose,
        probes: &[Point],
        foot: &mut impl FnMut(Point) -> Result<Option<Point>>,
    ) -> Result<NormalEquations> {
        let share = 1.0 / probes.len() as f64;
        let mut sums = NormalEquations::default();
        for &probe in probes {
            let point = vector::add(vector::apply(&pose.rotation, probe), pose.shift);
            let Some(marker) = self.tree.nearest_neighbor(&point) else { continue };
            let exact = foot(point)?;
            let offset = vector::sub(point, exact.unwrap_or(*marker.geom()));
            let normals = match self.locus {
                Locus::SpaceCurve => complement(marker.data),
                _ => [marker.data, [0.0; 3]],
            };
            let heights = normals.map(|normal| vector::dot(normal, offset));
            for (normal, height) in normals.into_iter().zip(heights) {
                let lever = vector::cross(*marker.geom(), normal);
                let row = Vector6::from_iterator(lever.into_iter().chain(normal));
                sums.matrix += share * row * row.transpose();
                sums.right -= share * height * row;
            }
            let gap = if exact.is_some() { offset } else { [heights[0], heights[1], 0.0] };
            sums.square += share * vector::dot(gap, gap);
        }
        Ok(sums)
    }
}
