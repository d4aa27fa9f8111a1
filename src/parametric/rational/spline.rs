//! NURBS curves and surfaces. A Bézier curve or tensor patch is one with a single span.

use std::array::from_fn;
use std::convert::identity;
use std::ops::{Add, Div, Mul, Sub};

use super::net::{MAX_CONTROL_POINTS, WeightedPoints};
use super::{Axis, Patch, PatchKind, RationalMap, check_finite};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::decimal_value;
use crate::geometry::{Point, Points};

/// Basis values of both parameters that an evaluation keeps on the stack.
const SHORT_BASES: usize = 16;

/// The basis along one parameter.
#[derive(Debug)]
pub(super) struct Knots {
    degree: usize,
    values: Vec<f64>,
    /// For each span of positive length, the index of its first control point.
    spans: Vec<usize>,
}

impl Knots {
    pub(super) fn new(degree: usize, values: &[f64]) -> Result<Self> {
        let length = values.len();
        ensure!(
            length >= 2 * degree + 2,
            InvalidArgument,
            "knots: degree {degree} needs at least {}, not {length}; list repeated knots in full",
            2 * degree + 2
        );
        ensure!(length <= MAX_CONTROL_POINTS, LimitExceeded, "knots: {length} are past the limit");
        check_finite(values, "knots")?;
        if let Some(at) = (1..length).find(|&at| values[at] < values[at - 1]) {
            fail!(InvalidArgument, "knots: entry {at} is less than the one before; sort them");
        }
        let range = values[length - 1] - values[0];
        ensure!(range.is_finite(), NotFinite, "knots: their range overflows; rescale them");
        let mut spans = memory::collect(0..length - 2 * degree - 1)?;
        spans.retain(|first| values[first + degree] < values[first + degree + 1]);
        ensure!(!spans.is_empty(), Degenerate, "knots: no span has a positive length");
        Ok(Self { degree, values: memory::collect(values.iter().copied())?, spans })
    }

    pub(super) fn bezier(degree: usize) -> Self {
        let values = [0.0, 1.0].into_iter().flat_map(|end| vec![end; degree + 1]).collect();
        Self { degree, values, spans: vec![0] }
    }

    fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    fn interval(&self, first: usize) -> [f64; 2] {
        [self.values[first + self.degree], self.values[first + self.degree + 1]]
    }

    /// The first control point that acts at `t`. Writes the basis values from it on (Cox, de Boor).
    fn basis(&self, t: f64, basis: &mut [f64]) -> usize {
        let after = self.spans.partition_point(|&first| self.interval(first)[0] <= t);
        let first = self.spans[after.saturating_sub(1)];
        basis[0] = 1.0;
        for level in 1..=self.degree {
            let mut carried = 0.0;
            for k in 0..level {
                let end = first + self.degree + 1 + k;
                let lower = self.values[end - level];
                let upper = self.values[end];
                let own = basis[k] * ((upper - t) / (upper - lower));
                let passed = basis[k] * ((t - lower) / (upper - lower));
                basis[k] = carried + own;
                carried = passed;
            }
            basis[level] = carried;
        }
        first
    }

    /// Turns the control points of one span into Bézier ones, by inserting both its end knots.
    fn clamp<T: Number>(
        &self,
        first: usize,
        line: &mut [[T; 4]],
        read: fn(f64) -> T,
        mut step_done: impl FnMut() -> Result<()>,
    ) -> Result<()> {
        let p = self.degree;
        let knots = &self.values[first + 1..];
        let [start, end] = self.interval(first);
        let blend = |from: &[T; 4], to: &[T; 4], [lower, at, upper]: [f64; 3]| {
            let share = (read(at) - read(lower)) / (read(upper) - read(lower));
            from_fn(|k| from[k].clone() + (to[k].clone() - from[k].clone()) * share.clone())
        };
        for round in 1..p {
            for i in (0..p - round).filter(|i| knots[i + round - 1] < start) {
                line[i] =
                    blend(&line[i], &line[i + 1], [knots[i + round - 1], start, knots[i + p]]);
                step_done()?;
            }
        }
        for round in 1..p {
            for i in (round + 1..=p).rev().filter(|i| knots[p + i - round] > end) {
                line[i] = blend(&line[i - 1], &line[i], [start, end, knots[p + i - round]]);
                step_done()?;
            }
        }
        Ok(())
    }
}

/// Doubles or rationals.
trait Number:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}
impl Number for f64 {}
impl Number for dashu_ratio::RBig {}

/// A NURBS as the caller gave it, with one degree and one knot vector per parameter.
#[derive(Clone, Debug)]
pub(crate) struct SplineArrays {
    pub degrees: Vec<usize>,
    pub knots: Vec<Vec<f64>>,
    pub points: Vec<Point>,
    pub weights: Vec<f64>,
}

/// A curve's second basis has degree zero.
#[derive(Debug)]
pub(super) struct Spline {
    kind: PatchKind,
    knots: [Knots; 2],
    pub net: WeightedPoints,
}

impl Spline {
    pub(super) fn new(
        points: Points,
        weights: Option<&[f64]>,
        along_u: Knots,
        along_v: Option<Knots>,
    ) -> Result<Self> {
        let kind = if along_v.is_some() { PatchKind::Tensor } else { PatchKind::Curve };
        let knots = [along_u, along_v.unwrap_or_else(|| Knots::bezier(0))];
        let count = knots[0].point_count().saturating_mul(knots[1].point_count());
        let spline = Self { kind, knots, net: WeightedPoints::new(points, weights, count)? };
        let weightless = |&span: &usize| !spline.acting(span).any(|at| spline.net.has_weight(at));
        if let Some(span) = (0..spline.span_count()).find(weightless) {
            fail!(Degenerate, "all weights of span {span} are zero; use positive ones");
        }
        Ok(spline)
    }

    pub(super) fn arrays(&self) -> Result<SplineArrays> {
        let bases = &self.knots[..if self.kind == PatchKind::Curve { 1 } else { 2 }];
        let knots = bases.iter().map(|basis| memory::collect(basis.values.iter().copied()));
        Ok(SplineArrays {
            degrees: bases.iter().map(|basis| basis.degree).collect(),
            knots: knots.collect::<Result<_>>()?,
            points: memory::collect(self.net.points().iter().map(|entry| entry.0))?,
            weights: memory::collect(self.net.points().iter().map(|entry| entry.1))?,
        })
    }

    pub(super) fn span_count(&self) -> usize {
        self.knots[0].spans.len() * self.knots[1].spans.len()
    }

    /// The control points of all Bézier pieces together.
    pub(super) fn split_size(&self) -> usize {
        self.span_count().saturating_mul(self.kind.count(self.degree()))
    }

    pub(super) fn domain(&self) -> [[f64; 2]; 2] {
        let ends = |knots: &Knots| [knots.values[knots.degree], knots.values[knots.point_count()]];
        self.knots.each_ref().map(ends)
    }

    pub(super) fn degree(&self) -> [usize; 2] {
        self.knots.each_ref().map(|knots| knots.degree)
    }

    /// The first control point of a span along each parameter. Spans run fastest along v.
    fn corner(&self, span: usize) -> [usize; 2] {
        let [u, v] = &self.knots;
        [u.spans[span / v.spans.len()], v.spans[span % v.spans.len()]]
    }

    /// The control points that act on a span.
    fn acting(&self, span: usize) -> impl Iterator<Item = usize> {
        let [row, column] = self.corner(span);
        let width = self.knots[1].point_count();
        self.kind.indices(self.degree()).map(move |[i, j]| (row + i) * width + column + j)
    }

    pub(super) fn point(&self, at: [f64; 2]) -> Point {
        let [u, v] = &self.knots;
        let count = u.degree + v.degree + 2;
        let values = if count <= SHORT_BASES {
            &mut [0.0; SHORT_BASES][..count]
        } else {
            &mut vec![0.0; count][..]
        };
        let (along_u, along_v) = values.split_at_mut(u.degree + 1);
        let row = u.basis(at[0], along_u);
        let column = v.basis(at[1], along_v);
        let mut sum = [0.0; 4];
        for (i, outer) in along_u.iter().enumerate() {
            let start = (row + i) * v.point_count() + column;
            for (j, inner) in along_v.iter().enumerate() {
                self.net.accumulate(&mut sum, start + j, outer * inner);
            }
        }
        WeightedPoints::projected(sum)
    }

    /// One span alone, with the knots and control points that act on it. Nothing is rounded.
    pub(super) fn span(&self, span: usize) -> Self {
        let corner = self.corner(span);
        let knots = from_fn(|k| {
            let Knots { degree, ref values, .. } = self.knots[k];
            Knots { degree, values: values[corner[k]..][..2 * degree + 2].to_vec(), spans: vec![0] }
        });
        Self { kind: self.kind, knots, net: self.net.select(self.acting(span)) }
    }

    pub(super) fn patch(&self, span: usize) -> Result<(Patch, [Axis; 2])> {
        let mut net: Vec<_> = self.acting(span).map(|at| self.net.homogeneous(at)).collect();
        self.clamp(span, &mut net, identity, || Ok(()))?;
        super::check_finite(net.as_flattened(), "a span overflows; its control points")?;
        let axes = from_fn(|k| {
            let [lower, upper] = self.knots[k].interval(self.corner(span)[k]);
            Axis::Linear { lower, upper }
        });
        Ok((Patch { kind: self.kind, degree: self.degree(), net }, axes))
    }

    /// The exact map of the first span, over the unit interval or square.
    pub(super) fn rational_map(&self, dimension: usize, control: &Control) -> Result<RationalMap> {
        let mut net: Vec<_> = self.acting(0).map(|at| self.net.exact_homogeneous(at)).collect();
        self.clamp(0, &mut net, decimal_value, || control.check())?;
        Ok(RationalMap::from_net(self.kind, self.degree(), dimension, &net))
    }

    fn clamp<T: Number>(
        &self,
        span: usize,
        net: &mut [[T; 4]],
        read: fn(f64) -> T,
        step_done: impl Fn() -> Result<()>,
    ) -> Result<()> {
        let [row, column] = self.corner(span);
        let width = self.knots[1].degree + 1;
        for line in net.chunks_mut(width) {
            self.knots[1].clamp(column, line, read, &step_done)?;
        }
        for j in 0..width {
            let mut line: Vec<_> = net[j..].iter().step_by(width).cloned().collect();
            self.knots[0].clamp(row, &mut line, read, &step_done)?;
            net[j..].iter_mut().step_by(width).zip(line).for_each(|(old, new)| *old = new);
        }
        Ok(())
    }
}
