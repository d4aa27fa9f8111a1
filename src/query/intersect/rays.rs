//! Rays, lines and segments against a shape.
//!
//! In a frame whose third axis is the ray, a piece `(x, y, z)/w` meets it where `x = y = 0`, at the
//! distance `z/w` (Nishita, Sederberg and Kakimoto, 1990).

use super::contact::{Meeting, PlacedHit, Probe};
use super::hit::{Hit, HitKind};
use super::intersector::{CHUNK, Intersector};
use super::merge::merge;
use super::piece::{DATA_NOISE, Piece};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, Matrix3, cross, dot, norm};
use crate::geometry::{Bounds, Point, Points};
use crate::poly::bernstein::head;
use crate::solve::zeros::{Progress, Solver, System, across};

/// A ray is refused if rounding its origin moves it by more than this part of the shape's size.
const COARSEST_AIM: f64 = 1e-3;

/// A batch of rays, lines or segments: the points `origin + t·direction` for t in one range.
#[derive(Clone, Copy, Debug)]
pub struct Rays<'a> {
    origins: Points<'a>,
    directions: Points<'a>,
    range: [f64; 2],
}

impl<'a> Rays<'a> {
    /// Rays with `t ≥ 0`. Directions may have any length but zero.
    pub fn new(origins: Points<'a>, directions: Points<'a>) -> Result<Self> {
        let size =
            |points: &Points| format!("{} of dimension {}", points.len(), points.dimension());
        ensure!(
            (origins.len(), origins.dimension()) == (directions.len(), directions.dimension()),
            InvalidArgument,
            "origins has {} but directions has {}; give one of each per ray",
            size(&origins),
            size(&directions)
        );
        if let Some(ray) = directions.iter().position(|direction| !norm(direction).is_normal()) {
            fail!(
                InvalidArgument,
                "directions: ray {ray} has a zero or extreme direction; rescale or remove it"
            );
        }
        Ok(Self { origins, directions, range: [0.0, f64::INFINITY] })
    }

    /// The same with `t_min ≤ t ≤ t_max`: 0 and 1 for segments, both infinities for lines.
    pub fn within(self, t_min: f64, t_max: f64) -> Result<Self> {
        ensure!(
            !t_min.is_nan() && !t_max.is_nan(),
            NotFinite,
            "t_min or t_max is NaN; use a number or an infinity"
        );
        ensure!(
            t_min <= t_max && t_min < f64::INFINITY && t_max > f64::NEG_INFINITY,
            InvalidArgument,
            "no t lies between t_min = {t_min} and t_max = {t_max}; give the lower end first"
        );
        Ok(Self { range: [t_min, t_max], ..self })
    }

    /// The number of rays.
    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// Whether there are no rays.
    pub fn is_empty(&self) -> bool {
        self.origins.is_empty()
    }

    /// Two or three.
    pub fn dimension(&self) -> usize {
        self.origins.dimension()
    }

    /// The origin and direction of one ray.
    pub(crate) fn get(&self, ray: usize) -> (Point, Point) {
        (self.origins.get(ray), self.directions.get(ray))
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        self.range
    }
}

impl Intersector {
    /// Every hit of each ray, sorted by ray and then by t. A hit on a seam or pole appears once.
    pub fn intersect_rays(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, false, control)
    }

    /// The hit with the least t of each ray that has one.
    pub fn first_hits(&self, rays: &Rays, control: &Control) -> Result<Vec<Hit>> {
        self.cast(rays, true, control)
    }

    fn cast(&self, rays: &Rays, only_first: bool, control: &Control) -> Result<Vec<Hit>> {
        rays.origins.expect_dimension(self.dimension).map_err(|error| error.about("rays"))?;

        control.map_chunks(rays.len(), CHUNK, |range, control| {
            let mut solver = Solver::new(control);
            let mut hits = Vec::new();
            for query in range {
                let ray = Ray::new(rays, query, self);
                let found =
                    if only_first { ray.first(&mut solver) } else { ray.hits(false, &mut solver) };
                let found = found.map_err(|error| error.about(format_args!("ray {query}")))?;
                memory::reserve(&mut hits, found.len())?;
                hits.extend(found);
            }
            Ok(hits)
        })
    }
}

struct Ray<'a> {
    shape: &'a Intersector,
    query: usize,
    origin: Point,
    /// Two unit normals, and the unit direction.
    frame: Matrix3,
    /// The length of the caller's direction.
    speed: f64,
    range: [f64; 2],
}

impl<'a> Ray<'a> {
    fn new(rays: &Rays, query: usize, shape: &'a Intersector) -> Self {
        let (origin, direction) = rays.get(query);
        let speed = norm(direction);
        let direction = direction.map(|x| x / speed);
        let normal = across(direction);
        let normal = vector::scale(normal, 1.0 / norm(normal));
        let frame = [normal, cross(direction, normal), direction];
        Self { shape, query, origin, frame, speed, range: rays.range }
    }

    fn first(&self, solver: &mut Solver<2>) -> Result<Vec<Hit>> {
        let mut hits = self.hits(true, solver)?;
        // An overlap, or one that absorbs this hit, may go on through pieces that were passed over.
        if hits.first().is_some_and(|hit| hit.kind != HitKind::Crossing) {
            hits = self.hits(false, solver)?;
        }
        hits.truncate(1);
        Ok(hits)
    }

    fn hits(&self, stop_early: bool, solver: &mut Solver<2>) -> Result<Vec<Hit>> {
        let mut contacts = Vec::new();
        let mut limit = f64::INFINITY;
        self.shape.search(
            |bounds| self.entry(bounds),
            |piece| {
                let known = contacts.len();
                self.meet(piece, solver, &mut contacts)?;
                for contact in contacts[known..].iter().filter(|_| stop_early) {
                    limit = limit.min(contact.span[1] * self.speed + contact.blur);
                }
                Ok(limit)
            },
        )?;
        let hits = merge(contacts)?;
        ensure!(
            hits.iter().all(|hit| hit.at.t.is_finite() || hit.end.is_some()),
            NotFinite,
            "t overflows at a hit; use a longer direction"
        );
        Ok(hits)
    }

    /// The distance at which the ray enters a box, if it does.
    fn entry(&self, bounds: &Bounds) -> Option<f64> {
        let [mut enter, mut leave] = self.range.map(|t| t * self.speed);
        let [lower, upper] =
            [bounds.lower, bounds.upper].map(|corner| vector::sub(corner, self.origin));
        for k in 0..3 {
            let rounding = 4.0 * DATA_NOISE * lower[k].abs().max(upper[k].abs());
            let margin = rounding + self.shape.tolerance;
            let pace = 1.0 / self.frame[2][k];
            let [a, b] = [lower[k] - margin, upper[k] + margin].map(|side| side * pace);
            let [near, far] = if pace < 0.0 { [b, a] } else { [a, b] };
            enter = enter.max(near);
            leave = leave.min(far);
        }
        (enter <= leave && enter < f64::INFINITY && leave > f64::NEG_INFINITY).then_some(enter)
    }

    fn meet(
        &self,
        piece: &Piece,
        solver: &mut Solver<2>,
        contacts: &mut Vec<PlacedHit>,
    ) -> Result<()> {
        let offset = vector::sub(piece.centre, self.origin);
        let [aside, above, foot] = vector::apply(&self.frame, offset);
        let rounding =
            self.frame.map(|row| DATA_NOISE * dot(row.map(f64::abs), offset.map(f64::abs)));
        let aim = rounding[0].max(rounding[1]);
        ensure!(
            aim <= (COARSEST_AIM * self.shape.size).max(piece.noise) && foot.is_finite(),
            InvalidArgument,
            "its origin is so far away that rounding decides what it hits; move the origin closer"
        );

        // The piece in the ray's frame.
        let unit = piece.unit;
        let tolerance = piece.noise + aim + self.shape.tolerance;
        let shift = [aside / unit, above / unit];
        let net = piece.net.map(|value| {
            let [x, y, z] = vector::apply(&self.frame, head(value));
            [x + shift[0] * value[3], y + shift[1] * value[3], z, value[3]]
        });
        let window = self.range.map(|t| (t * self.speed - foot) / unit);
        let slack = (tolerance + rounding[2]) / unit;
        let mut system = System::new(&net, piece.is_bounded(), tolerance / unit);
        system.spatial = false;
        system.progress = Progress::Ratio { window, slack };
        if piece.is_bounded() {
            system.wanted = [window[0] - slack, window[1] + slack];
        }
        let Self { query, speed, range, .. } = *self;
        let probe = Probe::Ray { query, direction: self.frame[2], foot, speed, range };
        let meeting = Meeting { probe, piece, two_sided: self.shape.two_sided, tolerance };
        let clusters = solver.zeros(&system)?;
        memory::reserve(contacts, clusters.len())?;
        contacts.extend(clusters.iter().filter_map(|cluster| meeting.contact(cluster)));
        Ok(())
    }
}
