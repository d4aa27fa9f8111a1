//! BPT files: a count, then for each tensor patch its two degrees and its control points.

use crate::error::Result;
use crate::geometry::Points;
use crate::parametric::rational::{Parametric, checked_degrees};

/// The lines of a BPT file that hold anything, as numbers.
struct Rows<'a> {
    lines: std::str::Split<'a, char>,
    line: usize,
}

impl Rows<'_> {
    fn next_text(&mut self) -> Option<&str> {
        self.lines.find_map(|line| {
            self.line += 1;
            Some(line.split('#').next()?.trim()).filter(|text| !text.is_empty())
        })
    }

    /// A line with one of the given numbers of entries.
    fn read<T: std::str::FromStr>(&mut self, widths: &[usize], what: &str) -> Result<Vec<T>> {
        let Some(text) = self.next_text() else {
            fail!(Parse, "the file ends where {what} should be; it may be truncated");
        };
        let entries: Option<Vec<T>> =
            text.split_whitespace().map(|word| word.parse().ok()).collect();
        let entries = entries.filter(|entries| widths.contains(&entries.len()));
        entries.ok_or_else(|| error!(Parse, "line {}: expected {what}", self.line))
    }
}

pub(super) fn read(text: &str) -> Result<Parametric> {
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let mut rows = Rows { lines: text.split(line_end), line: 0 };
    let count: usize = rows.read(&[1], "the patch count of a BPT file, or NURBS as JSON")?[0];
    ensure!(count > 0, Parse, "line {}: the file has no patches", rows.line);
    let mut patches = Vec::new();
    for patch in 0..count {
        patches.push(read_patch(&mut rows).map_err(|error| error.about(format!("patch {patch}")))?);
    }
    ensure!(
        rows.next_text().is_none(),
        Parse,
        "line {}: more follows the {count} patches announced; correct the count",
        rows.line
    );
    Parametric::join(&patches)
}

fn read_patch(rows: &mut Rows) -> Result<Parametric> {
    let degrees = rows.read(&[2], "two degrees")?;
    let [p, q] = checked_degrees(3, &degrees)?;
    let mut coordinates = Vec::new();
    for _ in 0..(p + 1) * (q + 1) {
        let point: Vec<f64> = rows.read(&[3], "a control point `x y z`")?;
        let finite = point.iter().all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "line {}: a coordinate is NaN or infinite", rows.line);
        coordinates.extend(point);
    }
    Parametric::from_bezier(Points::new(&coordinates, 3)?, None, &degrees)
}
