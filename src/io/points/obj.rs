//! The vertices of a Wavefront OBJ file, those that no face uses included.

use super::columns::vertex_selection;
use super::excerpt::excerpt;
use super::faces::Faces;
use super::file::PointFile;
use super::number::{Reader, is_numeric};
use super::options::ReadOptions;
use super::records::gather;
use super::rows::Rows;
use crate::control::Control;
use crate::error::{Result, attempted};

/// Statements other than `v` that can hold numbers before the first vertex.
const OPENERS: [&str; 9] = ["vn", "vt", "vp", "o", "g", "s", "f", "mtllib", "usemtl"];
/// Lines of another kind that may precede the first vertex.
const MAX_TITLES: usize = 8;

/// Whether the first row of numbers that is not another statement is a vertex. A table would take
/// the keywords for labels, and normals and faces for points.
pub(super) fn is_obj(mut rows: Rows, control: &Control) -> Result<bool> {
    let mut titles = 0;
    let mut statements = false;
    while titles < MAX_TITLES && rows.advance(control)? {
        let is = |keyword: &str| rows.starts_with(keyword);
        let numbers = rows.cells.iter().filter(|cell| is_numeric(cell)).count();
        if OPENERS.into_iter().any(is) {
            statements |= numbers > 1 && (is("vn") || is("vt"));
        } else if numbers > 1 {
            return Ok(statements || is("v"));
        } else {
            titles += 1;
        }
    }
    Ok(statements)
}

pub(super) fn read(mut rows: Rows, options: &ReadOptions, control: &Control) -> Result<PointFile> {
    let mut reader = Reader::new(options.decimal);
    let mut vertices = Vec::new();
    let mut normals = Vec::new();
    let mut faces = Faces::new(options.face_samples > 0);
    let mut are_paired = true;
    while rows.advance_joined(control)? {
        if rows.starts_with("v") {
            rows.read(1..4, |_| options.skip_invalid, &mut reader, &mut vertices)?;
        } else if rows.starts_with("vn") {
            // Without its normals the file still has good points.
            are_paired &=
                attempted(rows.read(1..4, |_| true, &mut reader, &mut normals))?.is_some();
        } else if rows.starts_with("f") {
            let corners = rows.cells[1..].iter();
            are_paired &= corners.clone().all(|corner| shares_index(corner));
            faces.push(corners.map(|corner| vertex_of(corner, vertices.len() / 3)))?;
        } else {
            refuse_stray_vertex(&rows)?;
        }
    }

    let has_normals = are_paired && normals.len() == vertices.len();
    let selection = vertex_selection(3, has_normals, options)?;
    let value = |vertex: usize, part: usize| match part {
        0..3 => vertices[3 * vertex + part],
        _ => normals[3 * vertex + part - 3],
    };
    let collector = gather(vertices.len() / 3, value, &selection, options, &control.nested())?;
    let unused = !has_normals && !normals.is_empty() && options.columns.is_none();
    let note = unused.then(|| "the normals are not one to a vertex, and were left out".into());
    collector.finish_mesh(faces, Vec::from_iter(note), control)
}

/// Otherwise a vertex that lost its `v`, or the blank after it, would be dropped.
fn refuse_stray_vertex(rows: &Rows) -> Result<()> {
    let rest = rows.cells[0].strip_prefix(['v', 'V']).unwrap_or(rows.cells[0]);
    let is_stray = rest.starts_with(|it: char| it.is_ascii_digit() || "+-.,;".contains(it));
    let line = rows.line();
    ensure!(!is_stray, Parse, "line {line} is no OBJ statement: {}; repair it", excerpt(rows.raw));
    Ok(())
}

/// A corner's vertex, from 0. The file counts from 1, or backwards from the `known` ones.
fn vertex_of(corner: &str, known: usize) -> Option<usize> {
    let number: isize = corner.split('/').next()?.parse().ok()?;
    if number < 0 { known.checked_add_signed(number) } else { number.unsigned_abs().checked_sub(1) }
}

/// Whether the corner `vertex/texture/normal` of a face uses the normal of its own number, or none.
fn shares_index(corner: &str) -> bool {
    let mut indices = corner.split('/');
    let vertex = indices.next();
    indices.nth(1).is_none_or(|normal| normal.is_empty() || Some(normal) == vertex)
}
