//! The section of a solid by a plane, as loops that have the material on their left.
//!
//! Planes that people choose hold faces, edges and vertices of the solid, or touch it. So the cut
//! is made a little *behind* the plane, where it crosses every face and edge that it meets, and is
//! projected onto the plane. The depth starts at rounding. It grows, up to a few tolerances, until
//! all pieces link into closed loops.

use super::chain::{Chain, Tips, chains, successors};
use super::graphs::{edge_crossings, graphs_in};
use super::plane::CuttingPlane;
use super::sample::Sampler;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::query::sections::{Branch, Section, SectionOptions, Station, Strand};
use crate::solid::{EdgeArc, FaceCell, Solid, Tile};

/// The first depth in roundings of a point, and the factor by which it grows. Neither is round, so
/// that no depth meets a feature of the solid.
const FIRST_DEPTH: f64 = 12.3;
const DEEPENING: f64 = 7.7;
/// The last depth: the greater of these multiples of the solid's tolerance and the section's.
const LAST_DEPTH: [f64; 2] = [4.3, 0.23];
/// An edge is in the plane if all of it is within the tolerance, and some of it within this share
/// of the size. The cut then starts at this multiple of the edge's depth.
const IN_PLANE: f64 = 1e-7;
const CLEARANCE: f64 = 1.3;
/// Ends within this many accuracies of the arcs, or this share of the size, are one point.
const SAME_POINT: [f64; 2] = [4.0, 1e-11];
/// Two faces may end this many tolerances apart. A wider link must stay as near to the faces,
/// which it does where the plane runs nearly along a gap.
const WIDEST_GAP: f64 = 2.0;
const LINK_TESTS: [f64; 5] = [0.5, 0.11, 0.29, 0.73, 0.91];
/// A generous bound on what a vertex and its share of the splines take in the result.
const BYTES_PER_VERTEX: usize = 512;

impl Solid {
    /// The loops in which the plane through `point` cuts the solid. A vertex's first patch is its
    /// face. The options' tolerances are those of the splines and the chords; `gap` must be 0.
    ///
    /// Seen from where `normal` points, outer loops run anticlockwise and holes clockwise. They
    /// bound the material just behind the plane, so a face in the plane counts if its outward
    /// normal is the plane's. An open shell may give branches that are not closed.
    pub fn section(
        &self,
        point: Point,
        normal: Point,
        options: &SectionOptions,
        control: &Control,
    ) -> Result<Section> {
        let cut = Cut::new(self, point, normal, options)?;
        let control = &control.nested();
        let SectionOptions { tolerance, chord_tolerance, .. } = cut.options;
        let finest = tolerance.min(chord_tolerance);
        let last_depth = (LAST_DEPTH[0] * self.tolerance()).max(LAST_DEPTH[1] * finest);
        let mut depth = cut.first_depth();
        loop {
            if let Some(branches) = cut.branches(depth, control)? {
                let pictured = Some((self.clone(), [point, cut.plane.normal]));
                return Ok(Section { cut: pictured, ..Section::new(branches, tolerance) });
            }
            ensure!(
                depth < last_depth,
                NotConverged,
                "the section does not close, since the plane grazes the faces or their gaps; move \
                 the plane a little, or raise the tolerance"
            );
            depth = last_depth.min(DEEPENING * depth);
        }
    }
}

struct Cut<'a> {
    solid: &'a Solid,
    plane: CuttingPlane,
    options: SectionOptions,
    same_point: f64,
    widest_gap: f64,
}

impl<'a> Cut<'a> {
    fn new(
        solid: &'a Solid,
        point: Point,
        normal: Point,
        options: &SectionOptions,
    ) -> Result<Self> {
        let finite = point.iter().chain(&normal).all(|x| x.is_finite());
        ensure!(
            finite,
            NotFinite,
            "the plane's point or normal is NaN or infinite; use finite ones"
        );
        let Some(normal) = vector::unit(normal) else {
            fail!(InvalidArgument, "normal has no direction; give a vector that is not zero");
        };
        let scales = &solid.skin().scales;
        let options = options.settled([scales.size; 2], scales.noise)?;
        ensure!(options.gap == 0.0, InvalidArgument, "a solid has its own tolerance; make gap 0");
        let same_point = (SAME_POINT[0] * scales.accuracy).max(SAME_POINT[1] * scales.size);
        Ok(Self {
            solid,
            plane: CuttingPlane { normal, level: vector::dot(normal, point) },
            options,
            same_point,
            widest_gap: WIDEST_GAP * (scales.tolerance + same_point),
        })
    }

    /// A depth that is clear of the edges in the plane.
    fn first_depth(&self) -> f64 {
        let skin = self.solid.skin();
        let near = skin.scales.tolerance.min(IN_PLANE * skin.scales.size);
        let depth_of = |edge: &[EdgeArc]| {
            let points = edge.iter().flat_map(|arc| arc.curve.control_points());
            let heights = points.map(|point| self.plane.height(point));
            let least = heights.clone().fold(f64::INFINITY, f64::min);
            let most = heights.fold(f64::NEG_INFINITY, f64::max);
            let is_within = most.max(-least) <= skin.scales.tolerance;
            if is_within && least <= near && most >= -near { -least } else { 0.0 }
        };
        let deepest = skin.arcs.chunk_by(EdgeArc::shares_edge).map(depth_of).fold(0.0, f64::max);
        CLEARANCE * deepest + FIRST_DEPTH * skin.scales.noise
    }

    /// The branches at a depth behind the plane, if they close.
    fn branches(&self, depth: f64, control: &Control) -> Result<Option<Vec<Branch>>> {
        // Cut each face that the plane may meet.
        let skin = self.solid.skin();
        let behind = CuttingPlane { level: self.plane.level - depth, ..self.plane };
        let mut met = memory::with_capacity(skin.cells.len())?;
        met.extend(skin.cells.iter().filter(|cell| behind.meets(&cell.bounds, skin.scales.noise)));
        let mut by_face = memory::with_capacity(met.len())?;
        by_face.extend(met.chunk_by(|a, b| a.face == b.face));
        let mut strands = Vec::new();
        for found in control.map(by_face, |cells, control| self.strands(cells, &behind, control))? {
            let Some(found) = found else { return Ok(None) };
            memory::reserve(&mut strands, found.len())?;
            strands.extend(found);
        }

        memory::require(
            strands.iter().map(|strand| strand.vertices.len()).sum::<usize>() * BYTES_PER_VERTEX,
        )?;

        // Link the strands, and check the links that are wider than a gap.
        let tips = memory::collect(strands.iter().map(tips_of))?;
        let reach = if self.solid.is_closed() { skin.scales.size } else { self.widest_gap };
        let next = successors(&tips, &self.plane, [self.same_point, reach], control)?;
        for (from, &to) in next.iter().enumerate() {
            let holds = match to {
                Some(to) => self.is_bridge([tips[from].points[1], tips[to].points[0]], depth)?,
                None => !self.solid.is_closed(),
            };
            if !holds {
                return Ok(None);
            }
        }

        // A loop that would fit in a gap is a strand that was linked to itself across it.
        let mut unused = memory::collect(strands.into_iter().map(Some))?;
        let mut branches = Vec::new();
        for Chain { pieces, closed } in chains(&next)? {
            control.check()?;
            let mut ordered = memory::with_capacity(pieces.len())?;
            ordered.extend(pieces.iter().filter_map(|&piece| unused[piece].take()));
            if ordered.iter().map(Strand::length).sum::<f64>() > 2.0 * self.widest_gap {
                memory::reserve(&mut branches, 1)?;
                branches.push(Branch::from_strands(&ordered, closed, self.options.tolerance));
            }
        }
        Ok(Some(branches))
    }

    /// The strands in some cells of one face, or `None` if they cannot be told apart.
    fn strands(
        &self,
        cells: &[&FaceCell],
        behind: &CuttingPlane,
        control: &Control,
    ) -> Result<Option<Vec<Strand>>> {
        let skin = self.solid.skin();
        let number = cells[0].face;
        let face = &skin.faces[number];
        let crossings = edge_crossings(face, skin.arcs_of(number), behind)?;
        let mut strands = Vec::new();
        for tile in cells.iter().flat_map(|cell| Tile::covering(cell, face)) {
            control.check()?;
            let Some(graphs) = graphs_in(&tile, face, &crossings, behind, control)? else {
                return Ok(None);
            };
            memory::reserve(&mut strands, graphs.len())?;
            for graph in &graphs {
                let sampler = Sampler { number, face, tile: &tile, graph, plane: &self.plane };
                strands.extend(sampler.strand(&self.options, self.same_point, control)?);
            }
        }
        Ok(Some(strands))
    }

    /// Whether a link between two strands follows the faces.
    fn is_bridge(&self, [from, to]: [Point; 2], depth: f64) -> Result<bool> {
        if vector::distance(from, to) <= self.widest_gap {
            return Ok(true);
        }
        for share in LINK_TESTS {
            let point = vector::step(from, share, vector::sub(to, from));
            if self.solid.skin().nearest(point, self.widest_gap + depth)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn tips_of(strand: &Strand) -> Tips {
    let ends: [&Station; 2] = [&strand.knots[0], &strand.knots[strand.knots.len() - 1]];
    Tips { points: ends.map(Station::point), tangents: ends.map(Station::tangent) }
}
