//! The curves in which a plane cuts one face, as graphs of one parameter over the other.
//!
//! On a tile the height above the plane has the sign of a polynomial g. A box of parameters holds
//! no curve if g's coefficients have one sign. If g is monotone along one parameter, the
//! *ordinate*, its zeros are a graph over the other, the *abscissa*. Other boxes are halved.
//!
//! A graph enters or leaves the face only on a side of its box or on an edge of the face. So the
//! abscissas of those places cut it into pieces that are each wholly in the face or out of it.

use super::plane::{CuttingPlane, isolate_roots, root_in, root_or_end};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Bounds;
use crate::poly::bernstein::Net;
use crate::solid::{EdgeArc, Tile, TrimmedFace};

/// A graph is at most this steep in its box, so that its ordinates are well conditioned.
const STEEPEST: f64 = 4.0;
/// Boxes of one tile. Only a plane that is tangent along a curve askew to the parameters needs more.
const MOST_BOXES: usize = 1 << 13;
/// The places of a piece that vote on whether it is in the face. An edge may touch it at one.
const VOTERS: [f64; 3] = [0.47, 0.19, 0.83];
/// An edge's crossing cuts a graph if it is within this share of the box outside that box.
const OVERLAP: f64 = 0.25;

/// A piece of the section, in one box of a tile.
#[derive(Clone, Debug)]
pub(super) struct Graph {
    /// g over the box, and the box in the tile's local parameters.
    net: Net<f64, 2>,
    window: Bounds<2>,
    ordinate: usize,
    /// The abscissas of its start and its end, as shares of the box. Seen from above the plane, the
    /// material is on its left.
    pub ends: [f64; 2],
}

impl Graph {
    /// The shares of the box at an abscissa and an ordinate.
    fn shares(&self, abscissa: f64, ordinate: f64) -> [f64; 2] {
        if self.ordinate == 1 { [abscissa, ordinate] } else { [ordinate, abscissa] }
    }

    fn value(&self, abscissa: f64, ordinate: f64) -> f64 {
        let [[value]] = self.net.derivatives(self.shares(abscissa, ordinate));
        value
    }

    /// The tile's local parameters at an abscissa.
    pub fn local(&self, abscissa: f64) -> [f64; 2] {
        let ordinate = root_or_end(|ordinate| self.value(abscissa, ordinate));
        self.window.site(self.shares(abscissa, ordinate))
    }

    pub fn abscissa(&self, local: [f64; 2]) -> f64 {
        self.window.shares(local)[1 - self.ordinate]
    }

    /// The abscissas at which it may enter or leave the face, in order, with 0 and 1.
    fn cuts(&self, crossings: &[[f64; 2]]) -> Vec<f64> {
        let mut cuts = vec![0.0, 1.0];
        for upper in [false, true] {
            let side = self.net.edge(1 - self.ordinate, upper);
            isolate_roots(&side, [0.0, 1.0], &mut |part, ends| cuts.push(root_in(part, ends)));
        }
        let is_level = |local: &&[f64; 2]| {
            (-OVERLAP..=1.0 + OVERLAP).contains(&self.window.shares(**local)[self.ordinate])
        };
        let abscissas = crossings.iter().filter(is_level).map(|&local| self.abscissa(local));
        cuts.extend(abscissas.filter(|abscissa| (0.0..1.0).contains(abscissa)));
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        cuts
    }

    fn is_in_face(&self, [from, to]: [f64; 2], tile: &Tile, face: &TrimmedFace) -> bool {
        let is_in = |share: &f64| {
            let abscissa = from + share * (to - from);
            (self.value(abscissa, 0.0) < 0.0) != (self.value(abscissa, 1.0) < 0.0)
                && face.region.contains(tile.parameters(self.local(abscissa)))
        };
        2 * VOTERS.into_iter().filter(is_in).count() > VOTERS.len()
    }
}

/// The parameters at which the edges of a face cross the plane.
pub(super) fn edge_crossings(
    face: &TrimmedFace,
    arcs: &[EdgeArc],
    plane: &CuttingPlane,
) -> Result<Vec<[f64; 2]>> {
    let mut crossings = Vec::new();
    for arc in arcs {
        memory::reserve(&mut crossings, arc.curve.degree())?;
        let on_loop = |local: f64| face.on_loop(arc.source.ring, arc.source.span, local);
        isolate_roots(
            &plane.heights(&arc.curve),
            arc.curve.domain.ends(0),
            &mut |_, [from, to]| {
                // The arc only brackets the crossing, and the true edge places it.
                let at = |share: f64| on_loop(from + share * (to - from));
                crossings
                    .push(at(root_or_end(|share| plane.height(face.carrier.point(at(share))))));
            },
        );
    }
    Ok(crossings)
}

/// The pieces of the section in one tile of a face, or `None` if they cannot be told apart.
pub(super) fn graphs_in(
    tile: &Tile,
    face: &TrimmedFace,
    crossings: &[[f64; 2]],
    plane: &CuttingPlane,
    control: &Control,
) -> Result<Option<Vec<Graph>>> {
    let is_near = |at: &&[f64; 2]| {
        tile.span.to_local(**at).iter().all(|share| (-OVERLAP..=1.0 + OVERLAP).contains(share))
    };
    let crossings: Vec<_> = crossings.iter().filter(is_near).map(|&at| tile.to_local(at)).collect();
    let mut graphs = Vec::new();
    let mut pending = vec![(plane.heights(&tile.span), Bounds::UNIT)];
    for count in 0..MOST_BOXES {
        let Some((net, window)) = pending.pop() else { return Ok(Some(graphs)) };
        control.check_at(64 * count + 63)?;
        let heights = net.range(|g| g);
        if heights.lower >= 0.0 || heights.upper < 0.0 {
            continue;
        }

        // Find a parameter along which g is monotone, or halve the one along which it varies most.
        let slopes = [0, 1].map(|axis| net.hodograph(axis).range(|slope| slope));
        let largest = slopes.map(|slope| slope.magnitude());
        let smallest = slopes.map(|slope| slope.lower.max(-slope.upper));
        let ordinate = usize::from(smallest[1] > smallest[0]);
        if STEEPEST * smallest[ordinate] <= largest[1 - ordinate] {
            if !face.region.misses(&window.mapped(|corner| tile.parameters(corner))) {
                let axis = usize::from(largest[1] > largest[0]);
                pending.extend(net.split(axis, 0.5).into_iter().zip(window.halves(axis)));
            }
            continue;
        }

        // With n the plane's normal and N the face's, n × N has the parameters ±(∂g/∂v, −∂g/∂u).
        let rises = slopes[ordinate].lower > 0.0;
        let runs_forwards = (rises == (ordinate == 1)) == (face.sign > 0.0);
        let whole = Graph { net, window, ordinate, ends: [0.0, 1.0] };
        for pair in whole.cuts(&crossings).windows(2) {
            if whole.is_in_face([pair[0], pair[1]], tile, face) {
                let ends = if runs_forwards { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                memory::reserve(&mut graphs, 1)?;
                graphs.push(Graph { ends, ..whole.clone() });
            }
        }
    }
    Ok(None)
}
