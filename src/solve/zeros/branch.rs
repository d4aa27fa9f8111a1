//! Reduction to one variable, where the Jacobian lacks one rank: near a tangency, an overlap or a
//! pole. Subdivision alone would need millions of cells there.
//!
//! All equations but the weakest fix a curve through the cell, and every zero lies on it. The
//! curve and the residual along it are interpolated to within the tolerance.

use std::array::from_fn;
use std::f64::consts::PI;

use super::Site;
use super::cell::{Cell, Preconditioner};
use super::step::{change, duals};
use crate::geometry::Bounds;
use crate::geometry::vector::{self, Matrix3};
use crate::poly::bernstein::{Lanes, Net, plus};

/// Reaches the rounding level on a sixteenth of a bicubic, where cells first come here.
const DEGREE: usize = 8;
/// Where the interpolants are checked, between their nodes.
const CHECKS: [f64; 2] = [0.41, 0.77];
/// The error allowed to the interpolants, in tolerances.
const FIT: f64 = 0.25;
/// How far outside its cell the curve is followed, in cell widths.
const OUTREACH: f64 = 1.0;
/// A residual this small, against the cell's range, would take many more halvings to settle.
const FAINT: f64 = 1e-7;
const MAX_STEPS: usize = 12;
/// After a Newton step this short, the next would be lost in rounding.
const CONVERGED: f64 = 1e-9;

pub(super) struct ZeroCurve<const N: usize> {
    pub region: Bounds<N>,
    /// The axis that runs along the curve.
    pub free: usize,
    /// The cell's own coordinates along the curve.
    pub path: Net<Lanes, N>,
    /// The system along the curve.
    pub residual: Net<Lanes, N>,
    /// Whether the residual is within the tolerance from end to end.
    pub solid: bool,
    /// How far the tolerance can move the curve along each axis.
    pub blur: Site<N>,
}

impl<const N: usize> ZeroCurve<N> {
    /// Unless `forced`, only where the residual is nearly zero in the middle of the curve.
    pub fn find(cell: &Cell<N>, forced: bool) -> Option<Self> {
        let axes = cell.degrees.axes();
        let mut order: [usize; N] = from_fn(|axis| axis);
        let length = |axis: usize| vector::norm(cell.columns[axis]);
        order[..axes].sort_unstable_by(|&a, &b| length(a).total_cmp(&length(b)));
        order[..axes].iter().find_map(|&free| {
            let others = [1, 2, 3].map(|k| (free + k) % axes);
            let bound = &others[..axes - 1];
            let reduction =
                Reduction { cell, preconditioner: cell.preconditioner(bound)?, free, bound };
            let least = (FAINT * length(bound[0])).max(cell.margin);
            let faint = |(_, value)| vector::norm(cell.system.equations(value)) <= least;
            if forced || reduction.point(0.5).is_some_and(faint) { reduction.trace() } else { None }
        })
    }
}

/// Solves for the `bound` axes, given the `free` one.
struct Reduction<'a, const N: usize> {
    cell: &'a Cell<'a, N>,
    preconditioner: Preconditioner,
    free: usize,
    bound: &'a [usize],
}

impl<const N: usize> Reduction<'_, N> {
    fn trace(&self) -> Option<ZeroCurve<N>> {
        let system = self.cell.system;

        // Interpolate at Chebyshev's nodes.
        let nodes: [f64; DEGREE + 1] =
            from_fn(|i| 0.5 - 0.5 * (PI * i as f64 / DEGREE as f64).cos());
        let mut sites: Vec<Lanes> = Vec::new();
        let mut values = Vec::new();
        for node in nodes {
            let (site, value) = self.point(node)?;
            sites.push(from_fn(|k| if k < N { site[k] } else { 0.0 }));
            values.push(value);
        }
        let solid = values.iter().all(|&value| system.residual(value) <= system.tolerance);
        let path: Net<Lanes, N> = Net::through(&nodes, sites);
        let residual: Net<Lanes, N> = Net::through(&nodes, values);

        // Check both interpolants.
        for check in CHECKS {
            let (site, value) = self.point(check)?;
            let on_path = path.jet_along(check).value;
            let moved = change(&self.cell.columns, from_fn(|k| on_path[k] - site[k]));
            let error = system.equations(plus(residual.jet_along(check).value, -1.0, value));
            if vector::norm(moved) + vector::norm(error)
                > FIT * system.tolerance * system.weight(value)
            {
                return None;
            }
        }
        if !residual.values.iter().all(|&value| system.weight(value) > 0.0) {
            return None;
        }
        let mut blur = [0.0; N];
        for (k, &axis) in self.bound.iter().enumerate() {
            blur[axis] = self.preconditioner.blur[k] * self.cell.region.width(axis);
        }
        Some(ZeroCurve { region: self.cell.region, free: self.free, path, residual, solid, blur })
    }

    /// The curve's site where the free coordinate is `along`, and the system's value there.
    fn point(&self, along: f64) -> Option<(Site<N>, Lanes)> {
        let cell = self.cell;
        let count = self.bound.len();
        let mixed =
            |lanes: Lanes| vector::apply(&self.preconditioner.rows, cell.system.equations(lanes));
        let linear = vector::step(cell.middle, along - 0.5, cell.columns[self.free]);
        let guess = vector::apply(&self.preconditioner.rows, linear);
        let mut site = [0.0; N];
        site[self.free] = along;
        for (k, &axis) in self.bound.iter().enumerate() {
            site[axis] = 0.5 - guess[k];
        }
        for _ in 0..MAX_STEPS {
            if !site.iter().all(|x| (-OUTREACH..=1.0 + OUTREACH).contains(x)) {
                return None;
            }
            let jet = cell.degrees.jet(cell.values, site);
            let columns: Matrix3 = from_fn(|k| mixed(jet.slopes[self.bound[k.min(count - 1)]]));
            let (rows, determinant) = duals(&columns, count);
            let step = vector::scale(vector::apply(&rows, mixed(jet.value)), -1.0 / determinant);
            let mut value = jet.value;
            for (k, &axis) in self.bound.iter().enumerate() {
                site[axis] += step[k];
                value = plus(value, step[k], jet.slopes[axis]);
            }
            if step[..count].iter().all(|step| step.abs() < CONVERGED) {
                return Some((site, value));
            }
        }
        None
    }
}
