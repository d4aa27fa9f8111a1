//! A box round the zero set of one polynomial: guessed from a few zeros, and then proven.
//!
//! Lines through the origin give some zeros, and the outermost of those slide to local extremes.
//! What lies outside their box is a pyramid behind each face. Behind the face x = X it is the box
//! `0 ≤ w ≤ 1/X` of the chart `wᵈ·f(1/w, y/w, z/w)`, where Bernstein subdivision proves one sign.
//! A corner with the other sign shows where more zeros lie, and the guess is made again.
//!
//! This is many times quicker than the global searches of `reach`, which take over where it fails.

use std::array::from_fn;

use super::horizon::chart;
use super::set::LevelSet;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Bounds, Interval, Point, spread_direction};
use crate::poly::Polynomial;
use crate::poly::bernstein::Bernstein;
use crate::topology::check_degree;
use crate::zeroset::answers::{Beam, Meeting};
use crate::zeroset::foot::Goal;
use crate::zeroset::units::is_in_range;

/// Lines for each dimension. The ears of a fit to the Stanford bunny can lie between them, and are
/// then found by the proof.
const LINES: usize = 10;
/// Guesses: enough for each face to fail once, and a few twice.
const GUESSES: usize = 10;
/// The room beside the zeros, as a fraction of the box's width. With less, the proof needs more
/// cells where the shape touches.
const MARGIN: f64 = 0.03;
/// The coefficients that all the proofs may visit, and the most cuts that they may make.
const WORK: usize = 40_000_000;
const MOST_CUTS: usize = 10_000;
/// A cell this many cuts deep is where the top degree touches zero, as that of `x⁴ + y² − 1` does.
const DEEPEST: usize = 70;
/// A form is expanded afresh when its error passes this fraction of its values.
const STALE: f64 = 1e-2;
/// Covers the rounding of a pyramid's corners.
const OVERLAP: f64 = 1.0 + 1e-9;

pub(crate) struct Hull {
    /// It holds every zero.
    pub local: Bounds,
    /// It is spanned by zeros. In a turned frame, a stray piece may lie outside it.
    pub unit: Bounds,
}

enum Finding {
    Clear,
    /// There is a zero outside the box, in this local direction.
    ZeroTowards(Point),
    Undecided,
}

impl LevelSet {
    /// `None` if the zero set is unbounded, is not round the origin, or defeats the proof.
    pub fn hull(&self, control: &Control) -> Result<Option<Hull>> {
        let is_suitable =
            |it: &&Polynomial| it.degree().is_multiple_of(2) && check_degree(it).is_ok();
        let Some(polynomial) = self.polynomial().filter(is_suitable) else { return Ok(None) };
        let dimension = self.dimension();
        let lines = LINES * dimension;
        let mut zeros = Vec::new();
        for line in 0..lines {
            control.check()?;
            zeros.extend(self.zeros_along(spread_direction(dimension, line, 2 * lines)));
        }

        let charts: Vec<_> =
            (0..dimension).map(|axis| chart(polynomial, axis)).collect::<Result<_>>()?;
        let mut cuts_left = (WORK / (polynomial.degree() + 1).pow(dimension as u32)).min(MOST_CUTS);
        let mut faces: Vec<usize> = (0..2 * dimension).collect();
        'guesses: for _ in 0..GUESSES {
            let Some(tight) = self.spanned(&mut zeros, self.frame.matrix(), control)? else {
                break;
            };
            let local = tight.widened(from_fn(|k| MARGIN * tight.width(k)));
            if !(0..dimension).all(|k| local.lower[k] < 0.0 && local.upper[k] > 0.0) {
                break;
            }
            let sign = polynomial.value(local.upper).signum();
            for (rank, face) in faces.clone().into_iter().enumerate() {
                match prove_face(&charts[face / 2], &local, face, sign, &mut cuts_left, control)? {
                    Finding::Clear => {}
                    Finding::Undecided => break 'guesses,
                    Finding::ZeroTowards(direction) => {
                        zeros.extend(self.zeros_along(direction));
                        // The faces that have not been tried are the likelier to fail.
                        faces.rotate_left(rank);
                        continue 'guesses;
                    }
                }
            }
            return Ok(self
                .spanned(&mut zeros, &IDENTITY, control)?
                .map(|unit| Hull { local, unit }));
        }
        Ok(None)
    }

    /// The unit zeros on the line through the origin in a local direction.
    fn zeros_along(&self, direction: Point) -> Vec<Point> {
        let Some(heading) = vector::unit(self.frame.to_world(direction)) else { return Vec::new() };
        let range = Interval { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
        let meetings = self.meet(&Beam { start: [0.0; 3], heading, range, drift: 0.0 });
        let point = |meeting: Meeting| vector::scale(heading, meeting.span().lower);
        meetings.into_iter().map(point).filter(|&point| is_in_range(point)).collect()
    }

    /// Adds the local extremes along each of `rows` to some unit zeros. Returns the box round them
    /// all, in the coordinates that the rows make.
    fn spanned(
        &self,
        zeros: &mut Vec<Point>,
        rows: &Matrix3,
        control: &Control,
    ) -> Result<Option<Bounds>> {
        for row in &rows[..self.dimension()] {
            for goal in [1.0, -1.0].map(|sign| Goal::Along(vector::scale(*row, sign))) {
                let outermost =
                    zeros.iter().min_by(|a, b| goal.cost(**a).total_cmp(&goal.cost(**b)));
                let Some(&start) = outermost else { return Ok(None) };
                let extreme = self.descend(goal, self.frame.to_local(start), control)?;
                zeros.push(self.frame.to_world(extreme));
            }
        }
        Ok(Bounds::around(zeros.iter().map(|&zero| vector::apply(rows, zero))))
    }
}

/// Whether the polynomial keeps its sign behind the face `2·axis` of a box, or `2·axis + 1` for the
/// upper one. `chart` is that of the axis.
fn prove_face(
    chart: &Polynomial,
    local: &Bounds,
    face: usize,
    sign: f64,
    cuts_left: &mut usize,
    control: &Control,
) -> Result<Finding> {
    let axis = face / 2;
    let level = [local.lower, local.upper][face % 2][axis];
    let [mut near, mut far] =
        [local.lower, local.upper].map(|it| vector::scale(it, OVERLAP / level));
    near[axis] = OVERLAP / level;
    far[axis] = 0.0;
    let pyramid = Bounds::at(near).union(Bounds::at(far));

    let mut cells = vec![(Bernstein::new(chart, &pyramid), 0)];
    while let Some((mut form, depth)) = cells.pop() {
        if form.error() > STALE * form.range().magnitude() {
            form = Bernstein::precise(chart, form.bounds());
        }
        if f64::from(form.range().sign()) == sign {
            continue;
        }

        // Look for the other sign. At infinity it means that the zero set is unbounded.
        let bounds = *form.bounds();
        let is_other =
            |index: &usize| sign * form.corner(from_fn(|k| index >> k & 1 == 1)) < -form.error();
        if let Some(mut corner) = (0..8).find(is_other).map(|index| bounds.corner(index)) {
            let is_finite = corner[axis] != 0.0;
            corner[axis] = 1.0;
            return Ok(if is_finite { Finding::ZeroTowards(corner) } else { Finding::Undecided });
        }

        // Cut across the axis along which it varies most.
        if *cuts_left == 0 || depth == DEEPEST {
            return Ok(Finding::Undecided);
        }
        *cuts_left -= 1;
        if cuts_left.is_multiple_of(16) {
            control.check()?;
        }
        let variations: Point = from_fn(|k| form.derivative_range(k).magnitude() * bounds.width(k));
        let across = (0..chart.dimension())
            .max_by(|&a, &b| variations[a].total_cmp(&variations[b]))
            .unwrap_or(axis);
        cells.extend(form.split_at(across, bounds.centre()[across]).map(|part| (part, depth + 1)));
    }
    Ok(Finding::Clear)
}
