//! A box of the subdivision, and what its coefficients prove.

use super::net::{Degrees, Lanes, Site, from_fn, plus};
use super::system::{ACCEPTED, System, duals};
use crate::geometry::vector::{Matrix3, dot};
use crate::geometry::{Bounds, Point};

/// The least diagonal entry, and the greatest coupling, of a preconditioned Jacobian that counts
/// as regular. Any values in (0, 1) would prove it; these also keep Newton's method quick.
const DIAGONAL: f64 = 0.1;
const COUPLING: f64 = 0.8;
/// The part of a cell that the tolerance may blur, if the cell is to show a regular Jacobian.
const BLUR: f64 = 0.25;
/// A cell this narrow is not halved: its sites would no longer be distinct doubles.
const NARROWEST: f64 = 2.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub lower: Site,
    pub width: Site,
}

impl Cell {
    pub fn unit(axes: usize) -> Self {
        Self { lower: [0.0; 3], width: from_fn(|k| if k < axes { 1.0 } else { 0.0 }) }
    }

    /// The site at the cell's own coordinates.
    pub fn site(&self, local: Site) -> Site {
        from_fn(|k| self.lower[k] + self.width[k] * local[k])
    }

    pub fn bounds(&self) -> Bounds {
        Bounds { lower: self.lower, upper: self.site([1.0; 3]) }
    }

    /// The upper half, and then the lower.
    #[inline(always)]
    pub fn halves(self, axis: usize) -> [Self; 2] {
        let cut: Site = from_fn(|k| if k == axis { 0.5 * self.width[k] } else { 0.0 });
        let width = from_fn(|k| self.width[k] - cut[k]);
        [Self { lower: from_fn(|k| self.lower[k] + cut[k]), width }, Self { width, ..self }]
    }
}

/// The least and greatest of each lane.
pub(super) struct Hull {
    pub lower: Lanes,
    pub upper: Lanes,
}

impl Hull {
    const EMPTY: Self = Self { lower: [f64::INFINITY; 4], upper: [f64::NEG_INFINITY; 4] };

    #[inline(always)]
    fn add(&mut self, value: Lanes) {
        // Unlike `f64::min`, a comparison compiles to one instruction.
        self.lower = from_fn(|k| if self.lower[k] < value[k] { self.lower[k] } else { value[k] });
        self.upper = from_fn(|k| if self.upper[k] > value[k] { self.upper[k] } else { value[k] });
    }

    #[inline(always)]
    fn magnitude(&self, lane: usize) -> f64 {
        self.upper[lane].max(-self.lower[lane])
    }

    #[inline(always)]
    fn avoids(&self, lane: usize, margin: f64) -> bool {
        self.lower[lane] > margin || self.upper[lane] < -margin
    }
}

/// Three combinations of the equations, stored for use on whole lanes.
pub(super) struct Mix([Lanes; 3]);

impl Mix {
    #[inline(always)]
    pub fn new(rows: &Matrix3, system: &System) -> Self {
        let used = |k| if k < 2 || system.spatial { 1.0 } else { 0.0 };
        Self(from_fn(|k| plus([0.0; 4], used(k), [rows[0][k], rows[1][k], rows[2][k], 0.0])))
    }

    #[inline(always)]
    pub fn of(&self, value: Lanes) -> Lanes {
        from_fn(|k| self.0[0][k] * value[0] + self.0[1][k] * value[1] + self.0[2][k] * value[2])
    }
}

/// Combinations of the equations that are close to some of the cell's own coordinates.
pub(super) struct Chart {
    pub rows: Matrix3,
    /// How far the tolerance can move a zero along each of those coordinates.
    pub blur: Site,
}

/// The system's coefficients on a cell that may hold a zero.
pub(super) struct View<'a> {
    pub system: &'a System<'a>,
    pub degrees: Degrees,
    pub values: &'a [Lanes],
    /// The mean change of the equations along each axis.
    pub columns: Matrix3,
    /// The equations' mean over the coefficients, which is near their value in the middle.
    pub middle: Point,
    /// The tolerance, times the largest weight.
    pub margin: f64,
}

impl<'a> View<'a> {
    /// `None` if the convex hull of the coefficients rules out a wanted zero.
    #[inline(always)]
    pub fn new(system: &'a System, degrees: Degrees, values: &'a [Lanes]) -> Option<Self> {
        let (mut hull, mut sum) = (Hull::EMPTY, [0.0; 4]);
        for &value in values {
            hull.add(value);
            sum = plus(sum, 1.0, value);
        }
        let margin = system.tolerance * system.weight(hull.upper);
        let beyond = |end: f64, side: f64| {
            end.is_finite() && values.iter().all(|value| side * (value[2] - end * value[3]) > 0.0)
        };
        if (0..2 + usize::from(system.spatial)).any(|lane| hull.avoids(lane, margin))
            || beyond(system.wanted[0], -1.0)
            || beyond(system.wanted[1], 1.0)
        {
            return None;
        }
        let middle = system.equations(plus([0.0; 4], 1.0 / values.len() as f64, sum));
        let [u, v, w] = mean_columns(degrees, values);
        let columns = [system.equations(u), system.equations(v), system.equations(w)];
        // Turned to the Jacobian's axes, the hull also rules out zeros that it only grazes.
        let rows = duals(&columns, degrees.axes()).0;
        let (mix, mut hull) = (Mix::new(&rows, system), Hull::EMPTY);
        for &value in values {
            hull.add(mix.of(value));
        }
        let length = |row: Point| dot(row, row).sqrt().max(f64::MIN_POSITIVE.sqrt());
        let ruled_out = (0..3).any(|k| hull.avoids(k, margin * length(rows[k])));
        (!ruled_out).then_some(Self { system, degrees, values, columns, middle, margin })
    }

    /// Whether every residual in the cell is within this many tolerances.
    #[inline(always)]
    pub fn is_within(&self, tolerances: f64) -> bool {
        self.values.iter().all(|&value| {
            let equations = self.system.equations(value);
            let limit = tolerances * self.system.tolerance * self.system.weight(value);
            dot(equations, equations) <= limit * limit
        })
    }

    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.is_within(ACCEPTED)
    }

    /// The hull of the changes between neighbouring coefficients along an axis.
    #[inline(always)]
    pub fn rises(&self, axis: usize, change: impl Fn(Lanes) -> Lanes) -> Hull {
        let (mut hull, stride) = (Hull::EMPTY, self.degrees.stride(axis));
        let length = self.degrees.stride(axis + 1);
        for number in 0..self.degrees.count() / length {
            let block = &self.values[number * length..][..length];
            for i in stride..length {
                hull.add(change(plus(block[i], -1.0, block[i - stride])));
            }
        }
        hull
    }

    /// The hull of the second differences along two axes of a net in two variables.
    #[inline(always)]
    pub fn bends(&self, axes: [usize; 2], change: impl Fn(Lanes) -> Lanes) -> Hull {
        let (a, b) = (self.degrees.stride(axes[0]), self.degrees.stride(axes[1]));
        let (down, mut hull) = (axes[0] + axes[1], Hull::EMPTY);
        for j in down..=self.degrees.0[1] {
            for i in 2 - down..=self.degrees.0[0] {
                let last = j * self.degrees.stride(1) + i;
                let rise = |end: usize| plus(self.values[end], -1.0, self.values[end - a]);
                hull.add(change(plus(rise(last), -1.0, rise(last - b))));
            }
        }
        hull
    }

    /// Proves that the equations fix these axes, once the others are given: every matrix in the
    /// hull of the preconditioned Jacobian is an H-matrix, so the map is one-to-one in them.
    #[inline(always)]
    pub fn chart(&self, axes: &[usize]) -> Option<Chart> {
        let count = axes.len();
        let (rows, determinant) = duals(&from_fn(|k| self.columns[axes[k.min(count - 1)]]), count);
        let factor = |k| if k < count { 1.0 / determinant } else { 0.0 };
        let rows: Matrix3 = from_fn(|k| from_fn(|i| factor(k) * rows[k][i]));
        let blur: Site = from_fn(|k| self.margin * dot(rows[k], rows[k]).sqrt());
        if !blur.iter().all(|&blur| blur < BLUR) {
            return None;
        }
        let mix = Mix::new(&rows, self.system);
        let mut ratio = [[0.0; 3]; 3];
        for (k, &axis) in axes.iter().enumerate() {
            let hull = self.rises(axis, |rise| mix.of(rise));
            if hull.lower[k] * (self.degrees.0[axis] as f64) < DIAGONAL {
                return None;
            }
            ratio[k] = from_fn(|row| hull.magnitude(row) / hull.lower[k]);
        }
        let [a, b, c] = ratio;
        let pairs = a[1] * b[0] + a[2] * c[0] + b[2] * c[1];
        (pairs + a[1] * b[2] * c[0] + a[2] * c[1] * b[0] < COUPLING).then_some(Chart { rows, blur })
    }

    /// The axis along which the equations change most, unless that is too narrow to halve.
    #[inline(always)]
    pub fn steepest_axis(&self, cell: &Cell) -> Option<usize> {
        let (mut steepest, mut most) = (0, -1.0);
        for axis in 0..self.degrees.axes() {
            let hull = self.rises(axis, |rise| rise);
            let rise: Lanes = from_fn(|lane| hull.magnitude(lane));
            let [x, y, z] = self.system.equations(rise);
            let of_margin =
                if self.system.weighted { self.system.tolerance * rise[3] } else { 0.0 };
            let change = (x + y + z + of_margin) * self.degrees.0[axis] as f64;
            if change > most {
                (steepest, most) = (axis, change);
            }
        }
        (cell.width[steepest] > NARROWEST * cell.lower[steepest].max(f64::EPSILON))
            .then_some(steepest)
    }
}

/// The change from one face of the cell to the opposite one, averaged over the coefficients.
#[inline(always)]
fn mean_columns(degrees: Degrees, values: &[Lanes]) -> [Lanes; 3] {
    let mut columns = [[0.0; 4]; 3];
    for axis in 0..degrees.axes() {
        let (stride, length) = (degrees.stride(axis), degrees.stride(axis + 1));
        let share = (degrees.0[axis] + 1) as f64 / values.len() as f64;
        for number in 0..degrees.count() / length {
            let block = &values[number * length..][..length];
            for i in 0..stride {
                let rise = plus(block[length - stride + i], -1.0, block[i]);
                columns[axis] = plus(columns[axis], share, rise);
            }
        }
    }
    columns
}
