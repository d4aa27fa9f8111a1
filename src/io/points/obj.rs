//! The vertices of a Wavefront OBJ file, those that no face uses included.

use super::file::{Collector, vertex_selection};
use super::number::{Reader, is_numeric};
use super::rows::Rows;
use super::{PointFile, ReadOptions, excerpt};
use crate::control::Control;
use crate::error::{Result, attempted};

/// Statements other than `v` that can hold numbers before the first vertex.
const OPENERS: [&str; 9] = ["vn", "vt", "vp", "o", "g", "s", "f", "mtllib", "usemtl"];
/// Lines of another kind that may precede the first vertex.
const MAX_TITLES: usize = 8;

/// Whether the first row of numbers that is not another statement is a vertex. A table would take
/// the keywords for labels, and normals and faces for points.
pub(super) fn is_obj(mut rows: Rows, control: &Control) -> Result<bool> {
    let (mut titles, mut statements) = (0, false);
    while titles < MAX_TITLES && rows.advance(control)? {
        let is = |keyword: &str| rows.cells[0].eq_ignore_ascii_case(keyword);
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
    let (mut reader, mut vertices, mut normals) = (Reader::new(options.decimal), vec![], vec![]);
    let (mut paired, mut continued) = (true, false);
    while rows.advance(control)? {
        let is = |keyword: &str| rows.cells[0].eq_ignore_ascii_case(keyword);
        if std::mem::replace(&mut continued, rows.raw.ends_with('\\')) {
            continue;
        } else if is("v") {
            rows.read(1..4, &mut reader, &mut vertices)?;
        } else if is("vn") {
            // Exporters write NaN for the normal of a flat triangle; the points are still good.
            paired = paired && attempted(rows.read(1..4, &mut reader, &mut normals))?.is_some();
        } else if is("f") {
            paired = paired && rows.cells[1..].iter().all(|corner| shares_index(corner));
        } else {
            // Otherwise a vertex that lost its `v`, or the blank after it, would be dropped.
            let rest = rows.cells[0].strip_prefix(['v', 'V']).unwrap_or(rows.cells[0]);
            let (line, shown) = (rows.line(), rows.raw);
            let stray = rest
                .starts_with(|letter: char| letter.is_ascii_digit() || "+-.,;".contains(letter));
            ensure!(
                !stray,
                Parse,
                "line {line} is no OBJ statement: {}; repair it",
                excerpt(shown)
            );
        }
    }
    let usable = paired && normals.len() == vertices.len();
    let selection = vertex_selection(3, usable, options)?;
    let mut collector = Collector::new(&selection, vertices.len() / 3)?;
    let mut values = Vec::new();
    for at in (0..vertices.len()).step_by(3) {
        control.check_at(at / 3)?;
        let value =
            |&part: &usize| if part < 3 { vertices[at + part] } else { normals[at + part - 3] };
        values.clear();
        values.extend(selection.columns.iter().map(value));
        collector.push(&values)?;
    }
    let unused = !usable && !normals.is_empty() && options.columns.is_none();
    let note = unused.then(|| "the normals are not one to a vertex, and were left out".into());
    collector.finish(Vec::from_iter(note))
}

/// Whether the corner `vertex/texture/normal` of a face uses the normal of its own number, or none.
fn shares_index(corner: &str) -> bool {
    let mut indices = corner.split('/');
    let vertex = indices.next();
    indices.nth(1).is_none_or(|normal| normal.is_empty() || Some(normal) == vertex)
}
