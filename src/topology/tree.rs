//! The subdivision of the box into empty and simple cells.

use super::cell::{self, CellTopology, Obstacle};
use super::critical;
use super::crossing::{self, RootBracket};
use super::scaled::{STALE, ScaledPolynomial, Slack};
use super::survey::{Doubt, DoubtReason};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::poly::bernstein::Bernstein;

/// Cuts per axis in the first pass, and in each later one. Passes keep one hard place from using up
/// the work before the rest of the box has been seen.
const FIRST_PASS: usize = 8;
const LATER_PASS: usize = 2;
/// Cells from which a singular point is sought after a pass.
const PROBES: usize = 32;
/// Work between two chances to cancel.
const WORK_PER_CHECK: usize = 100_000;

#[derive(Clone, Copy)]
enum Part {
    /// Empty, or in doubt.
    Bare,
    /// An index into the simple cells.
    Simple(usize),
    /// The part below the cut is at index `below`, and the part above follows it.
    Cut { axis: u8, at: f64, below: usize },
}

/// A cell left for the next pass.
struct Deferred {
    node: usize,
    bounds: Bounds,
    obstacle: Bounds,
}

pub(super) struct Tree<'a> {
    pub(super) scaled: &'a ScaledPolynomial,
    pub(super) bounds: Bounds,
    /// The simple cells. Some are empty after all.
    pub(super) cells: Vec<Bounds>,
    /// First the crossings of the box's own edges, then those of every cut's edges.
    pub(super) crossings: Vec<RootBracket>,
    pub(super) box_crossings: usize,
    pub(super) doubts: Vec<Doubt>,
    nodes: Vec<Part>,
    deferred: Vec<Deferred>,
    fractions: Point,
    max_cells: usize,
}

impl<'a> Tree<'a> {
    /// Cuts at `fractions` until every cell is settled, a place is found singular, or there are
    /// `max_cells` cells.
    pub(super) fn grow(
        scaled: &'a ScaledPolynomial,
        bounds: Bounds,
        fractions: Point,
        max_cells: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut tree = Self {
            scaled,
            bounds,
            cells: Vec::new(),
            crossings: Vec::new(),
            box_crossings: 0,
            doubts: Vec::new(),
            nodes: vec![Part::Bare],
            deferred: Vec::new(),
            fractions,
            max_cells,
        };
        control.check()?;
        let whole = scaled.expand(&bounds);
        tree.check_corners();
        tree.cross_edges(&whole)?;
        tree.box_crossings = tree.crossings.len();
        tree.visit(0, whole, scaled.slack(&bounds), FIRST_PASS * scaled.dimension(), control)?;
        while !tree.deferred.is_empty() {
            tree.seek_singular_points(control)?;
            if !tree.doubts.is_empty() || tree.nodes.len() >= max_cells {
                break;
            }
            tree.resume(control)?;
        }
        memory::reserve(&mut tree.doubts, tree.deferred.len())?;
        let unfinished = tree.deferred.iter().map(|cell| cell.bounds);
        tree.doubts.extend(unfinished.map(|bounds| Doubt::new(DoubtReason::WorkLimit, bounds)));
        Ok(tree)
    }

    fn resume(&mut self, control: &Control) -> Result<()> {
        for cell in std::mem::take(&mut self.deferred) {
            if self.nodes.len() >= self.max_cells {
                push(&mut self.deferred, cell)?;
                continue;
            }
            let form = self.scaled.expand(&cell.bounds);
            let slack = self.scaled.slack(&cell.bounds);
            self.visit(cell.node, form, slack, LATER_PASS * self.scaled.dimension(), control)?;
        }
        Ok(())
    }

    fn visit(
        &mut self,
        node: usize,
        mut form: Bernstein,
        mut slack: Slack,
        cuts_left: usize,
        control: &Control,
    ) -> Result<()> {
        if node.is_multiple_of(WORK_PER_CHECK.div_ceil(self.scaled.work_per_cell())) {
            control.check()?;
        }

        // Settle the cell if it can be.
        let bounds = *form.bounds();
        self.scaled.refresh(&mut form);
        if slack.value > STALE * form.range().magnitude() {
            slack = self.scaled.slack(&bounds);
        }
        let obstacle = match cell::examine(&form, &slack) {
            CellTopology::Empty => return Ok(()),
            CellTopology::Simple => {
                self.nodes[node] = Part::Simple(self.cells.len());
                return push(&mut self.cells, bounds);
            }
            CellTopology::Blocked(obstacle) => obstacle,
        };

        // Otherwise cut it, now or in a later pass.
        let Some((axis, at)) = self.choose_cut(&form, &obstacle) else {
            push(&mut self.deferred, Deferred { node, bounds, obstacle: obstacle.bounds })?;
            return self.give_up(obstacle.bounds);
        };
        if cuts_left == 0 || self.nodes.len() >= self.max_cells {
            return push(&mut self.deferred, Deferred { node, bounds, obstacle: obstacle.bounds });
        }
        let below = self.nodes.len();
        self.nodes[node] = Part::Cut { axis: axis as u8, at, below };
        memory::reserve(&mut self.nodes, 2)?;
        self.nodes.extend([Part::Bare; 2]);
        let parts = form.split_at(axis, at);
        if parts.iter().all(|part| part.range().sign() == 0) {
            self.cross_edges(&parts[0].face(axis, true))?;
        }
        for (child, part) in (below..).zip(parts) {
            self.visit(child, part, slack, cuts_left - 1, control)?;
        }
        Ok(())
    }

    /// The axis and coordinate of the next cut, unless no cut can help.
    fn choose_cut(&self, form: &Bernstein, obstacle: &Obstacle) -> Option<(usize, f64)> {
        if obstacle.faint && self.scaled.is_noise(&obstacle.bounds) {
            return None;
        }
        let axis = if obstacle.faint { cell::best_cut(form) } else { obstacle.axis };
        Some((axis, crossing::cut_at(form.bounds(), axis, self.fractions[axis])?))
    }

    /// Records the crossings of each edge of a box or a cut. In the plane a cut is its own edge.
    fn cross_edges(&mut self, form: &Bernstein) -> Result<()> {
        let axes = self.scaled.free_axes(form.bounds());
        for along in axes.clone().filter(|_| form.range().sign() == 0) {
            let mut edges = vec![form.clone()];
            for across in axes.clone().filter(|&axis| axis != along) {
                let faces = |face: &Bernstein| [false, true].map(|upper| face.face(across, upper));
                edges = edges.iter().flat_map(faces).collect();
            }
            for edge in edges {
                memory::reserve(&mut self.crossings, self.scaled.polynomial.degree())?;
                if let Err(part) = crossing::isolate(self.scaled, edge, along, &mut self.crossings)
                {
                    self.give_up(part)?;
                }
            }
        }
        Ok(())
    }

    /// A zero on a corner of the box could fall on either side of it.
    fn check_corners(&mut self) {
        for index in 0..1 << self.scaled.dimension() {
            let corner = Bounds::at(self.bounds.corner(index));
            if self.scaled.is_noise(&corner) {
                self.doubts.push(Doubt::new(DoubtReason::Singular, corner));
            }
        }
    }

    fn seek_singular_points(&mut self, control: &Control) -> Result<()> {
        let mut found = Vec::new();
        for cell in self.deferred.iter().step_by(self.deferred.len().div_ceil(PROBES)) {
            control.check()?;
            let inside = |point: &Point| self.bounds.contains(*point);
            if let Some(point) = critical::singular(self.scaled, &cell.obstacle).filter(inside) {
                let bounds = cell.obstacle.union(Bounds::at(point));
                found.push(Doubt { reason: DoubtReason::Singular, point, bounds });
            }
        }
        // These are the better located, so they lead.
        self.doubts.splice(..0, found);
        Ok(())
    }

    pub(super) fn give_up(&mut self, place: Bounds) -> Result<()> {
        push(&mut self.doubts, Doubt::new(DoubtReason::Singular, place))
    }

    /// The simple cells whose closed boxes hold a crossing: at most four.
    pub(super) fn locate(
        &mut self,
        crossing: &mut RootBracket,
        cells: &mut Vec<usize>,
    ) -> Result<()> {
        cells.clear();
        if self.descend(0, crossing, cells) { Ok(()) } else { self.give_up(crossing.segment) }
    }

    fn descend(&self, mut node: usize, crossing: &mut RootBracket, cells: &mut Vec<usize>) -> bool {
        while let Part::Cut { axis, at, below } = self.nodes[node] {
            let axis = usize::from(axis);
            let told = if axis == crossing.axis {
                crossing.narrow(self.scaled, at)
            } else {
                crossing.segment.lower[axis] != at || self.descend(below, crossing, cells)
            };
            if !told {
                return false;
            }
            node = below + usize::from(crossing.segment.lower[axis] >= at);
        }
        if let Part::Simple(cell) = self.nodes[node] {
            cells.push(cell);
        }
        true
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    memory::reserve(list, 1)?;
    list.push(item);
    Ok(())
}
