//! The nearest point of a shape. On each piece, `descent` is tried first. Where it cannot decide,
//! the answer is the best of the corners, and of the critical points of the squared distance on each
//! edge and inside the piece.

use std::array::from_fn;

use super::descent::{Descent, Pending};
use super::hit::{Hit, HitKind};
use super::intersector::{CHUNK, Intersector};
use super::piece::Piece;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, distance, dot, norm};
use crate::geometry::{Bounds, Point, Points};
use crate::poly::bernstein::{Lanes, Net, head, plus, with_weight};
use crate::solve::zeros::{Site, Solver, System};

/// The rounding of the squared distance and its gradient, per squared degree.
const GRADIENT_NOISE: f64 = 2.0 * f64::EPSILON;
/// Past this many radii of a piece, moving a point farther away changes nothing in doubles.
const FARTHEST: f64 = 1e30;
/// Within this many radii of a piece, the displacement itself is more exact than its square.
const CLOSE: f64 = 1e-3;
/// Past this many radii of a piece, the point's own square drowns the proof of a descent.
const FARTHEST_DESCENT: f64 = 1e3;
/// The most control points of a piece whose moments are kept: those of degree (7, 7).
const MOST_FOR_DESCENT: usize = 64;

impl Intersector {
    /// The nearest point of the shape to each point, ends and edges included: one hit per point.
    /// Of points that are equally near, one is chosen.
    pub fn nearest(&self, points: Points, control: &Control) -> Result<Vec<Hit>> {
        points.expect_dimension(self.dimension)?;
        control.map_chunks(points.len(), CHUNK, |range, control| {
            let mut solver = Solver::new(control);
            let mut pending = Pending::default();
            let mut hits = memory::with_capacity(range.len())?;
            for query in range {
                let hit = nearest_hit(self, query, points.get(query), &mut solver, &mut pending);
                hits.push(hit.map_err(|error| error.about(format_args!("point {query}")))?);
            }
            Ok(hits)
        })
    }
}

fn nearest_hit(
    shape: &Intersector,
    query: usize,
    point: Point,
    solver: &mut Solver<2>,
    pending: &mut Pending,
) -> Result<Hit> {
    let mut search = Nearest { point, best: None };
    shape.search(
        |bounds| Some(bounds.distance_to(point)),
        |piece| {
            if !search.by_descent(piece, solver, pending)? {
                search.on_piece(piece, solver)?;
            }
            Ok(search.best.map_or(f64::INFINITY, |best| best.distance * (1.0 + 4.0 * f64::EPSILON)))
        },
    )?;
    let Some(Foot { piece, at, distance, .. }) = search.best else {
        fail!(NotFinite, "its distance from the shape overflows; rescale the input");
    };
    let regular = !piece.is_singular(at) || piece.is_apex(at);
    let kind = if regular { HitKind::Crossing } else { HitKind::Tangent };
    Ok(Hit { query, kind, at: piece.hit_point(at, 0.0), end: None, distance })
}

pub(super) fn nearest_site(
    piece: &Piece,
    point: Point,
    solver: &mut Solver<2>,
) -> Result<Option<Site<2>>> {
    let mut search = Nearest { point, best: None };
    search.on_piece(piece, solver)?;
    Ok(search.best.map(|best| best.at))
}

#[derive(Clone, Copy)]
struct Foot<'a> {
    piece: &'a Piece,
    at: Site<2>,
    point: Point,
    distance: f64,
    /// Distances alone fix only half the digits of the parameters, so this settles ties: 0 if a
    /// step along the piece may come nearer, and otherwise higher the fewer borders hold it back.
    standing: u8,
}

struct Nearest<'a> {
    point: Point,
    best: Option<Foot<'a>>,
}

impl<'a> Nearest<'a> {
    fn offer(&mut self, piece: &'a Piece, at: Site<2>, standing: u8) {
        let point = vector::step(piece.centre, piece.unit, piece.jet(at)[0]);
        let new = Foot { piece, at, point, distance: distance(point, self.point), standing };
        let wins = |old: &Foot| {
            // The difference of the distances, which far away is below their rounding.
            let mean =
                vector::sub(vector::step(point, 0.5, vector::sub(old.point, point)), self.point);
            let length = (0.5 * new.distance + 0.5 * old.distance).max(f64::MIN_POSITIVE);
            let gain = dot(vector::sub(old.point, point), mean.map(|x| x / length));
            gain > f64::from(old.standing.cmp(&standing) as i8) * piece.noise
        };
        let finite =
            || piece.is_finite(at, &Bounds { lower: at, upper: at.map(|x| x + f64::EPSILON) });
        if new.distance.is_finite() && self.best.as_ref().is_none_or(wins) && finite() {
            self.best = Some(new);
        }
    }

    /// Whether a descent has settled the piece.
    fn by_descent(
        &mut self,
        piece: &'a Piece,
        solver: &mut Solver<2>,
        pending: &mut Pending,
    ) -> Result<bool> {
        let target = piece.to_local(self.point);
        let size = piece.net.values.len();
        let is_suited =
            piece.is_bounded() && size <= MOST_FOR_DESCENT && norm(target) <= FARTHEST_DESCENT;
        if !is_suited {
            return Ok(false);
        }
        solver.spend(size * size)?;
        let limit = self.best.map_or(f64::INFINITY, |best| {
            (best.distance + 4.0 * (piece.noise + best.piece.noise)) / piece.unit
        });
        let moments = piece.moments(solver.control())?;
        match moments.descend(&piece.net, target, limit, piece.noise / piece.unit, pending)? {
            Descent::Beyond => {}
            Descent::Least { at, borders } => self.offer(piece, at, 3 - borders),
            Descent::Undecided => return Ok(false),
        }
        Ok(true)
    }

    fn on_piece(&mut self, piece: &'a Piece, solver: &mut Solver<2>) -> Result<()> {
        let offset = vector::sub(self.point, piece.centre);
        let target = offset.map(|x| x / piece.unit.max(norm(offset) / FARTHEST));
        if !norm(target).is_finite() {
            return Ok(());
        }
        let displacement = piece.less(target);
        let descent = System::new(&displacement, piece.is_bounded(), 0.0);
        if self.best.is_none() {
            self.offer(piece, descent.descend(nearest_control_site(&displacement)), 0);
        }
        let squared = SquaredDistance::new(piece, target, solver)?;
        let axes = piece.axes();
        let mut try_part =
            |search: &mut Self, net: &Net<Lanes, 2>, place: &dyn Fn(Site<2>) -> Site<2>| {
                for cluster in solver.zeros(&squared.system(net, search.best.as_ref()))? {
                    for sample in &cluster.samples {
                        search.offer(
                            piece,
                            place(sample.at),
                            if sample.order > 0 { squared.standing(place(sample.at)) } else { 0 },
                        );
                    }
                    // Round a singular point the gradient fades long before the distance does.
                    if !cluster.is_simple() {
                        let nearest = search.best.filter(|best| std::ptr::eq(best.piece, piece));
                        let start = nearest.map_or(place(cluster.best().at), |best| best.at);
                        search.offer(piece, descent.descend(start), 0);
                    }
                }
                Ok(())
            };
        try_part(self, &squared.net, &|at| at)?;
        for (axis, upper) in
            [(0, false), (0, true), (1, false), (1, true)].into_iter().filter(|_| axes == 2)
        {
            let edge =
                squared.net.edge(axis, upper).map(|lanes| [lanes[axis], 0.0, lanes[2], lanes[3]]);
            let site = |at: Site<2>| from_fn(|k| if k == axis { at[0] } else { f64::from(upper) });
            try_part(self, &edge, &site)?;
        }
        for corner in 0..1 << axes {
            let at = from_fn(|k| f64::from(corner >> k & 1));
            if squared.is_wanted(at, self.best.as_ref()) {
                self.offer(piece, at, squared.standing(at));
            }
        }
        let is_close =
            |best: &Foot| std::ptr::eq(best.piece, piece) && best.distance < CLOSE * piece.unit;
        if let Some(best) = self.best.filter(|best| is_close(best) && best.distance > piece.noise) {
            self.offer(piece, descent.descend(best.at), 0);
        }
        Ok(())
    }
}

/// The site of the control point that is nearest to the origin.
fn nearest_control_site(net: &Net<Lanes, 2>) -> Site<2> {
    let square = |&value: &Lanes| dot(head(value), head(value)) / (value[3] * value[3]);
    let squares = net.values.iter().map(square).enumerate().filter(|(_, square)| !square.is_nan());
    let nearest = squares.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
    let [p, q] = net.degrees.0;
    [(nearest % (p + 1)) as f64 / p as f64, (nearest / (p + 1)) as f64 / q.max(1) as f64]
}

/// The squared distance from a target over one piece, less the target's own square, which would
/// drown it. The lanes are its two derivatives, itself, and their denominator.
struct SquaredDistance<'a> {
    piece: &'a Piece,
    target: Point,
    /// What the first three lanes were divided by.
    scale: f64,
    tolerance: f64,
    net: Net<Lanes, 2>,
}

impl<'a> SquaredDistance<'a> {
    fn new(piece: &'a Piece, target: Point, solver: &mut Solver<2>) -> Result<Self> {
        let scale = 1.0 + 2.0 * norm(target);
        let shifted = piece.less(vector::scale(target, 2.0));
        let shifted =
            shifted.map(|value| with_weight(vector::scale(head(value), 1.0 / scale), value[3]));
        let square = piece.net.times(&shifted, solver.control())?;
        let square = square.map(|[x, y, z, w]| [x + y + z, x + y + z, x + y + z, w]);
        let mut net = gradient(&square);
        let weight = piece.net.values[0][3];
        if piece.net.values.iter().any(|value| value[3] != weight) {
            // The quotient rule; the last two lanes gain a weight only if that keeps their sign.
            let last = |w| if piece.is_bounded() { w } else { 1.0 };
            let weights = piece.net.map(|[.., w]| [w, w, last(w), last(w)]);
            let slopes = gradient(&weights).map(|[u, v, ..]| [u, v, 0.0, 0.0]);
            net = net.times(&weights, solver.control())?;
            for (value, term) in
                net.values.iter_mut().zip(square.times(&slopes, solver.control())?.values)
            {
                *value = plus(*value, -2.0, term);
            }
        }
        solver.spend(piece.net.values.len() * net.values.len())?;
        let degree = net.degrees.total();
        let tolerance = GRADIENT_NOISE * (degree * degree) as f64;
        Ok(Self { piece, target, scale, tolerance, net })
    }

    /// The value above which the piece is farther than a candidate.
    fn limit(&self, best: Option<&Foot>) -> f64 {
        let Some(best) = best else { return f64::INFINITY };
        let point = self.piece.to_local(best.point);
        let value = dot(point, vector::step(point, -2.0, self.target)) / self.scale;
        let noise = self.tolerance + 4.0 * (self.piece.noise + best.piece.noise) / self.piece.unit;
        value + noise * (1.0 + norm(point))
    }

    fn system(&self, net: &'a Net<Lanes, 2>, best: Option<&Foot>) -> System<'a, 2> {
        let system = System::new(net, self.piece.is_bounded(), self.tolerance);
        System { spatial: false, wanted: [f64::NEG_INFINITY, self.limit(best)], ..system }
    }

    fn is_wanted(&self, corner: Site<2>, best: Option<&Foot>) -> bool {
        let [_, _, square, weight] = self.net.corner(corner.map(|end| end == 1.0));
        let beyond = square > self.limit(best) * weight;
        !beyond
    }

    /// See [`Foot::standing`]; for a site that is critical along its edge or face.
    fn standing(&self, at: Site<2>) -> u8 {
        let mut standing = 3;
        for k in (0..self.piece.axes()).filter(|&k| at[k] == 0.0 || at[k] == 1.0) {
            let lanes = self.net.value(at);
            let rise = lanes[k] * (1.0 - 2.0 * at[k]) / lanes[3];
            if rise < -self.tolerance && self.piece.is_bounded() {
                return 0;
            }
            standing -= u8::from(rise.abs() > self.tolerance);
        }
        standing
    }
}

/// Replaces the first lane by its derivative along the first axis, and likewise the second.
fn gradient(net: &Net<Lanes, 2>) -> Net<Lanes, 2> {
    let mut result = net.clone();
    for axis in 0..2 {
        for (value, slope) in result.values.iter_mut().zip(net.derivative(axis).values) {
            value[axis] = slope[axis];
        }
    }
    result
}
