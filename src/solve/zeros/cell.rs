//! A box of the subdivision, and what its coefficients prove.
//!
//! No zero: the hull of some combination of the equations misses zero. One zero at most: with `Y`
//! the inverse of the mean Jacobian, every matrix in the hull of `Y·J` is an H-matrix, and so
//! regular; by the mean value theorem, row by row, the map is then one-to-one.

use super::step::duals;
use super::system::{ACCEPTED, System};
use crate::geometry::vector::{Matrix3, dot};
use crate::geometry::{Bounds, Point, from_fn};
use crate::poly::bernstein::{Degrees, Hull, Lanes, plus};

/// The least diagonal entry, and the greatest coupling, of a preconditioned Jacobian that counts
/// as regular. Any values in (0, 1) would prove it; these also keep Newton's method quick.
const DIAGONAL: f64 = 0.1;
const COUPLING: f64 = 0.8;
/// The part of a cell that the tolerance may blur, if the cell is to show a regular Jacobian.
const BLUR: f64 = 0.25;
/// A cell is thin along an axis below this share of its longest side.
const THIN: f64 = 1.0 / 64.0;
/// A change across a cell, in tolerances, that halving could not turn to much account.
const SETTLED: f64 = 0.125;
/// A cell this narrow is not halved: its sites would no longer be distinct doubles.
const NARROWEST: f64 = 2.0 * f64::EPSILON;

/// Three combinations of the equations, stored for use on whole lanes.
pub(super) struct Mix([Lanes; 3]);

impl Mix {
    #[inline(always)]
    pub fn new<const N: usize>(rows: &Matrix3, system: &System<N>) -> Self {
        let used = |k| if k < 2 || system.spatial { 1.0 } else { 0.0 };
        Self(from_fn(|k| plus([0.0; 4], used(k), [rows[0][k], rows[1][k], rows[2][k], 0.0])))
    }

    #[inline(always)]
    pub fn of(&self, value: Lanes) -> Lanes {
        from_fn(|k| self.0[0][k] * value[0] + self.0[1][k] * value[1] + self.0[2][k] * value[2])
    }
}

/// Combinations of the equations that are close to some of the cell's own coordinates.
pub(super) struct Preconditioner {
    pub rows: Matrix3,
    /// How far the tolerance can move a zero along each of those coordinates.
    pub blur: [f64; 3],
}

/// The system's coefficients on a cell that may hold a zero.
pub(super) struct Cell<'a, const N: usize> {
    pub system: &'a System<'a, N>,
    pub region: Bounds<N>,
    pub degrees: Degrees<N>,
    pub values: &'a [Lanes],
    /// The mean change of the equations along each axis.
    pub columns: [Point; N],
    /// The equations' mean over the coefficients, which is near their value in the middle.
    pub middle: Point,
    /// The tolerance, times the largest weight.
    pub margin: f64,
}

impl<'a, const N: usize> Cell<'a, N> {
    /// `None` if the convex hull of the coefficients rules out a wanted zero.
    #[inline(always)]
    pub fn new(
        system: &'a System<N>,
        region: Bounds<N>,
        degrees: Degrees<N>,
        values: &'a [Lanes],
    ) -> Option<Self> {
        let mut hull = Hull::EMPTY;
        let mut sum = [0.0; 4];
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
        let changes = mean_columns(degrees, values);
        let columns: [Point; N] = from_fn(|axis| system.equations(changes[axis]));

        // Turned to the Jacobian's axes, the hull also rules out zeros that it only grazes.
        let rows = duals(&columns, degrees.axes()).0;
        let mix = Mix::new(&rows, system);
        let turned = Hull::of(values, |value| mix.of(value));
        let length = |row: Point| dot(row, row).sqrt().max(f64::MIN_POSITIVE.sqrt());
        let ruled_out = (0..3).any(|k| turned.avoids(k, margin * length(rows[k])));
        (!ruled_out).then_some(Self { system, region, degrees, values, columns, middle, margin })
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
        self.degrees.rises(self.values, axis, change)
    }

    /// The hull of the second differences along two axes of a net in two variables.
    #[inline(always)]
    pub fn bends(&self, axes: [usize; 2], change: impl Fn(Lanes) -> Lanes) -> Hull {
        let [a, b] = axes.map(|axis| self.degrees.stride(axis));
        let down = axes[0] + axes[1];
        let mut hull = Hull::EMPTY;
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
    pub fn preconditioner(&self, axes: &[usize]) -> Option<Preconditioner> {
        let count = axes.len();
        let chosen: Matrix3 = from_fn(|k| self.columns[axes[k.min(count - 1)]]);
        let (scaled, determinant) = duals(&chosen, count);
        let factor = |k| if k < count { 1.0 / determinant } else { 0.0 };
        let rows: Matrix3 = from_fn(|k| from_fn(|i| factor(k) * scaled[k][i]));
        let blur: [f64; 3] = from_fn(|k| self.margin * dot(rows[k], rows[k]).sqrt());
        if !blur.iter().all(|&blur| blur < BLUR) {
            return None;
        }

        // Each column's entries over its diagonal one.
        let mix = Mix::new(&rows, self.system);
        let mut ratio = [[0.0; 3]; 3];
        for (k, &axis) in axes.iter().enumerate() {
            let hull = self.rises(axis, |rise| mix.of(rise));
            if hull.lower[k] * (self.degrees.0[axis] as f64) < DIAGONAL {
                return None;
            }
            ratio[k] = from_fn(|row| hull.magnitude(row) / hull.lower[k]);
        }

        // One less the determinant of the comparison matrix.
        let [a, b, c] = ratio;
        let pairs = a[1] * b[0] + a[2] * c[0] + b[2] * c[1];
        (pairs + a[1] * b[2] * c[0] + a[2] * c[1] * b[0] < COUPLING)
            .then_some(Preconditioner { rows, blur })
    }

    /// The steepest axis of a long, thin cell, while the equations still change much across it.
    pub fn thin_axis(&self) -> Option<usize> {
        let widths = (0..self.degrees.axes()).map(|axis| self.region.width(axis));
        let longest = widths.fold(0.0, f64::max);
        let is_thin = |axis: &usize| self.region.width(*axis) < THIN * longest;
        let change = |axis: usize| dot(self.columns[axis], self.columns[axis]).sqrt();
        let thin_axes = (0..self.degrees.axes()).filter(is_thin);
        let axis = thin_axes.max_by(|&a, &b| change(a).total_cmp(&change(b)))?;
        (change(axis) > SETTLED * self.margin && self.can_halve(axis)).then_some(axis)
    }

    /// The axis along which the equations change most, unless that is too narrow to halve.
    #[inline(always)]
    pub fn steepest_axis(&self) -> Option<usize> {
        let mut steepest = 0;
        let mut most = -1.0;
        for axis in 0..self.degrees.axes() {
            let hull = self.rises(axis, |rise| rise);
            let rise: Lanes = from_fn(|lane| hull.magnitude(lane));
            let [x, y, z] = self.system.equations(rise);
            let of_margin =
                if self.system.weighted { self.system.tolerance * rise[3] } else { 0.0 };
            let change = (x + y + z + of_margin) * self.degrees.0[axis] as f64;
            if change > most {
                steepest = axis;
                most = change;
            }
        }
        self.can_halve(steepest).then_some(steepest)
    }

    #[inline(always)]
    fn can_halve(&self, axis: usize) -> bool {
        self.region.width(axis) > NARROWEST * self.region.lower[axis].max(f64::EPSILON)
    }
}

/// The change from one face of the cell to the opposite one, averaged over the coefficients.
#[inline(always)]
fn mean_columns<const N: usize>(degrees: Degrees<N>, values: &[Lanes]) -> [Lanes; N] {
    let mut columns = [[0.0; 4]; N];
    for axis in 0..degrees.axes() {
        let stride = degrees.stride(axis);
        let length = degrees.stride(axis + 1);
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
