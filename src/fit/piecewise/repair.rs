//! From a spline to one that keeps the promise: proven pieces, each with data, and one if asked.
//!
//! The proof itself finds the faults. A piece that too few points support is erased, by giving its
//! inside the sign of its outside. Pieces are joined by thin tubes, along a minimum spanning tree
//! of their gaps. Then the proof is repeated.

use super::brush::Brush;
use super::guides::Guides;
use super::samples::{self, Sample};
use super::{feet, handles};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::kd_tree::KdTree;
use crate::geometry::{Point, thinned, vector};
use crate::implicit::piecewise::dissection::{Disc, Dissection};
use crate::implicit::piecewise::octree::{Cube, MAX_LEVEL};
use crate::implicit::piecewise::pieces::Pieces;
use crate::implicit::piecewise::spline::Spline;
use crate::implicit::piecewise::window::CELL_LEVELS;

/// Scans need up to four.
const ROUNDS: usize = 32;
/// What is added to a function whose zero set touches a line of the grid, or itself: far above
/// rounding, and far below any tolerance that can be met.
const NUDGE: f64 = 1e-10;
/// The value that a change aims for, in cells. It grows by as much with each round.
const DEPTH: f64 = 0.1;
/// Attempts to remove handles, and their `DEPTH`.
const HANDLE_ROUNDS: usize = 2;
const HANDLE_DEPTH: f64 = 0.05;
/// The points of a piece between which gaps are measured.
const GAP_POINTS: usize = 20_000;
/// The most cells along a tube.
const TUBE_CELLS: f64 = 2048.0;
/// Bisections that put a point on a disc closely enough to measure a gap.
const BISECTIONS: usize = 5;
const FINEST_CELL: u8 = MAX_LEVEL + CELL_LEVELS;

/// What the pieces must satisfy.
pub(super) struct Rules<'a> {
    pub samples: &'a [Sample],
    pub guides: &'a Guides,
    /// The distinct points that a piece needs.
    pub least_support: usize,
    pub one_piece: bool,
    /// The widest cell of a tube. Its ends move the zero set by about as much.
    pub tube_cell: f64,
}

/// A spline with its proof.
pub(super) struct Repaired {
    pub spline: Spline,
    pub dissection: Dissection,
    pub pieces: Pieces,
    /// The length of the longest tube that joins two pieces, or zero.
    pub longest_tube: f64,
}

impl Repaired {
    /// The pieces and the handles together.
    fn complexity(&self) -> [usize; 2] {
        [self.pieces.list.len(), self.pieces.list.iter().map(|piece| piece.genus).sum()]
    }
}

pub(super) fn repair(spline: Spline, rules: &Rules, control: &Control) -> Result<Repaired> {
    let mut fit = settle_pieces(spline, rules, control)?;
    for round in 1..=HANDLE_ROUNDS {
        let [pieces, handles] = fit.complexity();
        if handles == 0 {
            break;
        }
        let saddles = handles::unsupported(&fit.spline, rules.samples, rules.guides, control)?;
        if saddles.is_empty() {
            break;
        }
        let mut brush = Brush::default();
        for saddle in saddles {
            let goal = -(HANDLE_DEPTH * round as f64).copysign(saddle.value);
            brush.dab(&fit.spline, saddle.point, saddle.level, goal);
        }
        let mut spline = fit.spline.clone();
        brush.apply(&mut spline, control)?;
        let changed = settle_pieces(spline, rules, control)?;
        let [new_pieces, new_handles] = changed.complexity();
        if new_pieces > pieces || new_handles >= handles {
            break;
        }
        fit = Repaired { longest_tube: changed.longest_tube.max(fit.longest_tube), ..changed };
    }
    Ok(fit)
}

fn settle_pieces(mut spline: Spline, rules: &Rules, control: &Control) -> Result<Repaired> {
    let mut longest_tube = 0.0;
    for round in 1..=ROUNDS {
        let dissection = Dissection::new(&spline, control)?;
        let pieces = Pieces::new(&spline, &dissection, control)?;
        if pieces.doubt.is_some() {
            spline.raise(NUDGE * round as f64, control)?;
            continue;
        }
        let mut members = memory::filled(Vec::new(), pieces.list.len())?;
        for (disc, &owner) in dissection.discs.iter().zip(&pieces.owners) {
            memory::reserve(&mut members[owner as usize], 1)?;
            members[owner as usize].push(disc);
        }
        let state = State { spline: &spline, dissection: &dissection, pieces: &pieces, rules };

        // Find the pieces without data.
        let mut is_faulty = memory::filled(false, members.len())?;
        for (piece, discs) in members.iter().enumerate() {
            is_faulty[piece] = !state.is_supported(piece, discs, control)?;
        }
        ensure!(
            is_faulty.contains(&false),
            Degenerate,
            "the points enclose nothing that a piecewise model can follow; give more points, or \
             their outward normals"
        );

        let mut brush = Brush::default();
        let depth = DEPTH * round as f64;
        if is_faulty.contains(&true) {
            for piece in (0..members.len()).filter(|&piece| is_faulty[piece]) {
                state.erase(piece, &members[piece], depth, &mut brush, control)?;
            }
        } else if rules.one_piece && members.len() > 1 {
            for ends in spanning_gaps(&spline, &members, control)? {
                longest_tube = vector::distance(ends[0], ends[1]).max(longest_tube);
                state.join(ends, depth, &mut brush);
            }
        } else {
            drop(members);
            return Ok(Repaired { spline, dissection, pieces, longest_tube });
        }
        brush.apply(&mut spline, control)?;
    }
    fail!(
        NotConverged,
        "the pieces of the fit could not be proven and matched to the data; check the normals, or \
         use a robust loss"
    )
}

struct State<'a> {
    spline: &'a Spline,
    dissection: &'a Dissection,
    pieces: &'a Pieces,
    rules: &'a Rules<'a>,
}

impl State<'_> {
    fn piece_at(&self, point: Point) -> Option<usize> {
        self.dissection.disc_at(point).map(|disc| self.pieces.owners[disc] as usize)
    }

    /// Whether enough points have their feet on a piece, and face its way.
    fn is_supported(&self, piece: usize, discs: &[&Disc], control: &Control) -> Result<bool> {
        let tree = self.spline.tree();
        let needed = self.rules.least_support;
        let mut blocks = memory::collect(discs.iter().map(|disc| tree.holder(disc.cube)))?;
        blocks.dedup();
        blocks.sort_unstable();
        blocks.dedup();
        let mut supporters = Vec::new();
        for block in blocks {
            control.check()?;
            for (at, sample) in
                samples::in_cube(self.rules.samples, tree.cube(block)).iter().enumerate()
            {
                control.check_at(at)?;
                let Some(foot) = feet::walk(self.spline, sample.point, sample.point) else {
                    continue;
                };
                let supports = sample.weight > 0.0
                    && self.piece_at(foot.point) == Some(piece)
                    && vector::dot(foot.normal, sample.normal()) >= 0.0;
                if supports && !supporters.contains(&sample.point) {
                    supporters.push(sample.point);
                }
                if supporters.len() >= needed {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Plans to give the inside of a piece the sign that lies round it.
    fn erase(
        &self,
        piece: usize,
        discs: &[&Disc],
        depth: f64,
        brush: &mut Brush,
        control: &Control,
    ) -> Result<()> {
        let list = &self.pieces.list;
        let nesting = std::iter::successors(list[piece].parent, |&it| list[it].parent).count();
        let is_solid = nesting.is_multiple_of(2);
        let goal = if is_solid { depth } else { -depth };
        for disc in discs {
            control.check()?;
            let inside = if is_solid { disc.negative } else { !disc.negative };
            for corner in (0..self.spline.tree().octants()).filter(|it| (inside >> it) & 1 == 1) {
                let point = disc.cube.corner(corner);
                brush.dab(self.spline, point, self.harmless_level(point), goal);
            }
            // Where the first edge enters the piece, go on along it to the other side.
            let mut point = disc.cube.corner(1);
            let is_inside = |point: Point| {
                (self.spline.value(point) < 0.0) == is_solid
                    && self.piece_at(point).is_none_or(|other| other == piece)
            };
            while inside & 0b11 == 0b10
                && point[0] < list[piece].bounds.upper[0]
                && is_inside(point)
            {
                let level = self.harmless_level(point);
                brush.dab(self.spline, point, level, goal);
                point[0] += Cube::at(level, point).width();
            }
        }
        Ok(())
    }

    /// The level of the spline's cell at a point.
    fn cell_level(&self, point: Point) -> u8 {
        let tree = self.spline.tree();
        tree.cube(tree.holder(Cube::at(MAX_LEVEL, point))).level + CELL_LEVELS
    }

    /// The coarsest level whose coefficients near a point spare the data and the unit cube's rim.
    fn harmless_level(&self, point: Point) -> u8 {
        let guides = self.rules.guides;
        let axes = 0..self.spline.dimension();
        let to_rim = axes.map(|k| point[k].min(1.0 - point[k])).fold(1.0, f64::min);
        let to_data = guides.nearest(point).1.max(guides.median_spacing());
        level_within(to_rim.min(to_data) / 3.0).max(self.cell_level(point))
    }

    /// Plans a tube between points of two pieces, with the sign opposite to that between them.
    fn join(&self, [from, to]: [Point; 2], depth: f64, brush: &mut Brush) {
        let chord = vector::sub(to, from);
        let length = vector::norm(chord);
        let goal = -(2.0 * depth).copysign(self.spline.value(vector::step(from, 0.5, chord)));
        let finest = self.cell_level(from).max(self.cell_level(to));
        let level = finest.max(level_within(self.rules.tube_cell));
        let level = level.min(level_within(length / TUBE_CELLS));
        let steps = (2.0 * length / Cube::at(level, from).width()).ceil().max(1.0);
        for step in 0..=steps as usize {
            brush.dab(self.spline, vector::step(from, step as f64 / steps, chord), level, goal);
        }
    }
}

/// The coarsest level whose cells are at most this wide.
fn level_within(width: f64) -> u8 {
    ((-width.log2()).ceil() as u8).clamp(CELL_LEVELS, FINEST_CELL)
}

/// The ends of the gaps in a minimum spanning tree of the pieces, by Prim's algorithm.
fn spanning_gaps(
    spline: &Spline,
    members: &[Vec<&Disc>],
    control: &Control,
) -> Result<Vec<[Point; 2]>> {
    let points = control.map(members, |discs, _| {
        memory::collect(thinned(discs, GAP_POINTS).iter().map(|it| it.point(spline, BISECTIONS)))
    })?;
    let largest = (0..points.len()).max_by_key(|&piece| points[piece].len()).unwrap_or(0);

    // Each piece that is still apart, with its squared gap to the tree and that gap's ends.
    let mut apart =
        memory::collect((0..points.len()).map(|it| (it, f64::INFINITY, [[0.0; 3]; 2])))?;
    let mut gaps = memory::with_capacity(points.len())?;
    let mut newest = apart.swap_remove(largest).0;
    while !apart.is_empty() {
        let tree = KdTree::new(&points[newest], control)?;
        for (piece, least, ends) in &mut apart {
            control.check()?;
            for &point in &points[*piece] {
                let (nearest, square) = tree.nearest(point);
                if square < *least {
                    *least = square;
                    *ends = [points[newest][nearest], point];
                }
            }
        }
        let next = (0..apart.len()).min_by(|&a, &b| apart[a].1.total_cmp(&apart[b].1));
        let (piece, _, ends) = apart.swap_remove(next.expect("a piece is apart"));
        gaps.push(ends);
        newest = piece;
    }
    Ok(gaps)
}
