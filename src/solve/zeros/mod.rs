//! Every zero of two or three polynomials in up to three variables, to a tolerance.
//!
//! The unit cube is halved until each cell is ruled out by the convex hull of its coefficients, has
//! one or two zeros at most and Newton's method finds them, has all its zeros on one curve, or is
//! within the tolerance throughout. What is left is joined into connected clusters.

mod branch;
mod cell;
mod cluster;
mod fold;
mod line;
mod net;
mod subdivide;
mod system;
mod walk;

use cell::Cell;
pub(crate) use cluster::{Cluster, Sample, connect, touch};
use line::Interval;
pub(crate) use net::{Degrees, Lanes, Net, Site, head, plus, times_linear};
use subdivide::Leaf;
pub(crate) use system::{Progress, System, across, nudged};
use walk::Path;

use crate::control::Control;
use crate::error::Result;

/// Operations on lanes between two chances to cancel.
const WORK_PER_CHECK: usize = 200_000;

/// The scratch space of one thread.
pub(crate) struct Solver<'a> {
    control: &'a Control,
    work: usize,
    /// The cells still to visit with their depths, and their coefficients end to end.
    cells: Vec<(Cell, usize)>,
    nets: Vec<Lanes>,
}

impl<'a> Solver<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, work: 0, cells: Vec::new(), nets: Vec::new() }
    }

    /// Counts work, and now and then lets the caller cancel.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < WORK_PER_CHECK {
            return Ok(());
        }
        self.work = 0;
        self.control.check()
    }

    pub fn zeros(&mut self, system: &System) -> Result<Vec<Cluster>> {
        let leaves = self.subdivide(system)?;
        let mut clusters = Vec::new();
        let is_simple = |leaf: &Leaf| matches!(leaf, Leaf::Simple { .. });
        if system.net.degrees.axes() == 1 && !leaves.iter().all(is_simple) {
            let path = Path::edge(system, Cell::unit(1), 0, 0);
            for interval in line::intervals(system, &leaves) {
                self.walk(system, &path, &interval, &mut clusters)?;
            }
            return Ok(clusters);
        }
        for leaf in leaves {
            self.settle(system, leaf, &mut clusters)?;
        }
        if clusters.len() > 1 {
            let span = |cluster: &Cluster| [cluster.bounds.lower[0], cluster.bounds.upper[0]];
            let sets = connect(clusters, span, |a, b| touch(&a.bounds, &b.bounds));
            clusters =
                sets.into_iter().filter_map(|set| set.into_iter().reduce(Cluster::join)).collect();
        }
        if !system.weighted && matches!(system.progress, Progress::Ratio { .. }) {
            clusters = clusters.into_iter().flat_map(Cluster::sides).collect();
        }
        Ok(clusters)
    }

    fn settle(&mut self, system: &System, leaf: Leaf, clusters: &mut Vec<Cluster>) -> Result<()> {
        match leaf {
            Leaf::Simple { at, radius, lanes } => {
                let sample = Sample::simple(system, at, lanes);
                let at_end = |level| {
                    let at = system.pinned(at, level)?;
                    Some(Sample::simple(system, at, system.net.jet(at)[0]))
                };
                let sample = system.overshoot(sample.progress).map_or(Some(sample), at_end);
                clusters.extend(sample.map(|sample| Cluster::new(sample, radius)));
            }
            Leaf::Flat { cell, solid } => {
                let axes = system.net.degrees.axes();
                for (corner, axis) in
                    (0..1 << axes).flat_map(|corner| (0..axes).map(move |axis| (corner, axis)))
                {
                    if corner >> axis & 1 == 0 {
                        let edge = Path::edge(system, cell, corner, axis);
                        self.walk(system, &edge, &Interval { solid, ..Interval::WHOLE }, clusters)?;
                    }
                }
            }
            Leaf::Branch(branch) => {
                let along = System {
                    spatial: system.spatial,
                    ..System::new(&branch.residual, system.weighted, system.tolerance)
                };
                let intervals = match branch.solid {
                    true => vec![Interval::WHOLE],
                    false => line::intervals(&along, &self.subdivide(&along)?),
                };
                let (solid, known) = (branch.solid, clusters.len());
                let path = Path::along(system, *branch);
                for interval in intervals {
                    self.walk(system, &path, &Interval { solid, ..interval }, clusters)?;
                }
                clusters[known..].iter_mut().for_each(|cluster| cluster.polish(system));
            }
        }
        Ok(())
    }

    fn walk(
        &mut self,
        system: &System,
        path: &Path,
        interval: &Interval,
        clusters: &mut Vec<Cluster>,
    ) -> Result<()> {
        const EVALUATIONS: usize = 64;
        path.finite_parts(interval).iter().for_each(|part| path.walk(part, clusters));
        self.spend(EVALUATIONS * system.net.values.len())
    }
}
