//! How often the faces wind round a point: at least once inside the solid, and not at all outside.
//!
//! It is the number of faces that a ray from the point leaves through, less the number it enters
//! through. Cavities, and solids that touch or overlap, need no special care. The count is right if
//! the ray slips through no gap and its roots are well conditioned. So a ray is given up for
//! another if it passes within the margin of an edge, seam or pole, or if it grazes a face.
//!
//! A *shell* is a set of faces that hang together. It winds round no point outside its box, so
//! each ray only counts one shell, and ends at that shell's box.

use super::contact::{Contact, ContactSource, GRAZING};
use super::line::Line;
use super::skin::Skin;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, DisjointSets, Hierarchy, Point, spread_direction, vector};

/// The directions that are tried. A point just past the tolerance from an edge loses under half.
const DIRECTIONS: usize = 251;
/// The step through them, which spreads any few that follow each other over the sphere.
const STRIDE: usize = 96;
/// If no ray is clear, this share of them must agree.
const MAJORITY: f64 = 0.75;
/// The first ray heads for the nearest side of the box, tilted off the directions of CAD models.
const TILT: Point = [0.237_1, 0.163_9, 0.311_3];

#[derive(Debug)]
pub(crate) struct Shells {
    /// The number of each face's shell.
    pub of_face: Vec<usize>,
    pub boxes: Vec<Bounds>,
    tree: Hierarchy,
}

impl Shells {
    /// From the sets of faces that hang together.
    pub(super) fn new(skin: &Skin, mut sets: DisjointSets) -> Result<Self> {
        let mut of_face: Vec<usize> = memory::with_capacity(skin.faces.len())?;
        let mut count = 0;
        for face in 0..skin.faces.len() {
            // A set is named by its least member.
            let first = sets.find(face);
            of_face.push(if first == face { count } else { of_face[first] });
            count += usize::from(first == face);
        }
        let mut boxes: Vec<Option<Bounds>> = memory::filled(None, count)?;
        let cells = skin.cells.iter().map(|cell| (cell.face, cell.bounds));
        for (face, bounds) in
            cells.chain(skin.arcs.iter().map(|arc| (arc.source.face, arc.curve.bounds())))
        {
            let shell = &mut boxes[of_face[face]];
            *shell = Some(shell.map_or(bounds, |so_far| so_far.union(bounds)));
        }
        let padded = |bounds: Option<Bounds>| {
            bounds.expect("a face has an arc").widened([skin.scales.tolerance; 3])
        };
        let boxes = memory::collect(boxes.into_iter().map(padded))?;
        memory::require(count * Hierarchy::BYTES_PER_ITEM)?;
        let tree = Hierarchy::new(boxes.iter().copied().enumerate());
        Ok(Self { of_face, boxes, tree })
    }

    /// The winding number about a point that is farther than the tolerance from every face.
    pub(crate) fn winding(&self, skin: &Skin, point: Point, control: &Control) -> Result<i32> {
        let mut winding = 0;
        self.tree.search(
            |bounds| (bounds.squared_distance_to(point) == 0.0).then_some(0.0),
            |shell| {
                winding += self.winding_of(skin, shell, point, control)?;
                Ok(0.0)
            },
        )?;
        Ok(winding)
    }

    fn winding_of(
        &self,
        skin: &Skin,
        shell: usize,
        point: Point,
        control: &Control,
    ) -> Result<i32> {
        let mut doubtful = Vec::new();
        for attempt in 0..DIRECTIONS {
            let direction = match attempt {
                0 => way_out(&self.boxes[shell], point),
                _ => spread_direction(3, attempt * STRIDE % DIRECTIONS, DIRECTIONS),
            };
            let (count, is_clear) = self.count(skin, shell, &Line::new(point, direction))?;
            if is_clear {
                return Ok(count);
            }
            doubtful.push(count);
            control.check()?;
        }
        // Edges hem the point in. Few of the rays that passed near one really slipped through.
        doubtful.sort_unstable();
        let median = doubtful[DIRECTIONS / 2];
        let agreeing = doubtful.iter().filter(|&&count| count == median).count();
        ensure!(
            agreeing as f64 >= MAJORITY * DIRECTIONS as f64,
            NotConverged,
            "the side of {point:?} is undecided, since gaps surround it; repair the faces there"
        );
        Ok(median)
    }

    /// The count along one ray, and whether it can be trusted.
    fn count(&self, skin: &Skin, shell: usize, ray: &Line) -> Result<(i32, bool)> {
        let range = ray.clip(&self.boxes[shell], [0.0, f64::INFINITY]).unwrap_or_default();
        let mut count = 0;
        let mut is_clear = true;
        let on_face = |contact: Contact| {
            let is_root = contact.source == ContactSource::Root;
            is_clear &= is_root && contact.cosine.abs() > GRAZING;
            count += i32::from(is_root) * contact.cosine.signum() as i32;
            f64::INFINITY
        };
        let certain = skin.meet_faces(ray, range, |face| self.of_face[face] == shell, on_face)?;
        skin.meet_edges(ray, range, |contact| {
            is_clear &= self.of_face[contact.place.face] != shell;
            is_clear
        })?;
        Ok((count, certain && is_clear))
    }
}

fn way_out(bounds: &Bounds, point: Point) -> Point {
    let mut direction = TILT;
    let depth =
        |side: usize| ([bounds.lower, bounds.upper][side % 2][side / 2] - point[side / 2]).abs();
    let nearest = (0..6).min_by(|&a, &b| depth(a).total_cmp(&depth(b))).unwrap_or(0);
    direction[nearest / 2] = if nearest % 2 == 0 { -1.0 } else { 1.0 };
    vector::scale(direction, vector::norm(direction).recip())
}
