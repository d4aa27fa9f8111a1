//! Every crossing of a ray with the zero set.

mod tolerance;

use tolerance::{Approach, Tolerant};

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Interval, vector};
use crate::implicit::Implicit;
use crate::query::intersect::{Hit, HitKind, HitPoint, Rays, check_tolerance};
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
        self.cast(rays, 0.0, usize::MAX, control)
    }

    /// The hit with the least t of each ray that has one.
    pub fn first_hits(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, 0.0, 1, control)
    }

    /// Like [`Self::intersect_rays`], to a modelling tolerance. Each stretch of a ray that is within
    /// that distance of the zero set is one hit, and a ray that stays within it overlaps.
    pub fn intersect_rays_with_tolerance(
        &self,
        rays: &Rays,
        tolerance: f64,
        control: &Control,
    ) -> Result<Vec<Hit>> {
        self.cast(rays, tolerance, usize::MAX, control)
    }

    /// Like [`Self::first_hits`], to a modelling tolerance.
    pub fn first_hits_with_tolerance(
        &self,
        rays: &Rays,
        tolerance: f64,
        control: &Control,
    ) -> Result<Vec<Hit>> {
        self.cast(rays, tolerance, 1, control)
    }

    fn cast(
        &self,
        rays: &Rays,
        tolerance: f64,
        most: usize,
        control: &Control,
    ) -> Result<Vec<Hit>> {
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
        let size = self.extent().map_or(f64::INFINITY, |extent| extent.diagonal());
        check_tolerance(tolerance, "tolerance", size)?;

        let zeros = &*prepared.zeros;
        let chunk = TASK_WORK.div_ceil(1000 + 20 * self.degree().pow(3));
        control.map_chunks(rays.len(), chunk, |range, control| {
            let finder = (tolerance > 0.0).then(|| zeros.finder(control)).transpose()?;
            let tolerance = tolerance / prepared.scale;
            let mut tolerant = finder.map(|finder| Tolerant { zeros, finder, tolerance, control });
            let mut hits = Vec::new();
            for query in range {
                let found = hits_of_ray(prepared, rays, query, tolerant.as_mut())?;
                memory::reserve(&mut hits, found.len())?;
                hits.extend(found.into_iter().take(most));
            }
            Ok(hits)
        })
    }
}

fn hits_of_ray(
    prepared: &Prepared,
    rays: &Rays,
    query: usize,
    tolerant: Option<&mut Tolerant>,
) -> Result<Vec<Hit>> {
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
    let hit = |Approach { meeting, gap, .. }| {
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
        Ok(Hit { query, kind, at, end, distance: gap * prepared.scale })
    };
    match tolerant {
        Some(tolerant) => tolerant.meet(&beam)?.into_iter().map(hit).collect(),
        None => prepared.zeros.meet(&beam).into_iter().map(Approach::exact).map(hit).collect(),
    }
}
