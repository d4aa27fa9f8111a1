//! Gauss points on a surface.
//!
//! Each triangle is lifted onto the surface along its interpolated vertex normals. Neighbours agree
//! along their edge, so the lifts cover the surface once, counted with sign, whatever the mesh.
//!
//! With the base b and direction d both linear in (u, v), the lift is `p = b + h·d`, where
//! `f(p) = 0`. Its derivative is `w − (∇f·w / ∇f·d)·d` for `w = b′ + h·d′`, and the cross product of
//! the two derivatives weighs each point.

use super::sum::{Sum, total_weight, typical_blur};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::poly::gauss;
use crate::zeroset::answers::{Boundary, GaussPoint, Scope, Traced, not_closed};
use crate::zeroset::level::LevelSet;
use crate::zeroset::shell::Shell;

/// The tolerance of the charts, as a fraction of the diagonal. A sphere then has about a thousand.
const SURFACE_CHART: f64 = 4e-3;
/// No triangle is wider than this fraction of the diagonal, even where the surface is flat, since
/// the harmonics that the invariants integrate are not.
const WIDEST_TRIANGLE: f64 = 0.06;

/// How hard to try on each triangle.
#[derive(Clone, Copy)]
struct Effort {
    /// The rule whose points are kept, and the one that checks it.
    orders: [usize; 2],
    /// The fraction of a typical triangle's area to which they must agree.
    agreement: f64,
    /// How often a triangle may be quartered.
    depth: usize,
}

const SMOOTH: Effort = Effort { orders: [5, 6], agreement: 1e-10, depth: 4 };
/// A singular surface has many more triangles, and its error comes from the singular places.
const SINGULAR: Effort = Effort { orders: [3, 4], agreement: 1e-6, depth: 1 };
/// A spline has a triangle or two in each of its cells, and its curvature jumps between those.
const SPLINE: Effort = Effort { orders: [2, 3], agreement: 1e-3, depth: 2 };

/// A lift that has not settled after this many Newton steps is near a fold.
const NEWTON_STEPS: usize = 12;
/// From this step on, convergence is slow enough to suspect that rounding has taken over.
const QUICK_STEPS: usize = 4;
/// After a Newton step this small, relative to the triangle, the gradient is taken as final.
const SETTLED: f64 = 1e-11;
/// A lift whose rules differ by more than this fraction is no better than the flat triangle.
const USELESS: f64 = 0.1;
/// Cheap triangles in one task.
const TASK: usize = 32;

/// A point and the direction to lift it along, in local coordinates.
#[derive(Clone, Copy)]
struct Post {
    base: Point,
    direction: Point,
}

impl Post {
    /// `self + factor · other`.
    #[inline]
    fn step(self, factor: f64, other: Self) -> Self {
        Self {
            base: vector::step(self.base, factor, other.base),
            direction: vector::step(self.direction, factor, other.direction),
        }
    }

    fn halfway(self, other: Self) -> Self {
        let Self { base, direction } = self.step(1.0, other);
        Self { base: vector::scale(base, 0.5), direction: vector::scale(direction, 0.5) }
    }

    #[inline]
    fn at(self, height: f64) -> Point {
        vector::step(self.base, height, self.direction)
    }
}

/// The tolerance of the charts of a scope.
pub(crate) fn surface_chart(scope: &Scope) -> f64 {
    SURFACE_CHART * scope.size
}

pub(crate) fn over_surface(
    set: &LevelSet,
    charts: &Traced<Shell>,
    scope: &Scope,
    control: &Control,
) -> Result<Boundary> {
    let shell = &charts.shape;
    if !shell.is_closed(control)? {
        return Err(not_closed(scope));
    }
    let effort = match set.function().is_analytic() {
        false => SPLINE,
        true if charts.unresolved > 0.0 => SINGULAR,
        true => SMOOTH,
    };
    let post = |&point: &Point| {
        let base = set.frame.to_local(point);
        let gradient = set.function().value_and_gradient(base).1;
        Post { base, direction: vector::unit(gradient).unwrap_or_default() }
    };
    let posts =
        control.map_chunks(shell.points.len(), set.cost().batch(32 * TASK), |range, _| {
            memory::collect(shell.points[range].iter().map(post))
        })?;

    // The rules cannot agree better than rounding places the surface.
    let area: f64 = shell.triangles.iter().map(|&it| flat_node(shell.corners(it)).weight).sum();
    let typical = area / shell.triangles.len() as f64;
    let blur = typical_blur(set, &shell.points);
    let lift = Lift {
        set,
        widest: WIDEST_TRIANGLE * scope.size,
        rules: effort.orders.map(triangle_rule),
        allowed: (effort.agreement * typical).max(blur * typical.sqrt()),
    };
    let sum = Sum::over(
        shell.triangles.len(),
        set.cost().batch(TASK),
        control,
        |index, sum, control| {
            let corners = shell.triangles[index].map(|corner| posts[corner as usize]);
            lift.add(corners, effort.depth, sum, control)
        },
    )?;
    sum.into_boundary(set, charts, &shell.points, surface_chart(scope), scope, control)
}

/// The product rule on a square, with one side collapsed (Duffy, 1982): u, v and the weight.
fn triangle_rule(order: usize) -> Vec<[f64; 3]> {
    let line = gauss(order);
    let mut rule = Vec::new();
    for &(u, across) in &line {
        rule.extend(line.iter().map(|&(v, along)| [u, v * (1.0 - u), across * along * (1.0 - u)]));
    }
    rule
}

fn flat_node([a, b, c]: [Point; 3]) -> GaussPoint {
    let twice = vector::cross(vector::sub(b, a), vector::sub(c, a));
    GaussPoint {
        point: vector::scale(vector::add(a, vector::add(b, c)), 1.0 / 3.0),
        weight: 0.5 * vector::norm(twice),
        direction: vector::unit(twice).unwrap_or_default(),
    }
}

struct Lift<'a> {
    set: &'a LevelSet,
    rules: [Vec<[f64; 3]>; 2],
    /// The area by which they may differ.
    allowed: f64,
    widest: f64,
}

impl Lift<'_> {
    fn add(&self, posts: [Post; 3], depth: usize, sum: &mut Sum, control: &Control) -> Result<()> {
        let corners = posts.map(|post| self.set.frame.to_world(post.base));
        let is_wide =
            (0..3).any(|k| vector::distance(corners[k], corners[(k + 1) % 3]) > self.widest);
        let lifted = if is_wide && depth > 0 { None } else { self.lift(posts) };

        // Quarter it, unless the rules agree.
        if depth > 0 && lifted.as_ref().is_none_or(|part| part.error > self.allowed) {
            let [a, b, c] = posts;
            let [ab, bc, ca] = [a.halfway(b), b.halfway(c), c.halfway(a)];
            for quarter in [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]] {
                self.add(quarter, depth - 1, sum, control)?;
            }
            return control.check();
        }

        let flat = flat_node(corners);
        let usable = lifted.filter(|part| part.error <= self.allowed.max(USELESS * flat.weight));
        sum.add(usable.unwrap_or_else(|| Sum { nodes: vec![flat], error: flat.weight }))
    }

    /// Both rules on one triangle. Their points take Newton's steps together, as one batch.
    fn lift(&self, [a, b, c]: [Post; 3]) -> Option<Sum> {
        let function = self.set.function();
        let sides = [b.step(-1.0, a), c.step(-1.0, a)];
        let short = SETTLED * (vector::norm(sides[0].base) + vector::norm(sides[1].base));
        let places = self.rules.iter().flatten();
        let posts: Vec<Post> =
            places.clone().map(|&[u, v, _]| a.step(u, sides[0]).step(v, sides[1])).collect();
        let mut heights = vec![0.0; posts.len()];
        let mut gradients = vec![[0.0; 3]; posts.len()];
        let mut open: Vec<usize> = (0..posts.len()).collect();
        for count in 0..NEWTON_STEPS {
            let points: Vec<Point> = open.iter().map(|&k| posts[k].at(heights[k])).collect();
            let found = function.values_and_gradients(&points);
            for ((k, point), (value, gradient)) in
                std::mem::take(&mut open).into_iter().zip(points).zip(found)
            {
                let rate = vector::dot(gradient, posts[k].direction);
                heights[k] -= value / rate;
                gradients[k] = gradient;
                if rate <= 0.0 || !heights[k].is_finite() {
                    return None;
                }
                let is_settled = (value / rate).abs() <= short
                    || count >= QUICK_STEPS && value.abs() <= function.noise_at(point);
                open.extend((!is_settled).then_some(k));
            }
            if open.is_empty() {
                let node = |(k, place): (usize, &[f64; 3])| {
                    self.node(posts[k], sides, heights[k], gradients[k], place[2])
                };
                let mut nodes: Vec<_> = places.enumerate().map(node).collect::<Option<_>>()?;
                let check = nodes.split_off(self.rules[0].len());
                let error = (total_weight(&nodes) - total_weight(&check)).abs();
                return Some(Sum { nodes, error });
            }
        }
        None
    }

    #[inline]
    fn node(
        &self,
        post: Post,
        sides: [Post; 2],
        height: f64,
        gradient: Point,
        share: f64,
    ) -> Option<GaussPoint> {
        let frame = &self.set.frame;
        let rate = vector::dot(gradient, post.direction);
        let [first, second] = sides.map(|side| {
            let w = side.at(height);
            frame.to_world(vector::step(w, -vector::dot(gradient, w) / rate, post.direction))
        });
        let normal = vector::unit(frame.gradient_to_world(gradient))?;
        Some(GaussPoint {
            point: frame.to_world(post.at(height)),
            weight: share * vector::dot(vector::cross(first, second), normal),
            direction: normal,
        })
    }
}
