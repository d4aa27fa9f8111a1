//! A rectangle of a span's parameters, and bounds on the surface over it.
//!
//! With the rectangle mapped to `d ∈ [−1, 1]²`, the surface is
//!
//! ```text
//! S(d) = centre + d₀·along₀ + d₁·along₁ + r,        ∂S/∂dₐ = alongₐ + bₐ
//! ```
//!
//! where `r` and `bₐ` are bounded along three axes, the last of which is the normal. The bounds
//! come from the control points `Pᵢⱼ`. The rational basis reproduces the grid `(i/p, j/q)` up to a
//! drift `u(1 − u)·wᵤ/(p·w)`, so `r` lies in the hull of `Pᵢⱼ` less the affine part, widened by
//! that drift.

use std::cell::OnceCell;
use std::rc::Rc;

use super::span::Span;
use crate::geometry::vector::{self, Matrix3, cross, dot, norm};
use crate::geometry::{Bounds, Interval, Point, complement, from_fn};
use crate::poly::bernstein::{Degrees, Hull, Lanes, cartesian, head, with_weight};

/// Arcs are proven in a cell enlarged by this factor, so that neighbours overlap.
pub(super) const WIDENING: f64 = 1.5;
/// Nets of up to this many control points are restricted on the stack.
const SHORT: usize = 16;

/// A part of a surface as a parallelogram and a remainder.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    pub centre: Point,
    pub along: [Point; 2],
    /// Orthonormal rows.
    pub axes: Matrix3,
    /// The bound on `r` along each of the axes.
    pub rest: Point,
    /// The bounds on `b₀` and `b₁` along each of the axes.
    pub bends: [Point; 2],
}

impl Flat {
    pub fn normal(&self) -> Point {
        self.axes[2]
    }

    /// The most that `direction · r` can be for a remainder with these bounds.
    #[inline]
    pub fn bound(&self, direction: Point, bounds: Point) -> f64 {
        let [x, y, z] = vector::apply(&self.axes, direction);
        dot([x.abs(), y.abs(), z.abs()], bounds)
    }

    /// The most that `direction · (S − centre)` can be.
    #[inline]
    pub fn reach(&self, direction: Point) -> f64 {
        let [u, v] = self.along;
        dot(direction, u).abs() + dot(direction, v).abs() + self.bound(direction, self.rest)
    }

    /// The most that `|S − centre|` can be.
    pub fn radius(&self) -> f64 {
        let [u, v] = self.along;
        (dot(u, u) + dot(v, v) + 2.0 * dot(u, v).abs()).sqrt() + norm(self.rest)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::at(self.centre).widened(vector::IDENTITY.map(|axis| self.reach(axis)))
    }

    /// Bounds over a rectangle, or `None` if a weight is not positive there.
    pub fn of(span: &Span, middle: [f64; 2], half: [f64; 2]) -> Option<Self> {
        let Degrees(degrees) = span.net.degrees;
        let values = &span.net.values[..];
        let ranges = from_fn(|k| [middle[k] - half[k], middle[k] + half[k]]);

        // Continuing a net past its square magnifies its rounding.
        let growth = |k: usize| (2.0 * ((middle[k] - 0.5).abs() + half[k])).max(1.0);
        let rounding =
            span.rounding() * (0..2).map(|k| growth(k).powi(degrees[k] as i32)).product::<f64>();

        if let ([3, 3], Ok(mut net)) = (degrees, <[Lanes; 16]>::try_from(values)) {
            // Constant degrees let the compiler unroll a bicubic.
            Self::of_net(Degrees([3, 3]), &mut net, ranges, rounding)
        } else if values.len() <= SHORT {
            let net = &mut [[0.0; 4]; SHORT][..values.len()];
            net.copy_from_slice(values);
            Self::of_net(Degrees(degrees), net, ranges, rounding)
        } else {
            Self::of_net(Degrees(degrees), &mut values.to_vec(), ranges, rounding)
        }
    }

    #[inline(always)]
    fn of_net(
        degrees: Degrees<2>,
        net: &mut [Lanes],
        ranges: [[f64; 2]; 2],
        rounding: f64,
    ) -> Option<Self> {
        degrees.restrict(net, 0, ranges[0]);
        degrees.restrict(net, 1, ranges[1]);
        let weight = Hull::of(net, |value| value).lane(3);
        if weight.lower <= f64::EPSILON {
            return None;
        }

        // The parallelogram nearest to the corners, and its axes.
        let [p, q] = degrees.0;
        let corners: [Point; 4] = from_fn(|k| cartesian(net[k / 2 * q * (p + 1) + k % 2 * p]));
        let blend = |[a, b, c, d]: [f64; 4]| -> Point {
            from_fn(|k| {
                0.25 * (a * corners[0][k]
                    + b * corners[1][k]
                    + c * corners[2][k]
                    + d * corners[3][k])
            })
        };
        let origin = blend([1.0; 4]);
        let along = [blend([-1.0, 1.0, -1.0, 1.0]), blend([-1.0, -1.0, 1.0, 1.0])];
        let axes = axes_of(along);
        let slopes: [Point; 2] = from_fn(|k| vector::apply(&axes, along[k]));

        // The net along those axes, and the hull of its offsets from the parallelogram.
        let mut offsets = Hull::EMPTY;
        for j in 0..=q {
            let row = vector::scale(slopes[1], 2.0 * j as f64 / q as f64 - 1.0);
            for i in 0..=p {
                let value = &mut net[j * (p + 1) + i];
                let moved = vector::step(head(*value), -value[3], origin);
                *value = with_weight(vector::apply(&axes, moved), value[3]);
                let affine = vector::step(row, 2.0 * i as f64 / p as f64 - 1.0, slopes[0]);
                offsets.add(with_weight(vector::sub(cartesian(*value), affine), 0.0));
            }
        }
        let rises = [degrees.rises(net, 0, |rise| rise), degrees.rises(net, 1, |rise| rise)];
        let drifts: [f64; 2] = from_fn(|k| 0.5 * rises[k].magnitude(3) / weight.lower);
        let error = rounding * weight.upper / weight.lower;
        let shift: Point = from_fn(|k| 0.5 * (offsets.lower[k] + offsets.upper[k]));
        let rest: Point = from_fn(|k| {
            let drift = drifts[0] * slopes[0][k].abs() + drifts[1] * slopes[1][k].abs();
            offsets.upper[k] - shift[k] + drift + error
        });

        // By the quotient rule, the derivative of S = P/w is (P′ − S·w′)/w.
        let bends = from_fn(|axis| {
            let degree = degrees.0[axis] as f64;
            from_fn(|k| {
                let extent = slopes[0][k].abs() + slopes[1][k].abs() + shift[k].abs() + rest[k];
                let numerator = rises[axis].lane(k).widened(extent * rises[axis].magnitude(3));
                let derivative = numerator * weight.reciprocal() * (0.5 * degree);
                (derivative - Interval::at(slopes[axis][k])).magnitude() + degree * error
            })
        });
        let centre = vector::add(origin, vector::apply(&vector::transpose(&axes), shift));
        Some(Self { centre, along, axes, rest, bends })
    }
}

/// The longer of two vectors, a second axis, and their normal.
#[inline(always)]
fn axes_of([u, v]: [Point; 2]) -> Matrix3 {
    let longer = if dot(u, u) > dot(v, v) { u } else { v };
    let first = vector::unit(longer).unwrap_or(vector::IDENTITY[0]);
    // Where the vectors are nearly parallel, their cross product need not be square to them.
    let normal = vector::unit(vector::without(cross(u, v), first))
        .filter(|&normal| dot(normal, first).abs() <= 4.0 * f64::EPSILON)
        .unwrap_or_else(|| complement(first)[0]);
    [first, cross(normal, first), normal]
}

/// A rectangle of parameters. It is shared by all the pairs that it is in, and so are its halves.
pub(super) struct Cell {
    pub middle: [f64; 2],
    pub half: [f64; 2],
    pub flat: Option<Flat>,
    /// A bound on the length of the surface along each parameter.
    lengths: [f64; 2],
    widened: OnceCell<Option<Flat>>,
    halves: OnceCell<[Rc<Cell>; 2]>,
}

impl Cell {
    pub fn new(span: &Span, middle: [f64; 2], half: [f64; 2]) -> Rc<Self> {
        let flat = Flat::of(span, middle, half);
        let length = |flat: &Flat, k: usize| 2.0 * (norm(flat.along[k]) + norm(flat.bends[k]));
        let lengths = flat.as_ref().map_or([f64::INFINITY; 2], |flat| from_fn(|k| length(flat, k)));
        Rc::new(Self {
            middle,
            half,
            flat,
            lengths,
            widened: OnceCell::new(),
            halves: OnceCell::new(),
        })
    }

    pub fn size(&self) -> f64 {
        self.lengths[0].max(self.lengths[1])
    }

    /// The bounds over the cell enlarged by [`WIDENING`].
    pub fn widened(&self, span: &Span) -> Option<&Flat> {
        let half = self.half.map(|half| WIDENING * half);
        self.widened.get_or_init(|| Flat::of(span, self.middle, half)).as_ref()
    }

    /// The two parts of a cut across its longer side.
    pub fn halves(&self, span: &Span) -> &[Rc<Self>; 2] {
        self.halves.get_or_init(|| {
            let sides = if self.flat.is_some() { self.lengths } else { self.half };
            let axis = usize::from(sides[1] > sides[0]);
            let mut half = self.half;
            half[axis] *= 0.5;
            [-1.0, 1.0].map(|sign| {
                let mut middle = self.middle;
                middle[axis] += sign * half[axis];
                Self::new(span, middle, half)
            })
        })
    }
}
