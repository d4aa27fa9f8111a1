//! Parameters in homogeneous form, so that infinity is a place like any other, and the polishing
//! of a preimage.

use nalgebra::{Matrix2, Vector2};

use std::array::from_fn;
use std::ops::Range;

use crate::geometry::{Point, vector};
use crate::parametric::rational::{Patch, PatchKind};
use crate::poly::bernstein::{Basis, Lanes, plus};

/// Gauss–Newton steps. They converge only linearly at a cusp.
const MAX_STEPS: usize = 100;
/// Halvings of a step that does not bring the point nearer.
const MAX_HALVINGS: usize = 8;
/// The longest step, in parameters of which the largest is 1.
const LONGEST_STEP: f64 = 0.5;
/// Damping, relative to the trace of the normal matrix, for a Jacobian that has lost rank.
const DAMPING: f64 = 1e-15;

/// `(u, 1−u, v, 1−v)`, or `(u, v, 1−u−v, 1)` on a triangle. Each group has a free scale.
pub(super) type Place = [f64; 4];

/// The coordinates that scale together, and the one that is the numerator, for a parameter.
pub(super) fn group(kind: PatchKind, axis: usize) -> (Range<usize>, usize) {
    if kind == PatchKind::Triangle { (0..3, axis) } else { (2 * axis..2 * axis + 2, 2 * axis) }
}

/// A patch as a function of a place.
pub(super) struct Evaluator {
    kind: PatchKind,
    basis: Basis,
    net: Vec<Lanes>,
}

/// The shape at a place.
struct Image {
    point: Point,
    /// A bound on the rounding of `point`. It is large near a base point.
    rounding: f64,
    /// The coordinates that move the place, one per parameter, and the derivatives along them.
    free: [usize; 2],
    tangents: [Point; 2],
}

impl Evaluator {
    pub(super) fn new(patch: &Patch) -> Self {
        Self { kind: patch.kind, basis: patch.kind.basis(patch.degree), net: patch.net.clone() }
    }

    /// The place of two parameters, each a fraction.
    pub(super) fn place(&self, [[u, u_bottom], [v, v_bottom]]: [[f64; 2]; 2]) -> Place {
        self.normalized(match self.kind {
            PatchKind::Triangle => {
                [u * v_bottom, v * u_bottom, u_bottom * v_bottom - u * v_bottom - v * u_bottom, 1.0]
            }
            _ => [u, u_bottom - u, v, v_bottom - v],
        })
    }

    /// The two parameters of a place, each a fraction.
    pub(super) fn fractions(&self, place: Place) -> [[f64; 2]; 2] {
        from_fn(|axis| {
            let (group, top) = group(self.kind, axis);
            [place[top], place[group].iter().sum()]
        })
    }

    fn pivot(&self, place: Place, axis: usize) -> usize {
        let larger = |a: &usize, b: &usize| place[*a].abs().total_cmp(&place[*b].abs());
        group(self.kind, axis).0.max_by(larger).expect("a group is not empty")
    }

    /// Scales the largest coordinate of each group to 1.
    pub(super) fn normalized(&self, mut place: Place) -> Place {
        for axis in 0..2 {
            let largest = place[self.pivot(place, axis)];
            place[group(self.kind, axis).0].iter_mut().for_each(|entry| *entry /= largest);
        }
        place
    }

    /// The place a `share` of the short way from `a` to `b`.
    pub(super) fn between(&self, a: Place, b: Place, share: f64) -> Place {
        let b = self.aligned(a, b);
        self.normalized(from_fn(|k| a[k] + share * (b[k] - a[k])))
    }

    pub(super) fn separation(&self, a: Place, b: Place) -> f64 {
        let b = self.aligned(a, b);
        (0..4).map(|k| (a[k] - b[k]).abs()).fold(0.0, f64::max)
    }

    /// `b` with the signs that bring it nearest `a`.
    fn aligned(&self, a: Place, mut b: Place) -> Place {
        for (group, _) in [0, 1].map(|axis| group(self.kind, axis)) {
            if group.clone().map(|k| a[k] * b[k]).sum::<f64>() < 0.0 {
                b[group].iter_mut().for_each(|entry| *entry = -*entry);
            }
        }
        b
    }

    fn image(&self, place: Place) -> Image {
        let pivots = [0, 1].map(|axis| self.pivot(place, axis));
        let mut others = (0..4).filter(|k| !pivots.contains(k));
        let free = [(); 2].map(|()| others.next().expect("two coordinates are not pivots"));
        let mut sums = [[0.0; 4]; 3];
        let mut sizes = [0.0; 4];
        for (jet, &point) in self.basis.jets(place, free).zip(&self.net) {
            sums = from_fn(|order| plus(sums[order], jet[order], point));
            sizes = plus(sizes, jet[0].abs(), point.map(f64::abs));
        }
        let weight = sums[0][3];
        let point: Point = from_fn(|k| sums[0][k] / weight);
        let tangents = [1, 2].map(|d| from_fn(|k| (sums[d][k] - point[k] * sums[d][3]) / weight));
        let size = sizes[0] + sizes[1] + sizes[2] + vector::norm(point) * sizes[3];
        Image { point, rounding: f64::EPSILON * size / weight.abs(), free, tangents }
    }

    /// How far the shape's point at a place may be from `target`. It is NaN at a base point.
    pub(super) fn miss(&self, place: Place, target: Point) -> f64 {
        self.image(place).miss(target)
    }

    /// The place near `start` whose point is nearest `target`, and its miss.
    pub(super) fn polish(&self, start: Place, target: Point) -> (Place, f64) {
        let mut place = start;
        let mut image = self.image(start);
        for _ in 0..MAX_STEPS {
            let step = image.step(target);
            let gap = vector::distance(image.point, target);
            let trials = (0..MAX_HALVINGS).map(|halvings| {
                let trial = self.moved(place, image.free, step, (-(halvings as f64)).exp2());
                (trial, self.image(trial))
            });
            let Some(next) = { trials }.find(|trial| vector::distance(trial.1.point, target) < gap)
            else {
                break;
            };
            (place, image) = next;
        }
        (place, image.miss(target))
    }

    /// The two places at `length` from `place` in the direction along which the point moves least.
    pub(super) fn along_fibre(&self, place: Place, length: f64) -> [Place; 2] {
        let image = self.image(place);
        let (_, [cosine, sine]) = vector::principal_axes(image.normal_matrix());
        [length, -length].map(|length| self.moved(place, image.free, [-sine, cosine], length))
    }

    fn moved(&self, mut place: Place, free: [usize; 2], step: [f64; 2], factor: f64) -> Place {
        place[free[0]] += factor * step[0];
        place[free[1]] += factor * step[1];
        self.normalized(place)
    }
}

impl Image {
    fn miss(&self, target: Point) -> f64 {
        vector::distance(self.point, target) + self.rounding
    }

    fn normal_matrix(&self) -> [f64; 3] {
        let [a, b] = self.tangents;
        [vector::dot(a, a), vector::dot(a, b), vector::dot(b, b)]
    }

    fn step(&self, target: Point) -> [f64; 2] {
        let [aa, ab, bb] = self.normal_matrix();
        let damped = Matrix2::new(aa, ab, ab, bb) + Matrix2::identity() * DAMPING * (aa + bb);
        let offset = vector::sub(target, self.point);
        let pull = Vector2::from(self.tangents.map(|tangent| vector::dot(tangent, offset)));
        let adjugate = Matrix2::new(damped.m22, -ab, -ab, damped.m11);
        let step: [f64; 2] = (adjugate * pull / damped.determinant()).into();
        let shortening = (LONGEST_STEP / step[0].hypot(step[1])).min(1.0);
        step.map(|entry| entry * shortening)
    }
}
