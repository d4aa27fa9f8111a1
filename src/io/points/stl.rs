//! The distinct vertices of an STL file, text or binary.
//!
//! A facet's own normal is not used: writers often leave it zero, and the order of the corners
//! says the same.

use std::collections::HashMap;

use super::columns::vertex_selection;
use super::excerpt::excerpt;
use super::faces::Faces;
use super::file::PointFile;
use super::number::Reader;
use super::options::ReadOptions;
use super::records::{ByteOrder, Scalar, gather};
use super::rows::Rows;
use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::geometry::{Point, to_point};

/// A comment of 80 bytes, and the count of facets.
const HEADER_BYTES: usize = 84;
/// A normal and three corners in single precision, and two spare bytes.
const FACET_BYTES: usize = 50;
/// A coordinate below this share of its facet's largest is zero. CAD programs write a zero that was
/// computed in doubles as 3e-17 in one facet and as 0 in the next.
const ZERO: f64 = 1e-12;
/// Statements of the text form that hold nothing to read.
const FRAMING: [&str; 6] = ["solid", "facet", "outer", "endloop", "endfacet", "endsolid"];

/// A mesh in which equal corners have become one vertex.
struct Welded {
    numbers: HashMap<[u64; 3], usize>,
    vertices: Vec<Point>,
    faces: Faces,
}

impl Welded {
    fn new(options: &ReadOptions) -> Self {
        let faces = Faces::new(options.face_samples > 0);
        Self { numbers: HashMap::new(), vertices: Vec::new(), faces }
    }

    /// Adds a facet, given as the coordinates of its corners.
    fn push(&mut self, coordinates: &[f64]) -> Result<()> {
        let corners = coordinates.chunks_exact(3).map(to_point);
        memory::reserve(&mut self.vertices, corners.len())?;
        let room = self.numbers.try_reserve(corners.len());
        room.map_err(|_| error!(OutOfMemory, "there is no memory for the mesh's vertices"))?;
        let finite = coordinates.iter().filter(|part| part.is_finite());
        let size = finite.fold(0.0, |most, part| part.abs().max(most));
        let mut facet = Vec::new();
        for corner in corners {
            let key = corner.map(|part| if part.abs() <= ZERO * size { 0 } else { part.to_bits() });
            let number = *self.numbers.entry(key).or_insert(self.vertices.len());
            if number == self.vertices.len() {
                self.vertices.push(corner);
            }
            facet.push(Some(number));
        }
        self.faces.push(facet.into_iter())
    }

    fn finish(self, options: &ReadOptions, control: &Control) -> Result<PointFile> {
        let selection = vertex_selection(3, false, options)?;
        let coordinate = |row: usize, axis: usize| self.vertices[row][axis];
        let collector = gather(self.vertices.len(), coordinate, &selection, options, control)?;
        collector.finish_mesh(self.faces, Vec::new(), control)
    }
}

/// The count in the header, and the bytes after it.
fn facets(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let count = Scalar::Unsigned(4).at(bytes, HEADER_BYTES - 4, ByteOrder::Little)?;
    Some((count as usize, &bytes[HEADER_BYTES..]))
}

/// `None` unless the length is that of a binary STL file. Its comment may well start with `solid`.
pub(super) fn read_binary(
    bytes: &[u8],
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<PointFile>> {
    let Some((count, body)) = facets(bytes) else { return Ok(None) };
    if count.checked_mul(FACET_BYTES) != Some(body.len()) {
        return Ok(None);
    }
    let mut mesh = Welded::new(options);
    for (index, facet) in body.chunks_exact(FACET_BYTES).enumerate() {
        control.check_at(index)?;
        let number = |at: usize| Scalar::Float(4).at(facet, 4 * at, ByteOrder::Little);
        let corners: [f64; 9] = std::array::from_fn(|k| number(3 + k).expect("within a facet"));
        mesh.push(&corners)?;
    }
    mesh.finish(options, control).map(Some)
}

/// For bytes that are not text: the error of a binary STL file of the wrong length, if the comment
/// says that it is one.
pub(super) fn explain_length(bytes: &[u8]) -> Option<Error> {
    let (count, body) = facets(bytes)?;
    let comment = String::from_utf8_lossy(&bytes[..HEADER_BYTES]).to_lowercase();
    let is_stl = comment.starts_with("solid") || comment.contains("stl");
    let found = body.len() as f64 / FACET_BYTES as f64;
    (is_stl && bytes[..HEADER_BYTES].contains(&0)).then(|| {
        error!(
            Parse,
            "the STL header announces {count} facets, but {found} follow; export it again"
        )
    })
}

/// Whether the rows start with `solid` and a facet.
pub(super) fn is_text(mut rows: Rows, control: &Control) -> Result<bool> {
    for keywords in [&["solid"][..], &["facet", "endsolid"]] {
        let is_there = rows.advance(control)?;
        if !(is_there && keywords.iter().any(|&keyword| rows.starts_with(keyword))) {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn read_text(
    mut rows: Rows,
    options: &ReadOptions,
    control: &Control,
) -> Result<PointFile> {
    let mut mesh = Welded::new(options);
    let mut reader = Reader::new(options.decimal);
    let mut corners = Vec::new();
    let mut is_ended = false;
    while rows.advance(control)? {
        let line = rows.line();
        is_ended = rows.starts_with("endsolid");
        if rows.starts_with("vertex") {
            rows.read(1..4, |_| options.skip_invalid, &mut reader, &mut corners)?;
        } else if rows.starts_with("endloop") {
            let count = corners.len() / 3;
            ensure!(count >= 3, Parse, "line {line} ends a facet of {count} corners; repair it");
            mesh.push(&corners)?;
            corners.clear();
        } else {
            let is_framing = FRAMING.iter().any(|keyword| rows.starts_with(keyword));
            ensure!(
                is_framing && corners.is_empty(),
                Parse,
                "line {line} is out of place in an STL file: {}; repair it",
                excerpt(rows.raw)
            );
        }
    }
    ensure!(is_ended, Parse, "the STL file has no endsolid line; it is cut short");
    mesh.finish(options, control)
}
