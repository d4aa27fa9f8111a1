//! Points spread over the faces of a mesh, evenly by area.
//!
//! Laid end to end, the triangles' areas make one interval, and point k of n sits at (k + ½)/n of
//! it. So every triangle gets its share to within one point. A point at the fraction r of its own
//! triangle ABC lies on the segment parallel to BC that cuts off that fraction of the area, at
//!
//! ```text
//! P = A + √r·((1 − s)·(B − A) + s·(C − A))
//! ```
//!
//! (Turk, *Generating Random Points in Triangles*, 1990). With s the fractional part of k times the
//! golden ratio, the points of a large triangle form a Fibonacci lattice.

use std::collections::HashMap;

use earcut::Earcut;

use super::file::PointFile;
use crate::control::limits::MAX_POINTS;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, Points, complement, vector};

const GOLDEN_FRACTION: f64 = 0.618_033_988_749_894_9;
/// Corners of one face. Cutting a face into triangles takes quadratic time at worst.
const MAX_CORNERS: usize = 4096;
/// A generous bound on what a hash table takes for each entry, with its room to grow.
const BYTES_PER_ENTRY: usize = 96;

type Triangle = [usize; 3];

/// The polygons of a mesh. They are only counted, unless they are to be sampled.
pub(super) struct Faces {
    are_kept: bool,
    count: usize,
    /// The vertex numbers of all faces, from 0.
    corners: Vec<usize>,
    /// Where each face ends in `corners`.
    ends: Vec<usize>,
}

/// Which way the corners of a mesh's faces go round, seen from outside.
#[derive(PartialEq)]
enum Winding {
    Anticlockwise,
    Clockwise,
    Mixed,
}

impl Faces {
    pub(super) fn new(are_kept: bool) -> Self {
        Self { are_kept, count: 0, corners: Vec::new(), ends: Vec::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// Adds a face, where `None` stands for a corner that could not be read.
    pub(super) fn push(&mut self, corners: impl Iterator<Item = Option<usize>>) -> Result<()> {
        self.count += 1;
        if !self.are_kept {
            return Ok(());
        }
        let face = self.count;
        for (known, corner) in corners.enumerate() {
            let Some(corner) = corner else {
                fail!(Parse, "face {face} has a corner that is no vertex number; repair it");
            };
            ensure!(
                known < MAX_CORNERS,
                LimitExceeded,
                "face {face} has over {MAX_CORNERS} corners; triangulate the mesh"
            );
            memory::reserve(&mut self.corners, 1)?;
            self.corners.push(corner);
        }
        memory::reserve(&mut self.ends, 1)?;
        self.ends.push(self.corners.len());
        Ok(())
    }

    /// `count` points on the faces, with outward normals if the winding tells them.
    pub(super) fn sample(
        &self,
        vertices: Points,
        count: usize,
        control: &Control,
    ) -> Result<PointFile> {
        ensure!(count <= MAX_POINTS, LimitExceeded, "face_samples: use at most {MAX_POINTS}");
        ensure!(vertices.dimension() == 3, InvalidArgument, "only faces in space can be sampled");

        // Work at unit size, where no area overflows or underflows.
        let bounds = Bounds::around(vertices.iter()).expect("a file has points");
        let centre = bounds.centre();
        let size = bounds.diagonal();
        let to_unit = |point: Point| vector::sub(point, centre).map(|part| part / size);
        let unit = memory::collect(vertices.iter().map(to_unit))?;

        let triangles = self.triangles(&unit, control)?;
        let twice_area = |triangle: &Triangle| vector::norm(area_vector(&unit, triangle));
        let total: f64 = triangles.iter().map(twice_area).sum();
        ensure!(total > 0.0, Degenerate, "the faces have no area to sample");
        let winding = winding(&unit, &triangles, control)?;
        let outward = if winding == Winding::Clockwise { -1.0 } else { 1.0 };

        // Walk along the areas, and place each point in the triangle that it falls in.
        let mut coordinates = memory::with_capacity(count.saturating_mul(3))?;
        let mut normals = memory::with_capacity(count.saturating_mul(3))?;
        let place = |index: usize| (index as f64 + 0.5) / count as f64 * total;
        let mut index = 0;
        let mut start = 0.0;
        for triangle in &triangles {
            let share = twice_area(triangle);
            let normal = area_vector(&unit, triangle).map(|part| outward * part / share);
            while index < count && place(index) < start + share {
                control.check_at(index)?;
                let r = (place(index) - start) / share;
                let s = (index as f64 * GOLDEN_FRACTION + 0.5).fract();
                coordinates.extend(point_in(triangle.map(|corner| vertices.get(corner)), r, s));
                normals.extend(normal);
                index += 1;
            }
            start += share;
        }

        let note = match winding {
            Winding::Anticlockwise => None,
            Winding::Clockwise => Some("the mesh is inside out, so its normals were reversed"),
            Winding::Mixed => Some("the faces are not wound alike, so their normals were left out"),
        };
        Ok(PointFile {
            dimension: 3,
            coordinates,
            normals: (winding != Winding::Mixed).then_some(normals),
            weights: None,
            notes: Vec::from_iter(note.map(String::from)),
            skipped: 0,
            unsampled_faces: 0,
        })
    }

    /// The faces cut into triangles that are wound like them.
    fn triangles(&self, vertices: &[Point], control: &Control) -> Result<Vec<Triangle>> {
        let mut triangles = memory::with_capacity(self.corners.len() / 3)?;
        let mut start = 0;
        for (face, &end) in self.ends.iter().enumerate() {
            let corners = &self.corners[start..end];
            start = end;
            ensure!(
                corners.iter().all(|&corner| corner < vertices.len()),
                Parse,
                "face {} names a vertex past the {} that there are; repair it",
                face + 1,
                vertices.len()
            );
            memory::reserve(&mut triangles, corners.len())?;
            match *corners {
                [a, b, c] => triangles.push([a, b, c]),
                _ => {
                    control.check()?;
                    triangles.extend(ears(vertices, corners));
                }
            }
        }
        Ok(triangles)
    }
}

/// The triangles of a polygon by ear clipping: a fan would cover the notches of a concave one.
fn ears(vertices: &[Point], corners: &[usize]) -> Vec<Triangle> {
    let fan = (2..corners.len()).map(|k| [corners[0], corners[k - 1], corners[k]]);
    let area = fan.map(|triangle| area_vector(vertices, &triangle)).fold([0.0; 3], vector::add);
    let Some(normal) = vector::unit(area) else { return Vec::new() };
    let axes = complement(normal);
    let flat = corners.iter().map(|&corner| axes.map(|axis| vector::dot(axis, vertices[corner])));

    let mut places: Vec<usize> = Vec::new();
    Earcut::new().earcut(flat, &[], &mut places);
    let wound_like_face = |ear: &[usize]| {
        let [a, b, c] = [0, 1, 2].map(|k| corners[ear[k]]);
        let agrees = vector::dot(area_vector(vertices, &[a, b, c]), normal) >= 0.0;
        if agrees { [a, b, c] } else { [a, c, b] }
    };
    places.chunks_exact(3).map(wound_like_face).collect()
}

/// (B − A) × (C − A).
fn area_vector(vertices: &[Point], triangle: &Triangle) -> Point {
    let [a, b, c] = triangle.map(|corner| vertices[corner]);
    vector::cross(vector::sub(b, a), vector::sub(c, a))
}

fn point_in([a, b, c]: [Point; 3], r: f64, s: f64) -> Point {
    let on_far_edge = vector::step(b, s, vector::sub(c, b));
    vector::step(a, r.sqrt(), vector::sub(on_far_edge, a))
}

/// Faces that are wound alike run along a shared edge in opposite directions. A closed mesh is
/// then inside out if its volume is negative; an open one is taken at its word.
fn winding(vertices: &[Point], triangles: &[Triangle], control: &Control) -> Result<Winding> {
    memory::require(triangles.len().saturating_mul(3 * BYTES_PER_ENTRY))?;
    // For each edge: how often it is run from its lesser vertex, less how often towards it.
    let mut balances: HashMap<[usize; 2], i64> = HashMap::new();
    let mut volume = 0.0;
    for (index, triangle @ &[a, b, c]) in triangles.iter().enumerate() {
        control.check_at(index)?;
        volume += vector::dot(vertices[a], area_vector(vertices, triangle));
        for [from, to] in [[a, b], [b, c], [c, a]] {
            *balances.entry([from.min(to), from.max(to)]).or_default() += to.cmp(&from) as i64;
        }
    }
    Ok(match balances.values().map(|balance| balance.abs()).max() {
        Some(2..) => Winding::Mixed,
        Some(0) if volume < 0.0 => Winding::Clockwise,
        _ => Winding::Anticlockwise,
    })
}
