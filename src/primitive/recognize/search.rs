//! Tries each kind of primitive on a patch, simplest first.
//!
//! A kind is fitted to a few samples by least squares, from a start in closed form. If even their
//! RMS distance is past the tolerance, no primitive nearby can pass. If only the largest is, the
//! fit moves towards the least largest distance by Lawson's method: each weight is multiplied by its
//! point's distance. The weighted RMS distance stays a lower bound, and ends a hopeless attempt.
//! Only `bound` can accept a primitive. The points at which it refuses one join the samples.

use super::bound::{self, ToleranceTest};
use super::net::{PatchNet, normalized};
use super::samples::{PatchSamples, pinches};
use super::variants::variants;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::parametric::rational::{Parametric, Piece};
use crate::primitive::estimate::{
    Algebraic, Estimate, Linearized, LocalUnits, Minimum, Stop, minimize, squared, starts,
};
use crate::primitive::kind::PrimitiveKind;
use crate::primitive::shape::Primitive;

/// The default tolerance, over the patch's diagonal. It admits numbers printed to seven digits.
const DEFAULT_TOLERANCE: f64 = 1e-6;
/// The least tolerance, over the rounding of the patch's coordinates.
const LEAST_TOLERANCE: f64 = 4.0;
/// The first samples: three for each coefficient of a cyclide.
const FEW_SAMPLES: usize = 42;
/// The samples for a close decision, for each control point of the spans and in all.
const SAMPLES_PER_CONTROL_POINT: usize = 8;
const MANY_SAMPLES: [usize; 2] = [300, 3000];
/// A family is ruled out if its algebraic misfit is this many tolerances. The misfit of a member
/// that passes is at most one, or two at an apex.
const HOPELESS: f64 = 3.0;
const FIRST_FIT: Stop = Stop { steps: 60, gain: 1e-4 };
const REWEIGHTED_FIT: Stop = Stop { steps: 4, gain: 1e-4 };
/// Lawson's method comes within about 1% of the least largest distance in this many steps.
const LAWSON_STEPS: usize = 100;
/// How often the points that the bound refused join the samples.
const EXCHANGES: usize = 8;

/// The primitive on which a patch lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recognition {
    /// The simplest primitive within the tolerance.
    pub primitive: Primitive,
    /// No point of the patch is farther from the primitive.
    pub error: f64,
    /// Whether the patch's normal points into the primitive, as in a hole. The normal is `∂u × ∂v`,
    /// or to the right of a plane curve. A plane or line always follows its patch.
    pub reversed: bool,
}

impl Parametric {
    /// For each patch, the simplest primitive that all its spans are within `tolerance` of, if any.
    ///
    /// Surfaces are tried as a plane, sphere, cylinder, cone and torus; curves as a line, a circle
    /// and, in the plane, an ellipse. The default tolerance is 1e-6 of each patch's diagonal.
    pub fn recognize(
        &self,
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Vec<Option<Recognition>>> {
        if let Some(value) = tolerance {
            ensure!(value.is_finite(), NotFinite, "tolerance is {value}; use a finite number");
            ensure!(value > 0.0, InvalidArgument, "tolerance is {value}; make it positive");
        }
        let pieces = self.pieces(&control.nested())?;
        let mut patches = memory::with_capacity(self.patch_count())?;
        patches.extend(pieces.chunk_by(|a, b| a.chart.number == b.chart.number));
        control.map(patches, |spans, control| {
            Recognition::of(self, spans, tolerance, control)
                .map_err(|error| error.about(format!("patch {}", spans[0].chart.number)))
        })
    }
}

impl Recognition {
    /// For some pieces of a shape, taken together. There must be at least one.
    pub(crate) fn of(
        shape: &Parametric,
        pieces: &[Piece],
        tolerance: Option<f64>,
        control: &Control,
    ) -> Result<Option<Self>> {
        use PrimitiveKind::*;
        let [p, q] = pieces[0].patch.degree;
        memory::require(pieces.len() * ((p + 1) * (q + 1) + 2) * size_of::<[f64; 4]>())?;
        let nets: Vec<_> = pieces.iter().map(|piece| normalized(&piece.patch)).collect();
        let search = KindSearch::new(shape.dimension(), &nets, tolerance, control)?;
        if shape.parameter_count() == 1 {
            return search.first_of(PrimitiveKind::curves(shape.dimension()));
        }

        // A family's algebraic fit rules out all its members at once.
        let hopeless = |misfit: f64| misfit > HOPELESS * search.local_tolerance();
        let points = &search.points;
        if let Some(found) = search.first_of(&[Plane, Sphere])? {
            Ok(Some(found))
        } else if !hopeless(Algebraic::<3, 10>::fit(points).misfit(points)) {
            search.first_of(&[Cylinder, Cone, Torus])
        } else if !hopeless(Algebraic::<3, 14>::fit(points).misfit(points)) {
            search.first_of(&[Torus])
        } else {
            Ok(None)
        }
    }
}

/// One patch, with its samples in local coordinates.
struct KindSearch<'a> {
    dimension: usize,
    nets: &'a [PatchNet],
    extent: Bounds,
    tolerance: f64,
    units: LocalUnits,
    points: Vec<(Point, f64)>,
    normals: Vec<Point>,
    tangents: Vec<[Point; 2]>,
    /// Where an edge of the patch collapses to a point.
    pinches: Vec<Point>,
    control: &'a Control,
}

impl<'a> KindSearch<'a> {
    fn new(
        dimension: usize,
        nets: &'a [PatchNet],
        tolerance: Option<f64>,
        control: &'a Control,
    ) -> Result<Self> {
        let samples = PatchSamples::new(nets, FEW_SAMPLES, control)?;
        let extent = samples.extent(nets)?;
        let diagonal = extent.diagonal();
        let reach = vector::norm(extent.centre()) + diagonal;
        let least = (LEAST_TOLERANCE * bound::rounding(nets, reach)).max(f64::MIN_POSITIVE);
        let tolerance = tolerance.unwrap_or((DEFAULT_TOLERANCE * diagonal).max(least));
        ensure!(
            tolerance >= least,
            InvalidArgument,
            "tolerance is {tolerance:e}, below the rounding of its coordinates; use more than {:.0e}",
            2.0 * least
        );
        let units = LocalUnits::new(extent.centre(), 0.5 * diagonal);
        let normals = samples.normals(dimension);
        let PatchSamples { mut points, tangents } = samples;
        points.iter_mut().for_each(|entry| entry.0 = units.local(entry.0));
        let pinches = pinches(nets, tolerance).into_iter().map(|at| units.local(at)).collect();
        Ok(Self {
            dimension,
            nets,
            extent,
            tolerance,
            units,
            points,
            normals,
            tangents,
            pinches,
            control,
        })
    }

    fn local_tolerance(&self) -> f64 {
        self.tolerance / self.units.unit
    }

    fn first_of(&self, kinds: &[PrimitiveKind]) -> Result<Option<Recognition>> {
        let allowed_cost = self.points.len() as f64 * self.local_tolerance().powi(2);
        let mut simpler: Vec<Estimate> = Vec::new();
        for &kind in kinds {
            let first = std::iter::once_with(|| self.start(kind)).flatten();
            let promoted = simpler.iter().filter_map(|it| starts::promoted(it, kind));
            let turned = (0..2).filter_map(|axis| self.turned_start(kind, axis));
            let flat = (0..2).filter_map(|axis| self.flat_start(kind, axis));
            let mut minima: Vec<Minimum> = Vec::new();
            for start in first.chain(promoted).chain(turned).chain(flat) {
                let minimum = self.fit(start.with_either_sheet(), &self.points, FIRST_FIT)?;
                let same = |other: &Minimum| (other.cost - minimum.cost).abs() < 1e-3 * other.cost;
                if minimum.cost <= allowed_cost
                    && !minima.iter().any(same)
                    && let Some(found) = self.confirm(minimum.estimate)?
                {
                    return Ok(Some(found));
                }
                minima.push(minimum);
            }
            let best = minima.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
            simpler.extend(best.map(|minimum| minimum.estimate));
        }
        Ok(None)
    }

    /// The start that is exact if the patch is.
    fn start(&self, kind: PrimitiveKind) -> Option<Estimate> {
        use PrimitiveKind::*;
        let points = &self.points;
        match kind {
            Plane | Line => Some(starts::straight(kind, self.dimension, points)),
            Sphere => starts::sphere(points),
            Circle => {
                starts::circle(self.dimension, points, starts::normal(self.dimension, points))
            }
            Ellipse => starts::conic(points),
            Cylinder | Cone | Torus => starts::from_normals(kind, points, &self.normals),
        }
    }

    /// The start that takes one parameter for the angle round the axis, as one usually is. On a
    /// sliver its tangents tell the axis much better than normals do.
    fn turned_start(&self, kind: PrimitiveKind, axis: usize) -> Option<Estimate> {
        if !matches!(kind, PrimitiveKind::Cone | PrimitiveKind::Torus) {
            return None;
        }
        let tangents: Vec<_> = self.tangents.iter().map(|pair| pair[axis]).collect();
        starts::from_parallels(kind, &self.points, &self.normals, &tangents)
    }

    /// The tangent plane, with a parameter line for its meridian. It serves slivers and shallow
    /// patches, whose normals say little about the axis.
    fn flat_start(&self, kind: PrimitiveKind, axis: usize) -> Option<Estimate> {
        use PrimitiveKind::*;
        if !matches!(kind, Cylinder | Cone | Torus) {
            return None;
        }
        let at = starts::central(&self.points, |k| self.normals[k] != [0.0; 3])?;
        let along = self.tangents[at][axis];
        let normal = vector::unit(vector::cross(vector::cross(along, self.normals[at]), along))?;
        Some(starts::flat(kind, self.dimension, self.points[at].0, along, normal))
    }

    fn fit(&self, start: Estimate, points: &[(Point, f64)], stop: Stop) -> Result<Minimum> {
        self.control.check()?;
        minimize(start, stop, |estimate| Ok(Linearized::new(estimate, points, squared)))
    }

    /// Proves an estimate, or one near it, for the whole patch.
    fn confirm(&self, mut estimate: Estimate) -> Result<Option<Recognition>> {
        let mut witnesses = match self.prove(&estimate, &self.points)? {
            Ok(found) => return Ok(Some(found)),
            Err(witnesses) => witnesses,
        };
        let wanted = SAMPLES_PER_CONTROL_POINT * self.nets.len() * self.nets[0].values.len();
        let count = wanted.clamp(MANY_SAMPLES[0], MANY_SAMPLES[1]);
        let mut points = PatchSamples::new(self.nets, count, self.control)?.points;
        points.iter_mut().for_each(|entry| entry.0 = self.units.local(entry.0));
        for _ in 0..EXCHANGES {
            let heaviest = points.iter().map(|entry| entry.1).fold(0.0, f64::max);
            points.extend(witnesses.iter().map(|&point| (self.units.local(point), heaviest)));
            let Some(levelled) = self.level(estimate, &mut points)? else { break };
            estimate = levelled;
            match self.prove(&estimate, &points)? {
                Ok(found) => return Ok(Some(found)),
                Err(more) if more.is_empty() => break,
                Err(more) => witnesses = more,
            }
        }
        Ok(None)
    }

    /// Lawson's method, until the points are within the tolerance with room to spare.
    fn level(&self, start: Estimate, points: &mut [(Point, f64)]) -> Result<Option<Estimate>> {
        let tolerance = self.local_tolerance();
        let mut estimate = start;
        let mut largest = f64::INFINITY;
        for step in 0..LAWSON_STEPS {
            let stop = if step == 0 { FIRST_FIT } else { REWEIGHTED_FIT };
            let minimum = self.fit(estimate, points, stop)?;
            estimate = minimum.estimate;
            let total: f64 = points.iter().map(|entry| entry.1).sum();
            let rms = (minimum.cost / total).sqrt();
            if rms > tolerance {
                return Ok(None);
            }
            largest = 0.0;
            for (point, weight) in points.iter_mut() {
                let distance = estimate.residual(*point).abs();
                largest = largest.max(distance);
                // A weight that reached zero could never return.
                *weight = (*weight / total * distance / rms).max(f64::EPSILON);
            }
            if largest <= 0.5 * (rms + tolerance) {
                break;
            }
        }
        Ok((largest <= tolerance).then_some(estimate))
    }

    /// The recognition, or else points of the patch that are beyond the tolerance.
    fn prove(
        &self,
        estimate: &Estimate,
        points: &[(Point, f64)],
    ) -> Result<std::result::Result<Recognition, Vec<Point>>> {
        let Ok(local) = estimate.primitive() else { return Ok(Err(Vec::new())) };
        let farthest = |shape: &Primitive| {
            points.iter().map(|entry| shape.distance(entry.0).abs()).fold(0.0, f64::max)
        };
        let mut witnesses = Vec::new();
        for candidate in variants(local, points, &self.pinches) {
            let attained = farthest(&candidate) * self.units.unit;
            if attained > self.tolerance {
                continue;
            }
            let settled =
                candidate.settled(starts::centroid(&self.points), self.forwards(local.kind));
            let primitive = Primitive { extent: Some(self.extent), ..self.units.restore(&settled) };
            match bound::decide(&primitive, self.nets, self.tolerance, attained, self.control)? {
                ToleranceTest::Beyond(points) => witnesses = points,
                ToleranceTest::Within(error) => {
                    return Ok(Ok(Recognition {
                        primitive,
                        error,
                        reversed: self.opposes(&settled),
                    }));
                }
            }
        }
        Ok(Err(witnesses))
    }

    /// Where the axis should point: along a plane's normal or a line's tangent, or so that a circle
    /// in space runs anticlockwise about it.
    fn forwards(&self, kind: PrimitiveKind) -> Option<Point> {
        let middle = starts::centroid(&self.points);
        let direction = |k: usize| match kind {
            PrimitiveKind::Plane => Some(self.normals[k]),
            PrimitiveKind::Line => Some(self.tangents[k][0]),
            PrimitiveKind::Circle => {
                Some(vector::cross(vector::sub(self.points[k].0, middle), self.tangents[k][0]))
            }
            _ => None,
        };
        (0..self.points.len()).try_fold([0.0; 3], |sum, k| Some(vector::add(sum, direction(k)?)))
    }

    fn opposes(&self, local: &Primitive) -> bool {
        let pairs = self.points.iter().zip(&self.normals);
        pairs.map(|(at, &normal)| vector::dot(local.foot(at.0).normal, normal)).sum::<f64>() < 0.0
    }
}
