//! Nodes on a surface.
//!
//! Each triangle is lifted onto the surface along its interpolated vertex normals. Neighbours agree
//! along their edge, so the lifts cover the surface once, counted with sign, whatever the mesh.

use super::{Node, Sum, gauss, typical_blur};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::query::measure::grid::shell::Shell;
use crate::query::measure::locus::Variety;

/// The orders of the rule that is kept and the rule that checks it, the fraction of a typical
/// triangle's area to which they must agree, and how often a triangle may be quartered.
const SMOOTH: ([usize; 2], f64, usize) = ([5, 6], 1e-10, 4);
/// A singular surface has many more triangles, and its error comes from the singular places.
const SINGULAR: ([usize; 2], f64, usize) = ([3, 4], 1e-6, 1);
const NEWTON_STEPS: usize = 12;
/// After a Newton step this small, relative to the triangle, the gradient is taken as final.
const SETTLED: f64 = 1e-11;
const CHUNK: usize = 8;

/// A point and the direction to lift it along, in local coordinates.
type Post = [Point; 2];

struct Lift<'a> {
    variety: &'a Variety,
    /// Barycentric coordinates of the second and third corners, and weights.
    rules: [Vec<[f64; 3]>; 2],
    allowed: f64,
    widest: f64,
}

pub(super) fn integrate(
    variety: &Variety,
    shell: &Shell,
    singular: bool,
    widest: f64,
    control: &Control,
) -> Result<Sum> {
    let (orders, agreement, depth) = if singular { SINGULAR } else { SMOOTH };
    let posts = control.map_chunks(shell.points.len(), 1024, |range, _| {
        memory::collect(shell.points[range].iter().map(|&point| {
            let local = variety.frame.to_local(point);
            [
                local,
                vector::unit(variety.function().value_and_gradient(local).1).unwrap_or_default(),
            ]
        }))
    })?;
    let area: f64 =
        shell.triangles.iter().map(|&triangle| flat_node(shell.corners(triangle)).weight).sum();
    let typical = area / shell.triangles.len() as f64;
    let allowed = (agreement * typical).max(typical_blur(variety, &shell.points) * typical.sqrt());
    let lift = Lift { variety, widest, rules: orders.map(triangle_rule), allowed };
    Sum::over(shell.triangles.len(), CHUNK, control, |index, sum, control| {
        lift.add(shell.triangles[index].map(|corner| posts[corner as usize]), depth, sum, control)
    })
}

/// The product rule on a square, with one side collapsed.
fn triangle_rule(order: usize) -> Vec<[f64; 3]> {
    let line = gauss(order);
    line.iter()
        .flat_map(|&(u, a)| line.iter().map(move |&(v, b)| [u, v * (1.0 - u), a * b * (1.0 - u)]))
        .collect()
}

fn flat_node([a, b, c]: [Point; 3]) -> Node {
    let twice = vector::cross(vector::sub(b, a), vector::sub(c, a));
    let point = vector::scale(vector::add(a, vector::add(b, c)), 1.0 / 3.0);
    Node {
        point,
        weight: 0.5 * vector::norm(twice),
        direction: vector::unit(twice).unwrap_or_default(),
    }
}

impl Lift<'_> {
    fn add(
        &self,
        [a, b, c]: [Post; 3],
        depth: usize,
        sum: &mut Sum,
        control: &Control,
    ) -> Result<()> {
        let nodes = |rule: &[[f64; 3]]| {
            rule.iter().map(|&at| self.node([a, b, c], at)).collect::<Option<Vec<_>>>()
        };
        let corners = [a, b, c].map(|post| self.variety.frame.to_world(post[0]));
        let wide = depth > 0
            && (0..3).any(|k| vector::distance(corners[k], corners[(k + 1) % 3]) > self.widest);
        let lifted = (!wide).then(|| nodes(&self.rules[0])).flatten().and_then(|kept| {
            Some(((Sum::total(&kept) - Sum::total(&nodes(&self.rules[1])?)).abs(), kept))
        });
        if depth > 0 && lifted.as_ref().is_none_or(|(gap, _)| *gap > self.allowed) {
            let middle =
                |p: Post, q: Post| [0, 1].map(|k| vector::scale(vector::add(p[k], q[k]), 0.5));
            let (ab, bc, ca) = (middle(a, b), middle(b, c), middle(c, a));
            for quarter in [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]] {
                self.add(quarter, depth - 1, sum, control)?;
            }
            return control.check();
        }
        let flat = flat_node(corners);
        let (gap, nodes) = lifted
            .filter(|(gap, _)| *gap <= self.allowed.max(0.1 * flat.weight))
            .unwrap_or((flat.weight, vec![flat]));
        sum.nodes.extend(nodes);
        sum.error += gap;
        Ok(())
    }

    fn node(&self, [a, b, c]: [Post; 3], [u, v, weight]: [f64; 3]) -> Option<Node> {
        let [along, across] = [b, c].map(|post| [0, 1].map(|k| vector::sub(post[k], a[k])));
        let [base, direction] =
            [0, 1].map(|k| vector::step(vector::step(a[k], u, along[k]), v, across[k]));
        let size = vector::norm(along[0]) + vector::norm(across[0]);
        let (mut height, frame) = (0.0, &self.variety.frame);
        for count in 1..=NEWTON_STEPS {
            let point = vector::step(base, height, direction);
            let (value, gradient) = self.variety.function().value_and_gradient(point);
            let rate = vector::dot(gradient, direction);
            height -= value / rate;
            let is_noise = || count > 4 && value.abs() <= self.variety.equations[0].noise_at(point);
            if rate <= 0.0 || !height.is_finite() {
                return None;
            } else if (value / rate).abs() <= SETTLED * size || is_noise() {
                let [first, second] = [along, across].map(|side| {
                    let free = vector::step(side[0], height, side[1]);
                    frame.to_world(vector::step(
                        free,
                        -vector::dot(gradient, free) / rate,
                        direction,
                    ))
                });
                let normal = vector::unit(frame.gradient_to_world(gradient))?;
                return Some(Node {
                    point: frame.to_world(vector::step(base, height, direction)),
                    weight: weight * vector::dot(vector::cross(first, second), normal),
                    direction: normal,
                });
            }
        }
        None
    }
}
