//! Reduction to one variable, where the Jacobian lacks one rank: near a tangency, an overlap or a
//! pole. Subdivision alone would need millions of cells there.
//!
//! All equations but the weakest fix a curve through the cell, and every zero lies on it. The
//! curve and the residual along it are interpolated to within the tolerance.

use std::array::from_fn;
use std::f64::consts::PI;

use super::cell::{Cell, Chart, View};
use super::net::{Lanes, Net, Site, head, plus};
use super::system::duals;
use crate::geometry::vector::{self, Matrix3};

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

pub(super) struct Branch {
    pub cell: Cell,
    /// The axis that runs along the curve.
    pub free: usize,
    /// The cell's own coordinates along the curve.
    pub path: Net,
    /// The system along the curve.
    pub residual: Net,
    /// Whether the residual is within the tolerance from end to end.
    pub solid: bool,
    /// How far the tolerance can move the curve along each axis.
    pub blur: Site,
}

impl Branch {
    /// Unless `forced`, only where the residual is nearly zero in the middle of the curve.
    pub fn find(view: &View, cell: &Cell, forced: bool) -> Option<Self> {
        let axes = view.degrees.axes();
        let mut order = [0, 1, 2];
        let length = |axis: usize| vector::norm(view.columns[axis]);
        order[..axes].sort_unstable_by(|&a, &b| length(a).total_cmp(&length(b)));
        order[..axes].iter().find_map(|&free| {
            let bound = &[(free + 1) % axes, (free + 2) % axes][..axes - 1];
            let tracer = Tracer { view, chart: view.chart(bound)?, free, bound };
            let faint =
                |(_, value)| vector::norm(view.system.equations(value)) <= FAINT * length(bound[0]);
            if forced || tracer.point(0.5).is_some_and(faint) { tracer.trace(cell) } else { None }
        })
    }
}

struct Tracer<'a> {
    view: &'a View<'a>,
    chart: Chart,
    free: usize,
    bound: &'a [usize],
}

impl Tracer<'_> {
    fn trace(&self, cell: &Cell) -> Option<Branch> {
        let system = self.view.system;
        let nodes: [f64; DEGREE + 1] =
            from_fn(|i| 0.5 - 0.5 * (PI * i as f64 / DEGREE as f64).cos());
        let (mut sites, mut values) = (Vec::new(), Vec::new());
        for node in nodes {
            let (site, value) = self.point(node)?;
            sites.push([site[0], site[1], site[2], 0.0]);
            values.push(value);
        }
        let solid = values.iter().all(|&value| system.residual(value) <= system.tolerance);
        let (path, residual) = (Net::through(&nodes, sites), Net::through(&nodes, values));
        for check in CHECKS {
            let (site, value) = self.point(check)?;
            let shift = vector::sub(head(path.jet([check, 0.0, 0.0])[0]), site);
            let moved = vector::apply(&vector::transpose(&self.view.columns), shift);
            let error = system.equations(plus(residual.jet([check, 0.0, 0.0])[0], -1.0, value));
            if vector::norm(moved) + vector::norm(error)
                > FIT * system.tolerance * system.weight(value)
            {
                return None;
            }
        }
        if !residual.values.iter().all(|&value| system.weight(value) > 0.0) {
            return None;
        }
        let mut blur = [0.0; 3];
        for (k, &axis) in self.bound.iter().enumerate() {
            blur[axis] = self.chart.blur[k] * cell.width[axis];
        }
        Some(Branch { cell: *cell, free: self.free, path, residual, solid, blur })
    }

    /// The curve's site where the free coordinate is `along`, and the system's value there.
    fn point(&self, along: f64) -> Option<(Site, Lanes)> {
        let (view, count) = (self.view, self.bound.len());
        let mixed = |lanes: Lanes| vector::apply(&self.chart.rows, view.system.equations(lanes));
        let guess = vector::step(view.middle, along - 0.5, view.columns[self.free]);
        let guess = vector::apply(&self.chart.rows, guess);
        let mut site = [0.0; 3];
        site[self.free] = along;
        for (k, &axis) in self.bound.iter().enumerate() {
            site[axis] = 0.5 - guess[k];
        }
        for _ in 0..MAX_STEPS {
            if !site.iter().all(|x| (-OUTREACH..=1.0 + OUTREACH).contains(x)) {
                return None;
            }
            let jet = view.degrees.jet(view.values, site);
            let columns: Matrix3 = from_fn(|k| mixed(jet[1 + self.bound[k.min(count - 1)]]));
            let (rows, determinant) = duals(&columns, count);
            let step = vector::scale(vector::apply(&rows, mixed(jet[0])), -1.0 / determinant);
            let mut value = jet[0];
            for (k, &axis) in self.bound.iter().enumerate() {
                site[axis] += step[k];
                value = plus(value, step[k], jet[1 + axis]);
            }
            if step[..count].iter().all(|step| step.abs() < CONVERGED) {
                return Some((site, value));
            }
        }
        None
    }
}
