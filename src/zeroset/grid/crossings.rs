//! The vertices: one zero on each minimal edge whose ends differ in sign.
//!
//! An edge is minimal if no cell round it divides it. They are all found by one recursion over
//! cells, the faces between them and the edges between those (Ju, Losasso, Schaefer and Warren, *Dual
//! contouring of Hermite data*, 2002), so cells of any sizes may be neighbours. After some cells have
//! been split, the recursion visits only what touches them.

use super::tree::{Cell, CellId, EMPTY, Key, OUTSIDE, Tree};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::Point;
use crate::solve::bracket::NewtonBracket;
use crate::zeroset::level::LevelSet;

/// Cheap roots in one task.
const TASK: usize = 1024;
const NO_LINK: u32 = u32::MAX;

/// The two axes across `axis`, in right-handed order.
#[inline]
pub(super) fn across(axis: usize) -> [usize; 2] {
    [[1, 2], [2, 0], [0, 1]][axis]
}

/// A minimal edge that the zero set crosses.
pub(super) struct CrossedEdge {
    /// The leaves round it. Bit 0 of the index says which side of the first axis across it, and bit
    /// 1 of the second. A large leaf may fill two places.
    pub around: [CellId; 4],
    pub axis: u8,
    /// Whether the function is negative at the lower end.
    pub rises: bool,
    /// The place of the smallest leaf, of which it is a whole edge.
    owner: u8,
    /// Whether no leaf round it has been split since.
    pub is_current: bool,
    /// For each place, the next link in the list of its leaf. A link is `4·crossing + place`.
    links: [u32; 4],
}

impl CrossedEdge {
    /// The octant of the owner's corner at the lower end.
    #[inline]
    fn lower_corner(axis: usize, owner: usize) -> usize {
        let [u, v] = across(axis);
        (!owner & 1) << u | (!owner >> 1 & 1) << v
    }

    #[inline]
    pub fn ends(&self, tree: &Tree) -> [Key; 2] {
        let cell = tree.cell(self.around[usize::from(self.owner)]);
        let lower = Self::lower_corner(self.axis.into(), self.owner.into());
        [cell.key(lower), cell.key(lower | 1 << self.axis)]
    }
}

/// A zero, in unit coordinates.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub point: Point,
    /// Towards the positive side, or zero.
    pub normal: Point,
}

#[derive(Default)]
pub(super) struct Crossings {
    pub list: Vec<CrossedEdge>,
    /// One for each crossing.
    pub vertices: Vec<Vertex>,
    /// For each cell, the first link of the list of the crossings on its boundary.
    heads: Vec<u32>,
}

impl Crossings {
    /// The current crossings on a leaf's boundary, each with the leaf's place round it.
    #[inline]
    pub fn of_leaf(&self, leaf: CellId) -> impl Iterator<Item = (usize, usize)> {
        let follow =
            |link: u32| (link != NO_LINK).then_some((link as usize / 4, link as usize % 4));
        let first = follow(self.heads[leaf as usize]);
        std::iter::successors(first, move |&(index, place)| follow(self.list[index].links[place]))
            .filter(|&(index, _)| self.list[index].is_current)
    }

    /// Forgets the crossings on a leaf that is about to be split.
    pub fn retire(&mut self, leaf: CellId) {
        let mut link = std::mem::replace(&mut self.heads[leaf as usize], NO_LINK);
        while link != NO_LINK {
            let crossing = &mut self.list[link as usize / 4];
            crossing.is_current = false;
            link = crossing.links[link as usize % 4];
        }
    }

    /// Finds the crossings that touch a fresh leaf. Returns the leaves round them, in order.
    pub fn update(
        &mut self,
        tree: &Tree,
        set: &LevelSet,
        control: &Control,
    ) -> Result<Vec<CellId>> {
        let first = self.list.len();
        let mut finder = EdgeFinder { tree, control, found: &mut self.list, steps: 0 };
        finder.root()?;

        // Link each to its leaves.
        let new_cells = tree.cells.len() - self.heads.len();
        memory::reserve(&mut self.heads, new_cells)?;
        self.heads.resize(tree.cells.len(), NO_LINK);
        let mut touched = Vec::new();
        for (index, crossing) in self.list.iter_mut().enumerate().skip(first) {
            control.check_at(index)?;
            memory::reserve(&mut touched, 4)?;
            for (place, leaf) in crossing.around.into_iter().enumerate() {
                let Some(head) = self.heads.get_mut(leaf as usize) else { continue };
                let latest = (*head != NO_LINK).then_some(*head as usize / 4);
                if latest == Some(index) {
                    continue;
                }
                if latest.is_none_or(|latest| latest < first) {
                    touched.push(leaf);
                }
                crossing.links[place] = std::mem::replace(head, (4 * index + place) as u32);
            }
        }

        let fresh = &self.list[first..];
        let vertices = control.map_chunks(fresh.len(), set.cost().batch(TASK), |range, _| {
            Ok(locate(&fresh[range], tree, set))
        })?;
        if self.vertices.is_empty() {
            self.vertices = vertices;
        } else {
            memory::reserve(&mut self.vertices, vertices.len())?;
            self.vertices.extend(vertices);
        }
        Ok(touched)
    }
}

/// The zeros on edges, by Newton steps that share each batch of evaluations.
fn locate(crossings: &[CrossedEdge], tree: &Tree, set: &LevelSet) -> Vec<Vertex> {
    let mut points = Vec::with_capacity(crossings.len());
    let mut brackets = Vec::with_capacity(crossings.len());
    for crossing in crossings {
        let ends = crossing.ends(tree).map(|end| tree.point(end));
        let [lower, upper] = ends.map(|end| end[usize::from(crossing.axis)]);
        let [negative, positive] = if crossing.rises { [lower, upper] } else { [upper, lower] };
        points.push(ends[0]);
        brackets.push(NewtonBracket::new(negative, positive));
    }

    let mut gradients = vec![[0.0; 3]; crossings.len()];
    let mut open: Vec<usize> = (0..crossings.len()).collect();
    let mut probes = Vec::with_capacity(crossings.len());
    let place = |mut point: Point, index: usize, bracket: &NewtonBracket| {
        point[usize::from(crossings[index].axis)] = bracket.at;
        point
    };
    while !open.is_empty() {
        probes.clear();
        probes.extend(open.iter().map(|&index| place(points[index], index, &brackets[index])));
        let found = set.function().values_and_gradients(&probes);
        for (&index, (value, gradient)) in open.iter().zip(found) {
            gradients[index] = gradient;
            brackets[index].step(value, gradient[usize::from(crossings[index].axis)]);
        }
        open.retain(|&index| !brackets[index].is_done());
    }

    let vertex = |index: usize| Vertex {
        point: set.frame.to_world(place(points[index], index, &brackets[index])),
        normal: set.normal(gradients[index]),
    };
    (0..crossings.len()).map(vertex).collect()
}

struct EdgeFinder<'a> {
    tree: &'a Tree,
    control: &'a Control,
    found: &'a mut Vec<CrossedEdge>,
    steps: usize,
}

/// What the cells at a face or edge call for.
enum Visit {
    Skip,
    Leaves,
    Descend,
}

impl EdgeFinder<'_> {
    fn root(&mut self) -> Result<()> {
        let beyond = |axis: usize, is_upper: bool| OUTSIDE + 2 * axis as u32 + u32::from(is_upper);
        let is_plane = self.tree.dimension == 2;
        if !is_plane {
            self.cell(0)?;
        }
        for axis in 0..3 {
            // The root's own faces and edges; in the plane, those at the bottom.
            if !is_plane || axis == 2 {
                self.face(axis, [beyond(axis, false), 0])?;
            }
            if !is_plane {
                self.face(axis, [0, beyond(axis, true)])?;
            }
            let [u, v] = across(axis);
            for place in 0..4 {
                if is_plane && (axis == 2 || CrossedEdge::lower_corner(axis, place) >= 4) {
                    continue;
                }
                let mut around = [beyond(v, place & 2 == 0); 4];
                around[place] = 0;
                around[place ^ 1] = beyond(u, place & 1 == 0);
                self.edge(axis, around)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn plan<const N: usize>(&self, ids: [CellId; N]) -> Visit {
        if ids.contains(&EMPTY) {
            return Visit::Skip;
        }
        let mut is_fresh = false;
        let mut are_leaves = true;
        for cell in ids.iter().filter_map(|&id| self.tree.cells.get(id as usize)) {
            is_fresh |= cell.is_fresh;
            are_leaves &= cell.is_leaf();
        }
        match (is_fresh, are_leaves) {
            (false, _) => Visit::Skip,
            (true, true) => Visit::Leaves,
            (true, false) => Visit::Descend,
        }
    }

    /// The edges inside a cell.
    fn cell(&mut self, id: CellId) -> Result<()> {
        let Visit::Descend = self.plan([id]) else { return Ok(()) };
        let children = self.tree.children(id);
        children.into_iter().try_for_each(|child| self.cell(child))?;
        for axis in 0..3 {
            let [u, v] = across(axis);
            let octants = [0, 1 << u, 1 << v, 1 << u | 1 << v];
            for lower in octants {
                self.face(axis, [children[lower], children[lower | 1 << axis]])?;
            }
            for half in [0, 1 << axis] {
                self.edge(axis, octants.map(|octant| children[octant | half]))?;
            }
        }
        Ok(())
    }

    /// The edges inside the face between a lower and an upper cell.
    #[inline(always)]
    fn face(&mut self, axis: usize, pair: [CellId; 2]) -> Result<()> {
        let Visit::Descend = self.plan(pair) else { return Ok(()) };
        self.divided_face(axis, pair)
    }

    fn divided_face(&mut self, axis: usize, pair: [CellId; 2]) -> Result<()> {
        self.steps += 1;
        self.control.check_at(self.steps)?;
        let [below, above] = pair.map(|id| self.tree.children(id));
        let [u, v] = across(axis);
        // The two cells at the quarter of the face with these bits.
        let quarter = |bits: usize| [below[bits | 1 << axis], above[bits]];
        for bits in [0, 1 << u, 1 << v, 1 << u | 1 << v] {
            self.face(axis, quarter(bits))?;
        }
        for half in 0..2 {
            // Across u lie v and then `axis`; across v lie `axis` and then u.
            let [first, second] = [0, 1 << v].map(|side| quarter(half << u | side));
            self.edge(u, [first[0], second[0], first[1], second[1]])?;
            let [first, second] = [0, 1 << u].map(|side| quarter(half << v | side));
            self.edge(v, [first[0], first[1], second[0], second[1]])?;
        }
        Ok(())
    }

    #[inline(always)]
    fn edge(&mut self, axis: usize, around: [CellId; 4]) -> Result<()> {
        match self.plan(around) {
            Visit::Skip => Ok(()),
            Visit::Leaves => self.minimal_edge(axis, around),
            Visit::Descend => self.divided_edge(axis, around),
        }
    }

    fn divided_edge(&mut self, axis: usize, around: [CellId; 4]) -> Result<()> {
        for half in [0, 1 << axis] {
            let child = |place: usize| {
                self.tree.child(around[place], CrossedEdge::lower_corner(axis, place) | half)
            };
            self.edge(axis, [child(0), child(1), child(2), child(3)])?;
        }
        Ok(())
    }

    fn minimal_edge(&mut self, axis: usize, around: [CellId; 4]) -> Result<()> {
        let leaves =
            (0..4).filter_map(|place| Some((place, self.tree.cells.get(around[place] as usize)?)));
        let smallest = leaves.max_by_key(|leaf: &(usize, &Cell)| leaf.1.level);
        let Some((owner, cell)) = smallest else { return Ok(()) };
        let lower = CrossedEdge::lower_corner(axis, owner);
        let [rises, falls] = [lower, lower | 1 << axis].map(|end| cell.negative >> end & 1 == 1);
        if rises != falls {
            memory::reserve(self.found, 1)?;
            self.found.push(CrossedEdge {
                around,
                axis: axis as u8,
                rises,
                owner: owner as u8,
                is_current: true,
                links: [NO_LINK; 4],
            });
        }
        Ok(())
    }
}
