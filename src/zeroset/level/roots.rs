//! The real roots of a function along a line.
//!
//! A polynomial is monotone between the roots of its derivative, so each order of derivative
//! brackets the next lower one (Yuksel, *High-performance polynomial root finding for graphics*,
//! 2022). A turning point whose value is rounding error is a multiple root. A function of several
//! spans is monotone between their ends and their turning points, so its last step is the same.

use super::set::LevelSet;
use crate::geometry::{Interval, vector};
use crate::solve::bracketed_root;
use crate::zeroset::answers::{Beam, Meeting};
use crate::zeroset::function::{ImplicitFunction, Line, LinePiece};

/// Turning points are sought this fraction past the ends of a span, so that none falls between two.
const OVERLAP: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Root {
    at: f64,
    multiple: bool,
}

/// An end of a stretch on which a function is monotone.
#[derive(Clone, Copy)]
struct Knot {
    at: f64,
    /// Whether the value there is rounding error.
    vanishes: bool,
}

impl LevelSet {
    /// The meetings of a beam with a plane curve or surface.
    pub fn meet(&self, beam: &Beam) -> Vec<Meeting> {
        // Start the local line where it is nearest the model, however far away the beam starts.
        let origin = self.frame.to_local(beam.start);
        let velocity = self.frame.to_local(beam.heading);
        let speed = vector::norm(velocity);
        let direction = vector::unit(velocity).unwrap_or(beam.heading);
        let offset = vector::dot(origin, direction);
        let line = Line {
            base: vector::step(origin, -offset, direction),
            direction,
            drift: beam.drift * vector::frobenius_norm(self.frame.matrix()),
            range: Interval {
                lower: offset + speed * beam.range.lower,
                upper: offset + speed * beam.range.upper,
            },
        };

        let restriction = Restriction::new(self.function(), &line);
        let Some(roots) = restriction.roots() else { return vec![Meeting::Overlap(beam.range)] };
        // A root just past an end counts if the end itself is on the zero set.
        let is_in_range = |root: &Root| {
            let end = root.at.clamp(line.range.lower, line.range.upper);
            let vanishes = |share: &f64| restriction.vanishes(end + share * (root.at - end));
            end == root.at || [0.0, 0.3, 0.5].iter().all(vanishes)
        };
        let meeting = |root: Root| {
            let distance = (root.at - offset) / speed;
            if root.multiple { Meeting::Tangent(distance) } else { Meeting::Crossing(distance) }
        };
        roots.into_iter().filter(is_in_range).map(meeting).collect()
    }
}

/// A function along a line.
struct Restriction<'a> {
    function: &'a dyn ImplicitFunction,
    line: &'a Line,
    /// Without the top powers that are only rounding error.
    spans: Vec<LinePiece>,
}

impl<'a> Restriction<'a> {
    fn new(function: &'a dyn ImplicitFunction, line: &'a Line) -> Self {
        let mut spans = function.restrict(line);
        for LinePiece { coefficients, errors, .. } in &mut spans {
            let top = (0..errors.len()).rfind(|&k| coefficients[k].abs() > errors[k]);
            coefficients.truncate(top.map_or(0, |top| top + 1));
            errors.truncate(coefficients.len());
        }
        Self { function, line, spans }
    }

    /// The span that covers a place, or else the one before it; and the place in its variable.
    fn locate(&self, s: f64) -> (&LinePiece, f64) {
        let span = &self.spans[self.spans[1..].partition_point(|span| span.range.lower <= s)];
        (span, (s.clamp(span.range.lower, span.range.upper) - span.origin) / span.scale)
    }

    /// The value, up to a positive factor. Between two spans only its sign is right.
    fn value(&self, s: f64) -> f64 {
        let (span, u) = self.locate(s);
        scaled_value(&span.coefficients, u)
    }

    /// Whether the value is within rounding of zero, by the span and by the function itself.
    fn vanishes(&self, s: f64) -> bool {
        let (span, u) = self.locate(s);
        let by_span =
            scaled_value(&span.coefficients, u).abs() <= scaled_value(&span.errors, u.abs());
        by_span && {
            let point = vector::step(self.line.base, s, self.line.direction);
            let (value, gradient) = self.function.value_and_gradient(point);
            let slip = self.line.drift + 2.0 * f64::EPSILON * vector::norm(point);
            let allowed = self.function.noise_at(point) + slip * vector::norm(gradient);
            value.abs() <= allowed || !value.is_finite()
        }
    }

    /// The real roots in order. `None` if every point of the line is one.
    fn roots(&self) -> Option<Vec<Root>> {
        let mut knots = Vec::new();
        for (index, span) in self.spans.iter().enumerate() {
            let Interval { lower, upper } = span.range;
            let to_u = |s: f64| (s - span.origin) / span.scale;
            let to_s = |u: f64| span.origin + span.scale * u;
            let ends = if lower.is_finite() && upper.is_finite() {
                [lower, upper]
            } else {
                let limit = root_bound(&span.coefficients)?;
                [lower.max(to_s(-limit)), upper.min(to_s(limit))]
            };
            let margin = OVERLAP * (ends[1] - ends[0]);
            let turns = turning_points(span, to_u(ends[0] - margin), to_u(ends[1] + margin));

            // A root at a joint of two spans is simple unless it is a turning point too, so that
            // joint is left out.
            let add_end = |knots: &mut Vec<Knot>, at: f64, is_outermost: bool| {
                if is_outermost || !self.vanishes(at) {
                    knots.push(Knot { at, vanishes: false });
                }
            };
            add_end(&mut knots, ends[0], index == 0);
            for turn in turns {
                let at = to_s(turn.at).clamp(ends[0], ends[1]);
                knots.push(Knot { at, vanishes: self.vanishes(at) });
            }
            add_end(&mut knots, ends[1], index + 1 == self.spans.len());
        }
        Some(roots_between(&knots, |s| self.value(s), |s, from, to| self.polish(s, from, to)))
    }

    /// A Newton step on the function itself, which rounds less than its restriction.
    fn polish(&self, s: f64, from: f64, to: f64) -> f64 {
        let point = vector::step(self.line.base, s, self.line.direction);
        let (value, gradient) = self.function.value_and_gradient(point);
        let next = s - value / vector::dot(gradient, self.line.direction);
        if (from..to).contains(&next) { next } else { s }
    }
}

/// A little more than Fujiwara's bound on the size of the roots. `None` for the zero polynomial.
fn root_bound(coefficients: &[f64]) -> Option<f64> {
    let (top, lower) = coefficients.split_last()?;
    let ratio =
        |(k, entry): (usize, &f64)| (entry / top).abs().powf(1.0 / (lower.len() - k) as f64);
    let largest = lower.iter().enumerate().map(ratio).fold(f64::MIN_POSITIVE, f64::max);
    Some((2.5 * largest).min(f64::MAX.sqrt()))
}

/// The roots of a span's derivative between two values of its variable.
fn turning_points(span: &LinePiece, from: f64, to: f64) -> Vec<Root> {
    // Each derivative is scaled down, so that it cannot overflow.
    let derive = |higher: &[f64]| -> Vec<f64> {
        (1..higher.len()).map(|k| higher[k] * k as f64 / higher.len() as f64).collect()
    };
    let first = (derive(&span.coefficients), derive(&span.errors));
    let orders: Vec<_> =
        std::iter::successors(Some(first), |order| Some((derive(&order.0), derive(&order.1))))
            .take_while(|order| order.0.len() > 1)
            .collect();
    let mut roots: Vec<Root> = Vec::new();
    for (coefficients, errors) in orders.iter().rev() {
        let value = |u: f64| scaled_value(coefficients, u);
        let vanishes = |u: f64| value(u).abs() <= scaled_value(errors, u.abs());
        let mut knots = vec![Knot { at: from, vanishes: false }];
        knots.extend(roots.iter().map(|root| Knot { at: root.at, vanishes: vanishes(root.at) }));
        knots.push(Knot { at: to, vanishes: false });
        roots = roots_between(&knots, value, |u, _, _| u);
    }
    roots
}

/// The roots of a function that is monotone between knots. `polish` may improve a simple root
/// within its bracket.
fn roots_between(
    knots: &[Knot],
    value: impl Fn(f64) -> f64,
    polish: impl Fn(f64, f64, f64) -> f64,
) -> Vec<Root> {
    let mut roots: Vec<Root> = Vec::new();
    for pair in knots.windows(2) {
        let [from, to] = [pair[0], pair[1]];
        match roots.last_mut() {
            // Nothing but rounding lies between them, so they are one root.
            Some(last) if from.vanishes && to.vanishes => last.at = 0.5 * (last.at + to.at),
            _ if to.vanishes => roots.push(Root { at: to.at, multiple: true }),
            _ if !from.vanishes && (value(from.at) < 0.0) != (value(to.at) < 0.0) => {
                let at = polish(wide_root(&value, from.at, to.at), from.at, to.at);
                roots.push(Root { at, multiple: false });
            }
            _ => {}
        }
    }
    roots
}

/// The value of a polynomial, divided by `max(1, |u|)` to its degree so that it cannot overflow.
fn scaled_value(coefficients: &[f64], u: f64) -> f64 {
    if u.abs() <= 1.0 {
        return coefficients.iter().rev().fold(0.0, |sum, entry| sum * u + entry);
    }
    let reversed = coefficients.iter().fold(0.0, |sum, entry| sum / u + entry);
    if u < 0.0 && coefficients.len().is_multiple_of(2) { -reversed } else { reversed }
}

/// Narrows a bracket that may span many orders of magnitude before solving in it.
fn wide_root(value: impl Fn(f64) -> f64, mut a: f64, mut b: f64) -> f64 {
    let starts_negative = value(a) < 0.0;
    while b - a > 4.0 * (1.0 + a.abs().min(b.abs())) {
        let middle = (0.5 * (a.asinh() + b.asinh())).sinh();
        if (value(middle) < 0.0) == starts_negative {
            a = middle;
        } else {
            b = middle;
        }
    }
    bracketed_root(value, a, b)
}
