//! The vertices of an OFF file.

use super::collector::Collector;
use super::columns::vertex_selection;
use super::excerpt::excerpt;
use super::faces::Faces;
use super::file::PointFile;
use super::number::Reader;
use super::options::ReadOptions;
use super::rows::Rows;
use super::unnamed::ROUGHLY_UNIT;
use crate::control::Control;
use crate::error::Result;

/// The letters before `OFF`, and what follows it: ModelNet joins the first count to the keyword.
fn split_keyword(word: &str) -> Option<(&str, &str)> {
    let at = word.as_bytes().windows(3).take(6).position(|w| w.eq_ignore_ascii_case(b"off"))?;
    let flags = &word[..at];
    let count = &word[at + 3..];
    let known = flags.bytes().all(|flag| b"STCN4".contains(&flag.to_ascii_uppercase()));
    (known && count.bytes().all(|digit| digit.is_ascii_digit())).then_some((flags, count))
}

pub(super) fn is_keyword(word: &str) -> bool {
    split_keyword(word).is_some()
}

/// `rows` is at the keyword.
pub(super) fn read(mut rows: Rows, options: &ReadOptions, control: &Control) -> Result<PointFile> {
    let keyword = rows.cells[0];
    let (flags, joined) = split_keyword(keyword).expect("the caller found the keyword");
    ensure!(
        !flags.contains('4'),
        Parse,
        "{keyword} has four coordinates; save the mesh as plain OFF"
    );
    // A small n announces the dimension, unless the whole keyword is in small letters.
    let sized = flags.ends_with('n') && keyword.contains("OFF");
    let has_normals = flags[..flags.len() - usize::from(sized)].contains(['N', 'n']);
    let mut words: Vec<&str> = [joined].into_iter().filter(|word| !word.is_empty()).collect();
    words.extend(&rows.cells[1..]);
    while words.len() < 2 + usize::from(sized) && rows.advance(control)? {
        words.extend(&rows.cells);
    }
    let counts: Option<Vec<usize>> = words.iter().map(|word| word.parse().ok()).collect();
    let (dimension, vertices, faces, edges) = match (sized, counts.as_deref()) {
        (false, Some(&[vertices, faces, ref edges @ ..])) => (3, vertices, faces, edges),
        (true, Some(&[size @ 2..=3, vertices, faces, ref edges @ ..])) => {
            (size, vertices, faces, edges)
        }
        _ => fail!(
            Parse,
            "line {}: {} is not the counts of a text OFF file in 2 or 3 dimensions",
            rows.line(),
            excerpt(rows.raw)
        ),
    };
    let line = rows.line();
    let selection = vertex_selection(dimension, has_normals, options)?;
    let miscounted = |found: usize| {
        error!(
            Parse,
            "line {line} announces {vertices} vertices and {faces} faces, but {found} rows follow; \
             the file is cut short or the counts are wrong"
        )
    };

    // The vertices.
    let normal_start = match has_normals && flags.contains(['C', 'c']) {
        true => normal_beside_colour(rows.clone(), flags, dimension, vertices, options, control)?,
        false => dimension,
    };
    let cell =
        |&part: &usize| if part < dimension { part } else { normal_start + part - dimension };
    let cells: Vec<usize> = selection.columns.iter().map(cell).collect();
    let expected = vertices.min(rows.most_left(dimension));
    let mut collector = Collector::new(&selection, expected, options)?;
    let mut reader = Reader::new(options.decimal);
    let mut values = Vec::new();
    for index in 0..vertices {
        rows.advance(control)?.then_some(()).ok_or_else(|| miscounted(index))?;
        values.clear();
        let may_be_missing = |place| selection.may_be_missing(place, options);
        rows.read(cells.iter().copied(), may_be_missing, &mut reader, &mut values)?;
        collector.push(&values)?;
    }

    // The faces, each as its number of corners, the corners and perhaps a colour; then any edges.
    let mut polygons = Faces::new(options.face_samples > 0);
    let mut rest = 0;
    while rows.advance(control)? {
        if rest < faces {
            polygons.push(rows.counted_list(0))?;
        }
        rest += 1;
    }
    if rest != faces && rest.checked_sub(faces) != edges.first().copied().or(Some(0)) {
        return Err(miscounted(vertices + rest));
    }
    collector.finish_mesh(polygons, Vec::new(), control)
}

/// The cell at which a vertex's normal starts, when it also has a colour.
///
/// Geomview's format puts the normal first, under the keyword CNOFF. MeshLab puts the colour first,
/// under NCOFF. Neither keyword is always kept to, so the numbers decide where they can.
fn normal_beside_colour(
    mut rows: Rows,
    flags: &str,
    dimension: usize,
    vertices: usize,
    options: &ReadOptions,
    control: &Control,
) -> Result<usize> {
    let flags = flags.to_ascii_uppercase();
    let texture_cells = if flags.contains("ST") { 2 } else { 0 };
    let mut reader = Reader::new(options.decimal);
    let mut places = [dimension; 2];
    // For each place: whether a number is negative, which no colour is, and whether all the
    // vectors have unit length.
    let mut has_negative = [false; 2];
    let mut are_unit = [true; 2];
    for _ in 0..vertices {
        if !rows.advance(control)? || rows.cells.len() < 2 * dimension + texture_cells {
            break;
        }
        places[1] = rows.cells.len() - texture_cells - dimension;
        for (k, place) in places.into_iter().enumerate() {
            let mut square = 0.0;
            for cell in &rows.cells[place..place + dimension] {
                let part = reader.value(cell).unwrap_or(f64::NAN);
                has_negative[k] |= part < 0.0;
                square += part * part;
            }
            are_unit[k] &= square.is_nan() || (square.sqrt() - 1.0).abs() <= ROUGHLY_UNIT;
        }
    }
    let by_keyword = [flags.contains("CN"), flags.contains("NC")];
    let decisive = [has_negative, are_unit, by_keyword].into_iter().find(|[a, b]| a != b);
    Ok(places[usize::from(decisive == Some([false, true]))])
}
