//! Decides whether a whole patch is within a tolerance of a primitive.
//!
//! A net is halved until the bound from its hull is within the tolerance, or until a corner, which
//! is a point of the patch, is beyond it.

use super::hull::hull_bound;
use super::net::{PatchNet, corners};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Point, complement};
use crate::primitive::estimate::LocalUnits;
use crate::primitive::shape::Primitive;

/// A bound this many times a distance that is attained is close enough to report.
const CLOSE_ENOUGH: f64 = 1.25;
/// Halvings made only to lower the reported error. A cubic quarter circle needs three each way.
const TIGHTENING_DEPTH: usize = 6;
/// Halvings of one net, in a row and in all. Closing in on a pole of a torus takes one in a row
/// for each bit of the tolerance; an error 1% short of the tolerance takes a few hundred in all.
const MOST_DEPTH: usize = 100;
const MOST_HALVINGS: usize = 4096;
/// Points beyond the tolerance that are collected for the next fit.
const MOST_WITNESSES: usize = 64;

pub(super) enum ToleranceTest {
    /// A bound on the distance.
    Within(f64),
    /// Points of the patch that are beyond the tolerance. There are none if it is undecided.
    Beyond(Vec<Point>),
}

/// The rounding of distances that are computed from these nets, at coordinates up to `reach`.
pub(super) fn rounding(nets: &[PatchNet], reach: f64) -> f64 {
    (nets[0].degrees.total() + 2) as f64 * f64::EPSILON * reach
}

/// A primitive about the origin and along the third axis, or in the plane along the first.
struct Aligned {
    primitive: Primitive,
    units: LocalUnits,
    rows: Matrix3,
}

impl Aligned {
    fn new(primitive: &Primitive, size: f64) -> Self {
        let units = LocalUnits::new(primitive.origin, size);
        let (rows, axis) = if primitive.dimension == 2 {
            let [along, across] = primitive.section_through(primitive.origin).0;
            ([along, across, IDENTITY[2]], IDENTITY[0])
        } else {
            let [first, second] = complement(primitive.axis);
            ([first, second, primitive.axis], IDENTITY[2])
        };
        let radius = primitive.radius / units.unit;
        let minor_radius = primitive.minor_radius / units.unit;
        let primitive = Primitive { origin: [0.0; 3], axis, radius, minor_radius, ..*primitive };
        Self { primitive, units, rows }
    }

    fn net(&self, net: &PatchNet) -> PatchNet {
        let moved = |[x, y, z, w]: [f64; 4]| {
            let offset = vector::step([x, y, z], -w, self.units.centre);
            let local = vector::apply(&self.rows, offset).map(|entry| entry / self.units.unit);
            [local[0], local[1], local[2], w]
        };
        net.map(moved)
    }

    fn restore(&self, point: Point) -> Point {
        let offset = vector::apply(&vector::transpose(&self.rows), point);
        vector::step(self.units.centre, self.units.unit, offset)
    }
}

/// The primitive has the patch's extent. `attained` is the distance of some point of the patch.
pub(super) fn decide(
    primitive: &Primitive,
    nets: &[PatchNet],
    tolerance: f64,
    attained: f64,
    control: &Control,
) -> Result<ToleranceTest> {
    // Coordinates are rounded where the patch is, and products where the primitive's origin is.
    let (middle, diagonal) =
        primitive.extent.map_or((primitive.origin, 0.0), |it| (it.centre(), it.diagonal()));
    let size = vector::distance(middle, primitive.origin) + 0.5 * diagonal + primitive.minor_radius;
    let allowance = rounding(nets, vector::norm(middle) + 2.0 * size);
    if allowance >= tolerance {
        return Ok(ToleranceTest::Beyond(Vec::new()));
    }

    let aligned = Aligned::new(primitive, size);
    let unit = aligned.units.unit;
    let mut halving = Halving {
        primitive: aligned.primitive,
        limit: (tolerance - allowance) / unit,
        negligible: allowance / unit,
        attained: attained / unit,
        bound: 0.0,
    };
    let mut witnesses = Vec::new();
    for net in nets {
        match halving.run(aligned.net(net), control)? {
            BoundResult::Bounded => {}
            BoundResult::Witness(point) => witnesses.push(aligned.restore(point)),
            BoundResult::Undecided => return Ok(ToleranceTest::Beyond(witnesses)),
        }
        if witnesses.len() == MOST_WITNESSES {
            break;
        }
    }
    if !witnesses.is_empty() {
        return Ok(ToleranceTest::Beyond(witnesses));
    }
    Ok(ToleranceTest::Within(
        (halving.bound.max(halving.attained) * unit + allowance).min(tolerance),
    ))
}

enum BoundResult {
    Bounded,
    Witness(Point),
    Undecided,
}

/// What is known of the largest distance, in the aligned frame.
struct Halving {
    primitive: Primitive,
    limit: f64,
    negligible: f64,
    attained: f64,
    /// Over the parts that are done.
    bound: f64,
}

impl Halving {
    fn run(&mut self, net: PatchNet, control: &Control) -> Result<BoundResult> {
        let mut waiting = vec![(net, 0)];
        let mut halvings = 0;
        while let Some((part, depth)) = waiting.pop() {
            control.check()?;
            for [x, y, z, w] in corners(&part).into_iter().filter(|corner| corner[3] != 0.0) {
                let point = [x / w, y / w, z / w];
                let distance = self.primitive.distance(point).abs();
                if distance > self.limit {
                    return Ok(BoundResult::Witness(point));
                }
                self.attained = self.attained.max(distance);
            }

            let hull = hull_bound(&self.primitive, &part, control)?;
            let distance = hull.map_or(f64::INFINITY, |hull| hull.distance);
            let close = distance <= CLOSE_ENOUGH * self.attained + self.negligible;
            if distance <= self.limit && (close || depth >= TIGHTENING_DEPTH) {
                self.bound = self.bound.max(distance);
                continue;
            }

            halvings += 1;
            if depth == MOST_DEPTH || halvings > MOST_HALVINGS {
                return Ok(BoundResult::Undecided);
            }
            let wanted = hull.and_then(|hull| hull.axis).unwrap_or(depth % 2);
            let axis = if part.degrees.0[wanted] > 0 { wanted } else { 1 - wanted };
            waiting.extend(part.split(axis, 0.5).map(|half| (half, depth + 1)));
        }
        Ok(BoundResult::Bounded)
    }
}
