//! Every crossing of a ray with the zero set.

use super::locus::{Geometry, Locus, Loop, Restriction, Variety};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::Implicit;
use crate::query::intersect::{Hit, HitKind, HitPoint, Rays};

/// About this many multiplications make one task.
const TASK_WORK: usize = 4_000_000;
/// The relative error of a point of the ray, from rounding its origin and direction.
const RAY_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Crossings of an outline closer than this many rounding errors are one.
const SAME_PLACE: f64 = 1e3;

/// A ray in unit coordinates. Its parameter is the distance from its start.
struct Beam {
    start: Point,
    heading: Point,
    range: [f64; 2],
    /// How far rounding may have moved it.
    drift: f64,
}

/// Where a meeting begins and ends along a beam, and its kind.
type Meeting = ([f64; 2], HitKind);

impl Implicit {
    /// Every hit of each ray on a plane curve or surface, sorted by ray and then by t. A hit is
    /// [`Tangent`](HitKind::Tangent) where several coincide to within rounding, as they also do at a
    /// singular point. Its patch and parameters are 0.
    pub fn intersect_rays(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, usize::MAX, control)
    }

    /// The hit with the least t of each ray that has one.
    pub fn first_hits(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, 1, control)
    }

    fn cast(&self, rays: &Rays, most: usize, control: &Control) -> Result<Vec<Hit>> {
        let (locus, given, dimension) = (Locus::new(self)?, rays.dimension(), self.dimension());
        ensure!(
            given == dimension,
            InvalidArgument,
            "the rays have {given} coordinates but the model has {dimension}"
        );
        ensure!(
            !locus.is_space_curve(),
            Unavailable,
            "rays miss a space curve; intersect them with one of its equations instead"
        );
        let chunk = TASK_WORK.div_ceil(1000 + 20 * self.degree().pow(3));
        control.map_chunks(rays.len(), chunk, |range, _| {
            let mut hits = Vec::new();
            for query in range {
                let found = locus.hits(rays, query)?;
                memory::reserve(&mut hits, found.len())?;
                hits.extend(found.into_iter().take(most));
            }
            Ok(hits)
        })
    }
}

impl Locus {
    fn hits(&self, rays: &Rays, query: usize) -> Result<Vec<Hit>> {
        let ((origin, direction), [t_min, t_max]) = (rays.get(query), rays.range());
        let (start, length) = (self.to_unit(origin, "origins")?, vector::norm(direction));
        let speed = length / self.scale;
        ensure!(
            speed.is_normal(),
            NotFinite,
            "directions: ray {query} is out of all scale with the model; rescale it"
        );
        let drift = RAY_ROUNDING * vector::norm(start).max(vector::norm(origin) / self.scale);
        let beam = Beam {
            start,
            heading: direction.map(|entry| entry / length),
            range: [t_min * speed, t_max * speed],
            drift,
        };
        let meetings = match &self.geometry {
            Geometry::Algebraic(variety) => beam.meet_variety(variety),
            Geometry::Fourier(curve) => beam.meet_outline(curve),
        };
        let place = |distance: f64| {
            let t = (distance / speed).clamp(t_min, t_max);
            let point = std::array::from_fn(|k| {
                origin[k] + if direction[k] == 0.0 { 0.0 } else { t * direction[k] }
            });
            HitPoint { t, patch: 0, parameters: [0.0; 2], point }
        };
        let hit = |(span, kind): Meeting| {
            let ([at, end], overlaps) = (span.map(place), kind == HitKind::Overlap);
            ensure!(
                overlaps || at.t.is_finite(),
                NotFinite,
                "directions: t overflows on ray {query}; lengthen it"
            );
            Ok(Hit { query, kind, at, end: overlaps.then_some(end), distance: 0.0 })
        };
        meetings.into_iter().map(hit).collect()
    }
}

fn meeting(distance: f64, tangent: bool) -> Meeting {
    ([distance; 2], if tangent { HitKind::Tangent } else { HitKind::Crossing })
}

impl Beam {
    fn meet_outline(&self, curve: &Loop) -> Vec<Meeting> {
        let normal = [-self.heading[1], self.heading[0], 0.0];
        let along = |point: Point| vector::dot(self.heading, vector::sub(point, self.start));
        let mut meetings = match curve.meet(normal, vector::dot(normal, self.start), self.drift) {
            Some(contacts) => contacts
                .into_iter()
                .map(|(t, tangent)| meeting(along(curve.outline.point(t)), tangent))
                .collect(),
            // The outline is a segment of the line.
            None => {
                let bounds = curve.sampled_bounds();
                let end = |side: f64| {
                    curve
                        .nearest(vector::step(
                            bounds.centre(),
                            side * bounds.diagonal(),
                            self.heading,
                        ))
                        .0
                };
                vec![([-1.0, 1.0].map(|side| along(end(side).point)), HitKind::Overlap)]
            }
        };
        let slack = SAME_PLACE * curve.noise() + self.drift;
        meetings.retain(|(span, _)| {
            span[1] >= self.range[0] - slack && span[0] <= self.range[1] + slack
        });
        meetings.sort_unstable_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        meetings.dedup_by(|next, kept| {
            let same = next.0[0] - kept.0[0] <= slack;
            kept.1 = if same { HitKind::Tangent } else { kept.1 };
            same
        });
        meetings
    }

    fn meet_variety(&self, variety: &Variety) -> Vec<Meeting> {
        let (origin, velocity) =
            (variety.frame.to_local(self.start), variety.frame.to_local(self.heading));
        let (speed, direction) =
            (vector::norm(velocity), vector::unit(velocity).unwrap_or(self.heading));
        // Expand where the line is nearest the model, however far away the ray starts.
        let offset = vector::dot(origin, direction);
        let drift = self.drift * vector::norm(variety.frame.matrix().map(vector::norm));
        let line = Restriction::new(
            &variety.equations[0],
            vector::step(origin, -offset, direction),
            direction,
            drift,
        );
        let Some(roots) = line.roots() else { return vec![(self.range, HitKind::Overlap)] };
        let [first, last] = self.range.map(|distance| offset + speed * distance);
        // A root just past an end counts if the end itself is on the zero set.
        let in_range = |s: f64| {
            let end = s.clamp(first, last);
            end == s || [0.0, 0.3, 0.5].iter().all(|share| line.vanishes(end + share * (s - end)))
        };
        roots
            .into_iter()
            .filter(|root| in_range(root.0))
            .map(|(s, tangent)| meeting((s - offset) / speed, tangent))
            .collect()
    }
}
