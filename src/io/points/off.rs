//! The vertices of an OFF file.

use super::file::{Collector, vertex_selection};
use super::number::Reader;
use super::rows::Rows;
use super::{PointFile, ReadOptions, excerpt};
use crate::control::Control;
use crate::error::Result;

/// The letters before `OFF`, and what follows it: ModelNet joins the first count to the keyword.
fn split_keyword(word: &str) -> Option<(&str, &str)> {
    let at = word.as_bytes().windows(3).take(6).position(|w| w.eq_ignore_ascii_case(b"off"))?;
    let (flags, count) = (&word[..at], &word[at + 3..]);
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
    let (line, selection) = (rows.line(), vertex_selection(dimension, has_normals, options)?);
    let miscounted = |found: usize| {
        error!(
            Parse,
            "line {line} announces {vertices} vertices and {faces} faces, but {found} rows follow; \
             the file is cut short or the counts are wrong"
        )
    };
    let mut collector = Collector::new(&selection, vertices.min(rows.most_left(dimension)))?;
    let (mut reader, mut values) = (Reader::new(options.decimal), Vec::new());
    for index in 0..vertices {
        rows.advance(control)?.then_some(()).ok_or_else(|| miscounted(index))?;
        values.clear();
        rows.read(selection.columns.iter().copied(), &mut reader, &mut values)?;
        collector.push(&values)?;
    }
    let rest = rows.count_rest(control)?;
    if rest != faces && rest.checked_sub(faces) != edges.first().copied().or(Some(0)) {
        return Err(miscounted(vertices + rest));
    }
    collector.finish(Vec::new())
}
