//! From the leaves of a subdivision to connected sets of zeros.

use super::Site;
use super::branch::ZeroCurve;
use super::cluster::{Cluster, Zero, connect};
use super::leaf::Leaf;
use super::line::{self, Stretch};
use super::subdivide::Subdivider;
use super::system::{Progress, System};
use super::walk::Path;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Bounds;
use crate::poly::bernstein::Lanes;

/// About how often a walk evaluates the system.
const EVALUATIONS_PER_WALK: usize = 64;

/// Solves systems in up to `N` variables, one after another on one thread.
pub(crate) struct Solver<'a, const N: usize>(Subdivider<'a, N>);

impl<'a, const N: usize> Solver<'a, N> {
    pub fn new(control: &'a Control) -> Self {
        Self(Subdivider::new(control))
    }

    pub fn control(&self) -> &'a Control {
        self.0.control
    }

    /// Counts operations on lanes, and now and then lets the caller cancel.
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.0.spend(work)
    }

    pub fn zeros(&mut self, system: &System<N>) -> Result<Vec<Cluster<N>>> {
        let leaves = self.0.leaves(system)?;
        let mut clusters = Vec::new();

        // In one variable, leaves that touch are joined first, to polish a multiple zero.
        let is_simple = |leaf: &Leaf<N>| matches!(leaf, Leaf::Simple { .. });
        if system.net.degrees.axes() == 1 && !leaves.iter().all(is_simple) {
            let path = Path::edge(system, Bounds::unit(1), 0, 0);
            for stretch in line::stretches(system, &leaves) {
                self.walk(system, &path, &stretch, &mut clusters)?;
            }
            return Ok(clusters);
        }

        for leaf in leaves {
            match leaf {
                Leaf::Simple { at, radius, lanes } => {
                    let zero = within_window(system, at, lanes);
                    clusters.extend(zero.map(|zero| Cluster::new(zero, radius)));
                }
                Leaf::Flat { region, solid } => {
                    self.walk_edges(system, region, solid, &mut clusters)?;
                }
                Leaf::ZeroCurve(branch) => self.walk_branch(system, *branch, &mut clusters)?,
            }
        }
        if clusters.len() > 1 {
            let span = |cluster: &Cluster<N>| [cluster.region.lower[0], cluster.region.upper[0]];
            let sets = connect(clusters, span, |a, b| a.region.meets(&b.region))?;
            clusters =
                sets.into_iter().filter_map(|set| set.into_iter().reduce(Cluster::join)).collect();
        }
        if !system.weighted && matches!(system.progress, Progress::Ratio { .. }) {
            clusters = clusters.into_iter().flat_map(Cluster::sides).collect();
        }
        Ok(clusters)
    }

    fn walk_edges(
        &mut self,
        system: &System<N>,
        region: Bounds<N>,
        solid: bool,
        clusters: &mut Vec<Cluster<N>>,
    ) -> Result<()> {
        let axes = system.net.degrees.axes();
        for corner in 0..1 << axes {
            for axis in (0..axes).filter(|axis| corner >> axis & 1 == 0) {
                let edge = Path::edge(system, region, corner, axis);
                self.walk(system, &edge, &Stretch { solid, ..Stretch::WHOLE }, clusters)?;
            }
        }
        Ok(())
    }

    fn walk_branch(
        &mut self,
        system: &System<N>,
        branch: ZeroCurve<N>,
        clusters: &mut Vec<Cluster<N>>,
    ) -> Result<()> {
        let solid = branch.solid;
        let along = System {
            spatial: system.spatial,
            ..System::new(&branch.residual, system.weighted, system.tolerance)
        };
        let stretches = match solid {
            true => vec![Stretch::WHOLE],
            false => line::stretches(&along, &self.0.leaves(&along)?),
        };
        let known = clusters.len();
        let path = Path::along(system, branch);
        for stretch in stretches {
            self.walk(system, &path, &Stretch { solid, ..stretch }, clusters)?;
        }
        clusters[known..].iter_mut().for_each(|cluster| cluster.polish(system));
        Ok(())
    }

    fn walk(
        &mut self,
        system: &System<N>,
        path: &Path<N>,
        stretch: &Stretch,
        clusters: &mut Vec<Cluster<N>>,
    ) -> Result<()> {
        path.finite_parts(stretch).iter().for_each(|part| path.walk(part, clusters));
        self.spend(EVALUATIONS_PER_WALK * system.net.values.len())
    }
}

/// A simple zero, or its stand-in at the end of the window if it is just beyond.
fn within_window<const N: usize>(system: &System<N>, at: Site<N>, lanes: Lanes) -> Option<Zero<N>> {
    let zero = Zero::simple(system, at, lanes);
    let Some(level) = system.overshoot(zero.progress) else { return Some(zero) };
    let pinned = system.pinned(at, level)?;
    Some(Zero::simple(system, pinned, system.net.value(pinned)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::bernstein::{Degrees, Net};

    /// `y = x/2 + 0.2`, `z = 0.9 − y` and `w = x·z` meet in one curve across the cube.
    #[test]
    fn three_equations_in_four_variables_give_their_curve() {
        let equations = |[x, y, z, w]: Site<4>| [y - 0.5 * x - 0.2, z + y - 0.9, w - x * z, 1.0];
        let corner = |bits: usize| equations([0, 1, 2, 3].map(|k| (bits >> k & 1) as f64));
        let net = Net { degrees: Degrees([1; 4]), values: (0..16).map(corner).collect() };
        let system = System { progress: Progress::FirstAxis, ..System::new(&net, true, 1e-12) };
        let clusters = Solver::new(&Control::new()).zeros(&system).unwrap();
        assert_eq!(clusters.len(), 1);
        let [from, to] = clusters[0].stretch(|zero| zero.progress, 0.5).unwrap();
        let expected = [[0.0, 0.2, 0.7, 0.0], [1.0, 0.7, 0.2, 0.2]];
        for (zero, expected) in [from, to].iter().zip(expected) {
            assert!((0..4).all(|k| (zero.at[k] - expected[k]).abs() < 1e-10), "{zero:?}");
        }
    }
}
