//! Every crossing of a ray with the zero set.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Interval, vector};
use crate::implicit::Implicit;
use crate::query::intersect::{Hit, HitKind, HitPoint, Rays};
use crate::zeroset::{Beam, Locus, Meeting, Prepared};

/// About this many multiplications make one task.
const TASK_WORK: usize = 4_000_000;
/// The relative error of a point of the ray, from rounding its origin and direction.
const RAY_ROUNDING: f64 = 2.0 * f64::EPSILON;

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
        let prepared = self.prepared()?;
        let given = rays.dimension();
        let dimension = self.dimension();
        ensure!(
            given == dimension,
            InvalidArgument,
            "the rays have {given} coordinates but the model has {dimension}"
        );
        ensure!(
            prepared.zeros.locus() != Locus::SpaceCurve,
            Unavailable,
            "rays miss a space curve; intersect them with one of its equations instead"
        );
        let chunk = TASK_WORK.div_ceil(1000 + 20 * self.degree().pow(3));
        control.map_chunks(rays.len(), chunk, |range, _| {
            let mut hits = Vec::new();
            for query in range {
                let found = hits_of_ray(prepared, rays, query)?;
                memory::reserve(&mut hits, found.len())?;
                hits.extend(found.into_iter().take(most));
            }
            Ok(hits)
        })
    }
}

fn hits_of_ray(prepared: &Prepared, rays: &Rays, query: usize) -> Result<Vec<Hit>> {
    // Restate the ray in unit coordinates, by distance.
    let (origin, direction) = rays.get(query);
    let [t_min, t_max] = rays.range();
    let start = prepared.to_unit(origin, "origins")?;
    let length = vector::norm(direction);
    let speed = length / prepared.scale;
    ensure!(
        speed.is_normal(),
        NotFinite,
        "directions: ray {query} is out of all scale with the model; rescale it"
    );
    let beam = Beam {
        start,
        heading: direction.map(|entry| entry / length),
        range: Interval { lower: t_min * speed, upper: t_max * speed },
        drift: RAY_ROUNDING * vector::norm(start).max(vector::norm(origin) / prepared.scale),
    };

    let place = |distance: f64| {
        let t = (distance / speed).clamp(t_min, t_max);
        // An overlap may have no end.
        let along = direction.map(|entry| if entry == 0.0 { 0.0 } else { t * entry });
        HitPoint { t, patch: 0, parameters: [0.0; 2], point: vector::add(origin, along) }
    };
    let hit = |meeting: Meeting| {
        let at = place(meeting.span().lower);
        let (kind, end) = match meeting {
            Meeting::Crossing(_) => (HitKind::Crossing, None),
            Meeting::Tangent(_) => (HitKind::Tangent, None),
            Meeting::Overlap(span) => (HitKind::Overlap, Some(place(span.upper))),
        };
        ensure!(
            end.is_some() || at.t.is_finite(),
            NotFinite,
            "directions: t overflows on ray {query}; lengthen it"
        );
        Ok(Hit { query, kind, at, end, distance: 0.0 })
    };
    prepared.zeros.meet(&beam).into_iter().map(hit).collect()
}
