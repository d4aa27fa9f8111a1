//! Whether the zero set is bounded, and a box round it.

use super::descent::Goal;
use super::equation::Equation;
use super::search::Search;
use super::slab::Block;
use super::variety::Variety;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Bounds, Point};
use crate::poly::{Polynomial, monomial};

/// Multiplications spent on showing that the zero set has no point at infinity.
const HORIZON_WORK: usize = 200_000_000;
/// Failing that, zeros are sought out to this many times the size that the coefficients suggest.
const SEARCHED_SIZES: f64 = 256.0;
/// The box may exceed the zero set by this fraction of its diagonal.
const LOOSENESS: f64 = 0.02;

pub(in crate::query::measure) enum Reach {
    Empty,
    Unbounded,
    /// `local` holds every zero; unless `proven`, that is known only out to [`SEARCHED_SIZES`].
    /// `unit` is spanned by zeros, and nearly holds them all.
    Bounded {
        local: Bounds,
        unit: Bounds,
        proven: bool,
    },
}

enum Horizon {
    /// No zero lies outside the cube of this half-width.
    Clear(f64),
    Crossed,
    Unknown,
}

impl Variety {
    pub fn reach(&self, control: &Control) -> Result<Reach> {
        let (half, proven) = match self.horizon(control)? {
            Horizon::Clear(half) => (half, true),
            Horizon::Crossed => return Ok(Reach::Unbounded),
            Horizon::Unknown => (SEARCHED_SIZES * self.natural_size().max(1.0), false),
        };
        let mut search = Search::new(self);
        let Some(anchor) = search.any_zero(control)? else { return Ok(Reach::Empty) };
        let mut extremes = |rows: &Matrix3| self.extremes(&mut search, rows, anchor, half, control);
        let [inner, local] = extremes(self.frame.matrix())?;
        if !proven && inner.lower.iter().chain(&inner.upper).any(|entry| entry.abs() > 0.5 * half) {
            return Ok(Reach::Unbounded);
        }
        let local = Bounds {
            lower: local.lower.map(|entry| entry.max(-half)),
            upper: local.upper.map(|entry| entry.min(half)),
        };
        Ok(Reach::Bounded { local, unit: extremes(&IDENTITY)?[0], proven })
    }

    /// In the coordinates that `rows` makes of unit ones, a box spanned by zeros and a box that
    /// holds them all.
    fn extremes(
        &self,
        search: &mut Search,
        rows: &Matrix3,
        anchor: Point,
        half: f64,
        control: &Control,
    ) -> Result<[Bounds; 2]> {
        let around = |point: Point| Bounds { lower: point, upper: point };
        let start = vector::apply(rows, self.frame.to_world(anchor));
        let (mut inner, mut outer) = (around(start), around(start));
        let sides = (0..self.dimension()).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        let goal = |axis: usize, sign| Goal::Along(vector::scale(rows[axis], sign));
        for (axis, sign) in sides.clone() {
            let point = self.frame.to_world(self.descend(goal(axis, sign), anchor, control)?);
            inner = inner.union(around(vector::apply(rows, point)));
        }
        for (axis, sign) in sides {
            let tolerance = |cost: f64| LOOSENESS * inner.diagonal().max(sign * start[axis] - cost);
            let best = search.minimize(goal(axis, sign), Some(anchor), half, tolerance, control)?;
            let best = best.expect("the search began with a zero");
            let mut point = vector::apply(rows, best.point);
            inner = inner.union(around(point));
            point[axis] = sign * (best.cost - best.uncertainty);
            outer = outer.union(around(point));
        }
        Ok([inner, outer.union(inner)])
    }

    fn natural_size(&self) -> f64 {
        self.equations
            .iter()
            .map(Equation::natural_size)
            .fold(0.0, f64::max)
            .min(super::MAX_COORDINATE)
    }

    /// Looks at infinity through one projective chart per axis, in which that axis holds the
    /// reciprocal of its coordinate.
    fn horizon(&self, control: &Control) -> Result<Horizon> {
        let dimension = self.dimension();
        if !self.is_system() && self.polynomial().degree() % 2 == 1 {
            return Ok(Horizon::Crossed);
        }
        let mut depth = 1.0 / self.natural_size().max(1.0 / super::MAX_COORDINATE);
        let (mut budget, mut signs) = (HORIZON_WORK / self.expansion_cost(), [false; 2]);
        for axis in 0..dimension {
            control.check()?;
            let charts = self.equations.iter().map(|equation| chart(&equation.polynomial, axis));
            let chart = Variety::new(self.frame, &charts.collect::<Result<Vec<_>>>()?)?;
            let mut face = Block::cube(dimension, 1.0);
            face.half[axis] = 0.0;
            let mut queue = std::collections::VecDeque::from([face]);
            while let Some(mut block) = queue.pop_front() {
                budget = budget.saturating_sub(1);
                if budget % self.function().batch(64) == 0 {
                    control.check()?;
                }
                if let [equation] = &chart.equations[..] {
                    let value = equation.function.value(block.centre);
                    signs[usize::from(value < 0.0)] |=
                        value.abs() > equation.noise_at(block.centre);
                }
                match chart.confine(&block) {
                    _ if signs == [true; 2] => return Ok(Horizon::Crossed),
                    Some((_, lost))
                        if lost || budget == 0 || block.radius() < f64::EPSILON.sqrt() =>
                    {
                        return Ok(Horizon::Unknown);
                    }
                    Some(_) => queue.extend(block.children()),
                    None => loop {
                        block.half[axis] = depth;
                        if chart.confine(&block).is_none() {
                            break;
                        }
                        depth *= 0.5;
                        control.check()?;
                    },
                }
            }
        }
        let near = depth * super::MAX_COORDINATE >= 1.0;
        Ok(if near { Horizon::Clear(1.0 / depth) } else { Horizon::Unknown })
    }
}

fn chart(polynomial: &Polynomial, axis: usize) -> Result<Polynomial> {
    let terms = polynomial.terms().map(|(mut exponent, coefficient)| {
        exponent[axis] = polynomial.degree() - monomial::degree(exponent);
        (exponent, coefficient)
    });
    Polynomial::from_terms(polynomial.dimension(), &terms.collect::<Vec<_>>())
}
